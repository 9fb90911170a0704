// Package sums holds what a replication keeps in place of its samples. The simulator fills these
// values, shard files store them, and the judge reads them.
package sums

// Positions in Row.Sum. Each is a weighted sum over the samples.
const (
	// X is the statistic's own function of a sample: x^k, an indicator, a transform's kernel, or
	// the first variable of a variance or a correlation.
	X = iota
	// XX is the square of X, for a variance or a correlation.
	XX
	// Y, YY and XY are a correlation's second variable, its square, and the product.
	Y
	YY
	XY
	// Terms is the number of positions.
	Terms

	// Wide is, for a density, the indicator of a bin twice as wide as X's.
	Wide = XX
)

// Row is the sums for one quantity.
type Row struct {
	// Samples counts the samples. Time spent in a state counts as the arrivals expected in it.
	Samples float64
	Weight  float64
	Sum     [Terms]float64
	// Histogram is set for a quantile or a law.
	Histogram Histogram
	// Cut records that a cycle, a busy period or a wait was too long to follow to its end.
	Cut bool
}

// Add adds other to r. Floating-point sums depend on their order, so callers add in a fixed one.
func (r *Row) Add(other Row) {
	r.Samples += other.Samples
	r.Weight += other.Weight
	for i, sum := range other.Sum {
		r.Sum[i] += sum
	}
	r.Histogram.Add(other.Histogram)
	r.Cut = r.Cut || other.Cut
}

// Set is the sums of one replication, with a row for each quantity.
type Set struct {
	// WarmUp is the number of customers discarded at a fresh start; the most, after Add.
	WarmUp int64
	Rows   []Row
}

// Add adds other to s, which is empty or has the same quantities.
func (s *Set) Add(other Set) {
	if s.Rows == nil {
		s.Rows = make([]Row, len(other.Rows))
	}
	s.WarmUp = max(s.WarmUp, other.WarmUp)
	for i, row := range other.Rows {
		s.Rows[i].Add(row)
	}
}
