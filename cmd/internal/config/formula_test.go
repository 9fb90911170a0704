package config

import (
	"math"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/compare"
)

func claimText(system, quantity, formula string) string {
	return system + "checks:\n- quantity: " + quantity + "\n  formula: '" + formula + "'\n"
}

func TestFormulaValues(t *testing.T) {
	const twoServers = "arrivals: {dist: erlang, k: 2, mean: 4}\nservice: {dist: uniform, min: 0, max: 6}\nservers: 2\n"
	for _, c := range []struct {
		system, quantity, formula string
		want                      float64
	}{
		{twoServers, "E(n)", "lambda", 0.25},
		{twoServers, "E(n)", "1 / mu + 10 * c", 23},
		{twoServers, "E(n)", "rho", 0.375},
		{twoServers, "E(n)", "m1 + 10 * m2 + 1000 * m3", 54123},
		{twoServers, "E(n)", "scv_a + 30 * scv_s", 10.5},
		{twoServers, "E(n)", "arrival_lst(0.5)", 0.25},
		{twoServers, "E(n)", "service_lst(1)", (1 - math.Exp(-6)) / 6},
		{mm1 + "servers: inf\n", "E(n)", "rho", 0.5},
		{mm1 + "servers: 1\n", "E(n)", "sigma", 0.5},
		{mm1, "E(n)", "pi(2)", 0.125},
		{mm1, "E(age | n=3)", "n", 3},
		{mm1, "P(n=3)", "n", 3},
		{mm1, "E(wait | i=4)", "factorial(i)", 24},
		{mm1, "E(waited | ahead=2, behind=5)", "10 * ahead + behind", 25},
		{mm1, "E(n) @t=1.5", "t", 1.5},
		{mm1, "E(n)", "1 / 2 + 010", 10.5},
		{mm1, "E(n)", "-2^2 + 2^3^2 + 2**-1", 508.5},
		{mm1, "E(n)", "1000000 * 1000000 * 1000000 * 1000000", 1e24},
		{mm1, "E(n)", "sqrt(4) + log(exp(3)) + abs(-1) + min(1, 2) + max(1, 2)", 9},
		{mm1, "E(n)", "Λ · M2 / [2 × (1 − ρ)²]", 4},
		{mm1, "P(n=0)", "n == 0 ? 7 : 1 / n", 7},
		{mm1, "P(n=0)", "0 < n < 3 ? 1 : 2", 2},
		{mm1, "P(n=2)", "0 < n < 3 ? 1 : 2", 1},
		{mm1, "P(n=3)", "0 < n < 3 ? 1 : 2", 2},
		{mm1, "P(n=3)", "9 > 5 ≥ n >= 3 > rho", 1},
		{mm1, "P(n=0)", "0 < n < 1 / n", 0},
		{mm1, "P(n=2)", "(n > 0 && n < 2) + 10 * (n == 1 || n == 2)", 10},
		{mm1, "P(n=2)", "(n > 0 AND n < 3) + 10 * (n == 1 or n == 3)", 1},
		{mm1, "P(n=0)", "n == 0 || 1 / n > 2", 1},
		{mm1, "E(n)", strings.Repeat("0 < (", 100) + "1" + strings.Repeat(") < 2", 100), 1},
		{mm1, "E(n)", "max(0,1-rho)", 0.5},
		{mm1, "E(n)", "min (2,3) + max(min(4,5),1) + max(1.5,2.5) + sqrt(max[0,4])", 10.5},
		{poisson + "service: {dist: pareto, shape: 1.5, mean: 1}\n", "E(wait)", "lambda * m2 / 2", math.Inf(1)},
	} {
		if got := loadOne(t, claimText(c.system, c.quantity, c.formula)).Checks[0].Claim.Value; !near(got, c.want) {
			t.Errorf("%s is %g, want %g", c.formula, got, c.want)
		}
	}
}

func TestFormulaMistakesPointAtThePlace(t *testing.T) {
	const byN = "arrivals: {rates_by_n: [1, 0]}\nservice: {dist: exponential, mean: 1}\n"
	const general = "arrivals: {dist: erlang, k: 2, mean: 4}\nservice: {dist: erlang, k: 2, mean: 1}\n"
	for _, c := range []struct{ system, formula, want string }{
		{mm1, "1 + lamda", "character 5, `lamda`: unknown variable `lamda`; did you mean `lambda`?"},
		{mm1, "sqr(2)", "character 1, `sqr(2)`: unknown function `sqr`; did you mean `sqrt`?"},
		{mm1, "2 * (1 - rho", "check the brackets"},
		{mm1, "2 rho", "character 3"},
		{mm1, "rho(1 - rho)", "for a product write `rho * (...)`"},
		{mm1, "2 * pi", "is a function"},
		{mm1, "sqrt(1, 2)", "given 2 arguments"},
		{mm1, strings.Repeat("1+", 1001) + "1", "the limit is 2,000 numbers, names and operators"},
		{mm1, "m1 // 2", "`//` is no operator"},
		{mm1, "0,5 * m1", "decimal comma"},
		{mm1, "sqrt(0,5)", "give it 1, and write any decimal comma as a point"},
		{mm1, "max(1,2,3)", "`max` is given 3 arguments"},
		{mm1, "rho = 0.5 ? 1 : 2", "compare with `==`"},
		{mm1, "c! / 2", "factorial(x)"},
		{mm1, "not (rho > 1)", "opposite comparison"},
		{mm1, "1 if rho > 1 else 2", "condition ? a : b"},
		{mm1, "max(0,5, rho)", "decimal comma"},
		{mm1, "max(0,1) * (1 - 0,5)", "character 17, `0,5)`: this looks like a decimal comma"},
		{mm1, "max(1, 2 * (0,5))", "decimal comma"},
		{mm1, "1,000 * rho", "thousands separator"},
		{mm1, "max(0,1 - lamda)", "unknown variable"},
		{mm1, "maks(0,1)", "unknown function `maks`"},
		{mm1, "0 < lamda < 3", "unknown variable"},
		{mm1, "1..1000000000", "`..` is no operator"},
		{mm1, `"text"`, "not arithmetic"},
		{mm1, "len(m1)", "unknown function `len`"},
		{mm1, "m1.x", "not arithmetic"},
		{mm1, "1 + sqrt(rho - 1)", "character 5, `sqrt(rho - 1)`: for E(n), sqrt(-0.5) is NaN"},
		{mm1, "1 / (1 / (c - 1))", "character 8, `/ (c - 1))`: for E(n), 1 / 0 is +Inf"},
		{mm1, "factorial(200)", "beyond the range of floating-point numbers"},
		{mm1, "service_lst(-1)", "0 or more"},
		{mm1, "pi(0.5)", "whole number"},
		{mm1, "n", "no condition on it"},
		{mm1 + "servers: inf\n", "c", "`c` is not defined"},
		{byN, "rho", "follows n or the clock"},
		{general, "sigma", "`sigma` is not defined"},
		{mm1 + "discipline: srpt\n", "pi(1)", "pi(1) is not defined"},
	} {
		text := claimText(c.system, "E(n)", c.formula)
		errs := faultsOf(t, Loader{}, text)
		if len(errs) != 1 || errs[0].Line != strings.Count(text, "\n") || !strings.Contains(errs[0].Message, c.want) {
			t.Errorf("%s\ngot  %v\nwant %s", c.formula, errs, c.want)
		}
	}
}

func TestClaimsFollowRangesAndSweeps(t *testing.T) {
	experiments := mustLoad(t, Loader{}, claimText(mm1, "P(n=0..2)", "(1 - rho) * rho^n")+"sweep: {load: [0.5, 0.1]}")
	for i, want := range []float64{0.5, 0.25, 0.125, 0.9, 0.09, 0.009} {
		if got := experiments[i/3].Checks[i%3].Claim.Value; !near(got, want) {
			t.Errorf("claim %d is %g, want %g", i, got, want)
		}
	}
}

func TestClaimKeys(t *testing.T) {
	checks := loadOne(t, mm1+`checks:
- {quantity: quantile(wait, 0.9), formula: max(m1, 3), within: 10%}
- {quantity: E(n), value: 1/4, expect: FAIL, name: a guess}`).Checks
	for i, want := range []compare.Claim{{Value: 3, Source: "max(m1, 3)", Within: 0.1}, {Value: 0.25, Source: "a guess", ExpectFail: true}} {
		if *checks[i].Claim != want {
			t.Errorf("got %+v, want %+v", *checks[i].Claim, want)
		}
	}
}
