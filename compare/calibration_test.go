package compare

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// `make calibrate` runs these at full size, and docs/calibration.md holds what they print.
var (
	seeds       = flag.Int("seeds", 0, "seeds for each calibration case; 0 skips the calibration")
	invocations = flag.Int("invocations", 40, "invocations of the correct suite")
)

// Cases run side by side, which keeps the cores busier than sharing out their short runs would.
var oneWorker = []Option{Workers(1)}

func renewalQueue(gaps dist.Distribution, serviceRate float64, servers int) model.System {
	return model.System{Arrivals: gaps, Service: exponential(serviceRate), Servers: servers}
}

// calibrationCases all run under growth. Their tolerances are wide, which keeps the runs short:
// the hardest case for an interval.
var calibrationCases = []Experiment{
	{Name: "M/D/1, load 0.3", System: poissonQueue(0.3, constant(1), 1), Tolerance: 0.05,
		Checks: checks("E(wait)", "P(n=2)", "E(age | n=2) @arrival", "quantile(residual, 0.9)")},
	{Name: "M/M/1, load 0.7", System: poissonQueue(0.7, exponential(1), 1), Tolerance: 0.2,
		Checks: checks("E(wait^2)", "Var(n)", "E(busy)", "density(age, 0.5 | n=2)")},
	{Name: "M/E3/1, load 0.6", System: poissonQueue(0.6, must(dist.Erlang(3, 3)), 1), Tolerance: 0.05,
		Checks: checks("Corr(n, age)", "transform(residual=0.3, n=0.6)", "law(length | n=1)")},
	{Name: "M/M/1, load 0.95", System: poissonQueue(0.95, exponential(1), 1), Tolerance: 0.2,
		Checks: checks("E(wait)", "quantile(sojourn, 0.9)", "P(n=0)")},
	{Name: "M/H2/1, scv 10, load 0.5", System: poissonQueue(0.5, must(dist.HyperexponentialFit(1, 10)), 1), Tolerance: 0.2,
		Checks: checks("E(wait)", "E(residual)", "P(length>10)")},
	{Name: "M/lognormal/1, scv 4, load 0.7", System: poissonQueue(0.7, must(dist.LogNormalFit(1, 4)), 1), Tolerance: 0.2,
		Checks: checks("E(wait)", "E(residual | n=1)")},
	{Name: "D/M/3, load 0.8", System: renewalQueue(constant(1), 1/2.4, 3), Tolerance: 0.15,
		Checks: checks("E(wait | i=3)", "P(waiters>=3)", "law(n) @arrival")},
	{Name: "H2/M/1, scv 10, load 0.6", System: renewalQueue(must(dist.HyperexponentialFit(1, 10)), 1/0.6, 1), Tolerance: 0.2,
		Checks: checks("E(n)", "E(gap_residual)")},
	{Name: "E2/M/200, load 0.95", System: renewalQueue(must(dist.Erlang(2, 380)), 1, 200), Tolerance: 0.4,
		Checks: checks("E(wait)", "P(wait>0)", "E(age)")},
	{Name: "M/Pareto/inf, shape 2.5, load 4", System: poissonQueue(4, must(dist.Pareto(2.5, 0.6)), model.Unlimited), Tolerance: 0.05,
		Checks: checks("E(n)", "P(age<=1)", "Var(n) @t=2", "Corr(count(age<=1), count(age>1)) @t=2")},
	{Name: "M/lognormal/inf, scv 4, load 10", System: poissonQueue(10, must(dist.LogNormalFit(1, 4)), model.Unlimited), Tolerance: 0.2,
		Checks: checks("E(n)", "E(age)")},
}

// remembering opens one catalog for each system, and keeps its answers from seed to seed.
func remembering() catalogOpener {
	catalogs := map[string]catalog{}
	return func(sys model.System) (catalog, error) {
		name := fmt.Sprint(sys.Arrivals, sys.Service, sys)
		if catalogs[name] == nil {
			solve, answers := must(newCatalog(sys)), map[string]formula{}
			catalogs[name] = func(q model.Quantity) formula {
				if _, known := answers[q.String()]; !known {
					answers[q.String()] = solve(q)
				}
				return answers[q.String()]
			}
		}
		return catalogs[name], nil
	}
}

// offBy makes every formula wrong by the tolerance, times sign.
func offBy(open catalogOpener, e Experiment, sign float64) catalogOpener {
	return func(sys model.System) (catalog, error) {
		solve, err := open(sys)
		return func(q model.Quantity) formula {
			f := solve(q)
			ofLaw := false
			for _, check := range e.Checks {
				ofLaw = ofLaw || check.Quantity.Statistic == model.Law && q.Uses(check.Quantity.Terms[0].Variable)
			}
			switch {
			case q.Statistic == model.Correlation, ofLaw && f.value > 0.3 && f.value < 0.7:
				f.value += sign * e.Tolerance
			case !ofLaw:
				f.value *= 1 + sign*e.Tolerance
			}
			return f
		}, err
	}
}

func covers(row Row) bool {
	points := row.Points
	if points == nil {
		points = []Point{{Analytic: row.Analytic, Simulated: row.Simulated}}
	}
	for _, p := range points {
		if slack := rounding * math.Abs(*p.Analytic); *p.Analytic < p.Simulated.Low-slack || *p.Analytic > p.Simulated.High+slack {
			return false
		}
	}
	return true
}

func TestCalibration(t *testing.T) {
	if *seeds == 0 {
		t.Skip("set -seeds to calibrate")
	}
	for _, e := range calibrationCases {
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			calibrate(t, e)
		})
	}
}

func calibrate(t *testing.T, e Experiment) {
	type counts struct{ covered, passed, failed, wrongPassed float64 }
	open, rows, customers := remembering(), make([]counts, len(e.Checks)), 0.0
	one := map[bool]float64{true: 1}
	// A wrong formula costs a second round, so only every tenth seed tries one, too high and too low in turn.
	runs, wrongRuns := float64(*seeds), 0.0
	for seed := 1; seed <= *seeds; seed++ {
		e.Seed = uint64(seed)
		result := must(runAll(t.Context(), []Experiment{e}, open, oneWorker))[0]
		customers += float64(result.Customers)
		for i, row := range result.Rows {
			rows[i].covered += one[covers(row)]
			rows[i].passed += one[row.Verdict == Pass]
			rows[i].failed += one[row.Verdict == Fail]
		}
		if seed%10 == 0 {
			wrongRuns++
			for i, row := range must(runAll(t.Context(), []Experiment{e}, offBy(open, e, float64(seed%20/5-1)), oneWorker))[0].Rows {
				rows[i].wrongPassed += one[row.Verdict == Pass]
			}
		}
	}
	for i, c := range rows {
		q, coverage := e.Checks[i].Quantity, c.covered/runs
		fmt.Printf("| %s | `%s` | %g | %.2g | %.1f%% | %.1f%% | %g | %g of %g |\n",
			e.Name, strings.ReplaceAll(q.String(), "|", `\|`), e.Tolerance, customers/runs, 100*coverage, 100*c.passed/runs, c.failed, c.wrongPassed, wrongRuns)
		// The promise is 93% to 97%, give or take the sampling error of so many seeds.
		if noise := 3 * math.Sqrt(0.07*0.93/runs); coverage < 0.93-noise || coverage > 0.97+noise {
			t.Errorf("%s covers in %.1f%% of seeds", q, 100*coverage)
		}
		if c.passed < 0.9*runs || c.failed > runs/1000 || c.wrongPassed > wrongRuns/100 {
			t.Errorf("%s: %+v", q, c)
		}
	}
}

// correctSuite holds right formulas only, among them the kinds that tempt a false alarm.
var correctSuite = []Experiment{
	{System: poissonQueue(0.7, exponential(1), 1), Checks: checks("E(wait)", "E(busy^2)", "P(n=25)", "quantile(wait, 0.99)", "law(n)")},
	{System: poissonQueue(0.99, exponential(1), 1), Checks: checks("E(wait)")},
	{System: poissonQueue(0.6, must(dist.LogNormalFit(1, 4)), 1), Checks: checks("E(wait)", "Var(age)", "Corr(n, age)", "E(length | n=6)")},
	{System: poissonQueue(0.5, must(dist.Pareto(2.5, 0.6)), 1), Checks: checks("E(wait)", "P(n>5)", "E(residual | n=2)")},
	{System: renewalQueue(constant(0.1), 1, 20), Checks: checks("E(wait)", "P(n=10)", "E(gap_length)")},
	{System: poissonQueue(4, must(dist.Weibull(0.5, 0.5)), model.Unlimited), Checks: checks("E(age)", "P(n=12)")},
}

func TestCorrectSuitesStayGreen(t *testing.T) {
	lengths := []int64{300, 3000, 10_000, 30_000, 100_000}
	if *seeds == 0 {
		lengths = lengths[:4]
	}
	var red atomic.Int64
	runs := *invocations / len(lengths)
	t.Run("lengths", func(t *testing.T) {
		for i, length := range lengths {
			t.Run(fmt.Sprint(length), func(t *testing.T) {
				t.Parallel()
				red.Add(invokeCorrectSuite(t, length, i*runs, runs))
			})
		}
	})
	if red.Load() > int64(*invocations/1000) {
		t.Errorf("%d of %d invocations went red", red.Load(), *invocations)
	}
}

// invokeCorrectSuite returns how many of its invocations had a failure.
func invokeCorrectSuite(t *testing.T, length int64, firstSeed, runs int) (red int64) {
	open, suite, verdicts, suspects := remembering(), slices.Clone(correctSuite), map[Verdict]int{}, 0
	for seed := firstSeed; seed < firstSeed+runs; seed++ {
		for i := range suite {
			suite[i].Seed, suite[i].Customers, suite[i].Tolerance = uint64(seed), length, 0.3
		}
		results := must(runAll(t.Context(), suite, open, oneWorker))
		if Overall(results...) == Fail {
			red++
		}
		for _, result := range results {
			for _, row := range result.Rows {
				verdicts[row.Verdict]++
				if row.Retest != nil {
					suspects++
				}
				if row.Verdict == Fail {
					t.Logf("seed %d: %s in %s: %s", seed, row.Check.Quantity, result.Experiment.System, row.Reason)
				}
			}
		}
	}
	fmt.Printf("| %d | %d | %d | %d | %d | %d |\n", length, runs, verdicts[Pass], verdicts[Inconclusive], suspects, red)
	if verdicts[Estimate] > 0 || length >= 30_000 && verdicts[Pass] == 0 {
		t.Errorf("the suite judges too little: %v", verdicts)
	}
	return red
}
