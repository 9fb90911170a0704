package lifetimes

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/internal/numeral"
)

// signedRootLR is the signed root of the likelihood ratio statistic (Barndorff-Nielsen 1986) for a higher
// Poisson rate in the later of two ranges of ages. If the rates are equal it is about standard normal.
func signedRootLR(earlier, earlierWidth, later, laterWidth float64) float64 {
	rate := (earlier + later) / (earlierWidth + laterWidth)
	term := func(count, width float64) float64 {
		if count == 0 {
			return 0
		}
		return count * math.Log(count/(rate*width))
	}
	return math.Copysign(math.Sqrt(max(0, 2*(term(earlier, earlierWidth)+term(later, laterWidth)))), later/laterWidth-rate)
}

// steadyStateWarning says why the ages do not look like those of a steady state, or returns "".
func (r Result) steadyStateWarning(advice string) string {
	h := r.ages
	// Many pairs of ranges are compared. In steady state, one exceeds this in under 1 sample in 100.
	const criticalZ = 4.2
	below := append([]float64{0}, floats.CumSum(make([]float64, len(h.counts)), h.counts)...)
	count := func(from, to int) float64 { return below[to] - below[from] }
	width := func(from, to int) float64 { return h.edges[to] - h.edges[from] }
	worst, at := criticalZ, [3]int{}
	for middle := 1; middle < len(h.counts); middle++ {
		for from := range middle {
			for to := middle + 1; to <= len(h.counts); to++ {
				if z := signedRootLR(count(from, middle), width(from, middle), count(middle, to), width(middle, to)); z > worst {
					worst, at = z, [3]int{from, middle, to}
				}
			}
		}
	}
	if worst == criticalZ {
		return r.abruptEndWarning()
	}
	span := func(from, to int) string {
		return fmt.Sprintf("%.0f from age %s to %s (%s per unit of age)", count(from, to),
			numeral.Significant(r.ageAt(h.edges[from]), 3), numeral.Significant(r.ageAt(h.edges[to]), 3), numeral.Significant(count(from, to)/width(from, to)/h.median, 3))
	}
	return fmt.Sprintf("the ages do not thin out: there are %s, but %s. So the stand is not in steady state, or some ages were missed or favoured, and these estimates do not hold. %s",
		span(at[0], at[1]), span(at[1], at[2]), advice)
}

// abruptEndWarning reports ages that are about as dense in their last fifth as before it, and then stop.
func (r Result) abruptEndWarning() string {
	const leastCount, leastRatio = 20, 0.7
	h := r.ages
	if h.beyond > 0 {
		return ""
	}
	last := len(h.counts) - 1
	for h.counts[last] == 0 {
		last--
	}
	// The ages may stop inside their last bin, so it is left out unless it is wide enough to hide their thinning.
	end, oldest := h.edges[last], h.edges[last+1]
	if end < 0.85*oldest {
		end = oldest
	}
	var young, youngEnd, old float64
	for bin, count := range h.counts {
		if from, to := h.edges[bin], h.edges[bin+1]; from < 0.8*end && to < end {
			young, youngEnd = young+count, to
		} else if from < end {
			old += count
		}
	}
	if old < leastCount || youngEnd == 0 || old/(end-youngEnd) < leastRatio*young/youngEnd {
		return ""
	}
	return fmt.Sprintf("the ages do not thin out, but stop short near %s. Unless nearly all die at that age, the stand is younger than its lifetimes and not in steady state, and these estimates do not hold",
		numeral.Significant(r.ageAt(oldest), 2))
}
