package sim

import (
	"math"
	"sort"

	"github.com/sojourn/sojourn/internal/random"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// rateSchedule turns a Poisson process of rate 1 into one whose rate follows the clock.
type rateSchedule struct {
	*model.Schedule[float64]
	// massBefore is the integral of the rate up to each step, and massOfPeriod over a period.
	massBefore   []float64
	massOfPeriod float64
}

func newRateSchedule(schedule *model.Schedule[float64]) *rateSchedule {
	s := &rateSchedule{Schedule: schedule}
	for i, step := range schedule.Steps {
		s.massBefore = append(s.massBefore, s.massOfPeriod)
		end := max(schedule.Period, step.From)
		if i+1 < len(schedule.Steps) {
			end = schedule.Steps[i+1].From
		}
		s.massOfPeriod += step.Value * (end - step.From)
	}
	return s
}

// timeOf returns when the integral of the rate passes mass, or +Inf if it never does.
func (s *rateSchedule) timeOf(mass float64) float64 {
	start := 0.0
	if s.Period > 0 && s.massOfPeriod > 0 {
		within := math.Mod(mass, s.massOfPeriod)
		start, mass = math.Round((mass-within)/s.massOfPeriod)*s.Period, within
	}
	i := sort.Search(len(s.Steps), func(i int) bool { return s.massBefore[i] > mass }) - 1
	if s.Steps[i].Value == 0 {
		return math.Inf(1)
	}
	return start + s.Steps[i].From + (mass-s.massBefore[i])/s.Steps[i].Value
}

// serviceSchedule draws each service from the law in force when its customer arrived.
type serviceSchedule struct {
	*model.Schedule[dist.Distribution]
	source *random.Stream
	drawn  [1]float64
}

func newServiceSchedule(schedule *model.Schedule[dist.Distribution], source *random.Stream) *serviceSchedule {
	return &serviceSchedule{Schedule: schedule, source: source}
}

func (s *serviceSchedule) draw(arrived float64) float64 {
	if s.Period > 0 {
		arrived = math.Mod(arrived, s.Period)
	}
	i := sort.Search(len(s.Steps), func(i int) bool { return s.Steps[i].From > arrived }) - 1
	s.Steps[max(i, 0)].Value.Fill(s.source, s.drawn[:])
	return s.drawn[0]
}
