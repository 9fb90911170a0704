package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/threshold"
	"github.com/sojourn/sojourn/model"
)

// draw is what a law gives, as a reason names it.
type draw string

const (
	serviceTime  draw = "service"
	gapTime      draw = "gap"
	inverseSize  draw = "1/size"
	batchSize    draw = "batch"
	vacationTime draw = "vacation"
	setupTime    draw = "setup"
	patienceTime draw = "patience"
)

// tailTerm says that one long draw x from a law adds about x^order to an estimate's sums. The
// estimate has a finite variance only if the law has a finite moment of twice that order.
type tailTerm struct {
	drawn draw
	law   tailLaw
	order float64
	// share is that of the arrivals that draw from the law.
	share float64
	// magnified, if above 1, is how many times its share of the sum a long draw moves the estimate.
	magnified float64
}

// degree is the highest power in which a statistic sums its variables: 0 if it is bounded.
func degree(q model.Quantity) float64 {
	switch q.Statistic {
	case model.Mean:
		return q.Terms[0].Value
	case model.Variance, model.Correlation:
		return 2
	default:
		return 0
	}
}

func tailTerms(sys model.System, q model.Quantity) []tailTerm {
	var service, gap float64
	for _, term := range q.Terms {
		service = max(service, serviceOrder(sys, q, term.Variable))
		gap = max(gap, gapOrder(q, term.Variable))
	}
	var all []tailTerm
	if sys.Classes == nil {
		for _, law := range sys.ServiceLaws() {
			all = append(all, tailTerm{drawn: serviceTime, law: law, order: service, share: 1})
		}
	} else {
		all = append(all, tailTerm{drawn: serviceTime, law: classes.Service(sys), order: service, share: 1})
	}
	ownShare := 1.0
	if class := sys.ClassOf(q); class >= 0 {
		ownShare, all[0].order = classes.Shares(sys)[class], otherClassesOrder(sys, q, service)
		all = append(all, tailTerm{drawn: serviceTime, law: sys.Classes[class].Service, order: service, share: ownShare})
	}
	for _, law := range classes.GapLaws(sys) {
		all = append(all, tailTerm{drawn: gapTime, law: law, order: gap, share: 1 / law.Mean() / sys.ArrivalRate()})
	}
	all = append(all, operationTerms(sys, q)...)
	if order := smallSizeOrder(sys, q); order > 0 {
		all = append(all, tailTerm{drawn: inverseSize, law: reciprocal{ownSizes(sys, q)}, order: order, share: ownShare})
	}
	return all
}

// ofOthers are the variables that other customers can raise.
var ofOthers = []model.Variable{
	model.Wait, model.Sojourn, model.Slowdown, model.Waited, model.ToWait, model.N, model.Queue, model.Work, model.NStart, model.Busy, model.Waiters,
}

// otherClassesOrder is the order of a long service that need not be of the class that q selects.
func otherClassesOrder(sys model.System, q model.Quantity, own float64) float64 {
	if slices.ContainsFunc(ofOthers, q.Uses) && queues(sys) && sys.Discipline != model.PS {
		return own
	}
	if q.Subject() == model.Customer && !seesEveryone(sys, q) && !q.Involves(ofOthers...) {
		return 0
	}
	return min(own, 1)
}

// queues reports whether a customer can ever wait.
func queues(sys model.System) bool {
	return sys.Servers != model.Unlimited && (sys.Capacity != sys.Servers || (feature.Vacation | feature.Setup | feature.Shifts).In(sys))
}

// serviceOrder multiplies how large a long service makes the variable by how many samples it touches.
func serviceOrder(sys model.System, q model.Quantity, v model.Variable) float64 {
	_, givenN := q.Given[model.GivenN]
	_, givenI := q.Given[model.GivenI]
	_, placed := q.Given[model.GivenBehind]
	// This is whether a long service builds a long queue.
	grows := queues(sys) && sys.Capacity == 0 && sys.Load() > 0 && !yielding.In(sys) && !classes.AllAbandon(sys)
	// A condition that the growing queue soon leaves behind keeps only the first moments of a long service.
	earlyOnly := grows && sys.Servers == 1 && (givenN || givenI || placed) && sys.Discipline == model.FCFS

	size, samples := degree(q), 1.0
	if !raisedByLongService(sys, q, v, grows, earlyOnly) {
		size = 0
	}
	switch subject := q.Subject(); {
	case q.Epoch == model.AtClock, subject == model.BusyPeriod, subject == model.RandomWalk, earlyOnly:
		samples = 0
	case subject == model.Customer && (yielding.In(sys) || classes.AllAbandon(sys)) && queues(sys):
		// It is itself one long sample, and may change each later customer's a little.
		if sys.Discipline == model.PS && q.Involves(model.Wait, model.Sojourn, model.Slowdown) || seesEveryone(sys, q) {
			return max(size, 1)
		}
		samples = 0
	case subject == model.Customer && (!grows || v == model.Size && !seesEveryone(sys, q) && !q.Involves(model.Wait, model.Sojourn, model.Slowdown)):
		samples = 0
	case subject == model.InLine && grows:
		samples = 2 // Each observation of a long queue has as many samples as the queue is long.
	}
	return size + samples
}

// raisedByLongService reports whether the variable can be about as large as a service is long.
func raisedByLongService(sys model.System, q model.Quantity, v model.Variable, grows, earlyOnly bool) bool {
	_, givenN := q.Given[model.GivenN]
	// Only in last-come order does a short job that is let past a long one wait for the next.
	shielded := yielding.In(sys) && sys.Discipline != model.PreemptiveLCFS
	boundedByPatience := classes.AllAbandon(sys) && !feature.Preemptive.In(sys) && (q.Epoch != model.AtClock || q.Subject() != model.Customer)
	if capped(sys, q, v) || boundedByPatience && slices.Contains([]model.Variable{model.Wait, model.Waited, model.ToWait, model.Slowdown}, v) {
		return false
	}
	switch v {
	case model.GapAge, model.GapResidual, model.GapLength, model.Idle, model.Lost, model.Count, model.Serving, model.Abandoned, model.Arrived:
		return false
	case model.N, model.Queue, model.NStart:
		return grows && (!earlyOnly || !givenN) && q.Epoch != model.AtClock
	case model.Age, model.MaxAge, model.Waited:
		return !earlyOnly && q.Epoch != model.AtClock && (v != model.Age || !capped(sys, q, model.Length))
	case model.Residual:
		return !capped(sys, q, model.Length)
	case model.Wait, model.Waiters:
		return queues(sys) && !capped(sys, q, model.Sojourn) && (!shielded || !capped(sys, q, model.Size))
	case model.Sojourn:
		return queues(sys) && !shielded || !capped(sys, q, model.Size)
	case model.Slowdown:
		return queues(sys) && !shielded
	default:
		return true
	}
}

func gapOrder(q model.Quantity, v model.Variable) float64 {
	order := 0.0
	switch v {
	case model.GapAge:
		if q.Epoch != model.AtClock {
			order = degree(q)
		}
	case model.GapResidual, model.GapLength, model.Idle:
		order = degree(q)
	default:
	}
	if n, givenN := q.Given[model.GivenN]; q.Epoch == model.AtTime && q.Subject() == model.Look && (!givenN || n == 0) {
		order++ // Observations go on all through a long gap.
	}
	return order
}

// infiniteVariance explains why no run can judge q, or returns "".
func (q Estimand) infiniteVariance() string {
	for _, t := range q.tailTerms() {
		if t.order == 0 || !math.IsInf(t.law.Moment(2*t.order), 1) {
			continue
		}
		advice := "check a probability or a quantile instead"
		switch {
		case t.drawn == inverseSize:
			return "the estimate has infinite variance, since the shortest jobs may wait; add a condition such as `size>0.1`, or " + advice
		case smallFirst.In(q.System) && t.drawn == serviceTime && q.Subject() == model.Customer && !seesEveryone(q.System, q.Quantity):
			advice = "add a condition such as `size<=10`, or " + advice
		case degree(q.Quantity) == 0 || math.IsInf(t.law.Moment(2), 1):
			advice = "check a probability given n, or at a time `@t=`, instead"
		}
		return fmt.Sprintf("the estimate has infinite variance, since the %s law has no finite moment of order %g; %s",
			t.drawn, 2*t.order, advice)
	}
	return ""
}

// missedShare is the share of the estimate's sums that is due to draws so long that a run with the given
// number of draws may well hold none. The spread between replications knows nothing of them.
func (t tailTerm) missedShare(draws float64) float64 {
	if t.order == 0 {
		return 0
	}
	if math.IsInf(t.law.Moment(t.order), 1) {
		return 1
	}
	longest := t.longestSeen(draws)
	excess := t.law.TailMoment(t.order, longest) - math.Pow(longest, t.order)*t.law.Survival(longest)
	if share := excess / t.law.Moment(t.order); share > 0 {
		return min(share*max(1, t.magnified), 1)
	}
	return 0
}

// longestSeen is the longest draw that a run with the given number of them can be relied on to hold.
func (t tailTerm) longestSeen(draws float64) float64 {
	return t.law.Quantile(1 - min(0.5, max(threshold.UnseenDraws/draws, 1e-15)))
}

// missedShareUpTo is missedShare where a draw counts only up to the given length.
func (t tailTerm) missedShareUpTo(length, draws float64) float64 {
	longest := t.longestSeen(draws)
	if t.order == 0 || longest >= length {
		return 0
	}
	// The integral of x^(order-1) P(X > x), on a logarithmic scale.
	between := func(low, high float64) float64 {
		return quad.Fixed(func(logarithm float64) float64 {
			return math.Exp(t.order*logarithm) * t.law.Survival(length*math.Exp(logarithm))
		}, math.Log(low/length), math.Log(high/length), 32, nil, 0)
	}
	longest = max(longest, 1e-3*t.law.Moment(1))
	beyond := between(longest, length)
	if share := beyond / (beyond + between(1e-3*min(longest, t.law.Moment(1)), longest)); share > 0 {
		return min(share, 1)
	}
	return 0
}

// shareOutlasting is the share of the estimate's sums that is due to services longer than the time for
// which a replication has run, on average over the time measured.
func (t tailTerm) shareOutlasting(warmUp, measured float64) float64 {
	const steps = 32
	if t.order == 0 {
		return 0
	}
	growth := math.Pow(1+measured/warmUp, 1.0/steps)
	total := 0.0
	for step, time := 0, warmUp; step < steps; step, time = step+1, time*growth {
		total += t.law.TailMoment(t.order, time*math.Sqrt(growth)) * time * (growth - 1)
	}
	return total / measured / t.law.Moment(t.order)
}
