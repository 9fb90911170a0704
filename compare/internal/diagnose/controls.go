package diagnose

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/compare/internal/estimate"
	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/sums"
	"github.com/sojourn/sojourn/internal/threshold"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// Controls is the control variates of a round, which the estimands of one path of the simulator share.
type Controls struct {
	replications []sums.Controls
	// fits remembers the regressions by the degree of their controls by level, which is 0 for a linear estimand.
	fits map[int]*estimate.Regression
}

// Add adds a stage's controls to each replication, for the path that a sums.Row names.
func (c *Controls) Add(stage []sums.Set, path int) {
	if c.replications == nil {
		c.replications = make([]sums.Controls, len(stage))
	}
	for i, set := range stage {
		c.replications[i].Add(set.Controls[path-1])
	}
	c.fits = map[int]*estimate.Regression{}
}

// linear reports whether the estimand's sums are linear in the controls on work, however long a service
// is, and if so the power of a service in the noise that they leave. The fit then holds for services
// longer than any seen. That follows from the area under the work being a sum of w·s + s²/2.
func (q Estimand) linear() (order float64, ok bool) {
	const supported = feature.LCFS | feature.RandomOrder | feature.Initial
	if supported.Unsupported(q.System) != 0 || q.Conditional() || len(q.Terms) != 1 {
		return 0, false
	}
	// The idle times add up to the gaps less the services, and each is ended by a customer who does not wait.
	if term := q.Terms[0]; q.Statistic == model.Probability && term.Value == 0 {
		return 0, term.Variable == model.Wait || term.Variable == model.N
	}
	if degree(q.Quantity) != 1 {
		return 0, false
	}
	// A long service holds a Poisson number of observations, whose noise grows as its square root.
	const observed = 1.5
	poisson := dist.IsExponential(q.System.Arrivals)
	switch q.Terms[0].Variable {
	case model.Wait, model.Sojourn:
		return 0, true
	case model.N, model.Queue:
		if q.Epoch == model.AtTime {
			return 0, true
		}
		return observed, poisson
	case model.Age, model.Residual, model.Length:
		return observed, q.Epoch == model.AtTime || q.Epoch == model.AtArrival && poisson
	default:
		return 0, false
	}
}

// Linear reports whether controls can judge the estimand in a run that is of no use without them.
func (q Estimand) Linear() bool {
	_, linear := q.linear()
	return linear
}

// controlledLinear reports whether the estimand is linear, and is estimated with controls.
func (q Estimand) controlledLinear() bool {
	return q.Controlled && q.Linear()
}

// regression returns the fit for a controlled estimand. It is nil for a plain one, and if the controls
// are not to be trusted.
func (q Estimand) regression(round Round) *estimate.Regression {
	c, power := round.Controls, max(1, int(degree(q.Quantity)))
	if !q.Controlled || c == nil || power > threshold.ControlDegree {
		return nil
	}
	if q.Linear() {
		power = 0
	}
	if _, known := c.fits[power]; !known {
		c.fits[power] = c.fit(q.System, power)
	}
	fit := c.fits[power]
	if fit == nil || q.Linear() {
		return fit
	}
	excursions := float64(threshold.UnseenExcursions)
	if power > 1 || q.Statistic == model.Law {
		excursions *= threshold.FarExcursion
	}
	if q.System.Capacity > q.System.Servers || q.System.RatesByN != nil {
		excursions *= threshold.FarExcursion
	}
	return fit.Allowing(excursions, q.cluster()/round.Customers())
}

// checkControls returns why a controlled estimate was not corrected, or nil.
func (q Estimand) checkControls(e estimate.Estimate, round Round) *Diagnostic {
	switch {
	case !q.Controlled:
	case degree(q.Quantity) > threshold.ControlDegree:
		return &Diagnostic{Reason: "so high a moment has no control variates", Needed: math.Inf(1)}
	case q.regression(round) == nil:
		return tooShort("the draws stray too far from their laws' moments to serve as control variates", 4*round.Customers())
	case q.Linear() && e.SeldomVaries():
		return &Diagnostic{Reason: "too few replications differ to fit control variates", Needed: math.Inf(1)}
	}
	return nil
}

// fit chooses the controls. They take the laws' moments on trust, and so would hide a sampler that
// disagrees with them. It returns nil unless every one is consistent with 0.
func (c *Controls) fit(sys model.System, degree int) *estimate.Regression {
	linear := degree == 0
	var total sums.Controls
	for _, replication := range c.replications {
		replication.ByLevel = sums.Histogram{}
		total.Add(replication)
	}
	// lacking is how far each sum may lie from 0 for want of long draws.
	sizes, gaps := classes.Service(sys), classes.Gaps(sys)
	lacking := [sums.ControlTerms]float64{
		sums.Service: lackingMoment(sizes, 1, total.Services), sums.ServiceSquare: lackingMoment(sizes, 2, total.Services),
		sums.Gap: lackingMoment(gaps, 1, total.Gaps), sums.GapSquare: lackingMoment(gaps, 2, total.Gaps),
	}
	var controls [][]float64
	consistent, longTail := true, false
	use := func(values []float64, lacking float64, extrapolates bool) {
		sum, stderr := estimate.Total(values)
		// A constant law leaves only rounding.
		if stderr < 1e-7*math.Sqrt(total.Gaps) {
			return
		}
		consistent = consistent && math.Abs(sum) <= threshold.ControlErrors*stderr+4*lacking
		if extrapolates || lacking <= threshold.ControlTail*stderr {
			controls = append(controls, values)
		} else {
			longTail = true
		}
	}
	for term := range sums.ControlTerms {
		use(c.term(term), lacking[term], term != sums.GapSquare && (linear || term != sums.ServiceSquare))
	}
	totals := len(controls)
	if !linear {
		// The queue changes its ways as the last server is taken.
		byLevel := estimate.ByLevel(c.replications, degree, float64(sys.Servers-1))
		if total.Sum[sums.Work] != 0 && len(byLevel) > 1 { // The work itself has no bins.
			byLevel = slices.Delete(byLevel, 1, 2)
		}
		for _, values := range byLevel {
			use(values, 0, true)
		}
	}
	// The fit to a second moment is too skewed to bear the leverage of a few long draws as well.
	if !consistent || controls == nil || longTail && degree > 1 {
		return nil
	}
	// Where an event has never happened, a mix of the controls by level is just the time spent there. They
	// are optional, so that the fit does not correct that time away.
	fit := estimate.NewRegression(controls[:totals], controls[totals:]...)
	// A law with a giant too rare to be seen makes its controls mere multiples of the number of draws. The
	// fit then either corrects the whole run away, or leaves those controls as they were.
	if math.Abs(fit.Total(c.column(func(c sums.Controls) float64 { return c.Gaps }))-total.Gaps) > total.Gaps/2 {
		return nil
	}
	if linear && math.Abs(fit.Total(c.term(sums.ServiceSquare))) > threshold.ControlFloor*total.Services {
		return nil
	}
	return fit
}

func (c *Controls) term(term int) []float64 {
	return c.column(func(c sums.Controls) float64 { return c.Sum[term] })
}

func (c *Controls) column(of func(sums.Controls) float64) []float64 {
	values := make([]float64, len(c.replications))
	for i, replication := range c.replications {
		values[i] = of(replication)
	}
	return values
}

// lackingMoment is how much of the sum of a power of the draws, in units of their mean, a run may lack.
func lackingMoment(law dist.Distribution, order, draws float64) float64 {
	if law == nil || draws == 0 {
		return 0
	}
	return draws * tailTerm{law: law, order: order}.missedShare(draws) * law.Moment(order) / math.Pow(law.Mean(), order)
}

// tailTerms is the function of that name, allowing for controls. These bring both laws into every
// estimate, and take long services out of a linear one.
func (q Estimand) tailTerms() []tailTerm {
	terms := tailTerms(q.felt(), q.Quantity)
	for i := range terms {
		t := &terms[i]
		t.share *= q.felt().ArrivalRate() / q.System.ArrivalRate()
		switch law, isInput := t.law.(dist.Distribution); {
		case q.controlledLinear() && t.drawn == serviceTime:
			t.order, _ = q.linear()
		case !q.Controlled || !isInput:
		case dist.IsExponential(law): // It has no tail beyond the excursions that the regression allows for.
			t.order = 0
		case t.order <= 1: // The mean of the draws falls short, and the queue magnifies that.
			t.order, t.magnified = 1, q.congestion()*max(1, degree(q.Quantity))
		}
	}
	return terms
}

// LeastGain is how many times narrower controls must make the estimand's interval to be used.
func (q Estimand) LeastGain() float64 {
	return math.Pow(threshold.ControlGain, max(1, degree(q.Quantity)))
}

// Fitted reports whether a controlled estimand has controls that can be used.
func (q Estimand) Fitted(e estimate.Estimate, round Round) bool {
	return q.checkControls(e, round) == nil
}
