package analytic

import (
	"errors"
	"regexp"
	"slices"
	"sync"
	"testing"

	"github.com/sojourn/sojourn/analytic/internal/eval"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

var quotedQuantity = regexp.MustCompile(`"([^"]+)"`)

// systemsOfEveryKind crosses every feature with every other, under exponential and general laws.
var systemsOfEveryKind = sync.OnceValue(func() []*system {
	exponential, constant := must.Get(dist.Exponential(0.25)), must.Get(dist.Deterministic(4))
	quick := must.Get(dist.Exponential(1))
	bursts := must.Get(dist.MMPP([]float64{0.1, 0.4}, [][]float64{{-1, 1}, {1, -1}}))
	systems := []model.System{{}}
	vary := func(choices ...func(*model.System)) {
		var varied []model.System
		for _, sys := range systems {
			for _, choose := range choices {
				varied = append(varied, sys)
				choose(&varied[len(varied)-1])
			}
		}
		systems = varied
	}
	vary(
		func(s *model.System) { s.Arrivals = exponential },
		func(s *model.System) { s.Arrivals = constant },
		func(s *model.System) { s.Arrivals = bursts },
		func(s *model.System) { s.RatesByN = []float64{0.25, 0.25} },
		func(s *model.System) { s.RatesByN = []float64{0.5, 0.25} },
		func(s *model.System) {
			s.RatesByTime = &model.Schedule[float64]{Steps: []model.Step[float64]{{Value: 0.25}}, Period: 2}
		},
	)
	vary(
		func(s *model.System) { s.Service = quick },
		func(s *model.System) { s.Service = must.Get(dist.Deterministic(1)) },
		func(s *model.System) {
			s.ServiceByTime = &model.Schedule[dist.Distribution]{Steps: []model.Step[dist.Distribution]{{Value: quick}}, Period: 2}
		},
	)
	inClasses := func(second func(first model.Class) model.Class) func(*model.System) {
		return func(s *model.System) {
			first := model.Class{Arrivals: s.Arrivals, Service: s.Service}
			s.Arrivals, s.Service, s.Classes = nil, nil, []model.Class{first, second(first)}
		}
	}
	vary(
		func(*model.System) {},
		inClasses(func(first model.Class) model.Class { return first }),
		inClasses(func(first model.Class) model.Class {
			return model.Class{Arrivals: first.Arrivals, Service: must.Get(dist.Uniform(0, 1))}
		}),
	)
	vary(func(s *model.System) { s.Servers = 1 }, func(s *model.System) { s.Servers = 2 }, func(s *model.System) { s.Servers = model.Unlimited })
	vary(func(*model.System) {}, func(s *model.System) { s.Capacity = s.Servers }, func(s *model.System) { s.Capacity = 9 })
	disciplines := []func(*model.System){func(s *model.System) { s.Discipline, s.SpeedByN = model.PS, []float64{1, 2} }}
	for d := model.FCFS; d <= model.FB; d++ {
		disciplines = append(disciplines, func(s *model.System) { s.Discipline = d })
	}
	vary(disciplines...)
	vary(
		func(*model.System) {},
		func(s *model.System) { s.Initial = 1 },
		func(s *model.System) { s.Patience = exponential },
		func(s *model.System) {
			if s.Classes = slices.Clone(s.Classes); s.Classes != nil {
				s.Classes[1].Patience = constant
			} else {
				s.Patience = constant
			}
		},
		func(s *model.System) { s.Batch = must.Get(dist.Deterministic(2)) },
		func(s *model.System) { s.Vacation = constant },
		func(s *model.System) { s.Setup = constant },
		func(s *model.System) {
			s.Shifts = &model.Schedule[int]{Steps: []model.Step[int]{{Value: s.Servers}, {From: 1, Value: 1}}, Period: 2}
		},
	)
	// Some formulas need one of those features, and allow the others beside it.
	for _, sys := range systems {
		if sys.Patience != nil || sys.Batch != nil {
			sys.Initial = 1
			systems = append(systems, sys)
			sys.Patience, sys.Batch = exponential, must.Get(dist.Deterministic(2))
			systems = append(systems, sys)
		}
	}
	// A single class may have any arrivals, and still be one stream.
	for _, arrivals := range []dist.Distribution{constant, bursts} {
		for _, service := range []dist.Distribution{quick, must.Get(dist.Deterministic(1))} {
			systems = append(systems, model.System{Servers: 1, Classes: []model.Class{{Arrivals: arrivals, Service: service}}})
		}
	}
	var valid []*system
	for _, sys := range systems {
		if sys.Validate() == nil {
			valid = append(valid, newSystem(&eval.State{}, sys, catalog))
		}
	}
	return valid
})

// questionsFor returns quantities that the entry is about: those of its Check, and some others, at every epoch.
func questionsFor(e *entry) []model.Quantity {
	texts := []string{"E(queue)", "E(to_wait | ahead=3)", "E(work)", "E(n | class=1)", "E(wait | class=1)", "P(wait>1 | class=1)", "E(abandoned | class=1)"}
	for _, match := range quotedQuantity.FindAllStringSubmatch(e.Check, -1) {
		texts = append(texts, regexp.MustCompile(`\.\.\d+`).ReplaceAllString(match[1], ""))
	}
	var questions []model.Quantity
	for _, text := range texts {
		q := must.Get(model.ParseQuantity(text))
		for _, q.Epoch = range []model.Epoch{model.AtTime, model.AtArrival, model.AtDeparture, model.AtClock} {
			if q.Validate() == nil && e.answers(q) {
				questions = append(questions, q)
			}
		}
	}
	return questions
}

// eachUse visits every system and quantity for which the entry's assumptions hold, if the visit has news to give.
func eachUse(needs assumptions, questions []model.Quantity, isNews func(*system) bool, visit func(*system, model.Quantity)) {
	for _, s := range systemsOfEveryKind() {
		for _, q := range questions {
			if !isNews(s) {
				break
			}
			if needs.hold(s, q) && s.Sys.Admits(q) == nil {
				visit(s, q)
			}
		}
	}
}

// A narrower list would withhold an answer, and a wider one would claim what no system bears out. Unless an
// assumption names the disciplines, the list is itself the statement of which are allowed, as it is for speeds by n
// and for patience, batches, pauses, shifts, and averages over a period.
func TestEveryFormulaListsJustTheFeaturesThatItsAssumptionsAllow(t *testing.T) {
	check := func(id string, c scope, questions ...model.Quantity) {
		var allowed feature.Set
		stated := feature.SpeedByN | operations
		if !c.namesDisciplines() {
			stated |= anyDiscipline
		}
		isNews := func(s *system) bool { return s.features&^allowed != 0 && s.features&^c.supports&stated == 0 }
		eachUse(c.needs, questions, isNews, func(s *system, q model.Quantity) {
			if s.features&^c.supports&schedules == 0 || q.Epoch == model.AtClock {
				allowed |= s.features
			}
		})
		if c.supports != allowed {
			t.Errorf("%s omits {%s}, and lists {%s} in vain", id, allowed&^c.supports, c.supports&^allowed)
		}
	}
	for _, e := range catalog {
		check(e.ID, e.scope, questionsFor(&e)...)
	}
	check("Sigma", sigmaScope, must.Get(model.ParseQuantity("E(n)")))
}

func TestNoFormulaAnswersForAFeatureThatItDoesNotList(t *testing.T) {
	for _, e := range catalog {
		var withdrawn feature.Set
		isNews := func(s *system) bool { return s.features&^withdrawn != 0 && s.features&^e.scope.supports == 0 }
		eachUse(e.scope.needs, questionsFor(&e), isNews, func(s *system, q model.Quantity) {
			present := s.features &^ withdrawn
			one := present & -present
			withdrawn |= one
			narrowed := e.scope
			narrowed.supports &^= one
			if _, err := narrowed.mismatch(s, q); !errors.Is(err, ErrNoFormula) || err.Error() != "none is known with "+one.String() {
				t.Errorf("%s without support for %s, asked %s in %s: got %v", e.ID, one, q, s.Sys, err)
			}
		})
		if withdrawn != e.scope.supports {
			t.Errorf("%s was not tried without %s", e.ID, e.scope.supports&^withdrawn)
		}
	}
}

// No valid system has a feature that nothing supports, so this one skips validation.
func TestAnUnknownDisciplineIsAnsweredByNothing(t *testing.T) {
	sys := LoadSystem(t, poissonArrivals+"service: "+unitExponential)
	sys.Discipline = model.RandomOrder + 100
	s := &Solver{newSystem(&eval.State{}, sys, catalog)}
	_, sigmaErr := s.Sigma()
	_, waitErr := s.Solve(must.Get(model.ParseQuantity("E(wait)")))
	for _, err := range []error{sigmaErr, waitErr} {
		if !errors.Is(err, ErrNoFormula) || err.Error() != "none is known with this discipline" {
			t.Errorf("got %v", err)
		}
	}
}
