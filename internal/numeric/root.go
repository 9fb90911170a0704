package numeric

import "math"

// Least returns the least float64 in [low, high] at which holds is true, or high if there is none.
// Both ends are non-negative, and holds must stay true once it is. It takes at most 64 steps.
func Least(low, high float64, holds func(float64) bool) float64 {
	a, b := math.Float64bits(low), math.Float64bits(high)
	for a < b {
		if m := a + (b-a)/2; holds(math.Float64frombits(m)) {
			b = m
		} else {
			a = m + 1
		}
	}
	return math.Float64frombits(b)
}
