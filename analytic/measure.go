package analytic

import (
	"math"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// A measure is a law of gaps or of service, ready to have expectations taken over it.
type measure struct {
	dist.Distribution
	*meter
	// A measure has atoms or a density, never both.
	values, probs []float64
	density       func(float64) float64
	// cost is the work in one evaluation of the density.
	cost float64

	edges    []float64
	stopLoss []float64
}

// A continuous measure is resolved between these multiples of its mean, and lumped outside them.
const finest, farthest = 1e-24, 1e60

func newMeasure(d dist.Distribution, m *meter) *measure {
	made := &measure{Distribution: d, meter: m, cost: 100}
	switch law := d.(type) {
	case numeric.Atomic:
		made.values, made.probs = law.Atoms()
	case numeric.Continuous:
		made.density = law.Density
	}
	if law, ok := d.(numeric.Phased); ok {
		made.cost = 2000 + float64(law.Phases())*(400+4*float64(law.Phases()))
	}
	return made
}

func firstAbove(sorted []float64, x float64) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
}

// grid returns the edges of panels on which the density is smooth.
func (d *measure) grid() []float64 {
	if d.edges != nil {
		return d.edges
	}
	d.spend(1e4 * d.cost)
	low := numeric.Least(finest*d.Mean(), d.Mean(), func(x float64) bool { return d.CDF(x) > numeric.Underflow })
	high := numeric.Least(d.Mean(), farthest*d.Mean(), func(x float64) bool { return d.Survival(x) < numeric.Underflow })
	marks := []float64{d.Quantile(1e-9), d.Quantile(0.02), d.Quantile(0.5), d.Quantile(0.98), d.Quantile(1 - 1e-9)}
	// Under a bounded law, high powers of x gather at the upper end.
	for gap := 0.5; gap > 1e-3 && d.Quantile(1) <= high; gap /= 2 {
		marks = append(marks, high*(1-gap))
	}
	d.edges = numeric.Resolve(d.density, numeric.Edges(low, high, marks))
	return d.edges
}

// end is the point past which the measure has no mass worth resolving.
func (d *measure) end() float64 {
	if d.density == nil {
		return d.values[len(d.values)-1]
	}
	return d.grid()[len(d.grid())-1]
}

// A cloud is a list of points with their weights, in rising order unless they are sums.
type cloud struct{ xs, ps []float64 }

func (c *cloud) add(x, p float64) {
	if p > 0 {
		c.xs, c.ps = append(c.xs, x), append(c.ps, p)
	}
}

func (c cloud) expect(f func(float64) float64) float64 {
	sum := 0.0
	for i, x := range c.xs {
		sum += c.ps[i] * f(x)
	}
	return sum
}

// points stands in for the measure, in the expectation of any function that is smooth between the marks.
func (d *measure) points(marks ...float64) cloud {
	c := d.pointsUpTo(d.end(), marks)
	if beyond := d.Survival(d.end()); beyond > numeric.Underflow {
		c.add(d.TailMoment(1, d.end())/beyond, beyond)
	}
	return c
}

// pointsUpTo is points for the part of the measure at or below limit.
func (d *measure) pointsUpTo(limit float64, marks []float64) cloud {
	var c cloud
	if d.density == nil {
		return d.gathered(firstAbove(d.values, limit), marks)
	}
	low := min(d.grid()[0], limit)
	edges := numeric.Edges(low, min(limit, d.end()), append(marks[:len(marks):len(marks)], d.grid()...))
	d.spend(d.cost * float64(d.reserve(numeric.GaussPoints*float64(len(edges)))))
	c.add(low, d.CDF(low))
	for i, b := range edges[1:] {
		numeric.Gauss.Visit(edges[i], b, func(x, weight float64) { c.add(x, weight*d.density(x)) })
	}
	return c
}

// gathered returns the first count atoms. If they are many, it replaces each close group by the two
// points that have the same first three moments, so that a million values cost little more than a thousand.
func (d *measure) gathered(count int, marks []float64) cloud {
	const few, groupsPerPanel = 2000, 512
	d.spend(8 * float64(count))
	if count <= few {
		return cloud{d.values[:count:count], d.probs[:count:count]}
	}
	var c cloud
	edges := numeric.Edges(-1, math.Inf(1), append(marks[:len(marks):len(marks)], 0))
	for i, panel := 0, 1; i < count; {
		x := d.values[i]
		for edges[panel] < x {
			panel++
		}
		reach := min(edges[panel], x+min(edges[panel]-edges[panel-1], max(x, d.Mean()/64))/groupsPerPanel)
		j := i + 1
		for j < count && d.values[j] <= reach {
			j++
		}
		c.addGroup(d.values[i:j], d.probs[i:j])
		i = j
	}
	return c
}

func (c *cloud) addGroup(xs, ps []float64) {
	if len(xs) <= 2 {
		c.xs, c.ps = append(c.xs, xs...), append(c.ps, ps...)
		return
	}
	var mass, mean, second, third float64
	for i, x := range xs {
		mass, mean = mass+ps[i], mean+ps[i]*(x-xs[0])
	}
	mean /= mass
	for i, x := range xs {
		off := x - xs[0] - mean
		second, third = second+ps[i]*off*off, third+ps[i]*off*off*off
	}
	lean := third / (2 * second)
	half := math.Sqrt(second/mass + lean*lean)
	c.add(max(xs[0]+mean+lean-half, xs[0]), mass*(half+lean)/(2*half))
	c.add(min(xs[0]+mean+lean+half, xs[len(xs)-1]), mass*(half-lean)/(2*half))
}

// excess is E[max(X - x, 0)] for x >= 0.
func (d *measure) excess(x float64) float64 {
	if d.density != nil {
		return max(0, d.TailMoment(1, x)-product(x, d.Survival(x)))
	}
	if d.stopLoss == nil {
		d.stopLoss = make([]float64, len(d.values))
		for i, above := len(d.values)-1, 0.0; i > 0; i-- {
			above += d.probs[i]
			d.stopLoss[i-1] = d.stopLoss[i] + above*(d.values[i]-d.values[i-1])
		}
	}
	i := firstAbove(d.values, x)
	if i == len(d.values) {
		return 0
	}
	return d.stopLoss[i] + (d.values[i]-x)*d.Survival(x)
}

func (d *measure) moment(k int) float64 {
	d.spend(30 * float64(len(d.values)))
	return d.Moment(float64(k))
}

func (d *measure) chance(s span) float64 {
	switch {
	case d.density != nil:
		return d.between(1, d.CDF, d.Survival)(s)
	case d.Survival(s.after) < 0.5:
		return max(0, d.Survival(s.after)-d.Survival(s.upTo))
	}
	return max(0, d.CDF(s.upTo)-d.CDF(s.after))
}

func (d *measure) law() law {
	return law{moment: d.moment, chance: d.chance, density: d.density, transform: d.Transform}
}

// sums returns the law of the sum of count draws, if that takes few values.
func (d *measure) sums(count int) (sums cloud, few bool) {
	const most = 64
	if d.density != nil {
		return cloud{}, false
	}
	if len(d.values) == 1 {
		return cloud{[]float64{d.values[0] * float64(count)}, d.probs}, true
	}
	if count*(len(d.values)-1) >= most {
		return cloud{}, false
	}
	sums = cloud{[]float64{0}, []float64{1}}
	for range count {
		var next cloud
		for i, x := range sums.xs {
			for j, value := range d.values {
				if k := slices.IndexFunc(next.xs, compared(model.Equal, x+value).holds); k >= 0 {
					next.ps[k] += sums.ps[i] * d.probs[j]
				} else {
					next.add(x+value, sums.ps[i]*d.probs[j])
				}
			}
		}
		if sums = next; len(sums.xs) > most {
			return cloud{}, false
		}
	}
	return sums, true
}

// lessLinear is exp(-y) - 1 + y, with its digits.
func lessLinear(y float64) float64 {
	if y > 0.1 {
		return math.Expm1(-y) + y
	}
	sum := 1.0
	for j := 12.0; j > 2; j-- {
		sum = 1 - y*sum/j
	}
	return y * y * sum / 2
}

// tailTransform is the integral of exp(-sx)·P(X > x), which is (1 - E[exp(-sX)])/s.
func (d *measure) tailTransform(s float64) float64 {
	if s == 0 {
		return d.Mean()
	}
	return d.points(numeric.Steps(s)...).expect(func(x float64) float64 { return -math.Expm1(-s*x) / s })
}

// shortfall is the mean less tailTransform(s), with its digits.
func (d *measure) shortfall(s float64) float64 {
	if s == 0 {
		return 0
	}
	return d.points(numeric.Steps(s)...).expect(func(x float64) float64 { return lessLinear(s*x) / s })
}
