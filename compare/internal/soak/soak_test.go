package soak

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/model"
)

var (
	systemCount = flag.Uint64("systems", 6, "how many random systems to hold against the simulation")
	firstSystem = flag.Uint64("first-system", 0, "the seed of the first of them")
)

// farthest is how many half-widths a formula may lie from a trusted estimate: six standard errors,
// which chance gives to one row in ten million.
const farthest = 3

// experiment draws systems until one has formulas. Most runs grow, and the rest have any fixed length. One in
// five is plain.
func (g generator) experiment(seed uint64) (compare.Experiment, []float64) {
	for {
		sys := g.system()
		if sys.Validate() != nil {
			continue
		}
		if checks, margins := g.checks(sys); checks != nil {
			return compare.Experiment{
				System: sys, Checks: checks, Seed: seed + 1, Tolerance: pick(g, 0.05, 0.2, 0.2),
				Customers: pick(g, 0, 0, 0, int64(g.between(1e4, 2e6))), MaxCustomers: 2_000_000, Plain: g.IntN(5) == 0,
			}, margins
		}
	}
}

// tally counts what became of the rows.
type tally struct {
	sync.Mutex
	rows, judged int
	// intervals counts the trusted ones, and covering those that hold the formula.
	intervals, covering map[compare.Method]int
	sources             map[string]bool
}

func TestNoRowIsWrong(t *testing.T) {
	total := tally{intervals: map[compare.Method]int{}, covering: map[compare.Method]int{}, sources: map[string]bool{}}
	t.Run("system", func(t *testing.T) {
		for seed := *firstSystem; seed < *firstSystem+*systemCount; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				experiment, margins := newGenerator(t, seed).experiment(seed)
				result, err := compare.Run(t.Context(), experiment, compare.Workers(1))
				if err != nil {
					t.Fatalf("%s: %v", describe(experiment.System), err)
				}
				for i, row := range result.Rows {
					total.add(row)
					if fault := faultOf(row, margins[i], experiment.Tolerance); fault != "" {
						t.Errorf("%s, %d customers:\n%s by %s, %s: %s",
							describe(experiment.System), result.Customers, row.Check.Quantity, row.Source, row.Method, fault)
					}
				}
			})
		}
	})
	fmt.Printf("%d systems: %d of %d rows judged, by %d of the %d formulas\n",
		*systemCount, total.judged, total.rows, len(total.sources), len(analytic.Catalog()))
	for _, method := range slices.Sorted(maps.Keys(total.intervals)) {
		fmt.Printf("%s: %d of %d trusted intervals cover\n", method, total.covering[method], total.intervals[method])
	}
	// A handful of systems may all be hard ones.
	if *systemCount >= 20 && 2*total.judged < total.rows {
		t.Error("fewer than half of the rows were judged")
	}
}

func (total *tally) add(row compare.Row) {
	total.Lock()
	defer total.Unlock()
	total.rows++
	if row.Verdict == compare.Pass || row.Verdict == compare.Fail {
		total.judged++
		total.sources[row.Source] = true
	}
	if s := row.Simulated; trusted(row) && s != nil && s.Low < s.High {
		total.intervals[row.Method]++
		if s.Low <= *row.Analytic && *row.Analytic <= s.High {
			total.covering[row.Method]++
		}
	}
}

// trusted reports whether a row offers its interval as a true one, however wide.
func trusted(row compare.Row) bool {
	return row.Verdict == compare.Pass || row.Verdict == compare.Inconclusive && strings.Contains(row.Reason, "too wide")
}

// faultOf returns what is wrong with a row, or "". The margin is the formula's own error.
func faultOf(row compare.Row, margin, tolerance float64) string {
	switch {
	case row.Verdict == compare.Fail:
		return fmt.Sprintf("%s; simulated %v, formula %v", row.Reason, row.Simulated, valueOf(row.Analytic))
	case len(row.Reason) > 300:
		return "the reason is long: " + row.Reason
	case !trusted(row):
		return ""
	case row.Check.Quantity.Statistic != model.Law:
		return distance(row.Simulated, *row.Analytic, margin)
	}
	for _, point := range row.Points {
		// A law is promised only to an absolute tolerance where few replications cross a point.
		if s := point.Simulated; s != nil && min(s.Estimate, 1-s.Estimate) >= tolerance/4 || row.Verdict == compare.Pass {
			slack := 1e-6
			if min(s.Estimate, 1-s.Estimate) < tolerance/4 {
				slack = tolerance / 4
			}
			if fault := distance(s, *point.Analytic, slack); fault != "" {
				return fmt.Sprintf("at %g, %s", point.X, fault)
			}
		}
	}
	return ""
}

func distance(s *compare.Interval, formula, margin float64) string {
	halfWidth := max(s.High-s.Estimate, s.Estimate-s.Low)
	if math.Abs(formula-s.Estimate) <= farthest*halfWidth+margin+1e-9*math.Abs(formula) {
		return ""
	}
	return fmt.Sprintf("the formula gives %v, far from the trusted %v", formula, *s)
}

func valueOf(value *float64) float64 {
	if value == nil {
		return math.NaN()
	}
	return *value
}
