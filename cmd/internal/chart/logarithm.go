package chart

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/cmd/internal/xslices"
)

// fewDecades is the longest logarithmic range that needs ticks between the powers of ten.
const fewDecades = 3.5

// inLogarithms replaces each coordinate on a logarithmic scale by its logarithm.
func (c Chart) inLogarithms() Chart {
	xs, ys := c.coordinates()
	if c.LogX {
		c.X = logAxis(c.X.Label, xs)
	}
	if c.LogY {
		c.Y = logAxis(c.Y.Label, ys)
	}
	c.Series = xslices.Map(c.Series, func(s Series) Series {
		s.Points = xslices.Map(s.Points, c.logged)
		return s
	})
	return c
}

func (c Chart) logged(p Point) Point {
	if c.LogX {
		p.X = math.Log10(p.X)
	}
	if !c.LogY {
		return p
	}
	logged := Point{X: p.X, Y: math.Log10(p.Y)}
	if p.hasInterval() {
		// An interval that reaches 0 runs to the foot of the chart.
		logged.Low, logged.High = max(c.Y.Min, math.Log10(max(p.Low, 0))), math.Log10(p.High)
	}
	return logged
}

// logAxis holds the positive values: closely if they span few decades, or else between whole powers of ten.
func logAxis(label string, values []float64) Axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if x > 0 {
			low, high = min(low, math.Log10(x)), max(high, math.Log10(x))
		}
	}
	if room := 0.04 * (high - low); room > 0 && high-low+2*room <= fewDecades {
		return Axis{Label: label, Min: low - room, Max: high + room, exponents: true}
	}
	return Axis{Label: label, Min: math.Ceil(low) - 1, Max: math.Floor(high) + 1, Whole: true, exponents: true}
}

// logTicks marks the powers of ten, and as many round values between them as there is room for.
func (a Axis) logTicks(low, high float64, most int) (ticks []tick) {
	for _, factors := range [][]float64{{1, 2, 5}, {1, 3}, {1}} {
		ticks = nil
		for power := math.Floor(low); power <= high; power++ {
			for _, factor := range factors {
				at := power + math.Log10(factor)
				ticks = append(ticks, tick{at, a.tickLabel(at)})
			}
		}
		if ticks = slices.DeleteFunc(ticks, func(t tick) bool { return t.value < low || t.value > high }); len(ticks) <= most+1 && !crowded(ticks) {
			break
		}
	}
	return ticks
}
