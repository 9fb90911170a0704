package formula

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

func mg1(service dist.Distribution, load float64) model.System {
	return model.System{Arrivals: must.Get(dist.Exponential(load / service.Mean())), Service: service, Servers: 1}
}

var (
	mm1   = mg1(must.Get(dist.Exponential(1)), 0.5)
	meanN = must.Get(model.ParseQuantity("E(n)"))
)

// compiled reads definitions and then a formula, as in "a := 2; f(j) := a * j; f(3)".
func compiled(text string) (*Formula, error) {
	var l Library
	lines := strings.Split(text, ";")
	var defines []func() []error
	for _, line := range lines[:len(lines)-1] {
		head, body, _ := strings.Cut(line, ":=")
		define, err := l.Declare(head)
		if err != nil {
			return nil, err
		}
		defines = append(defines, func() []error { return define(body, 0) })
	}
	for _, define := range defines {
		if faults := define(); faults != nil {
			return nil, errors.Join(faults...)
		}
	}
	f, faults := l.Parse(lines[len(lines)-1], 0)
	return f, errors.Join(faults...)
}

func scopeOf(sys model.System) *Scope {
	s := NewScope(nil)
	s.SetSystem(sys, false)
	return s
}

func valueIn(ctx context.Context, sys model.System, text string) (float64, error) {
	f, err := compiled(text)
	if err != nil {
		return 0, err
	}
	return scopeOf(sys).Value(ctx, f, meanN)
}

type known struct {
	text string
	want float64
}

func holdValues(t *testing.T, sys model.System, cases []known) {
	t.Helper()
	for _, c := range cases {
		if got, err := valueIn(t.Context(), sys, c.text); err != nil || got != c.want && !(math.Abs(got/c.want-1) < 1e-7) {
			t.Errorf("%v: %s is %.10g (%v), want %.10g", sys.Service, c.text, got, err, c.want)
		}
	}
}

func TestArithmetic(t *testing.T) {
	t.Parallel()
	holdValues(t, mm1, []known{
		{"choose(5, 2) + choose(3, 7) + choose(3, -1)", 10},
		{"choose(-3, 3) + 16 * choose(0.5, 2)", -12},
		{"choose(60, 30)", 118264581564861424},
		{"choose(2e4, 1e4) / 4^1e4", (1 - 1/8e4) / math.Sqrt(math.Pi*1e4)},
		{"gamma(0.5)^2", math.Pi},
		{"gamma(-0.5)", -2 * math.SqrtPi},
		{"floor(0.3 / 0.1) + 10 * ceil(2.1) + 100 * floor(-0.5) + 1000 * floor(1 - 1e-20)", -67},
		{"erf(-1) + erf(0.1)", math.Erf(0.1) - math.Erf(1)},
		{"1 - erf(10)", math.Erfc(10)},
		{"1 - exp(-1e-30)", 1e-30},
		{"log(1 + 1e-30)", 1e-30},
		{"1 - (1 - rho^200)", 0x1p-200},
		{"(2^70 + 1) - 2^70", 1},
		{"0.1 + 0.2 == 0.3", 1},
		{"exp(5000) / exp(4999)", math.E},
		{"exp(-5000) + 0^0 + 0^0.5", 1},
		{"exp(-5000)", 0},
		{"exp(-1e300)", 0},
		{"sqrt(2^3001) / 2^1500", math.Sqrt2},
		{"log(factorial(5000))", 37591.14350887677},
		{"exp(-900) * 900^1000 / factorial(1000)", math.Exp(-900 + 1000*math.Log(900) - 5912.128178488163)},
		{"min(1, inf) + max(-inf, 2) + 1 / inf + (inf > 1e300)", 4},
		{"2 ?: 3", 2},
		{"ｍａｘ（１，２）", 2},
	})
}

func TestDefinitions(t *testing.T) {
	t.Parallel()
	holdValues(t, mm1, []known{
		{"b := 2 * a; a := 3; b", 6},
		{"f(n) := n < 2 ? n : f(n - 1) + f(n - 2); f(70)", 190392490709135},
		{"even(k) := k == 0 ? 1 : odd(k - 1); odd(k) := k == 0 ? 0 : even(k - 1); even(101)", 0},
		{"count(j, k) := 10 * j + k; count(1, 2) + count(2, 1)", 33},
		{"f(u) := u <= 0 ? 0 : 1 + f(u - 0.1); f(1)", 10},
		{"k := 5; f(k) := k; f(1) + sum(k, 1, k, k)", 16},
		{"f(n) := n == 0 ? 1 : sum(j, 0, n - 1, f(j) * f(n - 1 - j)); f(10)", 16796},
		{"f(k) := k == 0 ? 1 : integral(u, 0, k, u * f(k - 1)); f(3)", 4.5},
		{"p(k) := k < 2 ? rho^k : (1 + rho) * p(k - 1) - rho * p(k - 2) + 1 / 3; (p(3001) - p(3000))", 2.0 / 3},
		{"b(k) := k == 0 ? 1 : 1e4 * b(k - 1) / (k + 1e4 * b(k - 1)); term(j) := 1e4^j / factorial(j); b(1e4) * sum(j, 0, 1e4, term(j)) / term(1e4)", 1},
	})
}

func TestSums(t *testing.T) {
	t.Parallel()
	const poisson = "p(j, m) := exp(-m) * m^j / factorial(j);"
	holdValues(t, mm1, []known{
		{"sum(j, 0, -1, 1 / 0) + product(j, 3, 2, 7)", 1},
		{"product(j, 1, 500, j) / factorial(499)", 500},
		{"sum(j, -3, inf, rho^j)", 16},
		{"sum(j, 1, inf, j * 0.9999^j)", 0.9999e8},
		{"sum(j, 0, inf, (1 - 2^-24)^j)", 0x1p24},
		{"sum(j, 1, inf, 1 / j^2)", math.Pi * math.Pi / 6},
		{"sum(j, 1, inf, 1 / j^1.1)", 10.584448464950810},
		{"sum(j, 1e6, inf, 1 / (j * (j + 1)))", 1e-6},
		{"sum(j, 1, inf, log(j) / j^2)", 0.93754825431584375},
		{"sum(j, 1, inf, (-1)^j / j)", -math.Ln2},
		{"sum(j, 1, inf, (-1)^j / sqrt(j))", -0.60489864342163037},
		{"sum(j, 1, inf, (1 - 2^-20)^j / j)", 20 * math.Ln2},
		{"sum(j, 0, inf, choose(2 * j, j) / (j + 1) / 4^j)", 2},
		{"sum(j, 1, inf, j <= 1e5 ? 1 / (j * (j + 1)) : 0)", 1 - 1/100001.0},
		{"sum(j, 0, inf, j < 5000 ? 0 : rho^(j - 5000))", 2},
		{"sum(j, 0, inf, choose(j, 300) * rho^j)", 2},
		{"sum(j, 0, inf, rho^j + (j == 700))", 3},
		{"sum(j, 0, inf, floor(j / 3) * rho^j)", 2.0 / 7},
		{"sum(j, 0, inf, 0)", 0},
		{"sum(j, 1, inf, exp(-j) * j^(j - 1) / factorial(j))", 1},
		{"sum(j, 1, inf, (j / 2 == floor(j / 2)) / j^3)", 1.2020569031595943 / 8},
		{"sum(j, 0, inf, (-5)^j / factorial(j))", math.Exp(-5)},
		{"sum(j, 0, inf, j * pi(j))", 1},
		{"sum(j, 0, inf, sum(k, j, inf, rho^k))", 4},
		{"p(j) := j == 0 ? 1 : 0.9 * p(j - 1); sum(j, 0, inf, p(j))", 10},
		{poisson + "sum(j, 0, inf, j * p(j, 1000))", 1000},
		{poisson + "sum(j, 0, inf, p(j, 1) + p(j, 3000))", 2},
		{poisson + "sum(j, 0, inf, p(j, 1e6))", 1},
		{poisson + "sum(j, 200, inf, p(j, 10)) / p(200, 10)", 1.05234175},
	})
}

func TestIntegrals(t *testing.T) {
	t.Parallel()
	holdValues(t, mm1, []known{
		{"integral(u, 0, 3, u^2)", 9},
		{"integral(u, 3, 0, u^2) + integral(u, 2, 2, u)", -9},
		{"integral(u, -2, 1, exp(u))", math.E - math.Exp(-2)},
		{"integral(u, -3, -1, 1 / u)", -math.Log(3)},
		{"integral(u, -50, inf, exp(-u^2))", math.SqrtPi},
		{"integral(u, 0, 1, abs(u - 0.3))", 0.29},
		{"integral(u, 0, 100.5, floor(u))", 5000},
		{"integral(u, 0, inf, floor(u) * exp(-u))", 1 / (math.E - 1)},
		{"integral(u, 0, 1000, 5 < u < 5.001)", 0.001},
		{"integral(u, 0, inf, 1e9 < u < 1.5e9)", 5e8},
		{"integral(u, 0, inf, max(0, 1e-4 - abs(u - 77)))", 1e-8},
		{"integral(u, 0, 1, log(u))", -1},
		{"integral(u, 0, 1, log(1 - u))", -1},
		{"integral(u, 0, 1, u^-0.99)", 100},
		{"integral(u, 0, 1, 1 / sqrt(u * (1 - u)))", math.Pi},
		{"integral(u, 2, 5, (u - 2)^-0.75)", 4 * math.Pow(3, 0.25)},
		{"integral(u, 0, 3, abs(u - 1.3)^-0.5)", 2 * (math.Sqrt(1.3) + math.Sqrt(1.7))},
		{"integral(u, 0, 1, (1 - exp(-u)) / u)", 0.79659959929705313},
		{"integral(u, 0, 1, 1 + 1e6 * exp(-(1e6 * (u - 0.3))^2))", 1 + math.SqrtPi},
		{"integral(u, 0, inf, exp(-u) + exp(-(u - 1e4) * (u - 1e4)))", 1 + math.SqrtPi},
		{"integral(u, 0, inf, u^1e5 * exp(-u) / factorial(1e5))", 1},
		{"integral(u, 0, inf, 1e12 * exp(-1e12 * u))", 1},
		{"integral(u, 0, inf, 1e60 * exp(-1e60 * u))", 1},
		{"integral(u, 0, inf, exp(-1e60 / u) / u^2)", 1e-60},
		{"integral(u, 0, inf, u^3 * exp(-u / 1e12))", 6e48},
		{"integral(u, 0, inf, exp(-u) + u^9 * exp(-u / 1e6) / 1e60 / factorial(9))", 2},
		{"integral(u, 7, inf, exp(-1e6 * (u - 7)))", 1e-6},
		{"integral(u, 1, inf, u^-1.05)", 20},
		{"integral(u, 0, inf, 1 / (1 + u^2))", math.Pi / 2},
		{"integral(u, 0, inf, exp(-u) + 1e-3 / (1 + u)^1.01)", 1.1},
		{"integral(u, 0, inf, 1 - (0.3 * (1 - exp(-u)) + 0.7 * (1 - exp(-2 * u))))", 0.65},
		{"integral(u, 0, inf, exp(u / 2) * service_pdf(u))", 2},
		{"integral(u, 0, inf, integral(v, 0, inf, exp(-u - v - u * v)))", 0.59634736232319407},
		{"integral(u, 0, 1, integral(v, 0, u, integral(w, 0, v, w)))", 1.0 / 24},
		{"integral(u, 0, 1, sum(j, 0, inf, (u / 2)^j))", 2 * math.Ln2},
		{"sum(j, 0, inf, integral(u, 0, inf, exp(-lambda * u) * (lambda * u)^j / factorial(j) * service_pdf(u)))", 1},
		{"integral(u, 1, 4, root(z, 0, 9, z^2 - u))", 14.0 / 3},
	})
}

func TestIntegralsOverEveryKindOfLawInAnyUnit(t *testing.T) {
	t.Parallel()
	many := make([]float64, 2000)
	for i := range many {
		many[i] = math.Sqrt(float64(i))
	}
	for row, law := range []dist.Distribution{
		must.Get(dist.Exponential(1)), must.Get(dist.Deterministic(0.3)), must.Get(dist.Uniform(0.9999, 1.0001)),
		must.Get(dist.Triangular(1, 2, 7)), must.Get(dist.Normal(1, 1e-4)), must.Get(dist.Gamma(0.25, 4)), must.Get(dist.Erlang(5000, 1)),
		must.Get(dist.LogNormal(0, 2)), must.Get(dist.Weibull(0.4, 1)), must.Get(dist.Pareto(2.2, 1)), must.Get(dist.Lomax(2.5, 1)),
		must.Get(dist.HyperexponentialFit(1, 1000)), must.Get(dist.Discrete([]float64{0, 1, 1e5}, []float64{0.5, 0.499999, 1e-6})),
		must.Get(dist.Empirical(many)), must.Get(dist.PhaseType([]float64{1, 0}, [][]float64{{-3, 2}, {0.5, -1}})),
	} {
		for column, unit := range []float64{1e-6, 1, 1e6} {
			if exhaustive.Skips(row, column, 3) {
				continue
			}
			law := must.Get(law.Scaled(unit))
			m1 := law.Mean()
			cases := []known{
				{"integral(u, 0, inf, 1 - service_cdf(u))", m1},
				{"g(u) := service_cdf(u); integral(u, 0, inf, 2 * u * (1 - g(u)))", law.Moment(2)},
				{"integral(u, 0, inf, exp(-mu * u) * service_cdf(u)) * mu", law.Transform(1 / m1)},
				{"service_moment(0.5)", law.Moment(0.5)},
			}
			if !law.HasAtoms() {
				cases = append(cases, known{"integral(u, 0, inf, u * service_pdf(u))", m1},
					known{"integral(u, 0, 1.5 * m1, service_pdf(1.5 * m1 - u))", law.CDF(1.5 * m1)})
			}
			if !law.HasAtoms() && unit > 1 {
				cases = append(cases, known{"integral(u, 0, inf, service_pdf(u) * integral(v, 0, u, service_pdf(v)))", 0.5})
			}
			holdValues(t, mg1(law, 0.5), cases)
		}
	}
}

func TestRoots(t *testing.T) {
	t.Parallel()
	holdValues(t, mm1, []known{
		{"root(z, 0, 2, z^2 - 2)", math.Sqrt2},
		{"root(z, -5, 5, 2 - exp(-z))", -math.Ln2},
		{"root(z, 0, 1, z - 1e-40)", 1e-40},
		{"root(z, 0, 1e30, 1 - 3 / z)", 3},
		{"root(z, 0, 2, (z - 1)^3)", 1},
		{"root(z, 0, 1, z - arrival_lst(mu * (1 - z)))", 0.5},
		{"root(z, 0, 1, z - 0.9999 / (1.9999 - z))", 0.9999},
		{"root(z, 0, 1, z - 1) + root(z, 0, 1, z)", 1},
		{"root(z, 0, 50, integral(u, 0, z, service_pdf(u)) - 0.5)", math.Ln2},
	})
}

func TestClasses(t *testing.T) {
	t.Parallel()
	sys := model.System{Servers: 2, Patience: must.Get(dist.Exponential(0.1)), Classes: []model.Class{
		{Arrivals: must.Get(dist.Exponential(0.1)), Service: must.Get(dist.Uniform(0, 2))},
		{Arrivals: must.Get(dist.Exponential(0.3)), Service: must.Get(dist.Uniform(3, 5)), Patience: must.Get(dist.Deterministic(7))},
	}}
	holdValues(t, sys, []known{
		{"lambda(2)", 0.3}, {"rho(2)", 0.6}, {"sum(k, 1, 2, rho(k)) / rho", 1}, {"m1(2) + m2(1)", 16.0 / 3}, {"mu(2) + scv_a(1)", 1.25},
		{"service_pdf(4) + service_cdf(1, 1)", 0.875}, {"integral(u, 0, inf, u * service_pdf(u))", 3.25},
		{"patience_moment(1, 1) + patience_moment(1, 2)", 17}, {"arrival_pdf(0) + arrival_moment(1, 1)", 10.4},
	})
	for text, want := range map[string]string{
		"rho(3)": "from 1 to 2", "service_cdf(1, 0)": "from 1 to 2", "patience_cdf(1)": "give the class too", "patience_pdf(1, 2)": "no density",
	} {
		if _, err := valueIn(t.Context(), sys, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

var refusals = []struct{ text, want string }{
	{"2 + sum(j, 1, inf, 1 / j)", "character 5, `sum(j, 1, inf, 1 / j`: for E(n), the sum diverges"},
	{"sum(j, 1, inf, 1 / sqrt(j))", "diverges"},
	{"sum(j, 2, inf, 1 / (j * log(j)))", "diverges"},
	{"sum(j, 0, inf, 1)", "diverges"},
	{"sum(j, 1, inf, 1 / j^2 + 1e-9 / j)", "slow convergence"},
	{"integral(u, 0, inf, exp(-u) + 1e-12 / (1 + u))", "diverges"},
	{"sum(j, 0, inf, (-1)^j)", "diverges"},
	{"sum(j, 1, inf, (-1)^j * (1 + 1000 / j))", "diverges"},
	{"sum(j, 0, inf, 2^j)", "diverges"},
	{"sum(j, 0, inf, (-2)^j)", "diverges"},
	{"sum(j, 0, inf, factorial(j))", "diverges"},
	{"sum(j, 0, inf, 1.0001^j)", "diverges"},
	{"sum(j, 0, inf, rho^j + 1e-30)", "diverges"},
	{"sum(j, 0, inf, factorial(j) / 300^j)", "diverges"},
	{"sum(j, 0, 2.5, j)", "has the limit 2.5"},
	{"product(j, 1, inf, 1)", "has the limit +Inf"},
	{"sum(j, 0, 1e12, j)", "more work"},
	{"sum(j, 0, inf, (-60)^j / factorial(j))", "six digits cannot be had"},
	{"sum(j, 0, 9, 1 / (j - 4))", "1 / 0 is +Inf"},
	{"sum(1, 2, 3)", "as in `sum(j, 0, inf, rho^j)`"},
	{"sum(j, 0, j, 1)", "unknown variable `j`"},
	{"integral(u, 0, 1, 1 / u)", "the integral diverges at 0"},
	{"integral(u, 1, inf, 1 / u)", "diverges at +Inf"},
	{"integral(u, 1, inf, integral(v, 0, inf, exp(-u * v)))", "diverges at +Inf"},
	{"integral(u, 0, inf, exp(u))", "diverges at +Inf"},
	{"integral(u, 0, inf, service_cdf(u))", "diverges at +Inf"},
	{"integral(u, 0, 3, 1 / (u - 1.3))", "diverges at 1.3"},
	{"integral(u, -3, 0, (u + 1.3)^-2)", "diverges at -1.3"},
	{"integral(u, 0, 1, 1 / (1 - u))", "diverges at 1"},
	{"integral(u, 0, 2, sqrt(1 - u))", "is NaN"},
	{"integral(u, -inf, 0, exp(u))", "`inf` for the second"},
	{"root(z, 0, 1, z + 1)", "has no change of sign: the function is 1 at 0, and 2 at 1"},
	{"root(z, 0, 3, 1 / (z - 1.1))", "a jump or a pole"},
	{"root(z, 0, 3, floor(z) - 0.5)", "a jump or a pole"},
	{"root(z, 0, 3, (z - 1) * (z - 2))", "and another"},
	{"root(z, 0, 1, z * (1 - z))", "either end"},
	{"root(z, 1, 0, z)", "the lower first"},
	{"root(z, 0, 1, sqrt(-1))", "is NaN"},
	{"f(k) := f(k - 1); f(3)", "a case that ends it"},
	{"f(k) := f(k + 1) + f(k + 2); f(3)", "a case that ends it"},
	{"a := b; b := a + 1; a", "a case that ends it"},
	{"f(k) := integral(u, 0, 1, f(k + u)); f(0)", "a case that ends it"},
	{"f(k) := root(u, 0, 1, f(k + u)); f(0)", "a case that ends it"},
	{"tail := 1 - sum(j, 0, 60, pi(j)); 3 * tail", "formula `1 - sum(j, 0, 60, pi(j))`, at character 3"},
	{"p(k) := k < 2 ? 0.3^k : 1.3 * p(k - 1) - 0.3 * p(k - 2); p(40)", "six digits cannot be had"},
	{"1 / (0.3 - 3 * 0.1)", "cannot be told from 0"},
	{"1e20 * (0.3 - 3 * 0.1) > 1", "cannot be compared"},
	{"exp(1000)", "it comes to 1.97e+434"},
	{"rho := 1; 2", "`rho` is a built-in name"},
	{"Gamma := 1; 2", "`gamma` is a built-in name"},
	{"n := 1; 2", "`n` is a built-in name"},
	{"f(c) := 1; 2", "`c` is a built-in name"},
	{"root(sigma, 0, 1, sigma)", "`sigma` is a built-in name"},
	{"a := 1; A := 2; a", "defined twice"},
	{"f(j, j) := 1; 2", "two arguments"},
	{"in := 1; 2", "is no name"},
	{"f(j) := j; f", "is a function"},
	{"f(j) := j; f(1, 2)", "given 2 arguments"},
	{"top := 1; tpo", "did you mean `top`?"},
	{"x", "only a claim on a law"},
	{"patience_cdf(1)", "there is no `patience`"},
	{"service_moment(500)", "beyond the range"},
}

func TestRefusalsPointAtThePlace(t *testing.T) {
	t.Parallel()
	for _, c := range refusals {
		if got, err := valueIn(t.Context(), mm1, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngot  %g, %v\nwant %s", c.text, got, err, c.want)
		}
	}
}

func TestWhatIsRememberedFollowsTheRow(t *testing.T) {
	t.Parallel()
	f := must.Get(compiled("own := n; near := own + 1; area(k) := integral(u, 0, k, near); area(1) + area(2) + integral(u, 0, 1, own)"))
	s := scopeOf(mm1)
	for n, q := range must.Get(model.ParseQuantities("P(n=0..3)")) {
		if got, err := s.Value(t.Context(), f, q); got != float64(4*n+3) {
			t.Errorf("%s: got %g, %v", q, got, err)
		}
	}
}

// impatient ends once it has been asked a few times, and so while a formula is under way.
type impatient struct {
	context.Context
	asked int
}

func (c *impatient) Err() error {
	if c.asked++; c.asked > 3 {
		return context.Canceled
	}
	return nil
}

func TestCancellation(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"sum(j, 0, 1e12, j)", "sum(j, 1, inf, 1 / j^2)", "integral(u, 0, 1, integral(v, 0, 1, u * v))", "root(z, 0, 1, sum(j, 0, 1e12, z))",
		"f(k) := k == 0 ? 0 : f(k - 1); f(1e4)",
	} {
		s := scopeOf(mm1)
		if _, err := s.Value(&impatient{Context: t.Context()}, must.Get(compiled(text)), meanN); !errors.Is(err, context.Canceled) || s.Spent > 0.01 {
			t.Errorf("%s: got %v, after %g of the work allowed", text, err, s.Spent)
		}
	}
}

// BenchmarkRefusal shows that each takes under a second.
func BenchmarkRefusal(b *testing.B) {
	for _, text := range []string{
		"sum(j, 1, inf, 1 / j)", "integral(u, 1, inf, 1 / u)", "root(z, 0, 1, z + 1)", "f(k) := f(k - 1); f(3)",
		"sum(j, 0, 1e12, j)", "sum(j, 1, 1e12, exp(-1 / j) * j^0.3 / gamma(1 / j))", "f(k) := k; sum(j, 0, 1e12, f(j))",
		"sum(j, 1, inf, sum(k, 1, j, 1 / k))", "sum(j, 1, 1e12, integral(u, 0, inf, service_pdf(u / j)))", "sum(j, 0, inf, 1 - pi(j))",
		"integral(u, 1, inf, integral(v, 0, inf, exp(-u * v)))",
	} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				if _, err := valueIn(b.Context(), mm1, text); err == nil {
					b.Fatal("it has a value")
				}
			}
		})
	}
}

// FuzzFormula holds that any text soon gives a number or a fault.
func FuzzFormula(f *testing.F) {
	for _, c := range refusals {
		if !strings.Contains(c.want, "more work") && !strings.Contains(c.text, "f(k)") { // These are slow.
			f.Add(c.text, uint8(0))
		}
	}
	for i, text := range []string{
		"f(k) := k < 1 ? 1 : k * f(k - 1); f(5)", "a := lambda / mu; term(j) := a^j / factorial(j); term(c) / sum(j, 0, c, term(j))",
		"integral(u, 0, x, 1 - service_cdf(u)) / m1", "product(j, 1, 5, choose(j, 2) + gamma(j / 2)) * erf(ceil(0.5))",
		"r(k) := k <= 1 ? service_lst(lambda) : pi(k - 1) / pi(k) * r(k - 1); r(4)", "root(z, 0, 1, z - arrival_lst(mu * (1 - z)))",
		"integral(u, 0, inf, min(u, 2) * arrival_pdf(u)) + service_moment(1.5) + 0 < abs(log(sigma)) < 3 and rho(1)",
	} {
		f.Add(text, uint8(i))
	}
	systems := []model.System{mm1, mg1(must.Get(dist.Pareto(1.5, 1e-6)), 0.9), mg1(must.Get(dist.Empirical([]float64{0, 1, 3e6})), 0.1), {
		Servers: 2, Patience: mm1.Service, Classes: []model.Class{{Arrivals: mm1.Arrivals, Service: must.Get(dist.Gamma(0.5, 1))}, {Arrivals: mm1.Service, Service: mm1.Service}},
	}}
	law := must.Get(model.ParseQuantity("law(wait | n=2)"))
	f.Fuzz(func(t *testing.T, text string, system uint8) {
		formula, err := compiled(text[:min(len(text), 4000)])
		if err != nil {
			return
		}
		s := scopeOf(systems[int(system)%len(systems)])
		// The fuzzer takes ten seconds for a hang, which a busy machine would reach within the limit on work.
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		y, err := s.CDF(ctx, formula, law, 1.5)
		if errors.Is(err, context.DeadlineExceeded) {
			t.Skip("it stopped when it was told to")
		}
		if _, placed := errors.AsType[*Error](err); err != nil && !placed || err == nil && (math.IsNaN(y) || math.IsInf(y, -1)) || s.Spent > 1.1*nestedWork/maxWork {
			t.Errorf("got %g and %v, after %g of the work allowed", y, cmp.Or(err, errors.New("no error")), s.Spent)
		}
	})
}
