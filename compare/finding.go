package compare

import (
	"fmt"
	"math"

	"github.com/sojourn/sojourn/internal/sums"
	"github.com/sojourn/sojourn/model"
)

// evidence is what one round of simulation holds for one check.
type evidence struct {
	lanes  []sums.Row
	stages []stage
}

// stage is one stretch of a run. Each of its segments had the given warm-up.
type stage struct{ customers, segment, warmUp int64 }

func (run evidence) customers() float64 {
	total := 0.0
	for _, s := range run.stages {
		total += float64(s.customers)
	}
	return total
}

// finding is what one round says about one number.
type finding struct {
	estimate
	formula formula
	// shown is the level of the interval to report.
	shown float64
	// unfit forbids both a pass and a fail. weak forbids only a pass.
	unfit, weak *doubt
	// side is +1 if the formula is significantly too high, -1 if too low, and otherwise 0.
	side int
	// beyondBias is whether that still holds after allowing for draws that the run may lack.
	beyondBias bool
}

// examine holds a formula against an estimate. The interval at level shown decides whether the run
// is precise enough, and the one at level alpha whether the two disagree.
func (q question) examine(e estimate, f formula, run evidence, shown, alpha float64) finding {
	found := finding{estimate: e, formula: f, shown: shown}
	if found.unfit = q.doubtOfRun(run); found.unfit == nil {
		found.unfit = q.doubtOfSamples(e, run)
	}
	if found.unfit == nil {
		found.unfit = q.doubtOfTails(e, run)
		e = q.allowingForUnseen(e, run)
		found.estimate = e
	}
	if found.unfit != nil {
		return found
	}
	if e.seldomVaries() {
		found.weak = q.doubtOfRarity(e, f, run)
	} else {
		found.weak = q.doubtOfPrecision(e, run, shown)
	}
	if f.missing != nil || math.IsInf(f.value, 1) {
		return found
	}
	low, high := e.bounds(alpha)
	outside := max(low-f.value, f.value-high) - f.margin - rounding*math.Abs(e.value)
	if e.seldomVaries() && q.shortfall(e, f, run) > 1 || !e.seldomVaries() && outside <= 0 {
		return found
	}
	found.side = int(math.Copysign(1, f.value-e.value))
	found.beyondBias = q.admitsNoException(f) || outside > q.bias(e, f, run)+q.blur(e, f)
	return found
}

// bias bounds how far draws that the run lacks may have moved an estimate.
func (q question) bias(e estimate, f formula, run evidence) float64 {
	size := max(math.Abs(e.value), math.Abs(f.value))
	if q.absolute() || q.isProbability() || q.Statistic == model.Transform {
		size = 1
	}
	return 2 * size * q.congestion() * q.unseen(run.customers())
}

// blur is what binning adds to a disagreement. The catalog's densities are averaged over the same bin.
func (q question) blur(e estimate, f formula) float64 {
	if f.pointwise {
		return e.blur
	}
	return 0
}

// errors is the formula's distance from the estimate, in standard errors.
func (found finding) errors() float64 {
	if found.formula.value == found.value {
		return 0
	}
	return math.Abs(found.formula.value-found.value) / found.stderr
}

// discrepancy says by how much the formula is off.
func (found finding) discrepancy() string {
	direction := map[int]string{1: "high", -1: "low"}[found.side]
	distance := math.Abs(found.formula.value - found.value)
	amount := percent(distance / math.Abs(found.value))
	if math.Abs(found.value) < 4*found.stderr || found.value == 0 {
		amount = fmt.Sprintf("%.3g", distance)
	}
	if found.stderr == 0 {
		return fmt.Sprintf("the formula is %s too %s, and the simulation shows no variation", amount, direction)
	}
	return fmt.Sprintf("the formula is %s too %s, which is %.1f standard errors", amount, direction, found.errors())
}
