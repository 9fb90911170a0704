package config

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
)

// intervals reads `every`, and returns the edges of the intervals that it cuts the period into.
func (r *reader) intervals(root *node, sys model.System) []float64 {
	e, found := root.find("every")
	if !found || isNone(e.value) {
		return nil
	}
	length, period := r.positive(e), sys.Period()
	count := math.Ceil(numeral.Round(period/length, 12))
	switch {
	case !(length > 0):
	case period == 0:
		r.fail(e.at, "`every` divides the `period` of a schedule, and this system has none; remove it, or give every schedule the same `period`")
	case count < 2 || count > maxIntervals:
		r.fail(e.at, "`every` is %g and the period is %g; use a length that cuts it into 2 to %d intervals", length, period, maxIntervals)
	default:
		var edges []float64
		for i := range int(count) {
			edges = append(edges, numeral.Round(float64(i)*length, 12))
		}
		return append(edges, period)
	}
	return nil
}

// ByInterval asks q of each interval that `every` makes: of the customers who arrive in it, or else of
// the system as it ends. It returns nothing for a quantity that has a time already, or can take none.
func (e Experiment) ByInterval(q model.Quantity) (parts []model.Quantity) {
	if q.Epoch == model.AtClock || q.Involves(model.Arrived) {
		return nil
	}
	for i := 1; i < len(e.intervals); i++ {
		part, from, to := q, e.intervals[i-1], e.intervals[i]
		switch {
		case q.Subject() == model.Customer && anyArrive(e.System, from, to):
			part.Where = append(slices.Clip(q.Where),
				model.Term{Variable: model.Arrived, Comparison: model.AtLeast, Value: from},
				model.Term{Variable: model.Arrived, Comparison: model.Less, Value: to})
		case q.Epoch == model.AtTime:
			part.Epoch, part.Time = model.AtClock, to
		default:
			continue
		}
		if part.Validate() == nil && (part.Statistic != model.Utilization || e.System.Admits(part) == nil) {
			parts = append(parts, part)
		}
	}
	return parts
}

// anyArrive reports whether the arrival rate is above 0 at some time from one time up to another.
func anyArrive(sys model.System, from, to float64) bool {
	rates := sys.RatesByTime
	if rates == nil || rates.At(from) > 0 {
		return true
	}
	return slices.ContainsFunc(rates.Steps, func(step model.Step[float64]) bool {
		next := step.From
		if rates.Period > 0 {
			next += math.Ceil((from-next)/rates.Period) * rates.Period
		}
		return step.Value > 0 && from <= next && next < to
	})
}

// withIntervals follows each bare quantity by its rows for the intervals. A claim is one number, and stays one row.
func (r *reader) withIntervals(e Experiment, root *node, requests []request) []request {
	if e.intervals == nil {
		return requests
	}
	var all []request
	before := r.rows
	for _, each := range requests {
		if each.claims == nil {
			var quantities []model.Quantity
			for _, q := range each.quantities {
				parts := e.ByInterval(q)
				if r.rows += len(parts); r.rows > r.limits.Rows {
					r.fail(root.placeOf("every"), pastLimit, r.limits.Rows, "checks", "lengthen `every`")
					return nil
				}
				quantities = append(append(quantities, q), parts...)
			}
			each.quantities = quantities
		}
		all = append(all, each)
	}
	if r.rows == before {
		r.notes = append(r.notes, "`every` has no effect, since each check is a claim, names a time, or can take none")
	}
	return all
}
