package auditing

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
)

// AddSteadyState sets each quantity's formula beside its range, with the length that would bring the two close.
// It changes no verdict.
func (r *Report) AddSteadyState(ctx context.Context) error {
	a := r.audit
	solver, err := analytic.NewSolver(a.sys)
	if err != nil {
		return err
	}
	var solved []*Check
	var quantities []model.Quantity
	for i := range r.Checks {
		c := &r.Checks[i]
		// A log that lacks some of its customers measures another quantity.
		if c.Figures == nil || a.missesAbandoned() || a.omitted != nil && c.quantity.Subject() == model.Look && c.quantity.Epoch == model.AtArrival {
			continue
		}
		if answer, err := solver.SolveContext(ctx, c.quantity); err == nil { // No formula is no fault here.
			c.SteadyState = &answer.Value
			solved, quantities = append(solved, c), append(quantities, c.quantity)
		}
	}
	if len(solved) == 0 {
		return ctx.Err()
	}
	// The spread falls as the root of the length only in runs far longer than the queue's memory.
	const longRuns, longest = 32, 150_000
	settled := 8 * a.settling()
	if a.sys.Capacity > 0 || classes.AllAbandon(a.sys) {
		settled = min(settled, longest/10)
	}
	length := max(len(a.log), int(min(settled, longest)))
	var runs [][]float64
	if length > len(a.log) {
		exact := *a
		exact.rounding = logs.Rounding{}
		runs, err = runner{&exact, []beginning{{}}, []logs.Ending{logs.Drained}}.observe(ctx, lengthStreams, 0, longRuns, length, func() observer {
			meter := logs.NewMeter(a.sys)
			return func(log logs.Log) []float64 { return meter.Measure(log, quantities) }
		})
		if err != nil {
			return err
		}
	}
	for i, c := range solved {
		deviation := c.deviation
		if runs != nil {
			deviation = stat.StdDev(column(runs, i), nil)
		}
		ratio := distuv.UnitNormal.Quantile((1+usualCoverage)/2) * deviation / (compare.DefaultTolerance * math.Abs(*c.SteadyState))
		if needed := float64(length) * ratio * ratio; needed >= 1 && needed < 1e17 {
			c.Needed = int64(numeral.Round(needed, 1))
		}
		a.explainGap(c, settled > float64(max(length, longest)) || math.IsInf(classes.AnySize(a.sys).Moment(4), 1))
	}
	return nil
}

// explainGap says why a correct log misses the steady state, if this one does.
func (a *audit) explainGap(c *Check, atLeast bool) {
	steady := *c.SteadyState
	switch {
	case c.Verdict != compare.Pass:
	case math.IsInf(steady, 1):
		c.Reason = "the steady-state value is infinite, so a log's grows with its length; this one's is what a correct log gives"
	case math.Abs(c.Observed-steady) <= compare.DefaultTolerance*math.Abs(steady):
	case c.Needed > int64(len(a.log)):
		about := "about"
		if atLeast {
			about = "at least"
		}
		c.Reason = fmt.Sprintf("the run is just short: it takes %s %s to come within %.0f%% of the steady state", about, numeral.Counted(c.Needed, "customer"), 100*compare.DefaultTolerance)
	case a.step > 1e-3*a.sys.MeanService():
		c.Reason = "a correct log gives this once it is rounded, though the steady state differs"
	}
}
