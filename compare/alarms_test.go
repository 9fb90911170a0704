package compare

import (
	"flag"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// `make calibrate` runs this at full size, and docs/background/calibration.md holds what it prints.
var invocations = flag.Int("invocations", 4, "invocations of the correct suite")

// correctSuite holds right formulas only, of the kinds that tempt a false alarm. Each run is about as
// short as can be judged, since skew is worst there.
var correctSuite = []Experiment{
	{System: poissonQueue(0.7, exponential(1), 1), Customers: 50_000,
		Checks: checks("E(wait)", "E(wait^2)", "E(busy^2)", "P(n=9)", "Corr(n, age)", "quantile(wait, 0.95)", "law(n)")},
	{System: poissonQueue(0.85, exponential(1), 1), Customers: 120_000, Checks: checks("E(wait)", "P(n>12)")},
	{System: poissonQueue(0.5, must.Get(dist.LogNormalFit(1, 2)), 1), Customers: 50_000,
		Checks: checks("E(wait)", "E(age)", "E(length | n=6)")},
	{System: poissonQueue(0.5, must.Get(dist.Pareto(2.5, 0.6)), 1), Customers: 30_000, Checks: checks("P(n>3)", "E(age | n=2)")},
	{System: renewalQueue(constant(0.1), 1, 12), Customers: 50_000, Checks: checks("E(wait)", "P(n=10)")},
	{System: poissonQueue(4, must.Get(dist.Weibull(0.5, 0.5)), model.Unlimited), Customers: 30_000, Checks: checks("E(age)", "P(n=9)")},
	{System: buffer(1.2, exponential(1), 1, 6, model.LCFS), Customers: 30_000, Checks: checks("E(wait)", "E(lost)")},
}

func TestCorrectSuitesStayGreen(t *testing.T) {
	const parts = 2
	var rows, judged, suspects, red atomic.Int64
	t.Run("parts", func(t *testing.T) {
		for part := range parts {
			t.Run(fmt.Sprint(part), func(t *testing.T) {
				t.Parallel()
				open, suite := remembering(), slices.Clone(correctSuite)
				for seed := part; seed < *invocations; seed += parts {
					for i := range suite {
						// So wide a tolerance lets every row that could have failed pass, and so be counted.
						suite[i].Seed, suite[i].Tolerance = uint64(seed), 0.999
					}
					results := must.Get(runAll(t.Context(), suite, open, oneWorker))
					if Overall(results...) == Fail {
						red.Add(1)
					}
					for _, result := range results {
						for _, row := range result.Rows {
							rows.Add(1)
							if row.Verdict == Pass || row.Verdict == Fail {
								judged.Add(1)
							}
							if row.Retest != nil {
								suspects.Add(1)
							}
							if row.Verdict != Pass {
								t.Logf("seed %d: %s in %s is %s: %s", seed, row.Check.Quantity, result.Experiment.System, row.Verdict, row.Reason)
							}
						}
					}
				}
			})
		}
	})
	fmt.Printf("| %d | %d | %d | %d | %d |\n", *invocations, rows.Load(), judged.Load(), suspects.Load(), red.Load())
	if red.Load() > int64(*invocations/1000) {
		t.Errorf("%d of %d invocations went red", red.Load(), *invocations)
	}
	if 10*judged.Load() < 9*rows.Load() {
		t.Errorf("only %d of %d rows were judged, so the suite shows little", judged.Load(), rows.Load())
	}
}
