package diagnose

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/compare/internal/estimate"
	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/sums"
	"github.com/sojourn/sojourn/internal/threshold"
	"github.com/sojourn/sojourn/internal/warmup"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// missedMass bounds what an estimate may lack for want of a few samples that would outweigh all the rest.
func (q Estimand) missedMass(e estimate.Estimate, round Round) float64 {
	switch {
	case e.Varied == 0:
		return 0
	case q.Statistic == model.Transform:
		return max(q.missedTransformMass(e), q.missedPhaseMass(e, round))
	default:
		return max(q.missedIdleMass(round), q.missedEventMass(e, round), q.missedPhaseMass(e, round))
	}
}

// missedEventMass is for a probability or a quantile. The samples that a long draw touches all fall on one
// side of the bound, and may be many times all those seen there.
func (q Estimand) missedEventMass(e estimate.Estimate, round Round) (mass float64) {
	if !q.Steady() || !q.isProbability() && q.Statistic != model.Quantile {
		return 0
	}
	q.visitMissedShares(round.Customers(), q.sampledShare(e, round), func(t tailTerm, share float64) {
		touched := share / max(1, t.magnified) * q.reach(t)
		switch {
		case q.Statistic == model.Quantile: // The tail is taken to fall exponentially.
			beyond := 1 - q.Terms[0].Value
			mass = max(mass, touched/beyond/max(1, -math.Log(beyond))*e.Value)
		case q.favouredBy(t):
			mass = max(mass, touched*(1-e.Value))
		default:
			mass = max(mass, touched*e.Value)
		}
	})
	return mass
}

// reach is the share of the samples that a law's draws would make extreme, if all were long.
func (q Estimand) reach(t tailTerm) float64 {
	sys := q.felt()
	if law, isInput := t.law.(dist.Distribution); !isInput || dist.IsExponential(law) {
		return 0 // A long exponential draw is no more than a few usual ones.
	}
	ofGap := slices.ContainsFunc(classes.GapVariables, q.Uses)
	switch {
	case t.drawn == gapTime && (ofGap || q.Statistic != model.Quantile):
		return 1
	case ofGap || t.drawn == gapTime || t.drawn == patienceTime:
		return 0
	case t.drawn == serviceTime && slices.ContainsFunc(ofOneService, q.Uses):
		return 1
	case !slices.ContainsFunc(ofOthers, q.Uses) && !q.Uses(model.Lost) && !q.Uses(model.Abandoned):
		return 0
	case t.drawn == setupTime:
		return 1 - 1/(1+sys.MeanArrivalRate()*sys.Setup.Mean())
	case t.drawn != serviceTime:
		return q.congestion()
	case queues(sys) && !yielding.In(sys) && warmup.Offered(sys) > float64(sys.Servers-1): // The others cannot keep up.
		return min(1, sys.MeanLoad()) * q.congestion()
	}
	return 0
}

// ofOneService are the variables that one long service makes extreme, whoever else is served.
var ofOneService = []model.Variable{model.Age, model.Residual, model.Length, model.MaxAge, model.MaxResidual, model.ResidualTotal, model.Work}

// favouredBy reports whether a long draw would bring the event about. A long gap empties the system.
func (q Estimand) favouredBy(t tailTerm) bool {
	if q.Statistic == model.Law {
		return false
	}
	return slices.ContainsFunc(q.Terms, func(term model.Term) bool {
		large := q.Statistic == model.Mean || term.Comparison >= model.AtLeast ||
			term.Comparison == model.Equal && term.Value > 0 && (term.Variable == model.Lost || term.Variable == model.Abandoned ||
				term.Variable == model.N && int(term.Value) == q.System.Capacity)
		if t.drawn == gapTime && !slices.Contains(classes.GapVariables, term.Variable) {
			return !large && !asksForSomeone(q.Terms)
		}
		return large
	})
}

// missedIdleMass is for light traffic, where one observation of the empty system stands for a whole gap and
// far outweighs one of a service. Only the variables of the gap differ from one such observation to the next.
func (q Estimand) missedIdleMass(round Round) float64 {
	light := warmup.Offered(q.System) < threshold.LightLoad || q.System.RatesByN != nil
	ofGap := q.Involves(classes.GapVariables...)
	if !light || !ofGap || q.Epoch != model.AtTime || q.Subject() != model.Look || q.Given[model.GivenN] > 0 || asksForSomeone(q.Where) {
		return 0
	}
	gaps := round.Customers()
	if len(q.Where) > 0 { // Only the time that meets the conditions counts.
		whenEmpty := q.System.MeanArrivalRate()
		if q.System.RatesByN != nil {
			whenEmpty = q.System.RatesByN[0]
		}
		idleWeight := max(1, warmup.Busy(q.System)) / (warmup.ServiceTime(q.System) * whenEmpty)
		gaps = min(gaps, estimate.Pool(round.Replications).Weight/max(1, idleWeight))
	}
	switch mass := threshold.UnseenDraws / gaps; q.Statistic {
	case model.Probability:
		return mass
	case model.Density:
		low, high := sums.DensityBin(q.System, q.Quantity, 1)
		return mass / (high - low)
	default:
		return 0
	}
}

// asksForSomeone reports whether an empty system fails any of the comparisons.
func asksForSomeone(terms []model.Term) bool {
	return slices.ContainsFunc(terms, func(t model.Term) bool {
		positive := t.Comparison == model.Greater || t.Value > 0 && (t.Comparison == model.AtLeast || t.Comparison == model.Equal)
		return positive && slices.Contains([]model.Variable{model.N, model.Queue, model.Serving, model.Work}, t.Variable)
	})
}

// missedTransformMass is for a small transform, which rests on the samples with the variables at their least.
func (q Estimand) missedTransformMass(e estimate.Estimate) float64 {
	largest := 1.0
	for _, term := range q.Terms {
		sizes := ownSizes(q.System, q.Quantity)
		least, _ := rangeOf(q.System, q.Quantity, term.Variable)
		switch v := term.Variable; {
		case v.IsCount():
			least = 0
		case v == model.Slowdown && q.System.SpeedByN == nil:
			least = max(least, 1)
		case (v == model.Length || v == model.Size || v == model.Sojourn && q.System.SpeedByN == nil):
			least = max(least, sizes.Quantile(0))
		case v == model.GapLength && q.System.Arrivals != nil:
			least = max(least, q.System.Arrivals.Quantile(0))
		}
		largest *= math.Exp(-term.Value * least)
	}
	return threshold.UnseenDraws * largest / e.Samples
}
