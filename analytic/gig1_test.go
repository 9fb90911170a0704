package analytic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/sojourn/sojourn/analytic/internal/eval"
	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model/dist"
)

// sixDigitFormulas stop refining at six digits. So they are held to their own error bounds, and not to the others' rounding.
var sixDigitFormulas = []string{"lindley-equation", "mg1k-wait"}

const generalSystem = "arrivals: %s, service: %s, load: %g"

// answerBy is the answer of one formula, which need not be the first that applies.
func (a asker) answerBy(id, quantity string) Answer {
	a.t.Helper()
	formula, q := &catalog[slices.IndexFunc(catalog, func(e entry) bool { return e.ID == id })], a.parse("%s", quantity)
	a.system.Budget = eval.NewBudget(a.t.Context())
	answer, err := eval.Try(func() Answer { return formula.apply(a.system, q) })
	if err != nil || !formula.answers(q) || !a.applies(formula, q) {
		a.t.Fatalf("%s does not give %s in %s with service %s: %v", id, q, a.sys, a.sys.Service, err)
	}
	return answer
}

// withinBound reports an answer, and fails if it is farther from the truth than it says.
func (a asker) withinBound(report func(string, float64, float64), id, quantity string, want float64) {
	a.t.Helper()
	got, what := a.answerBy(id, quantity), fmt.Sprintf("%s, %s, %s", a.sys.Arrivals, a.sys.Service, quantity)
	if report(what, got.Value, want); math.Abs(got.Value-want) > got.Error+1e-9*want {
		a.t.Errorf("%s = %.12g ± %.1g, want %.12g", what, got.Value, got.Error, want)
	}
}

func measureLindley(t *testing.T, report func(string, float64, float64)) {
	overlap := func(gaps, service string, load float64, quantities ...string) {
		s := solverFor(t, generalSystem, gaps, service, load)
		for _, quantity := range append(quantities, "E(wait)", "P(wait>0)", "P(wait>1.7)", "P(sojourn<=1.3)") {
			other := must.Get(s.Solve(s.parse("%s", quantity)))
			if other.Formula == "lindley-equation" {
				t.Fatalf("no other formula gives %s in %s", quantity, s.sys)
			}
			s.withinBound(report, "lindley-equation", quantity, other.Value)
		}
	}
	for i, shape := range shapes {
		loads := []float64{0.05, 0.7, 0.99}
		for side, laws := range [][2]string{{unitExponential, shape}, {shape, unitExponential}} {
			if !exhaustive.Skips(i, side, 2) {
				overlap(laws[0], laws[1], loads[(i+side)%3])
			}
		}
	}
	overlap(unitExponential, "{dist: pareto, shape: 2.2, mean: 1}", 0.8, "E(wait^2)")
	overlap(unitExponential, "{dist: lomax, shape: 1.5, mean: 1}", 0.5)
	overlap("{dist: erlang, k: 3}", "{dist: hyperexponential, mean: 1, scv: 4}", 0.9, "Var(sojourn)", "E(wait^3)", "quantile(wait, 0.95)", "P(wait>400)",
		"density(wait, 2)", "density(sojourn, 2)", "transform(sojourn=0.4)")
	overlap(unitExponential, shapes[2], 0.6, "E(wait | wait>3)", "E(sojourn^2 | sojourn<=3)")
	// Sums of gamma laws are gamma, so each term of Spitzer's series is an incomplete beta function.
	for _, c := range [][3]float64{{2.5, 1.5, 0.8}, {0.3, 3.4, 0.5}, {0.15, 0.15, 0.3}, {40, 25, 0.05}} {
		gap, service, load := c[0], c[1], c[2]
		s := solverFor(t, generalSystem, fmt.Sprintf("{dist: gamma, shape: %g}", gap), fmt.Sprintf("{dist: gamma, shape: %g, mean: 1}", service), load)
		var total, mean float64
		for n, share := 1.0, load*gap/(load*gap+service); n < 3000; n++ {
			total += mathext.RegIncBeta(n*gap, n*service, share) / n
			mean += mathext.RegIncBeta(n*gap, n*service+1, share) - mathext.RegIncBeta(n*gap+1, n*service, share)/load
		}
		s.withinBound(report, "lindley-equation", "P(wait>0)", -math.Expm1(-total))
		s.withinBound(report, "lindley-equation", "E(wait)", mean)
	}
}

func measureSpitzer(t *testing.T, report func(string, float64, float64)) {
	const id = "spitzer-series"
	// Steps of 0.1 up or down make the wait geometric.
	for _, up := range []float64{0.001, 0.3, 0.499} {
		s := solverFor(t, "arrivals: {dist: deterministic, value: 0.3}, service: {dist: discrete, values: [0.2, 0.4], probs: [%g, %g]}", 1-up, up)
		r := up / (1 - up)
		for quantity, want := range map[string]float64{
			"P(wait>0)": r, "P(wait>0.3)": math.Pow(r, 4), "P(wait>=0.3)": r * r * r, "P(wait=0.1)": r * (1 - r), "P(wait>4.05)": math.Pow(r, 41),
			"E(wait)": 0.1 * r / (1 - r), "Var(wait)": 0.01 * r / (1 - r) / (1 - r), "E(wait | wait>0.1)": 0.2 + 0.1*r/(1-r),
			"P(sojourn>0.4)": up*r + (1-up)*r*r*r, "transform(wait=2)": (1 - r) / (1 - r*math.Exp(-0.2)),
			"quantile(wait, 0.9995)": 0.1 * math.Floor(math.Log(0.0005)/math.Log(r)),
		} {
			s.withinBound(report, id, quantity, want)
		}
	}
	// Lindley's recursion, in cells of 0.5.
	s := solverFor(t, "arrivals: {dist: discrete, values: [0, 1, 3.5], probs: [0.2, 0.4, 0.4]}, service: %s", shapes[1])
	wait := append([]float64{1}, make([]float64, 300)...)
	for range 1000 {
		next := make([]float64, len(wait))
		for k, p := range wait {
			for i, service := range []int{0, 1, 6} {
				for j, gap := range []int{0, 2, 7} {
					next[min(max(k+service-gap, 0), len(wait)-1)] += p * []float64{0.3, 0.44, 0.26}[i] * []float64{0.2, 0.4, 0.4}[j]
				}
			}
		}
		wait = next
	}
	for _, k := range []int{0, 1, 5, 40} {
		s.withinBound(report, id, fmt.Sprintf("P(wait=%g)", 0.5*float64(k)), wait[k])
	}
	// Off a lattice, two services make each sum binomial.
	for _, load := range []float64{0.5, 0.93} {
		short, long, p := 1/math.Pi, math.E, 0.3
		s := solverFor(t, "arrivals: {dist: deterministic}, service: {dist: discrete, values: [%.17g, %.17g], probs: [0.7, 0.3]}, load: %g", short, long, load)
		var total, mean float64
		for n := 1.0; n < 13000; n++ {
			least := math.Floor(n*(s.sys.Arrivals.Mean()-short)/(long-short)) + 1
			if least > n {
				continue
			}
			// The second is the chance under n-1 trials, which gives the mean number of long services over the event.
			above, fewer := mathext.RegIncBeta(least, n-least+1, p), 1.0
			if least > 1 {
				fewer = mathext.RegIncBeta(least-1, n-least+1, p)
			}
			total, mean = total+above/n, mean+(long-short)*p*fewer-(s.sys.Arrivals.Mean()-short)*above
		}
		s.withinBound(report, id, "P(wait>0)", -math.Expm1(-total))
		s.withinBound(report, id, "E(wait)", mean)
	}
}

func TestGeneralLawsInAnyUnit(t *testing.T) {
	for _, pair := range [][2]string{{shapes[2], shapes[8]}, {shapes[0], shapes[4]}, {shapes[0], shapes[1]}} {
		s := solverFor(t, generalSystem, pair[0], pair[1], 0.8)
		for _, unit := range []float64{1e-9, 1e7} {
			sys := s.sys
			sys.Arrivals, sys.Service = must.Get(sys.Arrivals.Scaled(unit)), must.Get(sys.Service.Scaled(unit))
			scaled := askerOf(t, sys)
			near(t, "the mean", scaled.value("E(wait)")/unit, s.value("E(wait)"), 2e-7)
			near(t, "a tail", scaled.value("P(sojourn>%g)", 3*unit), s.value("P(sojourn>3)"), 2e-7)
		}
	}
}

func TestAnEmpiricalLawBesideADensity(t *testing.T) {
	s := withEmpiricalService(t, 0.7, spreadValues(20_000))
	for _, quantity := range []string{"E(wait)", "P(wait>0)", "P(wait>2)"} {
		near(t, quantity, s.answerBy("lindley-equation", quantity).Value, s.value("%s", quantity), 1e-6)
	}
	sys := s.sys
	sys.Arrivals, sys.Service = sys.Service, must.Get(dist.Exponential(1.5))
	s = askerOf(t, sys)
	near(t, "as gaps", s.answerBy("lindley-equation", "E(wait)").Value, s.value("E(wait)"), 1e-6)
}

func TestWhatFollowsFromTheWaitInGIG1(t *testing.T) {
	s := solverFor(t, generalSystem, shapes[2], unitExponential, 0.7)
	for _, quantity := range []string{"E(busy)", "E(idle)", "E(waiters)", "P(n=0) @arrival", "P(n>=1) @departure"} {
		near(t, quantity, s.value("%s", quantity), gig1Cycle(s.system, s.parse("%s", quantity)), 1e-10)
	}
	s = solverFor(t, generalSystem, shapes[2], shapes[8], 0.7)
	near(t, "Brumelle's formula", s.value("E(work)"), 0.7*(s.value("E(wait)")+s.sys.Service.Moment(2)/2), 1e-10)
	for _, discipline := range []string{"lcfs", "random"} {
		other := solverFor(t, generalSystem+", discipline: %s", shapes[2], shapes[8], 0.7, discipline)
		for _, quantity := range []string{"E(sojourn)", "P(wait>0)", "E(wait | wait>0)"} {
			near(t, quantity, other.value("%s", quantity), s.value("%s", quantity), 2e-7)
		}
		for _, quantity := range []string{"E(wait^2)", "P(wait>1)", "E(wait | wait>1)", "law(wait)"} {
			if _, err := other.Solve(other.parse("%s", quantity)); !errors.Is(err, ErrNoFormula) {
				t.Errorf("%s under %s: got %v", quantity, discipline, err)
			}
		}
	}
}

func TestTheLimitsOfGIG1(t *testing.T) {
	s := solverFor(t, generalSystem, shapes[2], "{dist: lomax, shape: 1.9, mean: 1}", 0.3)
	for _, quantity := range []string{"E(wait)", "Var(sojourn)", "E(n)", "E(wait | wait>1)"} {
		near(t, quantity, s.value("%s", quantity), math.Inf(1), 0)
	}
	s = solverFor(t, generalSystem, shapes[0], "{dist: normal, mean: 1, sd: 0.1}", 0.05)
	if answer := must.Get(s.Solve(s.parse("E(wait)"))); answer.Value != 0 || answer.Error == 0 {
		t.Errorf("a wait that underflows is %+v", answer)
	}
	near(t, "its sojourn", s.value("P(sojourn>1.1)"), numeric.NormalAbove(1), 1e-12)
	s = solverFor(t, "arrivals: {dist: deterministic, value: 1.41421356237}, service: %s", shapes[1])
	for _, quantity := range []string{"P(wait>1)", "law(wait)", "quantile(sojourn, 0.9)"} {
		if _, err := s.Solve(s.parse("%s", quantity)); !errors.Is(err, ErrNoFormula) || !strings.Contains(err.Error(), "lattice") {
			t.Errorf("%s off a lattice: got %v", quantity, err)
		}
	}
}

func TestNobodyWaitsOnceInitialCustomersHaveGone(t *testing.T) {
	for _, longest := range []string{"2", "0.1 * 3 / 0.1"} {
		s := solverFor(t, "arrivals: {dist: deterministic, value: 3}, service: {dist: discrete, values: [1, %s], probs: [0.5, 0.5]}, initial: 1", longest)
		near(t, "E(wait)", s.value("E(wait)"), 0, 0)
		near(t, "P(sojourn>1)", s.value("P(sojourn>1)"), 0.5, 1e-12)
	}
}

// Such a row was an estimate before the method came, and must not become a failure.
func TestWhatANumericalMethodCannotReachHasNoFormula(t *testing.T) {
	s := solverFor(t, generalSystem, "{dist: erlang, k: 2}", "{dist: hyperexponential, mean: 1, scv: 1e7}", 0.9999)
	for _, quantity := range []string{"P(n>3)", "Var(n)"} {
		if _, err := s.Solve(s.parse("%s", quantity)); !errors.Is(err, ErrNoFormula) || !strings.Contains(err.Error(), "six digits") {
			t.Errorf("%s: got %v", quantity, err)
		}
	}
}

// BenchmarkGIG1 times the rows that solve gives by default, and a quantile, on a fresh solver.
func BenchmarkGIG1(b *testing.B) {
	const gamma, narrow = "{dist: gamma, shape: 2.5, mean: 1}", "{dist: normal, mean: 1, sd: 0.01}"
	for _, c := range []struct {
		name, gaps, service string
		load                float64
	}{
		{"typical/gamma gamma", gamma, "{dist: gamma, shape: 1.5, mean: 1}", 0.8},
		{"typical/uniform uniform", shapes[2], shapes[2], 0.8},
		{"typical/D triangular", shapes[0], shapes[8], 0.8},
		{"typical/E2 lognormal", "{dist: erlang, k: 2}", "{dist: lognormal, mean: 1, scv: 1}", 0.8},
		{"typical/lattice", shapes[0], shapes[1], 0.8},
		{"hard/heavy traffic", shapes[2], shapes[4], 0.999},
		{"hard/two slow tails", "{dist: lomax, shape: 1.5}", "{dist: pareto, shape: 2.2, mean: 1}", 0.95},
		{"hard/two poles", shapes[3], shapes[3], 0.3},
		{"hard/nearly constant", narrow, narrow, 0.95},
		{"hard/off a lattice", shapes[0], "{dist: discrete, values: [0.31415926535, 1.41421356237, 2.718281828], probs: [0.5, 0.4, 0.1]}", 0.95},
	} {
		b.Run(c.name, func(b *testing.B) {
			sys := LoadSystem(b, fmt.Sprintf(generalSystem, c.gaps, c.service, c.load))
			for b.Loop() {
				s := askerOf(b, sys)
				for _, quantity := range []string{"E(wait)", "P(wait>0)", "E(sojourn)", "E(n)"} {
					s.value("%s", quantity)
				}
				if !strings.Contains(c.name, "off") {
					s.value("quantile(wait, 0.95)")
				}
			}
		})
	}
}
