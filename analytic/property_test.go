package analytic_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

var (
	systemCount = flag.Int("systems", 16, "how many random systems to hold against the simulation")
	firstSystem = flag.Uint64("first-system", 0, "the seed of the first of them")
	runLength   = flag.Int64("customers", 100_000, "how many customers to simulate in each")
)

// dice draws systems and quantities. Times are often round, so that they tie.
type dice struct {
	*rand.Rand
	t    *testing.T
	unit float64
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d dice) must(law dist.Distribution, err error) dist.Distribution {
	if err != nil {
		d.t.Fatal(err)
	}
	return law
}

func (d dice) law(mean, exponentialShare float64) dist.Distribution {
	law := pick(d,
		d.must(dist.Deterministic(1)), d.must(dist.Uniform(pick(d, 0, 0.5), 1.5)), d.must(dist.Erlang(2+d.IntN(4), 1)),
		d.must(dist.Gamma(0.5+2*d.Float64(), 1)), d.must(dist.HyperexponentialFit(1, 1.5+d.Float64())),
		d.must(dist.LogNormalFit(1, 0.1+d.Float64()/2)), d.must(dist.Weibull(0.8+2*d.Float64(), 1)),
		d.must(dist.Pareto(9, 1)), d.must(dist.Lomax(12, 1)), d.must(dist.Empirical([]float64{0.2, 0.5, 0.5, 1, 2.8})),
		d.must(dist.Discrete([]float64{0, 1, 2}, []float64{0.25, 0.5, 0.25})),
		d.must(dist.PhaseType([]float64{0.7, 0.3}, [][]float64{{-3, 2}, {0.5, -1}})))
	if d.Float64() < exponentialShare {
		law = d.must(dist.Exponential(1))
	}
	return d.must(law.Scaled(mean / law.Mean()))
}

func (d dice) system() model.System {
	sys := model.System{
		Servers: pick(d, 1, 1, 1, 2, 4, model.Unlimited, model.Unlimited), Initial: pick(d, 0, 0, 1),
		Discipline: pick(d, model.FCFS, model.FCFS, model.FCFS, model.LCFS, model.RandomOrder),
		Service:    d.law(d.unit, 0.35),
	}
	load := pick(d, 0.25, 0.5, 0.625)
	if sys.Servers != model.Unlimited && d.IntN(3) == 0 {
		sys.Capacity, load = sys.Servers+pick(d, 0, 1, 3), pick(d, 0.5, 1, 2)
	}
	rate := load * float64(min(sys.Servers, 4)) / d.unit
	switch kind := d.IntN(8); {
	case kind == 0:
		sys.RatesByN = []float64{2 * rate, pick(d, 2, 1.5) * rate, pick(d, 0, 1.5) * rate, pick(d, 0, rate)}
	case kind < 4 && sys.Servers == model.Unlimited:
		sys.RatesByTime = &model.Schedule[float64]{Period: pick(d, 0, d.unit),
			Steps: []model.Step[float64]{{Value: rate}, {From: 0.5 * d.unit, Value: pick(d, 0, 2*rate)}}}
	default:
		sys.Arrivals = d.law(1/rate, pick(d, 0.3, 0.9))
	}
	if sys.Servers == model.Unlimited && d.IntN(4) == 0 {
		sys.Service, sys.ServiceByTime = nil, &model.Schedule[dist.Distribution]{Period: pick(d, 0, 2*d.unit),
			Steps: []model.Step[dist.Distribution]{{Value: sys.Service}, {From: 0.7 * d.unit, Value: d.law(d.unit/2, 0.2)}}}
	}
	return sys
}

func (d dice) time() float64 { return d.unit * pick(d, 0, 0.3, 0.5, 1, 1, 1.5, 2, 0.1+d.Float64()) }

func (d dice) comparison(name string, value float64) string {
	return fmt.Sprint(name, pick(d, "<", "<=", "<=", "=", ">=", ">", ">"), value)
}

// variable returns a name, a value to compare it with, and an argument for its transform.
func (d dice) variable(group []string) (name string, value, argument float64) {
	switch name = pick(d, group...); name {
	case "count":
		name = "count(" + d.comparison(pick(d, "age", "residual", "length"), d.time()) +
			pick(d, "", ", "+d.comparison(pick(d, "age", "residual", "length"), d.time())) + ")"
		fallthrough
	case "n", "queue", "n_start", "lost", "waiters":
		return name, float64(d.IntN(4)), pick(d, 0.6, 0.6, 0, -0.3)
	}
	return name, d.time(), 0.7 / d.unit
}

func (d dice) quantity() string {
	group := strings.Fields(pick(d, "n queue", "n count", "n max_age max_residual", "residual_total", "lost",
		"gap_age gap_residual gap_length", "age residual length", "age residual length", "n n_start age residual length",
		"waited to_wait", "wait sojourn", "wait sojourn n", "busy idle waiters", "walk"))
	x, v, s := d.variable(group)
	y, w, z := d.variable(group)
	statistic := pick(d, "E("+x, "E("+x, "E("+x+"^2", "E("+x+"^3", "Var("+x, "Corr("+x+", "+y, "law("+x,
		"P("+d.comparison(x, v), "P("+d.comparison(x, v), "P("+d.comparison(x, v)+", "+d.comparison(y, w),
		fmt.Sprint("quantile(", x, ", ", 0.05+0.9*d.Float64()), fmt.Sprint("density(", x, ", ", v),
		fmt.Sprint("transform(", x, "=", s), fmt.Sprint("transform(", x, "=", s, ", ", y, "=", z))
	condition := pick(d, "", "", "", fmt.Sprint(" | n=", d.IntN(5)), fmt.Sprint(" | n=", d.IntN(5)), fmt.Sprint(" | i=", d.IntN(4)),
		fmt.Sprint(" | ahead=", 1+d.IntN(3), ", behind=", d.IntN(2)))
	return statistic + condition + ")" + pick(d, "", "", "", " @arrival", " @departure", fmt.Sprint(" @t=", d.unit*pick(d, 1, 2.3)))
}

// answered draws quantities, and keeps those that have a formula in sys.
func (d dice) answered(sys model.System) []compare.Check {
	solver, err := analytic.NewSolver(sys)
	if err != nil {
		d.t.Fatal(err)
	}
	var checks []compare.Check
	for tries := 0; tries < 600 && len(checks) < 20; tries++ {
		q, err := model.ParseQuantity(d.quantity())
		if err != nil || sys.Admits(q) != nil {
			continue
		}
		switch answer, err := solver.Solve(q); {
		case errors.Is(err, analytic.ErrNoFormula):
		case err != nil || math.IsNaN(answer.Value):
			d.t.Errorf("%s in %s: %v, %v", q, describe(sys), answer, err)
		default:
			checks = append(checks, compare.Check{Quantity: q})
		}
	}
	return checks
}

func describe(sys model.System) string {
	return fmt.Sprintf("%s (gaps %v %v %v, service %v %v, initial %d)",
		sys, sys.Arrivals, sys.RatesByN, sys.RatesByTime, sys.Service, sys.ServiceByTime, sys.Initial)
}

func TestTheSimulationNeverFailsAnAnswer(t *testing.T) {
	var experiments []compare.Experiment
	for i := range uint64(*systemCount) {
		seed := *firstSystem + i
		d := dice{Rand: rand.New(rand.NewPCG(seed, 0)), t: t}
		d.unit = pick(d, 1, 1, 0.1, 1e-9, 3600)
		sys := d.system()
		if checks := d.answered(sys); checks != nil {
			experiments = append(experiments, compare.Experiment{
				Name: fmt.Sprint("system ", seed, ", ", describe(sys)), System: sys, Checks: checks,
				Customers: *runLength, Tolerance: 0.2, Seed: seed + 1,
			})
		}
	}
	results, err := compare.RunAll(t.Context(), experiments)
	if err != nil {
		t.Fatal(err)
	}
	rows, passed, sources := 0, 0, map[string]bool{}
	for i, result := range results {
		for _, row := range result.Rows {
			if rows++; row.Verdict == compare.Pass {
				passed, sources[row.Source] = passed+1, true
			} else if row.Verdict == compare.Fail {
				t.Errorf("%s:\n%s", experiments[i].Name, describeRow(row))
			}
		}
	}
	t.Logf("%d of %d rows passed, by %d of the %d formulas", passed, rows, len(sources), len(analytic.Catalog()))
	if passed < rows/2 {
		t.Errorf("only %d of %d rows were conclusive", passed, rows)
	}
}

func describeRow(row compare.Row) string {
	text := fmt.Sprintf("%s by %s: %s; simulated %v", row.Check.Quantity, row.Source, row.Reason, row.Simulated)
	if row.Analytic != nil {
		text += fmt.Sprint(", formula ", *row.Analytic)
	}
	return text
}
