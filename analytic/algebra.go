package analytic

import (
	"math"
	"math/cmplx"

	"github.com/sojourn/sojourn/internal/numeric"
)

// between is the chance of a span under a continuous law on the positive times, of the given mass.
func (m *meter) between(mass float64, below, above func(float64) float64) func(span) float64 {
	return func(s span) float64 {
		switch toEnd := math.IsInf(s.high, 1); {
		case s.high <= max(s.low, 0):
			return 0
		case s.low <= 0 && toEnd:
			return mass
		case s.low <= 0:
			return below(s.high)
		case toEnd:
			return above(s.low)
		}
		if upper := above(s.low); upper < mass/2 {
			return m.minus(upper, above(s.high))
		}
		return m.minus(below(s.high), below(s.low))
	}
}

// zero is the law of a time that is always 0.
var zero = law{
	moment:    func(int) float64 { return 0 },
	chance:    func(s span) float64 { return indicator(s.holds(0)) },
	density:   func(float64) float64 { return 0 },
	transform: func(float64) float64 { return 1 },
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// product is a·b, where nothing times infinity is nothing.
func product(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// mix is a with probability p and b with probability q.
func mix(p float64, a law, q float64, b law) law {
	return law{
		moment:    blend(p, a.moment, q, b.moment),
		chance:    blend(p, a.chance, q, b.chance),
		density:   blend(p, a.density, q, b.density),
		transform: blend(p, a.transform, q, b.transform),
	}
}

func blend[T int | float64 | span](p float64, f func(T) float64, q float64, g func(T) float64) func(T) float64 {
	if f == nil || g == nil {
		return nil
	}
	return func(x T) float64 { return product(p, f(x)) + product(q, g(x)) }
}

// momentsOf lists the moments of l from order 0 to k.
func momentsOf(l law, k int) []float64 {
	list := []float64{1}
	for j := 1; j <= k; j++ {
		list = append(list, l.moment(j))
	}
	return list
}

// addMoments gives the moments of the sum of two independent variables.
func addMoments(a, b []float64) []float64 {
	sum := make([]float64, len(a))
	for k := range sum {
		for j := 0; j <= k; j++ {
			sum[k] += numeric.Choose(k, j) * product(a[j], b[k-j])
		}
	}
	return sum
}

// repeat adds count copies of part to base, by doubling.
func repeat(base, part []float64, count int, add func(a, b []float64) []float64) []float64 {
	for ; count > 0; count, part = count/2, add(part, part) {
		if count%2 == 1 {
			base = add(base, part)
		}
	}
	return base
}

// plus has the moments and transforms of a plus count independent copies of b.
func (s *Solver) plus(a law, count int, b law) law {
	if count == 0 {
		return a
	}
	sum := law{
		moment:   func(k int) float64 { return repeat(momentsOf(a, k), momentsOf(b, k), count, addMoments)[k] },
		variance: func() float64 { return s.variance(a) + float64(count)*s.variance(b) },
	}
	if a.transform != nil && b.transform != nil {
		sum.transform = func(x float64) float64 { return a.transform(x) * math.Pow(b.transform(x), float64(count)) }
	}
	if a.laplace != nil && b.laplace != nil {
		sum.least = a.least + float64(count)*b.least
		sum.laplace = func(first, step float64, points int) []complex128 {
			values := a.laplace(first, step, points)
			for k, part := range b.laplace(first, step, points) {
				values[k] *= cmplx.Pow(part, complex(float64(count), 0))
			}
			return values
		}
	}
	return sum
}

// countMoments gives the moments, from order 0 up, of the number of Poisson events at the given
// rate within a time that has the given moments.
func countMoments(rate float64, time []float64) []float64 {
	counts := make([]float64, len(time))
	stirling := make([]float64, len(time)) // A row of the Stirling numbers of the second kind.
	stirling[0], counts[0] = 1, time[0]
	for k := 1; k < len(time); k++ {
		for j := k; j > 0; j-- {
			stirling[j] = float64(j)*stirling[j] + stirling[j-1]
			counts[k] += stirling[j] * math.Pow(rate, float64(j)) * time[j]
		}
		stirling[0] = 0
	}
	return counts
}

// powers lists x^0 to x^k, the moments of a constant.
func powers(x float64, k int) []float64 {
	list := []float64{1}
	for j := range k {
		list = append(list, list[j]*x)
	}
	return list
}

// firstMoments is a law of which only the given moments are known.
func firstMoments(known ...float64) law {
	return law{moment: func(k int) float64 {
		if k > len(known) {
			decline("only lower moments are known here")
		}
		return known[k-1]
	}}
}

func factorial(k int) float64 { return numeric.Rising(1, float64(k)) }
