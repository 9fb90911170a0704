package analytic

import (
	"math"

	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model"
)

// A population is the mean measure of the ages, residuals and lengths of customers in service.
// Its methods are integrals over that measure, not yet divided by its mass.
type population interface {
	mass(box) float64
	momentOf(v model.Variable, k int) float64
	densityOf(v model.Variable, x float64) float64
	transformOf(ofAge, ofResidual float64) float64
}

// A cohort is some customers whose service began together, a time age ago.
type cohort struct {
	*measure
	size, age float64
}

// share is the chance that one of the cohort is still in service, and inside b.
func (c cohort) share(b box) float64 {
	if !b.age.holds(c.age) {
		return 0
	}
	return c.chance(over(c.age).meet(b.residual.shifted(c.age)).meet(b.length))
}

func (c cohort) mass(b box) float64 { return c.size * c.share(b) }

func (c cohort) momentOf(v model.Variable, k int) float64 {
	order, start := float64(k), over(c.age).after
	switch v {
	case model.Age:
		return math.Pow(c.age, order) * c.mass(everyone)
	case model.Residual:
		limit := min(c.end(), 1e13*max(c.Mean(), c.age))
		return c.size * (c.TailMoment(order, max(limit, start)) + c.pointsUpTo(limit, []float64{start}).expect(func(length float64) float64 {
			return product(indicator(length > start), math.Pow(length-c.age, order))
		}))
	default:
		return c.size * c.TailMoment(order, start)
	}
}

func (c cohort) densityOf(v model.Variable, x float64) float64 {
	switch {
	case v == model.Length:
		return product(c.size*indicator(x >= c.age), c.lengthDensity(x))
	case v == model.Residual && c.density != nil:
		return c.size * c.density(x+c.age)
	}
	return 0
}

func (c cohort) transformOf(ofAge, ofResidual float64) float64 {
	start := over(c.age).after
	marks := []float64{start}
	for _, step := range numeric.Steps(ofResidual) {
		marks = append(marks, start+step)
	}
	return c.size * c.points(marks...).expect(func(length float64) float64 {
		return product(indicator(length > start), math.Exp(-ofAge*c.age-ofResidual*(length-c.age)))
	})
}

// populations is the union of its members.
type populations []population

func (ps populations) sum(f func(population) float64) float64 {
	sum := 0.0
	for _, p := range ps {
		sum += f(p)
	}
	return sum
}

func (ps populations) mass(b box) float64 {
	return ps.sum(func(p population) float64 { return p.mass(b) })
}

func (ps populations) momentOf(v model.Variable, k int) float64 {
	return ps.sum(func(p population) float64 { return p.momentOf(v, k) })
}

func (ps populations) densityOf(v model.Variable, x float64) float64 {
	return ps.sum(func(p population) float64 { return p.densityOf(v, x) })
}

func (ps populations) transformOf(ofAge, ofResidual float64) float64 {
	return ps.sum(func(p population) float64 { return p.transformOf(ofAge, ofResidual) })
}

// A member is one customer drawn from a population.
type member struct {
	population
	total float64
}

func memberOf(p population) member {
	total := p.mass(everyone)
	if total == 0 {
		decline("nobody is in service then")
	}
	return member{p, total}
}

func (m member) law(v model.Variable) law {
	return law{
		moment:    func(k int) float64 { return m.momentOf(v, k) / m.total },
		chance:    func(s span) float64 { return m.mass(slab(v, s)) / m.total },
		density:   func(x float64) float64 { return m.densityOf(v, x) / m.total },
		transform: func(s float64) float64 { return m.transform([]model.Term{{Variable: v, Value: s}}, 0) },
	}
}

// transform is the joint transform of the terms, with a further discount on the age.
func (m member) transform(terms []model.Term, ofAge float64) float64 {
	ofResidual := 0.0
	for _, term := range terms {
		ofAge += term.Value * indicator(term.Variable != model.Residual)
		ofResidual += term.Value * indicator(term.Variable != model.Age)
	}
	return m.transformOf(ofAge, ofResidual) / m.total
}

// covariance follows from the three variances, since the length is the age plus the residual.
func (s *Solver) covariance(m member, u, v model.Variable) float64 {
	spread := func(v model.Variable) float64 { return s.variance(m.law(v)) }
	switch {
	case u == v:
		return spread(u)
	case u > v:
		return s.covariance(m, v, u)
	case v == model.Residual:
		return (spread(model.Length) - spread(model.Age) - spread(model.Residual)) / 2
	}
	return spread(u) + s.covariance(m, model.Age, model.Residual)
}

// ages answers any question about the age, residual and length of a member of p.
func (s *Solver) ages(p population) joint {
	return func(q model.Quantity) float64 {
		switch m := memberOf(p); q.Statistic {
		case model.Probability:
			return m.mass(boxOf(q.Terms)) / m.total
		case model.Transform:
			return m.transform(q.Terms, 0)
		case model.Correlation:
			u, v := q.Terms[0].Variable, q.Terms[1].Variable
			covariance := s.covariance(m, u, v)
			if math.IsNaN(covariance) && s.hasPowerTail() {
				decline("a third variance, which the formula uses, is infinite")
			}
			return s.correlation(covariance, s.covariance(m, u, u), s.covariance(m, v, v))
		default:
			return s.statistic(m.law(variable(q)), q)
		}
	}
}

// among makes a formula of a population.
func among(populationOf func(*Solver, model.Quantity) population) func(*Solver, model.Quantity) float64 {
	return func(s *Solver, q model.Quantity) float64 { return s.ages(populationOf(s, q))(q) }
}

// equilibrium is the population that an inspector at random times finds in service.
func (s *Solver) equilibrium(model.Quantity) population { return spell{s.service, flat} }
