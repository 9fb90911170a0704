package analytic

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
)

func TestAnEntrySeesOnlyTheConditionsThatItTakes(t *testing.T) {
	questions := []string{"E(sojourn)", "E(sojourn | class=2)", "E(sojourn | size>1)", "E(sojourn | class=2, size>1)", "E(sojourn | size>1, wait>0)"}
	for _, c := range []struct {
		takes conditions
		seen  string
	}{
		{conditions{}, "x...."},
		{aClass, "xx..."},
		{comparing(model.Size), "x.x.."},
		{comparing(model.Size).orClass(), "xxxx."},
		{conditions{anyComparison: true}, "x.x.x"},
	} {
		s, seen := solverFor(t, "%s, discipline: srpt", atomsAndDensities), ""
		s.system.catalog = []entry{{
			scope: scope{supports: anyQueue}, asks: all(), takes: c.takes, solve: func(*system, model.Quantity) float64 { return 1 },
		}}
		for _, q := range questions {
			if _, err := s.Solve(s.parse("%s", q)); errors.Is(err, ErrNoFormula) {
				seen += "."
			} else {
				seen += "x"
			}
		}
		if seen != c.seen {
			t.Errorf("an entry that takes %+v saw %s, want %s", c.takes, seen, c.seen)
		}
	}
}

func TestConditionsInMM1(t *testing.T) {
	// The load is 1/2, so n is geometric with mean 1, and a sojourn or a wait above 0 is exponential with mean 2.
	s := solverFor(t, poissonArrivals+"service: "+unitExponential)
	for q, want := range map[string]float64{
		"E(wait | wait>0)": 2, "P(wait>3 | wait>1)": math.Exp(-1), "quantile(wait, 0.5 | wait>1)": 1 + 2*math.Ln2,
		"E(sojourn | sojourn>3)": 5, "Var(sojourn | sojourn>3)": 4, "E(sojourn | sojourn>200)": 202, "density(sojourn, 3 | sojourn>3)": 0.5,
		"E(sojourn | sojourn<=2)": 2 - 2/(math.E-1), "E(work | work>0)": 2, "E(sojourn | wait>0, size>1)": 4,
		"E(n | n>=1)": 2, "E(n | n>=100)": 101, "Var(n | n>3)": 2, "P(n=0 | n>=1)": 0, "E(n | n<=1)": 1.0 / 3,
		"E(queue | n>=2)": 2, "E(n | queue>0)": 3, "E(n | in_service=0)": 0, "E(wait | n>=3)": 4, "E(work | queue<1)": 1.0 / 3,
		"E(residual | age>1)": 1, "E(length | age>1, residual>2)": 5, "E(age | length<=1e-3)": 1e-3 * 0.333305556, "E(residual | n>=2)": 1,
		"E(age | n>=2)": 2 - 2.0/3, "P(sojourn>2 | size=1)": 0.5 * math.Exp(-0.5), "E(size | size>2)": 3,
		"P(slowdown<=1 | size>1)": 0.5, "P(slowdown>2)": 0.5 / 1.5, "P(in_service=1) @departure": 0.5,
	} {
		near(t, q, s.value("%s", q), want, 1e-7)
	}
}

// A range and its complement must add up to the whole, whichever formulas give them.
func TestRangesAddUp(t *testing.T) {
	for row, shape := range shapes {
		s := solverFor(t, "%sservice: %s", poissonArrivals, shape)
		for column, c := range [][3]string{
			{"sojourn^2", "sojourn", ""}, {"wait", "wait", " | n=2"}, {"n^2", "n", ""}, {"length^2", "residual", " | n=2"}, {"residual", "length", ""},
		} {
			if shape != shapes[0] && c[2] != "" && c[0] == "wait" {
				continue // The wait given n is inverted at every point, which is slow.
			}
			if c[0] != "wait" && exhaustive.Skips(row, column, 3) {
				continue
			}
			sum, also := 0.0, strings.Replace(c[2], " |", ",", 1)
			for _, comparison := range []string{"<=0.8", ">0.8"} {
				if p := s.value("P(%s%s%s)", c[1], comparison, c[2]); p > 0 {
					sum += p * s.value("E(%s | %s%s%s)", c[0], c[1], comparison, also)
				}
			}
			near(t, c[0]+" with "+shape, sum, s.value("E(%s%s)", c[0], c[2]), 1e-7)
		}
	}
}

func TestEquivalentSystemsShareTheirFormulas(t *testing.T) {
	sameLaw := poissonClasses([]float64{0.2, 0.3}, shapes[2], shapes[2])
	for _, c := range [][3]string{
		{poissonArrivals + evenService + ", discipline: priority", "P(wait>1)", "mg1-wait-law"},
		{poissonArrivals + evenService + ", discipline: srpt, servers: inf", "E(in_service)", "mginf-occupancy"},
		{poissonArrivals + evenService + ", discipline: fb, capacity: 1", "E(lost)", "erlang-b"},
		{poissonArrivals + evenService + ", discipline: sjf, capacity: 2", "E(wait)", "little"},
		{poissonArrivals + evenService + ", discipline: fb", "E(work)", "pollaczek-khinchine"},
		{poissonArrivals + evenService + ", discipline: srpt", "P(n=0)", "mg1-queue-length"},
		{sameLaw + ", discipline: priority", "E(age | n=2)", "age-given-n"},
		{atomsAndDensities + ", discipline: preemptive-priority", "P(sojourn>2 | class=1)", "mg1-wait-law"},
		{atomsAndDensities + ", servers: inf", "P(max_age>1 | class=2)", "mginf-extremes"},
	} {
		s := solverFor(t, "%s", c[0])
		if answer, err := s.Solve(s.parse("%s", c[1])); err != nil || answer.Formula != c[2] {
			t.Errorf("%s in %s: got %q and %v, want %s", c[1], c[0], answer.Formula, err, c[2])
		}
	}
}

// Each is near to a question that has an answer, and that answer would be wrong.
func TestWhatSchedulingChangesIsDeclined(t *testing.T) {
	const regular = "{arrivals: {dist: deterministic, value: 4}, service: {dist: exponential, rate: 1}}"
	mm1 := poissonArrivals + "service: " + unitExponential
	for system, questions := range map[string][]string{
		mm1 + ", discipline: srpt":                                          {"P(n=1)", "E(residual | n=2)", "E(age) @departure", "E(work | n=2)", "P(wait>0)", "E(waiters)"},
		mm1 + ", discipline: fb":                                            {"E(queue)", "E(in_service)", "E(age)", "E(n | queue>0)", "E(residual_total)"},
		mm1 + ", discipline: ps, speed_by_n: [1, 2]":                        {"P(work>1)", "Var(sojourn)"},
		mm1 + ", discipline: lcfs-pr, capacity: 3":                          {"E(sojourn^2)"},
		atomsAndDensities:                                                   {"P(n=1 | class=1)", "E(age | class=1, n=2)"},
		atomsAndDensities + ", discipline: priority":                        {"P(n=1)", "E(wait | n=2)", "E(length) @departure", "P(queue=1 | class=1)"},
		atomsAndDensities + ", discipline: preemptive-priority":             {"E(n | class=1) @departure", "E(wait | class=1, n=2)", "P(wait>0 | class=2)"},
		"classes: [" + regular + ", " + regular + "]":                       {"E(wait)", "E(n)", "E(gap_age)"},
		poissonArrivals + evenService + ", discipline: ps":                  {"Var(sojourn)", "P(sojourn>1)"},
		"arrivals: {rates_by_n: [1, 0.5]}, discipline: sjf, " + evenService: {"E(work) @arrival", "E(busy)"},
	} {
		s := solverFor(t, "%s", system)
		for _, q := range questions {
			if answer, err := s.Solve(must.Get(model.ParseQuantity(q))); !errors.Is(err, ErrNoFormula) {
				t.Errorf("%s in %s: got %+v and %v", q, system, answer, err)
			}
		}
	}
}
