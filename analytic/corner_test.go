package analytic

import (
	"fmt"
	"math"
	"testing"

	"github.com/sojourn/sojourn/analytic/internal/eval"
	"github.com/sojourn/sojourn/analytic/internal/pmf"
	"github.com/sojourn/sojourn/internal/exhaustive"
)

const (
	unitExponential = "{dist: exponential, mean: 1}"
	unitConstant    = "{dist: deterministic, value: 1}"
)

// within fails unless the answer has six digits, and its Error covers its distance from want.
func (a asker) within(want float64, format string, args ...any) {
	a.t.Helper()
	q := a.parse(format, args...)
	answer, err := a.Solve(q)
	if err != nil || !(math.Abs(answer.Value-want) <= answer.Error && answer.Error <= eval.MaxError*math.Abs(answer.Value)) {
		a.t.Errorf("%s in %s with service %s: got %+v (%v), want %.15g", q, a.sys, a.sys.Service, answer, err, want)
	}
}

func mginfSolver(t *testing.T, rate float64, service string) asker {
	t.Helper()
	return solverFor(t, mg1System+", servers: inf", rate, service)
}

func TestBoundaryLayers(t *testing.T) {
	// With constant service, the largest age and residual fall short of 1 by an exponential time.
	for _, rate := range []float64{200, 2000, 2e5} {
		s := mginfSolver(t, rate, unitConstant)
		for _, v := range []string{"max_age", "max_residual"} {
			s.within(1-1/rate, "E(%s)", v)
			s.within(1/(rate*rate), "Var(%s)", v)
			s.within(math.Exp(-1)*rate/(rate-1), "transform(%s=1)", v)
		}
	}
	for _, x := range []float64{1e3, 1e9, 1e30} {
		s := mginfSolver(t, 2, unitExponential)
		s.within(1/(1+x), "transform(max_age=%g | n=1)", x)
		s.within(2/((1+x)*(2+x)), "transform(max_residual=%g | n=2)", x)
		s.within(1/(1+x), "transform(age=%g) @t=100", x)
		s = solverFor(t, mg1System, 0.5, "{dist: gamma, shape: 0.01, mean: 1}")
		s.within(-math.Expm1(-0.01*math.Log1p(100*x))/x, "transform(residual=%g)", x)
	}
	mginfSolver(t, 1, "{dist: weibull, shape: 0.25, scale: 1}").within(math.Gamma(1.25)*1e-75, "transform(sojourn=1e300)")
	// Those present at time 0 have uniform residuals at time 1.
	s := solverFor(t, "arrivals: {by_time: [{from: 0, rate: 0}]}, service: {dist: uniform, min: 0, max: 2}, servers: inf, initial: 3")
	s.within(1e-14, "P(residual<=1e-14) @t=1")
	s.within(1e-14, "transform(residual=1e14) @t=1")
}

// Below the least service, P(wait<=x) is (1-ρ)·exp(λx).
func TestTheLayerAboveTheLeastDelay(t *testing.T) {
	const lambda, idle = 0.5, 0.25
	s := solverFor(t, mg1System, lambda, "{dist: uniform, min: 1, max: 2}")
	for _, x := range []float64{0.5, 0x1p-10, 0x1p-20, 0x1p-30} {
		s.within(idle*math.Expm1(lambda*x*x), "P(wait>0, wait<=%g)", x*x)
		s.within(idle*math.Expm1(lambda*x)/lambda, "P(sojourn<=%g)", 1+x)
		s.within(idle*math.Exp(lambda*x), "density(sojourn, %g)", 1+x)
	}
}

func TestTheVarianceOfANarrowLaw(t *testing.T) {
	mginfSolver(t, 1, "{dist: gamma, shape: 1e8, mean: 1}").within(1e-8, "Var(sojourn)")
	mginfSolver(t, 1, "{dist: uniform, min: 1, max: 1.0001}").within(1e-8/12, "Var(sojourn)")
	// Far above load 1, the room left in M/M/1/K is geometric.
	solverFor(t, mg1System+", capacity: 1000", 50.0, unitExponential).within(50.0/(49*49), "Var(n)")
}

func TestUnderflowIsNotTakenForAnExactZero(t *testing.T) {
	for _, c := range []struct {
		system          string
		tiny, exactZero []string
	}{
		{fmt.Sprintf(mg1System+", capacity: 1000", 1e-3, unitExponential),
			[]string{"E(lost)", "Var(lost)", "P(n=1000)", "P(wait>1e4)", "density(sojourn, 1e4)"}, []string{"P(n>1000)"}},
		{fmt.Sprintf(mg1System+", capacity: 1000", 50.0, unitConstant),
			[]string{"P(n=0)", "P(wait=0)"}, []string{"P(n=1000) @departure", "P(age>1 | n=1000)"}},
		{fmt.Sprintf(mg1System+", servers: 5000", 5.0, unitExponential),
			[]string{"P(wait>0)", "E(wait)", "E(queue)", "Var(queue)", "P(n>4000)"}, []string{"P(wait<0)"}},
		{fmt.Sprintf(mg1System+", servers: inf", 5000.0, unitConstant),
			[]string{"P(n=0)", "transform(n=0.5)", "P(max_age<=0.5)", "P(count(age>0.5)=0)"}, []string{"P(max_age>1)", "E(wait)"}},
		{"arrivals: {dist: deterministic, value: 0.2}, servers: 5000, service: " + unitExponential,
			[]string{"P(wait>0)", "E(wait)", "P(n>1000) @arrival"}, []string{"E(lost)"}},
	} {
		s := solverFor(t, "%s", c.system)
		for i, quantity := range append(c.tiny, c.exactZero...) {
			answer, err := s.Solve(s.parse("%s", quantity))
			if err != nil || answer.Value != 0 || answer.Error > 1e-250 || answer.Error > 0 != (i < len(c.tiny)) {
				t.Errorf("%s in %s: got %+v (%v)", quantity, c.system, answer, err)
			}
		}
	}
}

// The product of a rare condition's probability and a high power of a small unit underflows.
func TestHighMomentsUnderRareConditionsInSmallUnits(t *testing.T) {
	const unit, system = 3e-15, "arrivals: {dist: lognormal, mean: %g, scv: 0.001}, service: {dist: exponential, mean: %g}, servers: 2"
	want := solverFor(t, system, 500.0, 1.0).value("E(age^12) @arrival") * math.Pow(unit, 12)
	solverFor(t, system, 500*unit, unit).within(want, "E(age^12) @arrival")

	s := solverFor(t, mg1System, 1e-3/unit, fmt.Sprintf("{dist: deterministic, value: %g}", unit))
	if answer, err := s.Solve(s.parse("E(age^12 | n=50)")); err == nil && answer.Value == 0 {
		t.Errorf("a moment of about 2e-175 is given as %+v", answer)
	}
}

func TestThousandsOfServers(t *testing.T) {
	const system = "arrivals: %s, servers: 5000, service: " + unitExponential
	// So few are present that this is D/M/∞, where the k-th latest arrival has stayed with probability e^(-k/5).
	s, empty := solverFor(t, system, "{dist: deterministic, value: 0.2}"), 1.0
	for k := 1.0; k < 250; k++ {
		empty *= -math.Expm1(-k / 5)
	}
	s.within(5, "E(n)")
	s.within(1/math.Expm1(0.2), "E(n) @arrival")
	s.within(empty, "P(n=0) @arrival")
	// Geometric batches find the system empty, so only those past the 5,000th in a batch wait.
	solverFor(t, system, "{dist: discrete, values: [0, 100], probs: [0.99, 0.01]}").within(math.Pow(0.99, 5000), "P(wait>0)")
	// The value is Takács's sum for G/M/c, taken in 60-digit arithmetic.
	solverFor(t, system, "{dist: gamma, shape: 0.01, mean: 0.2}").within(3.1306193786350683e-173, "P(wait>0)")
}

func TestRatesFarApart(t *testing.T) {
	// Every service but a share e^-1000 of them fills the room, after an exponential time.
	s := solverFor(t, mg1System+", capacity: 5", 1000.0, unitConstant)
	s.within(5-1e-3, "E(n)")
	s.within(1e-3, "E(age | n=4)")
	// The rate at n=0 only sets the idle period, which follows a busy period of mean 1/0.9.
	solverFor(t, "arrivals: {rates_by_n: [1e9, 0.1]}, service: {dist: lomax, shape: 3, mean: 1}").within(1e-9/(1e-9+1/0.9), "P(n=0)")
}

// A sum of services on or near a lattice has a distribution function that oscillates about the normal one.
func TestTheWaitBehindManyServicesOnALattice(t *testing.T) {
	const ahead = 500
	halves := make([]*pmf.PMF, ahead+1)
	for n := range halves {
		halves[n] = pmf.Binomial(n, 0.5, 0.5)
	}
	for row, longest := range []float64{3, 3.0001} {
		s := solverFor(t, mg1System, 0.55, fmt.Sprintf("{dist: discrete, values: [1, 2, %g], probs: [0.5, 0.25, 0.25]}", longest))
		for column, x := range []float64{850.25, 880.7} {
			if exhaustive.Skips(row, column, 2) {
				continue
			}
			want := 0.0
			for longer := range ahead + 1 {
				for long := range longer + 1 {
					p, left := halves[ahead].At(longer)*halves[longer].At(long), x-float64(ahead+longer)-float64(long)*(longest-2)
					if left >= longest {
						want += p
					} else if left > 0 && p > 1e-20 {
						want += p * s.value("P(residual<=%g | n=%d)", left, ahead+1)
					}
				}
			}
			s.within(want, "P(wait<=%g | n=%d)", x, ahead+1)
		}
	}
}

// Under nearly constant gaps, arrivals find ages close to whole numbers of gaps, as far out as they keep in step.
func TestTheAgeThatRegularArrivalsFind(t *testing.T) {
	s := solverFor(t, "arrivals: {dist: gamma, shape: 1e5, mean: 0.005}, servers: 600, service: %s", unitExponential)
	for _, gaps := range []float64{20, 200} {
		// Nobody waits, so the number of gaps in an age is geometric. Its ratio is the transform of a gap.
		want := math.Exp(-gaps * 1e5 * math.Log1p(0.005/1e5))
		near(t, "P(age>x)", s.value("P(age>%g) @arrival", (gaps+0.4)*0.005), want, eval.MaxError)
	}
}
