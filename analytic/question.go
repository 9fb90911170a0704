package analytic

import (
	"slices"

	"github.com/sojourn/sojourn/model"
)

// A question is a test of whether a formula is about a quantity.
type question func(model.Quantity) bool

func all(tests ...question) question {
	return func(q model.Quantity) bool {
		return !slices.ContainsFunc(tests, func(test question) bool { return !test(q) })
	}
}

func either(tests ...question) question {
	return func(q model.Quantity) bool {
		return slices.ContainsFunc(tests, func(test question) bool { return test(q) })
	}
}

func not(test question) question { return func(q model.Quantity) bool { return !test(q) } }

// of admits quantities that use only the given variables.
func of(variables ...model.Variable) question {
	return func(q model.Quantity) bool {
		return !slices.ContainsFunc(q.Terms, func(t model.Term) bool { return !slices.Contains(variables, t.Variable) })
	}
}

// using admits quantities that use at least one of the given variables.
func using(variables ...model.Variable) question {
	return func(q model.Quantity) bool { return slices.ContainsFunc(variables, q.Uses) }
}

func is(statistics ...model.Statistic) question {
	return func(q model.Quantity) bool { return slices.Contains(statistics, q.Statistic) }
}

func at(epochs ...model.Epoch) question {
	return func(q model.Quantity) bool { return slices.Contains(epochs, q.Epoch) }
}

// given admits quantities with exactly the given conditions.
func given(conditions ...model.Condition) question {
	return func(q model.Quantity) bool {
		return len(q.Given) == len(conditions) && !slices.ContainsFunc(conditions, func(c model.Condition) bool {
			_, has := q.Given[c]
			return !has
		})
	}
}

func mean(q model.Quantity) bool { return q.Statistic == model.Mean && q.Terms[0].Value == 1 }

// oneVariable admits quantities whose terms are all about the same thing.
func oneVariable(q model.Quantity) bool {
	return !slices.ContainsFunc(q.Terms, func(t model.Term) bool { return !sameVariable(t, q.Terms[0]) })
}

func sameVariable(a, b model.Term) bool {
	return a.Variable == b.Variable && boxOf(a.Where) == boxOf(b.Where)
}

var (
	steady = not(at(model.AtClock))
	plain  = all(steady, given())
	givenN = all(steady, given(model.GivenN))
	// orGivenN admits any epoch.
	orGivenN = either(given(), given(model.GivenN))
	// inPassing is a look that interrupts a service at no special point.
	inPassing = at(model.AtTime, model.AtArrival)
	moments   = is(model.Mean, model.Variance)

	ofNumber       = of(model.N, model.Queue)
	ofNumberOrLoss = of(model.N, model.Queue, model.Lost)
	ofDelay        = of(model.Wait, model.Sojourn)
	ofService      = of(model.Age, model.Residual, model.Length)
	inService      = using(model.Age, model.Residual, model.Length)
)

func variable(q model.Quantity) model.Variable { return q.Terms[0].Variable }

// ask is q's question with another statistic and terms.
func ask(q model.Quantity, statistic model.Statistic, terms ...model.Term) model.Quantity {
	q.Statistic, q.Terms = statistic, terms
	return q
}

// split parts the terms of q into those that pass the test and the rest.
func split(q model.Quantity, test func(model.Term) bool) (passed, rest []model.Term) {
	for _, term := range q.Terms {
		if test(term) {
			passed = append(passed, term)
		} else {
			rest = append(rest, term)
		}
	}
	return passed, rest
}

func about(v model.Variable) func(model.Term) bool {
	return func(t model.Term) bool { return t.Variable == v }
}
