package lesson

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/cmd/internal/chart"
	"github.com/sojourn/sojourn/cmd/internal/xslices"
)

// Charts pictures the view's histograms, then its trends and comparisons.
func (v View) Charts() []chart.Chart {
	var charts []chart.Chart
	for i, histogram := range v.Histograms {
		style := chart.Blue
		if i == 0 {
			style = chart.Grey
		}
		charts = append(charts, histogram.chart(style))
	}
	if v.Histograms[0].Whole {
		shareScale(charts[:2])
	}
	return slices.Concat(charts, xslices.Map(v.Trends, Trend.chart), xslices.Map(v.Comparisons, Comparison.chart))
}

// shareScale gives histograms one vertical scale. It does not suit lengths: with uneven intervals
// the first bar of the plain view would flatten the inspector's.
func shareScale(charts []chart.Chart) {
	tallest := 0.0
	for _, c := range charts {
		for _, series := range c.Series {
			for _, p := range series.Points {
				tallest = max(tallest, p.Y)
			}
		}
	}
	for i := range charts {
		charts[i].Y.Max = 1.05 * tallest
	}
}

func (h Histogram) chart(style chart.Style) chart.Chart {
	bars := chart.Series{Name: "simulated", Kind: chart.Bars, Style: style}
	curve := chart.Series{Name: "formula", Kind: chart.Line, Style: chart.Ink}
	if h.HasAtoms {
		curve.Kind = chart.Dots
	}
	for i := range h.Count {
		simulated, formula := h.percent(i, i+1)
		bars.Points = append(bars.Points, chart.Point{X: h.edge(i), Y: simulated, Width: h.Width})
		if !h.HasAtoms || formula > 1e-6 {
			curve.Points = append(curve.Points, chart.Point{X: h.edge(i) + h.Width/2, Y: formula})
		}
	}
	mean := chart.Series{
		Name: "average, " + h.Mean.FormulaText(), Kind: chart.Rule, Style: chart.Orange, Points: []chart.Point{{X: h.Mean.Formula}},
	}
	c := chart.Chart{
		Title:  h.Title,
		X:      chart.Axis{Label: h.Axis, Min: h.Start, Max: h.edge(h.Count), Whole: h.Whole},
		Y:      chart.Axis{Label: "share (%)"},
		Series: []chart.Series{bars, curve, mean},
	}
	if beyond, _ := h.percent(h.Count, h.Count+1); beyond >= 0.05 {
		c.Note = fmt.Sprintf("Another %.1f%% lie beyond the right edge.", beyond)
	}
	return c
}

func (t Trend) chart() chart.Chart {
	simulated := chart.Series{Name: "simulated", Kind: chart.Dots, Style: chart.Blue}
	formula := chart.Series{Name: "formula", Kind: chart.Line, Style: chart.Ink}
	baseline := chart.Series{Name: t.BaselineLabel, Kind: chart.Line, Style: chart.Orange}
	whole := true
	for _, p := range t.Points {
		whole = whole && p.X == math.Trunc(p.X)
		p.addTo(&formula, &simulated, p.X)
		baseline.Points = append(baseline.Points, chart.Point{X: p.X, Y: p.Baseline})
	}
	note := ""
	if len(simulated.Points) < len(t.Points) {
		note = "A case with no dot was too rare to simulate here."
	}
	return chart.Chart{
		Title:  t.Title,
		Note:   note,
		X:      chart.Axis{Label: t.XLabel, Whole: whole},
		Y:      chart.Axis{Label: t.YLabel, FromZero: !t.Zoomed},
		Series: []chart.Series{formula, baseline, simulated},
	}
}

// addTo puts the value at x on a line of formulas, and among the dots of estimates if it has one.
func (v Value) addTo(formula, simulated *chart.Series, x float64) {
	formula.Points = append(formula.Points, chart.Point{X: x, Y: v.Formula})
	if s := v.Simulated; s != nil {
		simulated.Points = append(simulated.Points, chart.Point{X: x, Y: s.Estimate, Low: max(0, s.Low), High: s.High})
	}
}

func (c Comparison) chart() chart.Chart {
	drawn := chart.Chart{
		Title: c.Title, Note: "The lines are formulas, and the marks are simulated.",
		X: chart.Axis{Label: c.XLabel, Names: c.Places}, Y: chart.Axis{Label: c.YLabel, FromZero: true},
	}
	for i, curve := range c.Curves {
		formula := chart.Series{Name: curve.Name, Kind: chart.Line, Style: chart.Blue + chart.Style(i)}
		simulated := chart.Series{Name: curve.Name, Kind: chart.Dots, Style: formula.Style}
		for place, value := range curve.Values {
			value.addTo(&formula, &simulated, float64(place))
		}
		drawn.Series = append(drawn.Series, formula, simulated)
	}
	return drawn
}
