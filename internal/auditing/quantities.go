package auditing

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model"
)

// usualCoverage is the share of correct logs in the range that is shown, unless the log lies outside it.
const usualCoverage = 0.99

// Usual is the reason of a quantity about which there is no more to say.
const Usual = "a correct log of this length may give this"

// hiddenFrom says why this log does not give a quantity, or returns "".
func (a *audit) hiddenFrom(q model.Quantity) string {
	switch {
	case q.Class != "" && !a.Classes:
		return "the log does not give the classes"
	case q.Involves(model.Lost) && (a.hidesExits || slices.Contains(a.omitted, logs.Lost)):
		return "the log does not show who was lost; give it a column of outcomes"
	case q.Involves(model.Abandoned) && a.missesAbandoned():
		return "the log does not show who abandoned, and when; give those customers a row with an end and no start"
	case q.Involves(model.Wait, model.Size, model.Slowdown) && !logs.ShowsSizes(a.sys):
		return fmt.Sprintf("under %s the log does not show the sizes, so neither the waits; ask about the sojourn", a.sys.Discipline)
	}
	return ""
}

// judgeQuantity sets a log's value among those of the runs that have one. It also reports whether it lies beyond them all.
func (a *audit) judgeQuantity(q model.Quantity, level, observed float64, values []float64, runs int) (check Check, beyond bool) {
	check = Check{Name: q.String(), Verdict: compare.Inconclusive}
	switch {
	case !logs.Known(observed):
		check.Reason = "the log has no sample of it; take a longer one"
		return check, false
	case len(values) < min(runs, leastRuns):
		check.Reason = "hardly any correct log of this length has a sample of it"
		return check, false
	}
	slices.Sort(values)
	n, margin := len(values), a.marginOf(q, observed)
	f := &Figures{Observed: observed, quantity: q, deviation: stat.StdDev(values, nil)}
	holds := func(low, high, coverage float64) bool {
		f.Low, f.High, f.Coverage = low, high, coverage
		if observed < low-margin || observed > high+margin {
			return false
		}
		f.Low, f.High = min(low, observed), max(high, observed)
		return true
	}
	between := func(rank int) bool { return holds(values[rank-1], values[n-rank], 1-2*float64(rank)/float64(n+1)) }
	check.Figures, check.Verdict = f, compare.Pass
	usualRank := int(float64(n+1)*(1-usualCoverage)/2 + 1e-9)
	if usualRank > 0 && (between(usualRank) || between(1)) || usualRank == 0 && holds(normalRange(q, values, 1-usualCoverage)) {
		check.Reason = Usual
		return check, false
	}
	if n < runsFor(level/2) {
		if holds(normalRange(q, values, level)) {
			check.Reason = Usual + ", though seldom"
			return check, true
		}
		if !a.isNormal(values) {
			check.Verdict, check.Reason = compare.Inconclusive, fmt.Sprintf(
				"it lies beyond all of %s, but they are too few, and too skewed, to say that chance cannot do that", numeral.Counted(n, "correct log"))
			return check, true
		}
	}
	side := "above"
	if observed < f.Low {
		side = "below"
	}
	check.Verdict, check.Reason = compare.Fail, fmt.Sprintf("it is %s what a correct log of this length gives, and beyond all of %s", side, numeral.Counted(n, "run"))
	return check, true
}

// marginOf is the difference that the last digits could make where the runs hardly vary, as under constant laws.
// There it also matters whether the first arrival comes at 0, or the last departure is in the log.
func (a *audit) marginOf(q model.Quantity, observed float64) float64 {
	margin := 1e-5*math.Abs(observed) + 4*a.noise*numeric.Indicator(!q.Terms[0].Variable.IsCount() && q.Statistic != model.Probability)
	if classes.ServiceHasAtoms(a.sys) {
		margin += math.Abs(observed) / float64(len(a.log))
	}
	return margin
}

// normalRange is Student's prediction interval, on the plain scale or the logarithmic, whichever reaches further.
// It holds every run.
func normalRange(q model.Quantity, values []float64, level float64) (low, high, coverage float64) {
	n := float64(len(values))
	errors := distuv.StudentsT{Sigma: math.Sqrt(1 + 1/n), Nu: n - 1}.Quantile(1 - level/2)
	center, deviation := stat.MeanStdDev(values, nil)
	low, high = min(values[0], center-errors*deviation), max(values[len(values)-1], center+errors*deviation)
	if values[0] > 0 {
		logarithms := make([]float64, len(values))
		for i, x := range values {
			logarithms[i] = math.Log(x)
		}
		center, deviation = stat.MeanStdDev(logarithms, nil)
		high = max(high, math.Exp(center+errors*deviation))
	}
	if q.Statistic != model.Correlation {
		low = max(0, low)
	}
	if q.Statistic == model.Probability || q.Statistic == model.Correlation || q.Statistic == model.Utilization {
		high = min(1, high)
	}
	return low, high, 1 - level
}

// isNormal reports whether the tails of a quantity's law may be taken from a few runs. That rules out a long tail of
// service, and a count of so few events that runs agree on it.
func (a *audit) isNormal(values []float64) bool {
	law := classes.AnySize(a.sys)
	distinct := len(slices.Compact(slices.Clone(values)))
	return law.Moment(4) < 1e4*math.Pow(law.Mean(), 4) && distinct > len(values)/2 && math.Abs(stat.Skew(values, nil)) < 1
}
