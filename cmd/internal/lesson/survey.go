package lesson

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/cmd/internal/chart"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/threshold"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// survey gathers the questions put to one system, so that a single run answers them all.
type survey struct {
	system    model.System
	seed      uint64
	customers int64
	questions []string
	answers   []*Value
}

// ask returns a value that run will fill in.
func (s *survey) ask(quantity string) *Value {
	if i := slices.Index(s.questions, quantity); i >= 0 {
		return s.answers[i]
	}
	answer := &Value{}
	s.questions, s.answers = append(s.questions, quantity), append(s.answers, answer)
	return answer
}

// present asks for the law of the number present. The epoch is empty, or such as "@arrival".
func (s *survey) present(title, axis string, bins Bins, epoch string) Histogram {
	h := Histogram{Title: title, Axis: axis, Bins: bins, Mean: s.ask("E(n) " + epoch)}
	for i := range bins.Count {
		h.cumulative = append(h.cumulative, s.ask(fmt.Sprintf("P(n<=%g) %s", bins.edge(i+1), epoch)))
	}
	return h
}

// along asks for a quantity with each of 1 to last in place of its %d.
func (s *survey) along(quantity string, last int, baseline float64) []TrendPoint {
	points := make([]TrendPoint, last)
	for i := range points {
		points[i] = TrendPoint{X: float64(i + 1), Baseline: baseline, Value: s.ask(fmt.Sprintf(quantity, i+1))}
	}
	return points
}

// experiment is plain, since a lesson is about what an observer's own averages show.
func (s *survey) experiment() (compare.Experiment, error) {
	experiment := compare.Experiment{Name: "lesson", System: s.system, Seed: s.seed, Customers: s.customers, Plain: true}
	for _, text := range s.questions {
		quantity, err := model.ParseQuantity(text)
		if err != nil {
			return compare.Experiment{}, err
		}
		experiment.Checks = append(experiment.Checks, compare.Check{Quantity: quantity})
	}
	return experiment, nil
}

func (s *survey) run(ctx context.Context) error {
	experiment, err := s.experiment()
	if err != nil {
		return err
	}
	result, err := compare.Run(ctx, experiment)
	if err != nil {
		return err
	}
	for i, row := range result.Rows {
		// Only a condition can go unseen, and no histogram has one.
		if row.Analytic == nil || row.Simulated == nil && len(row.Check.Quantity.Given) == 0 {
			return fmt.Errorf("%s has no value: %s", row.Check.Quantity, row.Reason)
		}
		// An interval from a handful of samples is often far off, and would teach the wrong thing.
		if len(row.Check.Quantity.Given) > 0 && row.Sampled < threshold.Replications {
			row.Simulated = nil
		}
		*s.answers[i] = Value{Formula: *row.Analytic, Simulated: row.Simulated}
	}
	return nil
}

func (s *survey) method(customers string) string {
	return fmt.Sprintf("%d,000 simulated %s, seed %d. Intervals are at 95%% confidence.", s.customers/1000, customers, s.seed)
}

// binsFor spans both a law and the longer intervals that inspectors find in it.
func binsFor(law dist.Distribution) Bins {
	reach := 3 * law.Moment(2) / law.Mean()
	if law.HasAtoms() {
		reach *= 2.0 / 3 // There is no tail to make room for.
	}
	bins := Bins{Width: chart.RoundUp(reach / 32), HasAtoms: law.HasAtoms()}
	bins.Count = int(math.Ceil(reach/bins.Width - 1e-9))
	if bins.HasAtoms {
		bins.Start = -bins.Width / 2 // Round values then stand in the middle of their bars.
	}
	return bins
}

// relate picks the words for how a stands to b.
func relate(a, b float64, less, same, more string) string {
	switch {
	case math.Abs(a-b) <= 1e-6*math.Abs(b):
		return same
	case a < b:
		return less
	}
	return more
}
