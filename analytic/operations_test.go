package analytic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/analytic/internal/eval"
	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model/dist"
)

const (
	markovianSystem = "arrivals: {dist: exponential, rate: %g}, service: {dist: exponential, rate: 1}, servers: %d"
	day             = "arrivals: {by_time: [{from: 0, rate: 1}, {from: 4, rate: 4}, {from: 7, rate: 2}], period: 10}, service: {dist: exponential, rate: 1}"
)

// by evaluates one entry, whichever the catalog would prefer.
func (a asker) by(id, text string) float64 {
	a.t.Helper()
	for i := range catalog {
		if catalog[i].ID == id {
			a.system.Budget = eval.NewBudget(context.Background())
			answer, err := eval.Try(func() Answer { return catalog[i].apply(a.system, a.parse("%s", text)) })
			if err != nil {
				a.t.Errorf("%s by %s in %s: %v", text, id, a.sys, err)
			}
			return answer.Value
		}
	}
	a.t.Fatalf("no formula is called %s", id)
	return 0
}

// These values were computed apart from this package.
func TestKnownValuesOfOperations(t *testing.T) {
	for system, values := range map[string]map[string]float64{
		fmt.Sprintf(markovianSystem, 2400.0, 2000) + ", patience: {dist: exponential, mean: 2}": {
			"E(wait | abandoned=0)": 0.364393124, "P(wait<=0.35, abandoned=0)": 0.2710328918, "E(n)": 2800,
		},
		fmt.Sprintf(markovianSystem, 1960.0, 2000) + ", patience: {dist: exponential, mean: 1e9}": {"E(abandoned)": 6.6886253901e-12},
		fmt.Sprintf(markovianSystem, 6.0, 4) + ", capacity: 9, patience: {dist: exponential, mean: 2}": {
			"E(wait | abandoned=0)": 0.49959948628, "E(in_service)": 3.8287525511,
		},
		fmt.Sprintf(markovianSystem, 3.3, 3) + ", patience: {dist: deterministic, value: 1}":             {"E(abandoned)": 0.20845756683, "P(n=4)": 0.16141464726},
		fmt.Sprintf(markovianSystem, 1.4, 5) + ", batch: {dist: geometric, mean: 2.5}":                   {"E(wait)": 1.0617428683, "P(n=7)": 0.047090419695},
		fmt.Sprintf(mg1System, 0.2, "{dist: erlang, k: 2, mean: 1}") + ", batch: 3":                      {"E(wait^2)": 28.197916667, "P(n=4)": 0.060811124},
		fmt.Sprintf(mg1System, 2.0, "{dist: lognormal, mean: 1, scv: 1.5}") + ", batch: 3, servers: inf": {"Var(n)": 11.981904201},
		fmt.Sprintf(mg1System, 0.65, "{dist: gamma, shape: 0.6, mean: 0.9}") + ", setup: {dist: erlang, k: 3, mean: 2}": {
			"E(wait^2)": 19.605885422, "P(wait<=2.5)": 0.50377397243,
		},
		day + ", servers: 3": {"E(n) @t=16": 5.1589010808, "E(wait) @t=16": 1.0922249233, "E(n)": 4.3206766036, "E(wait)": 0.96394391071},
	} {
		s := solverFor(t, "%s", system)
		for text, want := range values {
			near(t, text+" in "+system, s.value("%s", text), want, 2e-8)
		}
	}
}

func TestTheOfferedWaitUnderExponentialPatienceIsErlangA(t *testing.T) {
	for row, c := range []struct {
		load     float64
		servers  int
		patience float64
	}{{1e-3, 1, 1}, {0.9, 3, 1e-6}, {50, 2, 3}, {1, 400, 10}, {0.8, 10, 1e9}, {1.3, 1, 500}} {
		s := solverFor(t, markovianSystem+", patience: {dist: exponential, mean: %g}", c.load*float64(c.servers), c.servers, c.patience)
		for column, text := range []string{"E(abandoned)", "Var(wait | abandoned=0)", "E(sojourn^2)", "P(sojourn>1.5)", "P(abandoned=1 | wait>0)", "quantile(wait, 0.9999)"} {
			if exhaustive.Skips(row, column, 3) {
				continue
			}
			near(t, fmt.Sprint(text, c), s.by("offered-wait", text), s.by("erlang-a", text), 1e-8)
		}
		for _, text := range []string{"E(queue)", "Var(n) @departure", fmt.Sprintf("P(n=%d)", c.servers+20)} {
			near(t, fmt.Sprint(text, c), s.by("mmcg-queue-length", text), s.by("erlang-a", text), 1e-8)
		}
	}
}

func TestEveryCustomerIsServedOrAbandons(t *testing.T) {
	eachShape(t, func(t *testing.T, shape string) {
		for _, lambda := range []float64{0.03, 3, 150} {
			s := solverFor(t, markovianSystem+", patience: %s", lambda, 3, shape)
			near(t, "the two fates", s.value("P(abandoned=0)")+s.value("E(abandoned)"), 1, 1e-9)
			near(t, "those in service", s.value("E(in_service)"), lambda*s.value("P(abandoned=0)"), 1e-9)
			near(t, "Little's law", s.value("E(queue)"), lambda*s.value("E(wait)"), 1e-9)
		}
	})
}

// In overload with long patience, nearly everyone waits until a share 1/ρ is left.
func TestVeryLongPatienceInOverload(t *testing.T) {
	s := solverFor(t, markovianSystem+", patience: {dist: exponential, mean: 1e9}", 1e5, 2000)
	near(t, "E(abandoned)", s.value("E(abandoned)"), 0.98, 1e-8)
	near(t, "the wait", s.value("E(wait | abandoned=0)"), 1e9*math.Log(50), 1e-8)
	near(t, "E(queue)", s.value("E(queue)"), 0.98e14, 1e-8)
}

func TestABatchOfOneIsNoBatch(t *testing.T) {
	eachShape(t, func(t *testing.T, shape string) {
		plain := solverFor(t, mg1System, 0.7, shape)
		sys := plain.sys
		sys.Batch = must.Get(dist.Deterministic(1)) // A config would drop it.
		batched := askerOf(t, sys)
		for _, text := range []string{"E(wait^2)", "Var(n)", "P(queue=3)", "P(n>5)", "P(wait>1)", "P(sojourn<=3)", "density(wait, 0.7)", "transform(sojourn=0.4)"} {
			near(t, text, batched.value("%s", text), plain.value("%s", text), 1e-6)
		}
	})
}

func TestBatchesIntoMM1ByBothMethods(t *testing.T) {
	s := solverFor(t, markovianSystem+", batch: {dist: discrete, values: [1, 2, 7], probs: [0.5, 0.3, 0.2]}", 0.3, 1)
	for _, text := range []string{"E(n^3)", "P(n>200)", "P(n=90) @arrival", "Var(n) @departure", "E(queue^2) @arrival", "P(queue<=1) @departure"} {
		near(t, text, s.by("decomposed-number", text), s.by("batch-mmc", text), 1e-9)
	}
	for _, text := range []string{"E(sojourn^3)", "P(wait>4)", "quantile(sojourn, 0.9)"} {
		near(t, text, s.by("decomposed-wait", text), s.by("batch-mmc", text), 1e-8)
	}
}

func TestTheLawOfNWithPausesHasItsMoments(t *testing.T) {
	for _, pause := range []string{"vacation", "setup"} {
		s := solverFor(t, mg1System+", batch: 2, %s: %s", 0.2, shapes[2], pause, shapes[1])
		for _, v := range []string{"n", "queue"} {
			square := 0.0
			for k := range 150 {
				square += float64(k*k) * s.value("P(%s=%d)", v, k)
			}
			near(t, pause+" "+v, square, s.value("E(%s^2)", v), 1e-9)
		}
		near(t, "Little's law", s.value("E(queue)"), 0.4*s.value("E(wait)"), 1e-11)
	}
}

func TestAConstantRateOnTheClockTendsToTheSteadyState(t *testing.T) {
	for _, rest := range []string{"", ", capacity: 6", ", patience: {dist: exponential, mean: 2}"} {
		steady := solverFor(t, markovianSystem+"%s", 2.0, 3, rest)
		periodic := solverFor(t, "arrivals: {by_time: [{from: 0, rate: 2}], period: 0.1}, service: {dist: exponential, rate: 1}, servers: 3%s", rest)
		for _, text := range []string{"Var(n)", "P(queue>2)", "P(wait>0)"} {
			near(t, text+rest, steady.value("%s @t=400", text), steady.value("%s", text), 1e-8)
			near(t, text+rest, periodic.value("%s", text), steady.value("%s", text), 1e-8)
		}
	}
}

func TestTheFixedPointIsWhereManyPeriodsLead(t *testing.T) {
	s := solverFor(t, day+", servers: 3")
	near(t, "the wait at one time", s.value("E(wait | arrived=6)"), s.value("E(wait) @t=2006"), 1e-8)
	early := s.value("P(arrived<5)")
	near(t, "the share of arrivals", early, 8.0/22, 1e-8)
	near(t, "the two parts", early*s.value("E(wait | arrived<5)")+(1-early)*s.value("E(wait | arrived>=5)"), s.value("E(wait)"), 1e-8)
}

func TestOperationsWithoutAFormulaAreDeclined(t *testing.T) {
	mm1 := fmt.Sprintf(markovianSystem, 0.2, 1)
	for system, text := range map[string]string{
		mm1 + ", patience: {dist: exponential, mean: 1}, discipline: lcfs":         "E(wait | abandoned=0)",
		mm1 + ", patience: {dist: deterministic, value: 1}, discipline: lcfs":      "E(n)",
		mm1 + ", vacation: {dist: exponential, mean: 1}, capacity: 1":              "E(wait)",
		mm1 + ", setup: {dist: exponential, mean: 1}, discipline: ps":              "E(queue)",
		fmt.Sprintf(mg1System, 0.2, shapes[0]) + ", batch: 2":                      "E(age) @arrival",
		fmt.Sprintf(mg1System, 0.2, shapes[0]):                                     "E(wait) @t=3",
		fmt.Sprintf(mg1System, 0.2, shapes[1]) + ", batch: 2":                      "E(idle)",
		fmt.Sprintf(mg1System, 0.2, shapes[1]) + ", batch: 2, setup: " + shapes[1]: "P(wait>0)",
		day + ", servers: 3, discipline: random":                                   "E(wait | arrived<5)",
		day + ", servers: 5, batch: 2":                                             "E(n)",
	} {
		s := solverFor(t, "%s", system)
		if answer, err := s.Solve(s.parse("%s", text)); !errors.Is(err, ErrNoFormula) {
			t.Errorf("%s in %s: got %v, %v", text, system, answer, err)
		}
	}
}

func TestTooManyStatesAreRefusedAtOnce(t *testing.T) {
	s := solverFor(t, "arrivals: {by_time: [{from: 0, rate: 0.9993}], period: 1}, service: {dist: exponential, rate: 1}")
	if _, err := s.Solve(s.parse("E(n)")); err == nil || !strings.Contains(err.Error(), "100000 values of n") || s.system.Spent() > 1e8 {
		t.Errorf("got %v after the work %g", err, s.system.Spent())
	}
}
