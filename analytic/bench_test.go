package analytic

import (
	"testing"
)

const logNormalService = "arrivals: {dist: exponential, rate: 0.7}, service: {dist: lognormal, mean: 1, scv: 1.5}"

// BenchmarkSolve times one check on a fresh solver.
func BenchmarkSolve(b *testing.B) {
	const (
		heavyMD1 = "arrivals: {dist: exponential, rate: 0.98}, service: {dist: deterministic, value: 1}"
		exp      = ", service: {dist: exponential, rate: 1}"
	)
	for _, c := range [][3]string{
		{"typical/mean", logNormalService, "E(wait)"},
		{"typical/n", logNormalService, "P(n=5)"},
		{"typical/moment given n", logNormalService, "E(age | n=3)"},
		{"typical/tail given n", logNormalService, "P(residual>1 | n=3)"},
		{"typical/wait tail", logNormalService, "P(wait>3)"},
		{"typical/wait quantile", logNormalService, "quantile(wait, 0.95)"},
		{"typical/GMc", "arrivals: {dist: lognormal, mean: 0.4, scv: 1.5}, servers: 3" + exp, "E(wait)"},
		{"hard/far tail", poissonArrivals + "service: {dist: deterministic, value: 1}", "E(age | n=150)"},
		{"hard/heavy traffic", heavyMD1, "quantile(wait, 0.99)"},
		{"hard/on a kink", heavyMD1, "P(wait>2)"},
		{"hard/light traffic", "arrivals: {dist: exponential, rate: 1e-6}, service: {dist: gamma, mean: 1, scv: 2.5}", "E(age | n=3)"},
		{"hard/slow tail", poissonArrivals + "service: {dist: pareto, shape: 1.5, min: 0.4}", "E(age | n=2)"},
		{"hard/2000 servers", "arrivals: {dist: erlang, k: 2, mean: 0.00051}, servers: 2000" + exp, "E(wait)"},
		{"hard/200th wait", "arrivals: {dist: deterministic, value: 1.0001}" + exp, "E(wait | i=200)"},
		{"hard/100000 present", "arrivals: {dist: exponential, rate: 1e5}, servers: inf" + exp, "P(n=100200)"},
	} {
		b.Run(c[0], func(b *testing.B) {
			sys := LoadSystem(b, c[1])
			for b.Loop() {
				askerOf(b, sys).value("%s", c[2])
			}
		})
	}
}

// BenchmarkRange times all the rows of P(n=0..2000), which share one recursion.
func BenchmarkRange(b *testing.B) {
	sys := LoadSystem(b, logNormalService)
	for b.Loop() {
		s := askerOf(b, sys)
		for n := range 2001 {
			s.value("P(n=%d)", n)
		}
	}
}

// BenchmarkMillionValues includes the making of the law.
func BenchmarkMillionValues(b *testing.B) {
	values := spreadValues(1_000_000)
	for _, quantity := range []string{"E(age | n=3)", "quantile(wait, 0.95)", "quantile(sojourn, 0.95)"} {
		b.Run(quantity, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				withEmpiricalService(b, 0.7, values).value("%s", quantity)
			}
		})
	}
}
