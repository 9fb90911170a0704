package lesson

import (
	"fmt"

	"github.com/sojourn/sojourn/compare"
)

// View is what a lesson shows at one setting of its controls.
type View struct {
	// Finding answers the lesson's question in a sentence or two.
	Finding string
	// Method says what was simulated, and for how long.
	Method  string
	Numbers []Number
	// Histograms starts with the pair to compare: the plain view, then the inspector's.
	Histograms []Histogram
	// Trends starts with the one that matters most.
	Trends      []Trend
	Comparisons []Comparison
	Timeline    Timeline
}

// Value is one quantity's formula and its simulated estimate.
type Value struct {
	Formula float64
	// Simulated is nil if the run met the condition too seldom.
	Simulated *compare.Interval
}

// transform puts the formula and the estimate through an increasing function.
func (v *Value) transform(f func(float64) float64) {
	v.Formula = f(v.Formula)
	if s := v.Simulated; s != nil {
		v.Simulated = &compare.Interval{Estimate: f(s.Estimate), Low: f(s.Low), High: f(s.High)}
	}
}

// Number is a value worth a line of its own.
type Number struct {
	Label, Unit string
	*Value
}

// FormulaText is the formula's value, rounded for reading.
func (v Value) FormulaText() string { return v.round(v.Formula) }

// SimulatedText is the estimate, and the half-width of its 95% interval.
func (v Value) SimulatedText() string {
	if v.Simulated == nil {
		return "too rare"
	}
	return v.round(v.Simulated.Estimate) + " ± " + v.round((v.Simulated.High-v.Simulated.Low)/2)
}

func (v Value) round(x float64) string {
	switch {
	case v.Formula >= 49.9:
		return fmt.Sprintf("%.1f", x)
	case v.Formula < 0.999:
		return fmt.Sprintf("%.3f", x)
	}
	return fmt.Sprintf("%.2f", x)
}

// Histogram is a law cut into equal bins, each open on the left.
type Histogram struct {
	Title, Axis string
	Bins
	Mean *Value
	// cumulative holds the probability of being at most the right edge of each bin.
	cumulative []*Value
}

// Bins is a row of equal bins.
type Bins struct {
	Start, Width float64
	Count        int
	// HasAtoms marks a law with atoms, and Whole one of whole numbers.
	HasAtoms, Whole bool
}

// edge is the left edge of bin i, and so the right edge of the bin before.
func (b Bins) edge(i int) float64 { return b.Start + float64(i)*b.Width }

// smooth returns bins of the same width for an age or a residual, whose law never has atoms.
func (b Bins) smooth() Bins { return Bins{Width: b.Width, Count: b.Count} }

// percent is the share of the law in the bins from first up to but not including end.
// An end past the last bin takes in the whole tail.
func (h Histogram) percent(first, end int) (simulated, formula float64) {
	upTo := func(i int) (float64, float64) {
		switch {
		case i == 0:
			return 0, 0
		case i > h.Count:
			return 1, 1
		}
		return h.cumulative[i-1].Simulated.Estimate, h.cumulative[i-1].Formula
	}
	simulatedBelow, formulaBelow := upTo(first)
	simulated, formula = upTo(end)
	return 100 * max(0, simulated-simulatedBelow), 100 * max(0, formula-formulaBelow)
}

// Trend is a value followed along some scale, beside a baseline to measure it against.
type Trend struct {
	Title, XLabel, YLabel string
	BaselineLabel         string
	Points                []TrendPoint
	// Zoomed lets the vertical axis leave out 0, so that a slight slope shows.
	Zoomed bool
}

// TrendPoint is one place on a trend.
type TrendPoint struct {
	X, Baseline float64
	*Value
}

// Comparison is the same values under each of some rules.
type Comparison struct {
	Title, XLabel, YLabel string
	// Places names the values of each curve.
	Places []string
	Curves []Curve
}

// Curve is one rule's part of a comparison.
type Curve struct {
	Name   string
	Values []*Value
}
