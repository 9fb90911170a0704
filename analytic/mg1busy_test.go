package analytic

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/numeric"
)

// busyDensity is that of the busy period in M/M/1, from the series of its Bessel function.
func busyDensity(lambda, mu float64) func(float64) float64 {
	return func(t float64) (sum float64) {
		for n := range 40 + int(3*mu*t) {
			sum += mu * numeric.Poisson(n, lambda*t) * numeric.Poisson(n, mu*t) / float64(n+1)
		}
		return sum
	}
}

func integralTo(x float64, f func(float64) float64) float64 {
	value, _ := numeric.Integrate(f, 0, x, 1e-11)
	return value
}

func measureBusyPeriods(t *testing.T, report func(string, float64, float64)) {
	for _, rho := range []float64{0.05, 0.9} {
		s, density := solverFor(t, mg1System, rho, unitExponential), busyDensity(rho, 1)
		for _, x := range []float64{0.01, 1, 8} {
			report(fmt.Sprint("P(busy>", x, ")"), s.value("P(busy>%g)", x), 1-integralTo(x, density))
			report(fmt.Sprint("its density at ", x), s.value("density(busy, %g)", x), density(x))
		}
		report("a partial mean", s.value("E(busy | busy<=3)"), integralTo(3, func(t float64) float64 { return t * density(t) })/integralTo(3, density))
		report("the third moment", s.value("E(busy^3)"), 6*(1+rho)/math.Pow(1-rho, 5))

		s = solverFor(t, mg1System, rho*10, "{dist: deterministic, value: 0.1}")
		below := 0.0
		for n := 1; n <= 40; n++ {
			borel := numeric.Poisson(n-1, rho*float64(n)) / float64(n)
			if below += borel; n <= 3 || n == 40 && rho > 0.5 {
				report(fmt.Sprint(n, " served"), s.value("P(waiters=%d)", n-1), borel)
				report("more served", s.value("P(waiters>=%d)", n), 1-below)
				report("their time", s.value("P(busy=%g)", float64(n)/10), borel)
				report("a longer time", s.value("P(busy>%g)", float64(n)/10), 1-below)
				report("a quantile", s.value("quantile(busy, %.15g)", below-borel/2), float64(n)/10)
			}
		}
	}
	s, density := solverFor(t, mg1System+", servers: 3, discipline: lcfs", 2.4, unitExponential), busyDensity(2.4, 3)
	delayed := s.value("P(wait>0)")
	report("the wait in M/M/3", s.value("P(wait>2)"), delayed*(1-integralTo(2, density)))
	report("its sojourn", s.value("P(sojourn<=2)"),
		-(1-delayed)*math.Expm1(-2)-delayed*integralTo(2, func(t float64) float64 { return density(t) * math.Expm1(t-2) }))
	// Up to one service in M/D/1, a wait is the residual, and nobody may arrive during it.
	s = solverFor(t, mg1System+", discipline: lcfs", 0.6, shapes[0])
	report("a short wait in M/D/1", s.value("P(wait<=0.7)"), 0.4-math.Expm1(-0.6*0.7))
	report("a wait on its first kink", s.value("P(sojourn<=2)"), 0.4-math.Expm1(-0.6))
	// Each law reaches its transform by one route and its tail by another.
	const x = 2.5
	for _, c := range [][2]string{
		{"{dist: discrete, values: [0, 1, 2], probs: [0.2, 0.6, 0.2]}", "busy wait sojourn"},
		{"{dist: gamma, shape: 3, mean: 1}", "busy"},
		{"{dist: lomax, shape: 2.5, mean: 1}", "wait"},
	} {
		s := solverFor(t, mg1System+", discipline: lcfs", 0.6, c[0])
		for _, v := range strings.Fields(c[1]) {
			sum := 0.0
			for from := range 7 {
				rule := numeric.Short
				if from == 0 {
					rule = numeric.Gauss
				}
				sum += rule.Sum(func(y float64) float64 { return math.Exp(-x*y) * s.value("P(%s>%g)", v, y) }, float64(from), float64(from+1))
			}
			report(fmt.Sprint("the transform of ", v, " with ", c[0]), 1-x*sum, s.value("transform(%s=%g)", v, x))
		}
	}
}

func measureAdmittedWaits(t *testing.T, report func(string, float64, float64)) {
	for _, system := range []string{"load: 0.3, capacity: 2", "load: 0.8, capacity: 6", "load: 3, capacity: 30"} {
		s := solverFor(t, "arrivals: {dist: exponential}, service: %s, %s", unitExponential, system)
		for _, quantity := range []string{"P(wait>1.5)", "P(sojourn>9)", "Var(sojourn)", "E(wait | wait>1)", "density(wait, 2)", "transform(sojourn=0.1)"} {
			report(system+", "+quantity, s.answerBy("mg1k-wait", quantity).Value, s.value("%s", quantity))
		}
	}
	for row, shape := range []string{shapes[2], shapes[4]} {
		s := solverFor(t, mg1System+", capacity: 4", 1.2, shape)
		for column, event := range []string{"wait>1.2", "sojourn<=2.7"} {
			if exhaustive.Skips(row, column, 2) {
				continue
			}
			sum := 0.0
			for n := range 4 {
				sum += s.value("P(n=%d) @departure", n) * s.value("P(%s | n=%d)", event, n)
			}
			report(shape+", "+event, s.value("P(%s)", event), sum)
		}
	}
}
