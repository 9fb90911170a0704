package analytic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/analytic/internal/eval"
	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model/dist"
)

// accuracies is the table in docs/reference/formulas.md. Each measure reports pairs of a value and its truth.
var accuracies = []struct {
	method, against string
	bound           float64
	measure         func(t *testing.T, report func(what string, got, want float64))
}{
	{
		"Recursions, and quadrature over a law",
		"every other formula that applies to M/M/1, M/M/4, M/M/150, M/M/1/1 or M/M/1/6, at loads from 1e-6 to 0.999 (to 50 with a capacity)",
		1e-11, measureOverlaps,
	},
	{
		"Transform inversion, smooth laws", "the closed form for two exponential phases, at loads 0.01 to 0.99 and tails down to 1e-60",
		1e-10, measureSmoothInversion,
	},
	{"Transform inversion, laws with atoms", "Erlang's sum for M/D/1, on, near and between its kinks", 1e-9, measureKinkedInversion},
	{"Matrix-analytic methods", "G/M/c, M/G/1, M/G/1/K and M/M/c/K with phase-type laws, at loads from 0.01 to 0.999 (to 30 with a capacity)", 1e-9, measurePhaseType},
	{"Crommelin's and Franx's formulas", "M/G/1 with constant service, at loads from 0.01 to 0.999", 1e-9, measureConstantService},
	{"Grouping the values of a large empirical law", "direct sums over 20,000 values", 1e-11, measureGrouping},
	{"Tables by size", "the conservation law under sjf for nine laws, and M/M/1 under fb, at loads from 0.001 to 0.999", 1e-10, measureSizeTables},
	{"Transform inversion, priority waits", "uniformization for M/M/1, and the ballot theorem for M/D/1 on and off its kinks", 1e-7, measurePriorityTails},
	{"Lindley's equation", "M/G/1, G/M/1 and PH/PH/1, and Spitzer's series for gamma laws, at loads from 0.05 to 0.99", 2e-7, measureLindley},
	{"Spitzer's series", "the simple random walk, Lindley's recursion on a lattice, and a direct sum off one", 2e-7, measureSpitzer},
	{"Busy periods, and waits under lcfs", "the Bessel density for M/M/1, Borel's law for M/D/1, and the transforms for three other laws", 1e-7, measureBusyPeriods},
	{"Transform inversion, waits with a capacity", "M/M/1/K, and the mixture of the laws given n", 1e-8, measureAdmittedWaits},
}

func TestAccuracy(t *testing.T) {
	for _, a := range accuracies {
		t.Run(a.method, func(t *testing.T) {
			worst, count := 0.0, 0
			a.measure(t, func(what string, got, want float64) {
				near(t, what, got, want, a.bound)
				if count++; got != want {
					worst = max(worst, math.Abs(got/want-1))
				}
			})
			if t.Logf("the worst relative error in %d values is %.1e", count, worst); count == 0 {
				t.Error("nothing was measured")
			}
		})
	}
}

var overlapping = []string{
	"P(n=0)", "P(n=3) @arrival", "P(n>12)", "P(n<=2) @departure", "E(n)", "Var(n)", "E(queue^3)", "transform(n=0.6)", "E(lost)",
	"quantile(n, 0.93)", "E(wait)", "E(sojourn^3)", "Var(wait)", "P(wait>0)", "P(wait>0.5)", "P(sojourn<=0.01)", "density(wait, 0.4)",
	"density(sojourn, 2)", "transform(sojourn=0.3)", "E(wait^2 | n=4)", "P(wait<=1 | n=1)", "E(to_wait | ahead=4, behind=1)",
	"E(busy)", "E(idle)", "E(waiters)", "E(age^2) @arrival", "transform(length=0.3) @arrival", "E(residual_total)",
	"E(age | n=1)", "E(age^4 | n=6)", "E(length^2 | n=5) @arrival", "transform(age=3 | n=4)", "P(age<=2 | n=3)", "density(age, 0.3 | n=2)",
	"E(residual | n=6)", "E(residual^9 | n=2)", "P(residual>30 | n=2)", "transform(residual=500 | n=3)",
}

// A system in several families gets the answers of each, by unrelated methods.
func measureOverlaps(t *testing.T, report func(string, float64, float64)) {
	for row, system := range []string{
		"load: 1e-6", "load: 0.6", "load: 0.999", "load: 0.05, servers: 4", "load: 0.9, servers: 4", "load: 0.95, servers: 150",
		"load: 0.8, capacity: 1", "load: 0.01, capacity: 6", "load: 1, capacity: 6", "load: 50, capacity: 6",
	} {
		s := solverFor(t, "arrivals: {dist: exponential}, service: {dist: exponential, rate: 1}, %s", system)
		for column, quantity := range overlapping {
			q := s.parse("%s", quantity)
			if exhaustive.Skips(row, column, 3) || s.sys.Admits(q) != nil {
				continue
			}
			first, _ := s.Solve(q)
			for i := range catalog {
				if other := &catalog[i]; other.ID != first.Formula && !slices.Contains(sixDigitFormulas, other.ID) && other.answers(q) && s.applies(other, q) {
					if answer, err := eval.Try(func() Answer { return other.apply(s.system, q) }); !errors.Is(err, ErrNoFormula) {
						report(fmt.Sprintf("%s, %s, by %s (%v) against %s", system, q, other.ID, err, first.Formula), answer.Value, first.Value)
					}
				}
			}
		}
	}
}

func measureSmoothInversion(t *testing.T, report func(string, float64, float64)) {
	const p, fast, slow, mean = 0.9, 1.8, 0.2, 1
	for _, rho := range []float64{0.01, 0.5, 0.99} {
		s := solverFor(t, mg1System, rho, "{dist: hyperexponential, probs: [0.9, 0.1], rates: [1.8, 0.2]}")
		// The tail is a sum of two exponentials, whose rates solve λp/(fast-r) + λ(1-p)/(slow-r) = 1.
		sum, product := fast+slow-rho/mean, fast*slow*(1-rho)
		high := (sum + math.Sqrt(sum*sum-4*product)) / 2
		low := product / high
		share := (rho*high - rho*(1-rho)) / (high - low)
		for _, x := range []float64{1e-6, 0.3, 5, 10 / low, 130 / low} {
			report(fmt.Sprint("P(wait>", x, ") at load ", rho), s.value("P(wait>%g)", x), share*math.Exp(-low*x)+(rho-share)*math.Exp(-high*x))
		}
	}
}

func measureKinkedInversion(t *testing.T, report func(string, float64, float64)) {
	for _, rho := range []float64{0.3, 0.9} {
		s := solverFor(t, mg1System, rho, "{dist: deterministic, value: 1}")
		for _, x := range []float64{0.5, 1, 1.001, 1.9999, 2, 2.5, 3} {
			below := erlangSum(rho, x)
			report(fmt.Sprint("P(wait>", x, ")"), s.value("P(wait>%g)", x), 1-below)
			report(fmt.Sprint("P(sojourn<=", x+1, ")"), s.value("P(sojourn<=%g)", x+1), below)
		}
	}
}

// erlangSum is P(wait <= x) in M/D/1 with services of 1.
func erlangSum(rho, x float64) (below float64) {
	for k := 0.0; k <= x; k++ {
		below += (1 - rho) * math.Pow(rho*(k-x), k) * math.Exp(rho*(x-k)) / math.Gamma(k+1)
	}
	return below
}

// spreadValues returns distinct values from a skewed law, with a mean of about 1.
func spreadValues(count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = math.Pow(-math.Log((float64(i)+0.5)/float64(count)), 1.5) / 1.33
	}
	return values
}

func withEmpiricalService(t testing.TB, lambda float64, values []float64) asker {
	sys := LoadSystem(t, fmt.Sprintf(mg1System, lambda, shapes[0]))
	var err error
	if sys.Service, err = dist.Empirical(values); err != nil {
		t.Fatal(err)
	}
	return askerOf(t, sys)
}

func measureGrouping(t *testing.T, report func(string, float64, float64)) {
	const lambda = 0.7
	values := spreadValues(20_000)
	s := withEmpiricalService(t, lambda, values)
	// Given n=1, an age a has the weight exp(-λa).
	var mass, age, short, late float64
	for _, x := range values {
		mass -= math.Expm1(-lambda * x)
		age += (-math.Expm1(-lambda*x) - lambda*x*math.Exp(-lambda*x)) / lambda
		short -= numeric.Indicator(x <= 2) * math.Expm1(-lambda*x)
		late -= math.Expm1(-lambda * max(x-3, 0))
	}
	report("the age", s.value("E(age | n=1)"), age/mass)
	report("the length", s.value("P(length<=2 | n=1)"), short/mass)
	report("the residual", s.value("P(residual>3 | n=1)"), late/mass)
	report("n", s.value("P(n=1)"), (1-s.system.Rho())*mass/(float64(len(values))-mass))
}
