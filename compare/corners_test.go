package compare

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

func TestTinyDrawsKeepTheirDigits(t *testing.T) {
	for _, scv := range []float64{4, 20} {
		gaps, service := must.Get(dist.GammaFit(2, scv)), must.Get(dist.GammaFit(1, scv))
		tiny := service.Quantile(0.1)
		expectAll(t, Experiment{System: renewalQueue(gaps, 1, 1), Tolerance: 0.2},
			expectation{builtIn("law(age) @arrival"), Pass, ""},
			expectation{claim("P(age>0) @arrival", Claim{Value: 1}), Pass, ""},
			expectation{claim("P(waited>0) @arrival", Claim{Value: 1}), Pass, ""},
			expectation{claim("P(max_age>0 | n=1) @arrival", Claim{Value: 1}), Pass, ""})
		expectAll(t, Experiment{System: poissonQueue(0.3, service, 1), Tolerance: 0.2},
			expectation{builtIn("law(residual) @departure"), Pass, ""},
			expectation{claim("P(sojourn>0)", Claim{Value: 1}), Pass, ""},
			expectation{claim("P(gap_age>0) @departure", Claim{Value: 1}), Pass, ""},
			expectation{claim("P(to_wait>0) @departure", Claim{Value: 1}), Pass, ""},
			// A service has just begun at a departure, so its residual has the service law.
			expectation{Check{below(model.Residual, tiny, model.AtDeparture), &Claim{Value: 0.1}}, Pass, ""})
		expectAll(t, Experiment{System: poissonQueue(3, service, model.Unlimited)}, expectation{claim("P(busy>0)", Claim{Value: 1}), Pass, ""})
		expectAll(t, Experiment{System: model.System{Arrivals: gaps, Service: constant(1), Servers: model.Unlimited}},
			expectation{claim("P(age>0) @arrival", Claim{Value: 1}), Pass, ""},
			expectation{claim("P(residual>0) @departure", Claim{Value: 1}), Pass, ""})
	}
}

func below(v model.Variable, bound float64, epoch model.Epoch) model.Quantity {
	return model.Quantity{Statistic: model.Probability, Terms: []model.Term{{Variable: v, Comparison: model.AtMost, Value: bound}}, Epoch: epoch}
}

func TestTinyDrawsKeepTheirOrder(t *testing.T) {
	// With gaps and services of one law, an arrival at an idle server outlasts the next gap half the time.
	law := must.Get(dist.GammaFit(1, 50))
	sys := model.System{Arrivals: law, Service: law, Servers: 1, Capacity: 2}
	expectAll(t, Experiment{System: sys}, expectation{claim("P(waiters=0)", Claim{Value: 0.5}), Pass, ""})
}

func TestABoundWithinATinyDrawOfAnAtomIsNotJudged(t *testing.T) {
	// Everyone seen by an arrival has been served a little, so has less than 1 to go.
	sys := model.System{Arrivals: must.Get(dist.GammaFit(2, 10)), Service: constant(1), Servers: model.Unlimited}
	expectAll(t, Experiment{System: sys},
		expectation{claim("P(residual<1) @arrival", Claim{Value: 1}), Inconclusive, "too near 1"},
		expectation{claim("P(residual<1.01) @arrival", Claim{Value: 1}), Pass, ""})
}

func TestADensityIsNotJudgedAcrossAJump(t *testing.T) {
	expectAll(t, Experiment{System: halfLoaded},
		expectation{claim("density(age, 0.99)", Claim{Value: 1}), Inconclusive, "jump at 1,"},
		expectation{claim("density(age, 0.99)", Claim{Value: 0.7}), Inconclusive, "jump at 1,"},
		expectation{claim("density(age, 1.01)", Claim{Value: 0}), Inconclusive, "jump at 1,"},
		expectation{claim("density(sojourn, 1.01)", Claim{Value: 0.25 * math.Exp(0.005)}), Inconclusive, "jump at 1,"},
		expectation{claim("density(age, 1.2)", Claim{Value: 0.3}), Fail, "too high"},
		// No input law has these: a jump at two services, and an atom at three.
		expectation{claim("density(sojourn, 2)", Claim{Value: 0.29}), Inconclusive, "the samples show a jump"},
		expectation{claim("density(busy, 3.01)", Claim{Value: 0}), Inconclusive, "the samples show a jump"})
	expectAll(t, Experiment{System: poissonQueue(0.5, must.Get(dist.Uniform(0.5, 1.5)), 1)},
		expectation{claim("density(length, 1.49)", Claim{Value: 1.49}), Inconclusive, "jump at 1.5,"},
		expectation{claim("density(length, 1)", Claim{Value: 1}), Pass, ""},
		expectation{claim("density(age, 0.5)", Claim{Value: 1}), Pass, ""})
}

func TestGrossErrorsFailUnderInfiniteVariance(t *testing.T) {
	service := must.Get(dist.Pareto(3.5, 2.5/3.5))
	wait := 0.5 * service.Moment(2)
	expectAll(t, Experiment{System: poissonQueue(0.5, service, 1), Plain: true},
		expectation{claim("E(wait)", Claim{Value: -5}), Fail, "below 0"},
		expectation{claim("E(wait)", Claim{Value: 0}), Fail, "every replication gave more"},
		expectation{claim("E(wait)", Claim{Value: wait / 2}), Fail, "far outside the replications"},
		expectation{claim("E(wait)", Claim{Value: 1000, ExpectFail: true}), Refuted, "far outside the replications"},
		expectation{claim("E(wait)", Claim{Value: wait}), Inconclusive, "infinite variance"},
		expectation{claim("E(wait)", Claim{Value: 1.5 * wait}), Inconclusive, "infinite variance"},
		// The true value is infinite, so no claim can be too high.
		expectation{claim("E(wait^3)", Claim{Value: 1e30}), Inconclusive, "infinite variance"})
	expectAll(t, Experiment{System: poissonQueue(0.5, must.Get(dist.Pareto(1.5, 1.0/3)), 1)},
		expectation{claim("P(n=0)", Claim{Value: 0}), Fail, "every replication gave more"},
		expectation{claim("P(n=0)", Claim{Value: 1}), Fail, "every replication gave less"},
		expectation{claim("E(sojourn)", Claim{Value: 0.1}), Fail, "far outside the replications"},
		expectation{claim("P(n=0)", Claim{Value: 0.5}), Inconclusive, "infinite variance"})
	// These servers fill only after many of the longest services, which no start holds.
	expectAll(t, Experiment{System: buffer(1.4, must.Get(dist.HyperexponentialFit(1, 100)), 1000, 1000, model.FCFS), Customers: 1_200_000},
		expectation{builtIn("Var(n)"), Inconclusive, ""})
	expectAll(t, Experiment{System: poissonQueue(0.99, exponential(1), 1), Customers: 10_000},
		expectation{claim("P(n=0)", Claim{Value: 1.5}), Fail, "above 1"})
}

func TestReasonsAreShortAndAdviseNoUselessRun(t *testing.T) {
	sys := poissonQueue(0.5, exponential(1), 1)
	rows := expectAll(t, Experiment{System: sys, MaxCustomers: 1_000_000},
		expectation{claim("E(wait)", Claim{Value: 1e300}), Fail, "1e+300 too high"},
		expectation{claim("E(wait)", Claim{Value: 1e-300, Within: 0.1}), Fail, "above it"},
		expectation{builtIn("quantile(wait, 0.5)"), Inconclusive, "edge of an atom at 0"},
		expectation{builtIn("quantile(n, 0.75)"), Inconclusive, "edge of an atom at 1"})
	for _, row := range rows {
		if len(row.Reason) > 160 {
			t.Errorf("the reason is long: %s", row.Reason)
		}
	}
}

func TestASmallTransformIsARareEvent(t *testing.T) {
	// Nearly every sample is about 1e-8, but the system is empty for 3e-7 of the time, and the sample is then 1.
	expectAll(t, Experiment{System: poissonQueue(15, constant(1), model.Unlimited), Customers: 300_000},
		expectation{builtIn("transform(max_age=20)"), Inconclusive, ""},
		expectation{claim("transform(max_age=20)", Claim{Value: 2e-8}), Inconclusive, "small values too rare"})
	expectAll(t, Experiment{System: poissonQueue(1000, constant(1), model.Unlimited), Customers: 500_000},
		expectation{builtIn("transform(n=0.6) @t=1"), Inconclusive, ""})
	// No sojourn is below 1, so nothing rare can outweigh the rest.
	expectAll(t, Experiment{System: halfLoaded}, expectation{builtIn("transform(sojourn=30)"), Pass, ""})
}

func TestAZeroIsBelowATinyBound(t *testing.T) {
	expectAll(t, Experiment{System: halfLoaded},
		expectation{claim("P(wait>=1e-15)", Claim{Value: 0.5}), Pass, ""},
		expectation{claim("P(wait<1e-15)", Claim{Value: 0.5}), Pass, ""},
		expectation{claim("P(wait=1e-15)", Claim{Value: 0}), Pass, ""})
	// One gap in a thousand is within rounding of a service's atom, and is still no tie.
	expectAll(t, Experiment{System: model.System{Arrivals: must.Get(dist.Hyperexponential([]float64{0.5, 0.5}, []float64{1e7, 1})), Service: constant(1), Servers: 3}},
		expectation{claim("P(gap_age<=0) @arrival", Claim{Value: 0}), Pass, ""})
	expectAll(t, Experiment{System: poissonQueue(3000, constant(1), model.Unlimited), Customers: 5_000_000},
		expectation{builtIn("P(gap_age<=0)"), Pass, ""})
}

func TestTheVarianceOfAFairCoinIsCovered(t *testing.T) {
	// Each value is seen about half the time, where the variance does not change with that share to first order.
	sys := poissonQueue(0.3, must.Get(dist.Discrete([]float64{1, 3}, []float64{0.735, 0.265})), 1)
	for seed := range uint64(exhaustive.Or(100, 25)) {
		row := rowsOf(Experiment{System: sys, Customers: 10_000, Seed: seed, Checks: checks("Var(length)")})[0]
		if s := row.Simulated; math.Abs(s.Estimate-*row.Analytic) > 3*(s.High-s.Estimate) {
			t.Errorf("seed %d: %+v is far from %v", seed, *s, *row.Analytic)
		}
	}
}

func TestALargeRoomDoesNotHideALongTail(t *testing.T) {
	// One service in ten million is 10,000 long, and carries 90% of the mean wait.
	service := must.Get(dist.Discrete([]float64{1, 1e4}, []float64{1 - 1e-7, 1e-7}))
	expectAll(t, Experiment{System: buffer(0.05, service, 1, 1000, model.FCFS), Customers: 500_000},
		expectation{claim("E(wait)", Claim{Value: 0.05 * service.Moment(2) / 2 / 0.95}), Inconclusive, "draws too rare"})
}

// trusted reports whether a row offers its interval as a true one: it was judged, or is merely too wide.
func trusted(row Row) bool {
	return row.Verdict != Inconclusive || strings.Contains(row.Reason, "too wide")
}

func TestUnseenDrawsAreWeighedAgainstWhatWasSeen(t *testing.T) {
	// A run holds some 50 long services, and those too rare to rely on carry 70% of the moment.
	e := Experiment{System: poissonQueue(90, must.Get(dist.HyperexponentialFit(0.1, 100)), model.Unlimited),
		Customers: 10_000, Checks: checks("E(max_residual^3) @t=0.23")}
	open := remembering()
	for e.Seed = 1; e.Seed <= 20; e.Seed++ {
		row := must.Get(runAll(t.Context(), []Experiment{e}, open, oneWorker))[0].Rows[0]
		if trusted(row) {
			t.Errorf("seed %d: %s, %q, at %v for %v", e.Seed, row.Verdict, row.Reason, *row.Simulated, *row.Analytic)
		}
	}
}

// expectCoverage holds the trusted intervals of consecutive seeds against the formula. It allows three
// standard errors more misses than a coverage of 93% gives.
func expectCoverage(t *testing.T, e Experiment) {
	t.Helper()
	open, counts := remembering(), make([]coverage, len(e.Checks))
	for e.Seed = 1; e.Seed <= uint64(exhaustive.Or(40, 12)); e.Seed++ {
		for i, row := range must.Get(runAll(t.Context(), []Experiment{e}, open, oneWorker))[0].Rows {
			if row.Verdict == Fail {
				t.Errorf("seed %d: %s: %s", e.Seed, row.Check.Quantity, row.Reason)
			}
			if !trusted(row) {
				continue
			}
			if counts[i].runs++; covers(row) {
				counts[i].covered++
			}
		}
	}
	if !slices.ContainsFunc(counts, func(c coverage) bool { return c.runs > 0 }) {
		t.Error("no interval was trusted")
	}
	for i, c := range counts {
		if c.runs > 0 && c.covered/c.runs < 0.93-noise(c.runs) {
			t.Errorf("%s: %g of %g trusted intervals cover", e.Checks[i].Quantity, c.covered, c.runs)
		}
	}
}

func TestAConditionLeavesFewerDrawsToShowTheTail(t *testing.T) {
	// One customer in 300 is the first of a busy period.
	expectCoverage(t, Experiment{System: poissonQueue(5.673, must.Get(dist.Lomax(8.45, 7.45)), model.Unlimited),
		Customers: 160_000, Checks: checks("E(sojourn^3 | i=0)", "E(sojourn^3 | i=3)")})
}

func TestControlsAllowForAnEndOfTheRoomThatWasNotReached(t *testing.T) {
	// The fit is exact until the queue runs dry, which is due about once in such a run.
	expectCoverage(t, Experiment{System: buffer(1.25, exponential(1), 1, 48, model.FCFS), Customers: 250_000, Checks: checks("E(n)")})
}

func TestControlsKeepTheTimeAtALevelThatWasSeldomLeftUpwards(t *testing.T) {
	// Two services overlap a thousand times in a run, and three hardly ever.
	expectCoverage(t, Experiment{System: poissonQueue(0.005, must.Get(dist.Uniform(0.997, 1.003)), model.Unlimited),
		Customers: 200_000, Checks: checks("P(n>=1)", "P(n>=1) @departure")})
}

func TestLightTrafficAllowsForUnseenObservationsOfTheEmptySystem(t *testing.T) {
	// Much of each event falls in idle times, whose observations weigh a thousand times the others and seldom meet it.
	expectCoverage(t, Experiment{System: poissonQueue(0.001, exponential(1), 1), Customers: 150_000,
		Checks: checks("P(gap_length<=3)", "P(gap_length<=40)")})
	// A condition leaves far fewer of them.
	expectCoverage(t, Experiment{System: poissonQueue(0.005, exponential(1), 1), Customers: 150_000,
		Checks: checks("P(gap_residual>1 | gap_age>1, gap_age<1.5)")})
}

// One draw in 200,000 holds up more customers than all the others put in the event, and many runs lack it.
func TestASmallProbabilityAllowsForAnUnseenLongDraw(t *testing.T) {
	giant := func(usual, long float64) dist.Distribution {
		return must.Get(dist.Discrete([]float64{usual, long}, []float64{1 - 5e-6, 5e-6}))
	}
	for _, e := range []Experiment{
		{System: poissonQueue(0.3, giant(1, 2000), 1), Checks: checks("P(wait>3)", "P(n>=4)")},
		{System: buffer(0.3, giant(1, 2000), 1, 4, model.FCFS), Checks: checks("E(lost)")},
		{System: model.System{Arrivals: exponential(0.3), Service: constant(1), Servers: 1, Setup: giant(0.1, 2000)}, Checks: checks("P(wait>3)")},
		{System: model.System{Arrivals: exponential(0.3), Service: constant(1), Servers: 1, Batch: giant(1, 1000)}, Checks: checks("P(wait>3)")},
	} {
		open := remembering()
		for e.Seed, e.Customers, e.Tolerance, e.Plain = 1, 150_000, 0.5, true; e.Seed <= 8; e.Seed++ {
			for _, row := range must.Get(runAll(t.Context(), []Experiment{e}, open, oneWorker))[0].Rows {
				if i := row.Simulated; trusted(row) && *row.Analytic > i.High+(i.High-i.Low) {
					t.Errorf("%s, seed %d: %s is %g, far from the trusted %v", e.System, e.Seed, row.Check.Quantity, *row.Analytic, *i)
				}
			}
		}
	}
}

func TestTinySizesBesideALatticeAreNotTakenForZero(t *testing.T) {
	sys := model.System{Servers: 3, Classes: []model.Class{
		{Arrivals: constant(1), Service: constant(0.5)}, {Arrivals: constant(1), Service: must.Get(dist.GammaFit(0.2, 20))},
	}}
	tinySojourn := claim("P(sojourn<=1e-20 | class=2)", Claim{Value: sys.Classes[1].Service.CDF(1e-20)})
	rows := rowsOf(Experiment{System: sys, Customers: 200_000, Tolerance: 0.2, Checks: append(checks("P(size<=1e-20 | class=2)"), tinySojourn)})
	expectVerdict(t, rows[0], Pass, "")
	expectVerdict(t, rows[1], Inconclusive, "tiny draws")
}

func TestALawsTailIsNotExcusedFromTheWarmUp(t *testing.T) {
	// The long services outlast the run, so the servers never fill and nobody is lost. In truth 12% are.
	service := must.Get(dist.Discrete([]float64{0.5, 50}, []float64{0.99, 0.01}))
	row := rowsOf(Experiment{System: buffer(1.135, service, 2000, 2000, model.FCFS), Customers: 80_000, Checks: checks("law(lost)")})[0]
	expectVerdict(t, row, Inconclusive, "warm-up")
}

// In an overload the longest jobs stay in the room for far longer than any run, from either start.
func TestJobsThatARoomKeepsAreNotTakenForASteadyState(t *testing.T) {
	finite := model.System{RatesByN: []float64{20, 18, 16, 14, 12, 10, 8, 6, 4, 2, 0}, Service: exponential(1), Servers: 1, Discipline: model.SRPT}
	for _, sys := range []model.System{buffer(2, exponential(1), 1, 28, model.SJF), buffer(27, must.Get(dist.Weibull(0.33, 0.16)), 1, 55, model.PSJF), finite} {
		// The server is as good as never idle, so it loses what it cannot serve.
		served := claim("E(lost)", Claim{Value: 1 - 1/sys.Load()})
		e := Experiment{System: sys, Checks: append(checks("E(length)", "law(length)", "transform(age=0.7)"), served), Customers: 100_000, Tolerance: 0.2}
		if sys.Capacity == 0 {
			e.Checks = e.Checks[:3]
		}
		for _, row := range rowsOf(e) {
			if row.Verdict == Fail {
				t.Errorf("%s: %s fails: %s", sys, row.Check.Quantity, row.Reason)
			}
		}
	}
}

// The second of four is served once in 2,500 services, and starts every run with no service received.
func TestACustomerPreemptedForGoodIsNotTakenForASteadyState(t *testing.T) {
	e := Experiment{System: buffer(50, constant(1), 1, 4, model.PreemptiveLCFS), Customers: 500_000, Tolerance: 0.2}
	expectAll(t, e, expectation{builtIn("E(age | n=2)"), Inconclusive, "longer than a replication"}, expectation{builtIn("E(age)"), Pass, ""})
}
