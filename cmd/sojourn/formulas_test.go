package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/cmd/testdata/configtest"
	"github.com/sojourn/sojourn/internal/must"
)

// sourcesUsed runs `sojourn solve`, and returns the sources of its rows.
func sourcesUsed(t *testing.T, args ...string) map[string]bool {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := execute(t.Context(), append([]string{"solve", "--format", "json"}, args...), nil, &stdout, &stderr); status != 0 {
		t.Fatalf("%q: status %d, with %s", args, status, &stderr)
	}
	var report struct {
		Experiments []struct{ Checks []struct{ Source string } }
	}
	if err := json.Unmarshal(stdout.Bytes(), &report); err != nil {
		t.Fatal(err)
	}
	used := map[string]bool{}
	for _, experiment := range report.Experiments {
		for _, check := range experiment.Checks {
			used[check.Source] = true
		}
	}
	return used
}

func TestEveryFormulaHasAShippedCheck(t *testing.T) {
	used := map[string]bool{}
	for _, e := range configtest.Shipped(t) {
		solver := must.Get(analytic.NewSolver(e.System)) // It names the formula of a law without working out its points.
		for _, check := range e.Checks {
			if check.Claim == nil {
				answer, err := solver.Solve(check.Quantity)
				if err != nil && !errors.Is(err, analytic.ErrNoFormula) {
					t.Errorf("%s, %s: %v", e.Name, check.Quantity, err)
				}
				used[answer.Formula] = true
			}
		}
	}
	for _, f := range analytic.Catalog() {
		if !used[f.ID] {
			t.Errorf("no config in configs/ checks %s", f.ID)
		}
	}
}

func TestEachFormulasCheckUsesIt(t *testing.T) {
	shellWord := regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`)
	for _, f := range analytic.Catalog() {
		args := shellWord.FindAllString(strings.TrimPrefix(f.Check, "sojourn run "), -1)
		for i := range args {
			args[i] = strings.Trim(args[i], `"'`)
		}
		if used := sourcesUsed(t, args...); !used[f.ID] || len(used) > 1 {
			t.Errorf("the check of %s uses %v", f.ID, used)
		}
	}
}
