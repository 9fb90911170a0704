package analytic

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// poissonClasses writes classes from pairs of an arrival rate and a service law.
func poissonClasses(rates []float64, laws ...string) string {
	parts := make([]string, len(laws))
	for i, law := range laws {
		parts[i] = fmt.Sprintf("{arrivals: {dist: exponential, rate: %v}, service: %s}", rates[i], law)
	}
	return "classes: [" + strings.Join(parts, ", ") + "]"
}

func constant(value float64) string { return fmt.Sprintf("{dist: deterministic, value: %v}", value) }

var (
	// atomsAndDensities has classes of both kinds, and an atom that two of them share.
	atomsAndDensities = poissonClasses([]float64{0.1, 0.2, 0.15, 0.1},
		constant(1), "{dist: lognormal, mean: 1.2, scv: 2}", "{dist: discrete, values: [0.25, 1, 2], probs: [0.5, 0.25, 0.25]}", shapes[2])
	threeExponential = poissonClasses([]float64{0.9, 0.6, 0.7}, unitExponential, unitExponential, unitExponential)
)

// Each value was computed apart from this package.
func TestKnownValuesOfScheduling(t *testing.T) {
	const logNormal = "arrivals: {dist: exponential, rate: 0.7}, service: {dist: lognormal, mean: 1, scv: 1}"
	const discrete = "arrivals: {dist: exponential, rate: 0.7}, service: {dist: discrete, values: [0.5, 1, 3], probs: [0.5, 0.35, 0.15]}"
	const pareto = "arrivals: {dist: exponential, rate: 0.6}, service: {dist: pareto, shape: 1.5, min: 0.4}"
	three := poissonClasses([]float64{0.12, 0.12, 0.2}, "{dist: erlang, k: 2, mean: 0.9}", unitExponential, "{dist: erlang, k: 4, mean: 1.5}")
	for _, c := range []struct {
		system, discipline, quantity string
		want                         float64
	}{
		{three, "priority", "E(wait^2)", 3.85815152294}, {three, "priority", "P(wait>3 | class=3)", 0.14924136752},
		{three, "priority", "E(wait | class=1, wait>0)", 1.0067391969}, {three, "preemptive-priority", "E(sojourn^2 | class=3)", 17.9261059192},
		{three, "ps", "P(n=1 | class=1)", 0.151533888228}, {three, "ps", "E(work | class=2)", 0.254237288136},
		{threeExponential + ", servers: 3", "priority", "E(n | class=3)", 1.64877800407},
		{threeExponential + ", servers: 3", "preemptive-priority", "E(sojourn | class=2)", 1.3447162575},
		{logNormal, "sjf", "E(slowdown)", 2.81238519501}, {logNormal, "psjf", "E(sojourn | size>1.5)", 7.27787912793},
		{logNormal, "srpt", "E(sojourn | size=0.8)", 1.06434434124}, {logNormal, "fb", "E(n)", 2.20104604026},
		{discrete, "sjf", "E(sojourn | size=1)", 2.33490073145}, {discrete, "psjf", "E(sojourn | size<1)", 0.55303030303},
		{discrete, "srpt", "E(sojourn | size>1)", 8.71015950001}, {discrete, "fb", "E(slowdown)", 3.07333456296},
		{pareto, "srpt", "E(sojourn)", 2.18721629169}, {pareto, "srpt", "E(sojourn | size=1000)", 3370.30662978},
		{pareto, "ps", "E(sojourn | size>100)", 1071.42857143},
		{"arrivals: {dist: exponential, rate: 0.65}, service: " + shapes[0], "ps", "Var(sojourn)", 4.5718424285},
		{"arrivals: {dist: exponential, rate: 0.65}, service: " + unitExponential, "ps", "Var(sojourn)", 16.0241874528},
		{"arrivals: {dist: exponential, rate: 0.55}, service: {dist: erlang, k: 3, mean: 1}", "lcfs-pr", "E(sojourn^2)", 14.6319158665},
		{"arrivals: {dist: exponential, rate: 1.68}, service: " + shapes[4] + ", speed_by_n: [1, 1.8, 2.4]", "ps", "E(slowdown)", 1.8315533071},
	} {
		near(t, c.discipline+" "+c.quantity, solverFor(t, "%s, discipline: %s", c.system, c.discipline).value("%s", c.quantity), c.want, 1e-10)
	}
}

func TestInfiniteMeansFollowTheDiscipline(t *testing.T) {
	pareto := func(shape float64) string { return fmt.Sprintf("{dist: pareto, shape: %v, mean: 1}", shape) }
	heavyLast := poissonClasses([]float64{0.2, 0.3}, unitExponential, pareto(1.5))
	one := func(law string) string { return poissonArrivals + "service: " + law }
	for _, c := range []struct{ system, discipline, finite, infinite string }{
		{one(pareto(1.5)), "srpt", "E(sojourn)", "E(work)"},
		{one(pareto(2)), "fb", "Var(slowdown)", "E(sojourn^2)"},
		{one(pareto(2.01)), "psjf", "Var(sojourn)", "E(wait^3)"},
		{one(pareto(2)), "sjf", "E(size)", "E(wait | size<=1)"},
		{one(pareto(1.5)), "ps", "E(n)", "E(residual | age>1)"},
		{one(pareto(1.5)), "fcfs", "E(residual | age<=1)", "E(wait | wait>2)"},
		{one(pareto(1.5)), "fcfs", "E(wait | wait<=2)", "E(n | n>=3)"},
		{heavyLast, "preemptive-priority", "E(sojourn^3 | class=1)", "E(sojourn | class=2)"},
		{heavyLast, "priority", "P(wait>1 | class=2)", "E(wait | class=1)"},
		{heavyLast, "srpt", "Var(sojourn | class=1)", "Var(sojourn)"},
		{one(unitExponential), "fcfs", "E(slowdown | size>0.001)", "E(slowdown)"},
		{one("{dist: erlang, k: 2, mean: 1}"), "sjf", "E(slowdown)", "Var(slowdown)"},
		{one(unitExponential), "lcfs-pr", "E(slowdown)", "E(slowdown^2)"},
	} {
		s := solverFor(t, "%s, discipline: %s", c.system, c.discipline)
		if finite, infinite := s.value("%s", c.finite), s.value("%s", c.infinite); !(finite > 0 && finite < 1e9) || !math.IsInf(infinite, 1) {
			t.Errorf("%s: %s = %g and %s = %g", c.discipline, c.finite, finite, c.infinite, infinite)
		}
	}
}

func TestSizesAreClassesInOrderOfSize(t *testing.T) {
	classes := poissonClasses([]float64{0.4, 0.2, 0.1}, constant(0.3), constant(1), constant(4))
	for bySize, byClass := range map[string]string{"sjf": "priority", "psjf": "preemptive-priority"} {
		a, b := solverFor(t, "%s, discipline: %s", classes, bySize), solverFor(t, "%s, discipline: %s", classes, byClass)
		for _, q := range []string{"E(wait^5)", "Var(slowdown)", "E(sojourn^3 | class=2)", "Var(sojourn | size=4)", "Corr(size, wait)", "E(queue | class=3)"} {
			near(t, bySize+" "+q, a.value("%s", q), b.value("%s", q), 1e-12)
		}
	}
}

// The equivalences answer these first, so the entries are applied directly.
func TestOneSizeIsFirstCome(t *testing.T) {
	const md1 = poissonArrivals + "service: {dist: deterministic, value: 1.5}"
	for _, e := range sizeBasedEntries[:3] {
		s := solverFor(t, "%s, discipline: %s", md1, e.ID)
		for _, q := range []string{"E(wait)", "E(sojourn^6)", "Var(wait)"} {
			want := solverFor(t, md1).value("%s", q)
			near(t, q, s.value("%s", q), want, 0)
			near(t, e.ID+" "+q, e.apply(s.system, s.parse("%s", q)).Value, want, 1e-12)
		}
	}
}

func TestClassesAddUpToEveryone(t *testing.T) {
	for d := model.FCFS; d <= model.FB; d++ {
		s := solverFor(t, "%s, discipline: %s", atomsAndDensities, d)
		var n, work, slowdown, long float64
		for k, class := range s.sys.Classes {
			share := 1 / class.Arrivals.Mean() / s.sys.ArrivalRate()
			n += s.value("E(n | class=%d)", k+1)
			slowdown += share * s.value("E(slowdown | class=%d)", k+1)
			if p := class.Service.Survival(0.9); p > 0 {
				long += share * p * s.value("E(sojourn | class=%d, size>0.9)", k+1)
			}
			if d <= model.PreemptivePriority || d == model.PS || d == model.PreemptiveLCFS {
				work += s.value("E(work | class=%d)", k+1)
			}
		}
		near(t, d.String()+" n", n, s.value("E(n)"), 1e-11)
		near(t, d.String()+" slowdown", slowdown, s.value("E(slowdown)"), 1e-11)
		near(t, d.String()+" long sojourns", long, s.value("E(sojourn | size>0.9)")*s.value("P(size>0.9)"), 1e-11)
		if work > 0 {
			near(t, d.String()+" work", work, s.value("E(work)"), 1e-11)
		}
	}
}

func TestPooledClassesAreOneLaw(t *testing.T) {
	for _, c := range [][2]string{
		{poissonClasses([]float64{0.25, 0.25}, "{dist: uniform, min: 0, max: 1}", "{dist: uniform, min: 1, max: 2}"), evenService},
		{poissonClasses([]float64{0.45, 0.05}, "{dist: exponential, rate: 20}", "{dist: exponential, rate: 0.1}"),
			"service: {dist: hyperexponential, probs: [0.9, 0.1], rates: [20, 0.1]}"},
		{poissonClasses([]float64{0.25, 0.25}, constant(1), "{dist: discrete, values: [1, 2], probs: [0.5, 0.5]}"),
			"service: {dist: discrete, values: [1, 2], probs: [0.75, 0.25]}"},
	} {
		for rest, questions := range map[string][]string{
			"servers: 1":       {"P(n=3)", "E(age^2 | n=2)", "P(sojourn>2.5)", "P(wait<=1.7 | n=2)", "transform(busy=1)", "E(residual | age>0.5)"},
			"capacity: 3":      {"E(lost)", "P(length>1 | n=3)"},
			"servers: inf":     {"E(max_age) @t=1.5", "P(count(residual>1)=1)"},
			"discipline: srpt": {"E(sojourn^3)", "Var(slowdown)"},
		} {
			pooled, one := solverFor(t, "%s, %s", c[0], rest), solverFor(t, "%s%s, %s", poissonArrivals, c[1], rest)
			for _, q := range questions {
				near(t, q+" with "+c[1], pooled.value("%s", q), one.value("%s", q), 1e-8)
			}
		}
	}
}

// An atom beside a density must behave as a very narrow density would.
func TestAtomsBesideADensity(t *testing.T) {
	with := func(first, discipline string) asker {
		return solverFor(t, "%s, discipline: %s", poissonClasses([]float64{0.3, 0.3}, first, shapes[2]), discipline)
	}
	const narrow = "{dist: uniform, min: 0.999999, max: 1.000001}"
	for discipline, questions := range map[string][]string{
		"fcfs": {"P(n=3)", "E(length | n=2)", "P(age>0.7, residual<0.2 | n=2)", "P(sojourn>2.2)", "P(sojourn<=1.3 | class=2)", "P(wait>1.7 | n=2)"},
		"fb":   {"E(sojourn^2 | size>1.1)"}, "srpt": {"Var(sojourn | size>1.1)"}, "priority": {"P(wait>2.3)", "E(wait | class=2, wait>1.3)"},
	} {
		for _, q := range questions {
			near(t, discipline+" "+q, with(constant(1), discipline).value("%s", q), with(narrow, discipline).value("%s", q), 2e-7)
		}
	}
}

func TestANarrowBinAgreesWithItsPoint(t *testing.T) {
	for d := model.FCFS; d <= model.FB; d++ {
		s := solverFor(t, "%s, discipline: %s", atomsAndDensities, d)
		for _, x := range []float64{0.01, 0.7, 30} {
			near(t, fmt.Sprint(d, x), s.value("E(sojourn | size>%v, size<=%v)", x*(1-1e-6), x*(1+1e-6)), s.value("E(sojourn | size=%v)", x), 1e-10)
		}
		near(t, d.String()+" atom", s.value("E(wait | size>0.9999999999, size<1.0000000001)"), s.value("E(wait | size=1)"), 1e-8)
	}
}

func TestAnswersDoNotDependOnTheUnitOfTime(t *testing.T) {
	for d := model.FCFS; d <= model.FB; d++ {
		s := solverFor(t, "%s, discipline: %s", atomsAndDensities, d)
		for column, unit := range []float64{1e-9, 3600} {
			if exhaustive.Skips(int(d), column, 2) {
				continue
			}
			sys := s.sys
			sys.Classes = nil
			for _, c := range s.sys.Classes {
				sys.Classes = append(sys.Classes, model.Class{Arrivals: must.Get(c.Arrivals.Scaled(unit)), Service: must.Get(c.Service.Scaled(unit))})
			}
			scaled := askerOf(t, sys)
			near(t, d.String(), scaled.value("E(slowdown)"), s.value("E(slowdown)"), 1e-11)
			near(t, d.String(), scaled.value("E(wait | size=%v)", unit)/unit, s.value("E(wait | size=1)"), 1e-11)
			if d == model.Priority {
				near(t, "a cut law", scaled.value("E(wait | wait>%v)", unit)/unit, s.value("E(wait | wait>1)"), 1e-7)
			}
		}
	}
}

func TestAClassInASymmetricQueueIsGeometric(t *testing.T) {
	for _, load := range []float64{1e-3, 0.5, 0.999} {
		s := solverFor(t, "%s, discipline: ps, load: %v", poissonClasses([]float64{1, 9}, shapes[4], shapes[0]), load)
		ratio := 0.1 * load / (1 - 0.9*load)
		near(t, "at", s.value("P(n=3 | class=1)"), (1-ratio)*ratio*ratio*ratio, 1e-9)
		near(t, "above", s.value("P(n>40 | class=1)"), math.Pow(ratio, 41), 1e-9)
		near(t, "below", s.value("P(n<=1 | class=1) @departure"), 1-ratio*ratio, 1e-9)
		near(t, "variance", s.value("Var(n | class=1)"), ratio/(1-ratio)/(1-ratio), 1e-9)
	}
}

// The work of a non-preemptive discipline is λ E(S·W) + λ E(S²)/2, and so E(S·W) = E(S)·E(work). Under
// exponential service, fb has the mean sojourn of FCFS.
func measureSizeTables(t *testing.T, report func(string, float64, float64)) {
	for row, load := range []float64{1e-3, 0.5, 0.999} {
		systems := []model.System{LoadSystem(t, fmt.Sprintf("%s, load: %v", atomsAndDensities, load))}
		for _, shape := range shapes[1:] {
			systems = append(systems, LoadSystem(t, fmt.Sprintf("arrivals: {dist: exponential, rate: %v}, service: %s", load, shape)))
		}
		sample := must.Get(dist.Empirical(spreadValues(3000)))
		for column, sys := range append(systems, model.System{Arrivals: must.Get(dist.Exponential(load / sample.Mean())), Service: sample, Servers: 1}) {
			if exhaustive.Skips(row, column, 3) {
				continue
			}
			sys.Discipline = model.SJF
			s := askerOf(t, sys)
			covariance := s.value("Corr(size, wait)") * math.Sqrt(s.value("Var(size)")*s.value("Var(wait)"))
			report(fmt.Sprint(sys.Service, " at ", load), covariance/s.value("E(size)")+s.value("E(wait)"), s.value("E(work)"))
		}
		fb := solverFor(t, "arrivals: {dist: exponential, rate: %v}, service: %s, discipline: fb", load, unitExponential)
		report(fmt.Sprint("fb at ", load), fb.value("E(wait)"), load/(1-load))
	}
}

func measurePriorityTails(t *testing.T, report func(string, float64, float64)) {
	for row, rates := range [][]float64{{1e-3, 1e-3}, {0.3, 0.4}, {0.9, 0.09}} {
		high, load := rates[0], rates[0]+rates[1]
		mm1 := solverFor(t, "%s, discipline: priority", poissonClasses(rates, unitExponential, unitExponential))
		md1 := solverFor(t, "%s, discipline: priority", poissonClasses(rates, constant(1), constant(1)))
		for column, x := range []float64{0.01, 1, 1.001, 2.5, 2 / (1 - load) / (1 - high)} {
			if exhaustive.Skips(row, column, 2) {
				continue
			}
			report(fmt.Sprint("M/M/1, first ", rates, x), mm1.value("P(wait<=%v | class=1)", x), 1-load*math.Exp(-(1-high)*x))
			if x > 100 {
				continue
			}
			report(fmt.Sprint("M/M/1, last ", rates, x), mm1.value("P(wait>%v | class=2)", x), overtakenTail(high, load, x))
			report(fmt.Sprint("M/D/1, last ", rates, x), md1.value("P(wait<=%v | class=2)", x), overtakenInMD1(high, load, x))
		}
	}
}

// overtakenInMD1 integrates the density of the last class's wait. By the ballot theorem, a wait that ends at
// u with j overtakers has the weight 1 - j/u.
func overtakenInMD1(overtaking, load, x float64) float64 {
	cdf := 1 - load
	for from := 0.0; from < x; from++ {
		cdf += numeric.Gauss.Sum(func(u float64) (density float64) {
			for j := 0.0; j < u; j++ {
				density += numeric.Poisson(int(j), overtaking*u) * (1 - j/u) * load * (erlangSum(load, u-j) - erlangSum(load, u-j-1))
			}
			return density
		}, from, min(from+1, x))
	}
	return cdf
}

// overtakenTail follows the number ahead of the last class in M/M/1, which is at first geometric, by uniformization.
func overtakenTail(overtaking, load, x float64) (tail float64) {
	ahead := make([]float64, 6000)
	for n := 1; n < len(ahead); n++ {
		ahead[n] = (1 - load) * math.Pow(load, float64(n))
	}
	rate, left := 1+overtaking, load
	for step := range 600 {
		tail += numeric.Poisson(step, rate*x) * left
		left -= ahead[1] / rate
		next := make([]float64, len(ahead))
		for n := 1; n < len(ahead)-1; n++ {
			next[n] = (overtaking*ahead[n-1] + ahead[n+1]) / rate
		}
		ahead = next
	}
	return tail
}
