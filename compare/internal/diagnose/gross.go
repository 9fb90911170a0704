package diagnose

import (
	"fmt"
	"math"

	"github.com/sojourn/sojourn/compare/internal/estimate"
	"github.com/sojourn/sojourn/internal/threshold"
	"github.com/sojourn/sojourn/internal/warmup"
	"github.com/sojourn/sojourn/model"
)

// Some formulas are so far off that no standard error is needed to see it. They fail even where the
// variance is infinite.

// bounded reports whether the statistic lies between -1 and 1.
func (q Estimand) bounded() bool {
	return q.isProbability() || q.Statistic == model.Transform || q.Statistic == model.Correlation
}

// possible returns the range of the statistic.
func (q Estimand) possible() (least, most float64) {
	switch {
	case q.isProbability():
		return 0, 1
	case q.bounded():
		return -1, 1
	}
	return 0, math.Inf(1)
}

// grossError returns why the samples rule a formula out, or "". The run is sound if nothing but long
// draws keeps it from being judged.
func (q Estimand) grossError(e estimate.Estimate, f Formula, round Round, sound bool) string {
	if !e.Defined() {
		return ""
	}
	low, high := f.Value-f.Margin, f.Value+f.Margin
	unbiased := sound || round.Stages[0].WarmUp == 0
	slack := estimate.Rounding * q.exception(e)
	switch least, most := q.possible(); {
	case high < least-slack:
		return fmt.Sprintf("the formula is below %g, which this quantity never is", least)
	case low > most+slack:
		return fmt.Sprintf("the formula is above %g, which this quantity never is", most)
	case e.Varied < threshold.Replications || q.Statistic == model.Quantile || q.Statistic == model.Density:
		return ""
	case high <= 0 && e.Lowest > 0 && (unbiased && q.isProbability() || degree(q.Quantity) > 0 && !q.bounded()):
		return "the formula is 0, and every replication gave more"
	case low >= 1 && e.Highest < 1 && unbiased && q.isProbability():
		return "the formula is 1, and every replication gave less"
	case !sound || q.warmUpTailBias(round)*math.Sqrt(max(1, warmup.Busy(q.System))) > threshold.GrossTailBias:
		return ""
	}
	if least, most := q.plausible(e, round); high < least || low > most {
		return fmt.Sprintf("the formula is far outside the replications, which all gave %.3g to %.3g", q.Scale.Apply(e.Lowest), q.Scale.Apply(e.Highest))
	}
	return ""
}

// plausible is the range of the replications, widened for the draws that the run may lack.
func (q Estimand) plausible(e estimate.Estimate, round Round) (least, most float64) {
	lacking := min(1, 4*q.congestion()*q.missedShareIn(e, round))
	if q.bounded() {
		lacking += 4 * q.missedMass(e, round)
		return e.Lowest - lacking, e.Highest + lacking
	}
	// Long services only raise a moment. By Markov's inequality, each replication then gives twice
	// the truth with a chance of a half at most.
	kept := 1.0
	for _, t := range tailTerms(q.System, q.Quantity) {
		if t.drawn == gapTime {
			kept = min(kept, max(0, 1-4*q.congestion()*t.missedShare(t.share*round.Customers())))
		}
	}
	phases := 4 * q.missedPhaseMass(e, round)
	return e.Lowest*max(1-lacking, kept/2) - phases, (e.Highest + phases) * threshold.GrossError / (1 - lacking)
}
