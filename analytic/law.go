package analytic

import (
	"math"

	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model"
)

// A law is what is known of one variable. A nil function is not known.
type law struct {
	// moment is E[X^k] for k >= 1.
	moment func(k int) float64
	// variance is given where the first two moments would cancel.
	variance func() float64
	chance   func(span) float64
	// density is that of the continuous part.
	density func(x float64) float64
	// transform takes s for a time, and z for a count.
	transform func(float64) float64
	// laplace is the transform of X - least at complex s, where it is of use for inversion.
	laplace numeric.Laplace
	least   float64
}

// from makes a formula of a law.
func from(lawOf func(*Solver, model.Quantity) law) func(*Solver, model.Quantity) float64 {
	return func(s *Solver, q model.Quantity) float64 { return s.statistic(lawOf(s, q), q) }
}

// statistic computes q from the law of its one variable.
func (s *Solver) statistic(l law, q model.Quantity) float64 {
	if !oneVariable(q) {
		decline("none is known for these variables together")
	}
	switch first := q.Terms[0]; {
	case q.Statistic == model.Mean && l.moment != nil:
		return l.moment(int(first.Value))
	case q.Statistic == model.Variance && l.moment != nil:
		return s.variance(l)
	case q.Statistic == model.Correlation && l.moment != nil:
		return s.correlation(s.variance(l), s.variance(l), s.variance(l))
	case q.Statistic == model.Transform && l.transform != nil:
		return l.transform(transformArgument(q.Terms))
	case q.Statistic == model.Density && l.density != nil:
		return l.density(first.Value)
	case q.Statistic == model.Density && l.chance != nil:
		decline("the variable takes separate values, so it has no density")
	case l.chance == nil:
	case q.Statistic == model.Probability:
		return l.chance(spanOf(q.Terms))
	case q.Statistic == model.Quantile:
		return s.quantile(l, first.Value, first.Variable.IsCount())
	case q.Statistic == model.Law:
		s.slack = 0
		return 0
	}
	if l.chance == nil && !moments(q) {
		decline("moments are known here, but not the whole law")
	}
	decline("none is known for this statistic")
	return 0
}

// transformArgument joins the arguments of terms about one variable.
func transformArgument(terms []model.Term) float64 {
	sum, product := 0.0, 1.0
	for _, term := range terms {
		sum, product = sum+term.Value, product*term.Value
	}
	if terms[0].Variable.IsCount() {
		return product
	}
	return sum
}

func (s *Solver) variance(l law) float64 {
	if l.variance != nil {
		return l.variance()
	}
	mean, square := l.moment(1), l.moment(2)
	if math.IsInf(square, 1) {
		return square
	}
	if square-mean*mean < tie*square && l.chance != nil && l.chance(compared(model.Equal, mean)) > 1-tie {
		return 0
	}
	s.slack += 2e-14 * square
	return square - mean*mean
}

// correlation is judged by its absolute error, and is 0 where it is within rounding of that.
func (s *Solver) correlation(covariance, variance1, variance2 float64) float64 {
	if variance1 == 0 || variance2 == 0 {
		decline("a constant has no correlation")
	}
	if math.IsInf(variance1, 1) || math.IsInf(variance2, 1) {
		decline("a variance is infinite, so there is no correlation")
	}
	s.slack = 0
	value := covariance / math.Sqrt(variance1) / math.Sqrt(variance2)
	if math.Abs(value) < tie {
		return 0
	}
	return min(max(value, -1), 1)
}

// A joint answers questions about some variables.
type joint func(model.Quantity) float64

func (s *Solver) jointOf(l law) joint {
	return func(q model.Quantity) float64 { return s.statistic(l, q) }
}

// independent answers q where the terms that pass the test, which first knows, are independent of the rest.
func (s *Solver) independent(q model.Quantity, test func(model.Term) bool, first, second joint) float64 {
	these, those := split(q, test)
	switch {
	case those == nil:
		return first(q)
	case these == nil:
		return second(q)
	case q.Statistic == model.Correlation:
		return s.correlation(0, first(ask(q, model.Variance, these...)), second(ask(q, model.Variance, those...)))
	}
	return first(ask(q, q.Statistic, these...)) * second(ask(q, q.Statistic, those...))
}

// quantile is the least x with P(X <= x) >= p.
func (s *Solver) quantile(l law, p float64, whole bool) float64 {
	// The tail nearer to p is the more accurate, and one that misses p only by rounding has reached it.
	excess := func(x float64) float64 {
		s.slack = 0
		if p > 0.5 {
			return (1-p)*(1+1e-13) + 1e-16 - l.chance(over(x))
		}
		return l.chance(atMost(x)) - p*(1-1e-13)
	}
	if excess(0) >= 0 {
		s.slack = 0
		return 0
	}
	if whole {
		return s.wholeQuantile(excess)
	}
	low, high := bracket(excess, s.sys.MeanService())
	x := numeric.Root(excess, low, high)
	if slack := s.slack; slack > 0 {
		const step = 1e-5
		rise := excess(x*(1+step)) - excess(x*(1-step))
		s.slack = slack * 2 * step * x / math.Abs(rise)
	}
	return s.nearestAtom(x)
}

func (s *Solver) wholeQuantile(excess func(float64) float64) float64 {
	low, high := 0.0, 1.0
	for excess(high) < 0 {
		if low, high = high, 2*high; high > 1/tie/8 {
			refuse("it is above %.3g", low)
		}
	}
	for high-low > 1 {
		if middle := math.Floor((low + high) / 2); excess(middle) >= 0 {
			high = middle
		} else {
			low = middle
		}
	}
	s.slack = 0
	return high
}

// bracket searches outwards from start for a change in the sign of a rising f.
func bracket(f func(float64) float64, start float64) (low, high float64) {
	past := f(start) >= 0
	for x, factor := start, 2.0; ; factor *= 1.5 {
		next := x * factor
		if past {
			next = x / factor
		}
		if next < numeric.Tiny || next > numeric.Huge {
			refuse("it is beyond the range of floating-point numbers")
		}
		if f(next) >= 0 != past {
			return min(x, next), max(x, next)
		}
		x = next
	}
}

// nearestAtom removes the hair by which a search misses a service time or a gap that is an atom.
func (s *Solver) nearestAtom(x float64) float64 {
	for _, d := range append(s.sys.ServiceLaws(), s.sys.Arrivals) {
		if d != nil && d.HasAtoms() {
			values := s.measure(d).values
			if i := firstAbove(values, x*(1-4*tie)); i < len(values) && values[i] < x*(1+4*tie) {
				return values[i]
			}
		}
	}
	return x
}
