package auditing

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
	"github.com/sojourn/sojourn/sim"
)

func exponential(mean float64) dist.Distribution { return must.Get(dist.Exponential(1 / mean)) }

// mmc has a mean service of 1.
func mmc(servers int, load float64) model.System {
	return model.System{Arrivals: exponential(1 / load / float64(servers)), Service: exponential(1), Servers: servers}
}

func with(sys model.System, change func(*model.System)) model.System {
	change(&sys)
	return sys
}

func under(sys model.System, d model.Discipline) model.System {
	sys.Discipline = d
	return sys
}

func logOf(t *testing.T, sys model.System, customers int) logs.Log {
	log := must.Get(sim.Record(t.Context(), sys, logs.Request{Customers: customers, Key: []uint64{7}}))
	for i := range log {
		log[i].Row = int32(i + 1)
	}
	return log
}

// oneQuantity keeps the runs that a failure takes to 399.
var oneQuantity = Options{Classes: true, Quantities: []model.Quantity{must.Get(model.ParseQuantity("E(sojourn)"))}}

func TestEachFaultFailsUnderItsOwnName(t *testing.T) {
	base := with(mmc(2, 0.7), func(s *model.System) { s.Arrivals, s.Service = exponential(1.5), exponential(2) })
	serving := func(sys model.System, law dist.Distribution) model.System {
		sys.Service = law
		return sys
	}
	twoClasses := model.System{Servers: 1, Discipline: model.Priority, Classes: []model.Class{
		{Name: "a", Arrivals: exponential(3), Service: exponential(1)}, {Name: "b", Arrivals: exponential(3), Service: exponential(1)},
	}}
	limited := with(base, func(s *model.System) { s.Capacity = 4 })
	bursts := scaled(must.Get(dist.MMPP([]float64{10, 1}, [][]float64{{-0.05, 0.05}, {0.05, -0.05}})), 1.5)
	for _, c := range []struct {
		model, truth model.System
		tick         float64
		fails, says  string
	}{
		{base, base, 0, "", ""},
		{base, base, 4, "", ""},
		{base, under(base, model.LCFS), 0, Order, "the order fits lcfs"},
		{base, under(base, model.SJF), 0.5, Order, "the order fits sjf"},
		{base, under(base, model.RandomOrder), 1, Order, "out of turn"},
		{base, with(base, func(s *model.System) { s.Servers = 3 }), 1, Order, "up to 3 are in service"},
		{with(base, func(s *model.System) { s.Servers = 3 }), base, 1, Order, "as if there were 2 servers"},
		{under(with(base, func(s *model.System) { s.Servers = 3 }), model.LCFS), under(base, model.LCFS), 0, Order, "idle server"},
		{limited, with(base, func(s *model.System) { s.Capacity = 6 }), 0, Order, "did not count those in service"},
		{limited, with(base, func(s *model.System) { s.Capacity = 3 }), 0, Order, "turned away"},
		{base, limited, 0, Order, "no `capacity`"},
		{twoClasses, under(twoClasses, model.FCFS), 0, Order, "higher priority"},
		{under(twoClasses, model.PreemptivePriority), twoClasses, 0, Order, "without being interrupted"},
		{under(base, model.PS), base, 0, Order, "nobody waits"},
		{under(mmc(1, 0.7), model.PreemptiveLCFS), under(mmc(1, 0.7), model.PS), 0, Order, "server too many"},
		{base, serving(base, exponential(0.5)), 0, Service, "a rate taken for a mean"},
		{base, serving(base, exponential(120)), 0, Service, "seconds and minutes"},
		{base, serving(base, exponential(1)), 2, Service, "that of all 2"},
		{base, serving(base, must.Get(dist.Deterministic(2))), 0, Service, "all equal"},
		{base, serving(base, must.Get(dist.Gamma(3, 2.0/3))), 1, Service, "another law"},
		{serving(base, must.Get(dist.Deterministic(2))), serving(base, must.Get(dist.Deterministic(2.01))), 0, Service, "mean of 2.01"},
		{under(base, model.PS), serving(under(base, model.PS), exponential(1.4)), 0, Service, "mean of 1."},
		{under(mmc(1, 0.7), model.SRPT), serving(under(mmc(1, 0.7), model.SRPT), exponential(0.7)), 0, Service, "mean of 0."},
		{base, with(base, func(s *model.System) { s.Arrivals = exponential(2.2) }), 1, Arrivals, "mean of 2."},
		{base, with(base, func(s *model.System) { s.Arrivals = bursts }), 0, Arrivals, "gaps"},
		{twoClasses, with(twoClasses, func(s *model.System) {
			s.Classes = []model.Class{{Arrivals: exponential(2), Service: exponential(1)}, {Arrivals: exponential(6), Service: exponential(1)}}
		}), 0, Arrivals, "class"},
	} {
		log := logOf(t, c.truth, 600)
		log.Round(0, logs.Rounding{Step: c.tick})
		for _, check := range must.Get(Run(t.Context(), c.model, log, oneQuantity)).Checks[:3] {
			if wanted := check.Name == c.fails; wanted != (check.Verdict == compare.Fail) || wanted && !strings.Contains(check.Reason, c.says) {
				t.Errorf("%s taken for %s, to fail %q with %q: %s is %s: %s", c.truth, c.model, c.fails, c.says, check.Name, check.Verdict, check.Reason)
			}
		}
	}
}

func rows(times ...[3]float64) (log logs.Log) {
	for i, row := range times {
		log = append(log, logs.Customer{Arrival: row[0], Start: row[1], End: row[2], Row: int32(i + 1)})
	}
	return log
}

func TestTheFirstBreachIsNamed(t *testing.T) {
	never := math.NaN()
	for name, c := range map[string]struct {
		log logs.Log
		row int
	}{
		"out of turn":         {rows([3]float64{0, 0, 3}, [3]float64{1, 5, 7}, [3]float64{2, 3, 5}), 3},
		"idle":                {rows([3]float64{0, 0, 3}, [3]float64{1, 4, 7}, [3]float64{2, 7, 8}), 2},
		"a server too many":   {rows([3]float64{0, 0, 3}, [3]float64{1, 3, 7}, [3]float64{2, 6, 8}), 3},
		"before it arrives":   {rows([3]float64{0, 0, 1}, [3]float64{3, 2, 7}), 2},
		"ties in any order":   {rows([3]float64{0, 0, 2}, [3]float64{1, 3, 4}, [3]float64{1, 2, 3}, [3]float64{3, 4, 4}, [3]float64{4, 4, 5}), 0},
		"begun with a line":   {rows([3]float64{0, 9, 10}, [3]float64{1, 10, 12}, [3]float64{13, 13, 14}), 0},
		"begun in service":    {rows([3]float64{0, never, 2}, [3]float64{1, 2, 3}, [3]float64{2, 3, 5}), 0},
		"cut off with a line": {rows([3]float64{0, 0, 2}, [3]float64{1, 2, never}, [3]float64{3, never, never}), 0},
	} {
		if got := must.Get(Run(t.Context(), mmc(1, 0.5), c.log, oneQuantity)).Checks[0]; got.Row != c.row || (got.Verdict == compare.Fail) != (c.row > 0) {
			t.Errorf("%s: %+v, want row %d", name, got, c.row)
		}
	}
}

func TestAddingRoundedLengthsBreaksNoRule(t *testing.T) {
	log := logOf(t, mmc(1, 0.7), 500)
	for i, c := range log {
		log[i].Arrival = math.Round(10 * c.Arrival)
		log[i].Start = log[i].Arrival + math.Round(10*(c.Start-c.Arrival))
		log[i].End = log[i].Start + math.Round(10*c.Size)
	}
	sys := model.System{Arrivals: exponential(10 / 0.7), Service: exponential(10), Servers: 1}
	if got := must.Get(Run(t.Context(), sys, log, oneQuantity)).Checks[0]; got.Verdict != compare.Inconclusive || !strings.Contains(got.Reason, "rounded lengths") {
		t.Errorf("%+v", got)
	}
}

func TestAMissingEndIsNoFailure(t *testing.T) {
	log := logOf(t, mmc(1, 0.3), 300)
	log[50].End = math.NaN()
	if r := must.Get(Run(t.Context(), mmc(1, 0.3), log, Options{})); r.Verdict != compare.Inconclusive || !strings.Contains(r.Checks[0].Reason, "row 51 seems") {
		t.Errorf("%+v", r)
	}
}

func TestOneSeedForTwoStreams(t *testing.T) {
	sys := mmc(1, 0.7)
	log, free := logOf(t, sys, 300), 0.0
	for i := 1; i < len(log); i++ {
		log[i].Start = max(free, log[i].Arrival)
		log[i].End = log[i].Start + 0.7*(log[i].Arrival-log[i-1].Arrival)
		free = log[i].End
	}
	checks := must.Get(Run(t.Context(), sys, log[1:], oneQuantity)).Checks
	if checks[0].Verdict != compare.Pass || checks[1].Verdict != compare.Pass || !strings.Contains(checks[2].Reason, "one seed for two streams") {
		t.Errorf("%+v", checks[:3])
	}
}

func TestACrowdAtTheStartIsNoFault(t *testing.T) {
	sys := mmc(2, 0.5)
	crowded := logOf(t, with(sys, func(s *model.System) { s.Initial = 80 }), 500)
	for _, log := range []logs.Log{slices.Clone(crowded), crowded[80:]} {
		if r := must.Get(Run(t.Context(), sys, log, Options{})); r.Verdict != compare.Pass || len(r.Notes) != 1 {
			t.Errorf("%+v", r)
		}
	}
}

// The asymptotic variance of the mean wait in M/M/1 is known, and so is the length that is needed.
func TestAShortRunIsToldItsLength(t *testing.T) {
	const load = 0.9
	r := must.Get(Run(t.Context(), mmc(1, load), logOf(t, mmc(1, load), 200), Options{}))
	must.Do(r.AddSteadyState(t.Context()))
	wait := r.Checks[3]
	variance := load * (2 + 5*load - 4*load*load + load*load*load) / math.Pow(1-load, 4)
	want := variance * 2.576 * 2.576 / (0.45 * 0.45)
	if r.Verdict != compare.Pass || math.Abs(*wait.SteadyState-9) > 1e-9 || math.Abs(math.Log(float64(wait.Needed)/want)) > math.Log(2.5) {
		t.Errorf("%s: %+v, want a length near %.0f", wait.Reason, wait.Figures, want)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	sys := mmc(3, 0.8)
	audit := func(workers int, seed uint64) []Check {
		return must.Get(Run(t.Context(), sys, logOf(t, sys, 300), Options{Workers: workers, Seed: seed})).Checks
	}
	if one := audit(1, 1); !reflect.DeepEqual(one, audit(3, 1)) || reflect.DeepEqual(one, audit(1, 2)) {
		t.Error("the report must follow the seed, and nothing else")
	}
}

// A phase that overloads the server for some 1,500 arrivals builds a queue that a run from empty lacks.
func TestAWarmUpOutlastsAnOverloadingPhase(t *testing.T) {
	sys := mmc(1, 0.8)
	sys.Arrivals = must.Get(dist.MMPP([]float64{1.5, 0.1}, [][]float64{{-0.001, 0.001}, {0.001, -0.001}}))
	if arrivals := (&audit{sys: sys}).settling(); arrivals < 5*1500 {
		t.Errorf("the warm-up has %.0f arrivals", arrivals)
	}
}
