// Package estimate turns the sums of independent replications into estimates with confidence
// intervals. It knows nothing of formulas or verdicts; package diagnose says when to trust it.
package estimate

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sojourn/sojourn/internal/derived"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/threshold"
)

// Rounding is the relative difference below which two computed numbers are equal.
const Rounding = 1e-9

// Estimate is one number measured by a run.
type Estimate struct {
	// Value and StdErr are NaN where the samples do not define them.
	Value, StdErr float64
	// JackknifeError is the standard error before any widening. For a quantile it is that of the level.
	JackknifeError float64
	// Raised, if above 1, is the factor by which the allowance for unseen excursions raised StdErr. That
	// allowance falls as the run's length, not as its square root.
	Raised float64
	// Interval returns the interval that lies the given number of standard errors to each side.
	Interval func(errors float64) (low, high float64)
	// BinningBias is how far a density's average over its bin may lie from its value at the point.
	BinningBias float64
	// Atom is set for a quantile whose level cannot be told from the edge of an atom, to that atom.
	Atom *float64

	Samples float64
	// Of the Replications, Sampled had a sample, and Varied gave other than the commonest value.
	Replications, Sampled, Varied int
	// Lowest and Highest are the extremes of the replications' own estimates.
	Lowest, Highest float64
	// Dominance is the largest share of the variance that is due to one replication.
	Dominance float64
	// shifts is how the value moves as each replication is left out, scaled to at most 1. It is nil where
	// controls leave nothing but rounding.
	shifts []float64
	// crowded is the share of the weight that is in the replications which started crowded.
	crowded float64
	// freedom is the degrees of freedom of StdErr.
	freedom float64
}

// Defined reports whether the value and its error are finite.
func (e Estimate) Defined() bool {
	return !math.IsNaN(e.Value+e.StdErr) && !math.IsInf(e.Value+e.StdErr, 0)
}

// SeldomVaries reports whether too few replications differ for their spread to be trusted.
func (e Estimate) SeldomVaries() bool { return e.Varied < threshold.Replications }

// Bounds returns Student's interval, which misses the truth with probability alpha.
func (e Estimate) Bounds(alpha float64) (low, high float64) {
	return e.Interval(-distuv.StudentsT{Sigma: 1, Nu: e.freedom}.Quantile(alpha / 2))
}

// Widened returns the estimate with its error multiplied by factor.
func (e Estimate) Widened(factor float64) Estimate {
	interval := e.Interval
	e.StdErr *= factor
	e.Interval = func(errors float64) (float64, float64) { return interval(errors * factor) }
	return e
}

// Scaled returns the estimate of a rising function of the value. The ends of an interval are mapped, so its level is kept.
func (e Estimate) Scaled(scale derived.Scale) Estimate {
	if scale == (derived.Scale{}) {
		return e
	}
	interval, value := e.Interval, scale.Apply(e.Value)
	e.Value, e.StdErr = value, scale.Apply(e.Value+e.StdErr)-scale.Apply(e.Value)
	e.Interval = func(errors float64) (float64, float64) {
		low, high := interval(errors)
		return scale.Apply(low), scale.Apply(high)
	}
	return e
}

// Equal reports whether two numbers differ only by rounding.
func Equal(a, b float64) bool { return math.Abs(a-b) <= Rounding*max(math.Abs(a), math.Abs(b)) }

// withoutNoise drops the digits that only rounding sets, so that a constant 0.3 is reported as 0.3.
func withoutNoise(x float64) float64 { return numeral.Round(x, 12) }
