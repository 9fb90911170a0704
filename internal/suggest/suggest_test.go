package suggest

import "testing"

func TestHint(t *testing.T) {
	known := []string{"mean", "scv", "exponential"}
	for word, want := range map[string]string{
		"svc":         "did you mean `scv`?",
		"Meen":        "did you mean `mean`?",
		"expon":       "did you mean `exponential`?",
		"exponenshal": "did you mean `exponential`?",
		"ｍｅｄｉａｎｅｓ":    "use one of mean, scv, exponential",
		"colour":      "use one of mean, scv, exponential",
	} {
		if got := Hint(word, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", word, got, want)
		}
	}
}
