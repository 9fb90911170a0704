package main

import (
	"strings"
	"testing"
)

func TestDemo(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"demo", exitOK, "Why the bus is always late\n====="},
		{"demo Queue --seed 7", exitOK, "seed 7"},
		{"demo forrest", exitBadInput, "did you mean `forest`?"},
		{"demo tram", exitBadInput, "use one of bus, queue, arrivals, forest"},
	} {
		var out strings.Builder
		status := execute(t.Context(), strings.Fields(c.args), nil, &out, &out)
		if status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: status %d, want %d and %q in:\n%s", c.args, status, c.status, c.want, &out)
		}
	}
}
