package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ArrivalProcess is a Markovian arrival process. Callers must not change it.
type ArrivalProcess struct {
	// D0 holds the rates of changes of phase with no arrival, and D1 of those with one. Each row of their sum adds up to 0.
	D0, D1 [][]float64
	// Stationary is the share of time in each phase.
	Stationary []float64
	// Deviation[i][j] is how much more time than that share a start in phase i spends in phase j.
	Deviation [][]float64
}

// Rates is the rate of arrivals in each phase.
func (p ArrivalProcess) Rates() []float64 {
	rates := make([]float64, len(p.D1))
	for i, row := range p.D1 {
		rates[i] = floats.Sum(row)
	}
	return rates
}

// Correlation is that of successive gaps, given their scv.
func (p ArrivalProcess) Correlation(scv float64) float64 {
	// Between arrivals the phase is a chain that the next arrival absorbs.
	arrivals, rates := p.Rates(), make([][]float64, len(p.D0))
	for i, row := range p.D0 {
		rates[i] = append(slices.Clone(row), arrivals[i])
		rates[i][i] = 0
	}
	chain := NewChain(rates)
	// With M the inverse of -D0, the mean product of two gaps is E[gap] π M D1 M 1.
	next := make([]float64, len(p.D0))
	for i, time := range chain.Occupy(p.Stationary, 0)[:len(next)] {
		floats.AddScaled(next, time, p.D1[i])
	}
	r := (floats.Sum(chain.Occupy(next, 0)[:len(next)])*floats.Dot(p.Stationary, arrivals) - 1) / scv
	if math.Abs(r) < 1e-12 { // Some such processes have independent gaps.
		return 0
	}
	return r
}

// Markovian is the law of a gap that is correlated with the others.
type Markovian interface{ Process() ArrivalProcess }

// Stationary returns the stationary law of an irreducible Markov chain, from the rates or probabilities off its
// diagonal. It weighs the times spent elsewhere in an excursion from the last state, so nothing cancels.
func Stationary(rates [][]float64) []float64 {
	last := len(rates) - 1
	if last == 0 {
		return []float64{1}
	}
	others := make([][]float64, last)
	for i := range others {
		others[i] = slices.Clone(rates[i])
		others[i][i] = 0
	}
	law := append(NewChain(others).Occupy(rates[last], 0), 1)
	floats.Scale(1/floats.Sum(law), law)
	return law
}

// Deviation returns the deviation matrix of an irreducible chain (Coolen-Schrijner and van Doorn 2002), from
// the rates off its diagonal and its stationary law.
func Deviation(rates [][]float64, stationary []float64) [][]float64 {
	n, slowest := len(rates), math.Inf(1)
	shifted := mat.NewDense(n, n, nil)
	for i, row := range rates {
		out := floats.Sum(row[:i]) + floats.Sum(row[i+1:])
		floats.ScaleTo(shifted.RawRowView(i), -1, row)
		shifted.Set(i, i, out)
		slowest = min(slowest, out)
	}
	for i := range n {
		floats.AddScaled(shifted.RawRowView(i), slowest, stationary)
	}
	var inverse mat.Dense
	_ = inverse.Inverse(shifted) // It only warns of lost digits, and these figures set no more than the length of a run.
	deviation := make([][]float64, n)
	for i := range deviation {
		deviation[i] = floats.AddScaledTo(make([]float64, n), inverse.RawRowView(i), -1/slowest, stationary)
	}
	return deviation
}
