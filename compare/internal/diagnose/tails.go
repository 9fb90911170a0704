package diagnose

import (
	"math"

	"github.com/sojourn/sojourn/compare/internal/estimate"
	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/limits"
	"github.com/sojourn/sojourn/internal/threshold"
	"github.com/sojourn/sojourn/internal/warmup"
	"github.com/sojourn/sojourn/model"
)

// relativeError is the standard error as a share of what long draws can move in proportion.
func (q Estimand) relativeError(e estimate.Estimate) float64 {
	if q.isProbability() {
		return e.StdErr / min(e.Value, 1-e.Value)
	}
	// A long service can only fill the room. Poisson arrivals have no gap that could empty it.
	if q.Statistic == model.Mean && q.System.Capacity > 0 && classes.Poisson(q.System) && q.Class == "" && (q.Uses(model.N) || q.Uses(model.Queue)) {
		full := float64(q.System.Capacity)
		if q.Uses(model.Queue) {
			full -= float64(q.System.Servers)
		}
		return e.StdErr / min(e.Value, math.Abs(math.Pow(full, degree(q.Quantity))-e.Value))
	}
	return e.StdErr / math.Abs(e.Value)
}

// checkTails returns why long draws, seen or unseen, make an estimate's interval too narrow, or nil.
func (q Estimand) checkTails(e estimate.Estimate, round Round) *Diagnostic {
	// What is small beside the tolerance only widens the interval, however precise the estimate.
	customers, relative := round.Customers(), q.Tolerance*threshold.HalfWidth/2/threshold.UnseenErrors
	if e.StdErr > 0 {
		relative = max(relative, q.relativeError(e))
	}
	sampled := q.sampledShare(e, round)
	if q.shortfall(customers, sampled) > threshold.UnseenErrors*relative {
		needed := 2 * customers
		for needed <= limits.Customers && q.shortfall(needed, sampled) > threshold.UnseenErrors*relative*math.Sqrt(customers/needed) {
			needed *= 2
		}
		return tooShort("draws too rare to have been seen could carry much of the sum", needed)
	}
	mass := q.missedMass(e, round)
	if excess := mass / math.Abs(e.Value) / (threshold.UnseenErrors * relative); excess > 1 {
		reason := "draws too rare to have been seen could carry much of the sum"
		switch {
		case q.missedPhaseMass(e, round) == mass:
			reason = "a phase of the arrivals, too seldom visited in this run, could carry much of the sum"
		case q.Statistic == model.Transform:
			reason = "small values too rare to have been seen could carry much of the transform"
		case q.missedIdleMass(round) > q.missedEventMass(e, round):
			reason = "observations of the empty system, too rare to have been seen, could carry much of the sum"
		}
		return tooShort(reason, customers*excess*min(excess, 100))
	}
	if q.warmUpTailBias(round) > relative*threshold.TailBias {
		return tooShort("the warm-up was short for so long a service tail", 4*customers)
	}
	// What controls leave may well lie in one replication, and that only widens the interval.
	if e.Varied >= threshold.Replications && e.Dominance > threshold.Dominance && !q.Controlled {
		return tooShort("a handful of cycles carry the sum", max(2*customers, q.lengthForPrecision(e, customers, threshold.ShownLevel)))
	}
	return nil
}

// widenForTails widens an interval for the draws that the run could lack. Under a long tail, the
// runs that lack them come out both too low and too sure, so plain intervals cover too seldom.
func (q Estimand) widenForTails(e estimate.Estimate, round Round) estimate.Estimate {
	if !(e.StdErr > 0) {
		return e
	}
	lacking := q.shortfall(round.Customers(), q.sampledShare(e, round))/2 + q.warmUpTailBias(round)
	return e.Widened(math.Hypot(1, lacking/q.relativeError(e)+q.missedMass(e, round)/2/e.StdErr))
}

// shortfall is missedShare as a share of the estimate, which is all that is left in a run that lacks it.
func (q Estimand) shortfall(customers, sampled float64) float64 {
	share := min(q.missedShare(customers, sampled), threshold.UnseenShare)
	return share / (1 - share)
}

// sampledShare is the share of the draws that a condition lets into the estimate.
func (q Estimand) sampledShare(e estimate.Estimate, round Round) float64 {
	_, givenI := q.Given[model.GivenI]
	// The queue behind a long service passes through every length, so observations given n see them all.
	seesAll := q.Subject() != model.Customer && len(q.Where) == 0 && (len(q.Given) == 0 || queues(q.System) && !givenI && !yielding.In(q.System))
	if !q.Conditional() || e.Samples == 0 || seesAll {
		return 1
	}
	return min(1, e.Samples/round.Customers())
}

// missedShareIn is missedShare for the round that gave the estimate.
func (q Estimand) missedShareIn(e estimate.Estimate, round Round) float64 {
	return q.missedShare(round.Customers(), q.sampledShare(e, round))
}

// missedShare is the largest share of the sums that a run of the given length may lack, where only the
// sampled share of its draws count.
func (q Estimand) missedShare(customers, sampled float64) (largest float64) {
	q.visitMissedShares(customers, sampled, func(_ tailTerm, share float64) { largest = max(largest, share) })
	return largest
}

func (q Estimand) visitMissedShares(customers, sampled float64, visit func(t tailTerm, share float64)) {
	for _, t := range q.tailTerms() {
		draws := customers * t.share
		if (t.drawn == serviceTime || t.drawn == inverseSize) && q.Steady() {
			draws *= warmup.Busy(q.System) / warmup.Offered(q.System) // Lost arrivals draw no service.
		}
		visit(t, t.missedShare(min(draws, sampled*customers)))
	}
	// Until a long service fills the room or outlasts the patience, it builds a queue as if there were no limit.
	if open, filling := withoutBounds(q.System, customers); q.Steady() && !math.IsInf(filling, 1) && open.MeanLoad() < 1 {
		for _, t := range tailTerms(open, q.Quantity) {
			if t.drawn != gapTime && t.drawn != batchSize && t.drawn != inverseSize {
				visit(t, t.missedShareUpTo(filling, min(t.share, sampled)*customers))
			}
		}
	}
}

// warmUpTailBias is the share of the estimate by which starting empty may have lowered it.
func (q Estimand) warmUpTailBias(round Round) float64 {
	if !q.Steady() {
		return 0
	}
	bias := q.unservedWork(round)
	for i, t := range q.tailTerms() {
		gap := 1 / q.System.MeanArrivalRate()
		switch {
		case i == 0 || t.drawn == serviceTime && q.System.Classes == nil: // This is the service that a long job receives in a gap.
			gap *= q.System.MeanService() / warmup.ServiceTime(q.System) / warmup.Stretch(q.System)
		case t.drawn != vacationTime && t.drawn != setupTime && (t.drawn != patienceTime || !warmup.Starves(q.System)):
			continue
		}
		outlasting := 0.0
		for _, s := range round.Stages {
			if s.WarmUp > 0 {
				outlasting += float64(s.Customers) * t.shareOutlasting(float64(s.WarmUp)*gap, float64(max(1, s.Segment))*gap)
			}
		}
		bias = max(bias, outlasting)
	}
	// A shortfall in the number present tells on its law, and on the queue, many times over.
	if degree(q.Quantity) == 0 && q.Subject() == model.Look {
		bias *= max(1, math.Sqrt(warmup.Busy(q.System)))
	}
	return bias * q.congestion() / round.Customers()
}

// congestion is the factor by which the queue magnifies a change in the load.
func (q Estimand) congestion() float64 {
	if !q.Steady() || q.System.Servers == model.Unlimited || q.System.Capacity > 0 {
		return 1
	}
	magnified := 1 / max(0, 1-q.felt().MeanLoad())
	if feature.Patience.In(q.System) {
		return min(magnified, math.Sqrt(max(1, q.relaxation()/2)))
	}
	return magnified
}
