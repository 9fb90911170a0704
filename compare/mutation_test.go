package compare_test

import (
	"flag"
	"io/fs"
	"testing"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/configs"
	"github.com/sojourn/sojourn/internal/config"
)

var mutate = flag.Bool("mutate", false, "run the mutation test, which simulates every shipped config")

func shippedExperiments(t *testing.T) []compare.Experiment {
	t.Helper()
	loader := config.Loader{ReadFile: func(path string) ([]byte, error) { return fs.ReadFile(configs.FS(), path) }}
	var all []compare.Experiment
	err := fs.WalkDir(configs.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !config.IsConfigName(path) {
			return err
		}
		raw, err := loader.ReadFile(path)
		if err != nil {
			return err
		}
		experiments, err := loader.Load(t.Context(), path, raw)
		all = append(all, config.Plain(experiments)...)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestShippedConfigsCatchEveryMutant(t *testing.T) {
	if !*mutate {
		t.Skip("`make mutate` runs this")
	}
	rows, err := compare.CatchMutants(t.Context(), shippedExperiments(t))
	if err != nil {
		t.Fatal(err)
	}
	for _, formula := range analytic.Catalog() {
		row, checked := rows[formula.ID]
		switch {
		case !checked:
			t.Errorf("%s: no shipped check uses it", formula.ID)
		case row.Verdict != compare.Fail:
			t.Errorf("%s survives an error of 2%%: at best %s is %s at %+v", formula.ID, row.Check.Quantity, row.Verdict, row.Simulated)
		default:
			t.Logf("%s: %s: %s", formula.ID, row.Check.Quantity, row.Reason)
		}
	}
	t.Logf("%d formulas mutated", len(analytic.Catalog()))
}
