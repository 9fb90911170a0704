package analytic_test

import (
	"testing"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/model"
)

func init() {
	analytic.LoadSystem = func(t testing.TB, text string) model.System {
		t.Helper()
		experiments, err := config.Loader{}.Load(t.Context(), "test", []byte("{"+text+", checks: [E(n) @t=0]}"))
		if err != nil {
			t.Fatal(err)
		}
		return experiments[0].System
	}
}
