package lifetimes

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/cmd/internal/data"
	"github.com/sojourn/sojourn/internal/numeral"
)

// truncate keeps the ages from minAge up, and counts them from there. Past minAge the density of
// ages is still proportional to 1 - G, so these are the steady-state ages of the remaining lifetimes.
func truncate(classes []data.Class, minAge, total float64) (kept []data.Class, count float64, err error) {
	tolerance := 1e-9 * minAge // The ends of a class carry rounding error.
	first := slices.IndexFunc(classes, func(c data.Class) bool { return c.Low >= minAge-tolerance || c.High > minAge+tolerance })
	if first < 0 {
		first = len(classes)
	}
	if count, err = countEnough(classes[first:]); err != nil {
		return nil, 0, fmt.Errorf("`--min-age %s` leaves %w", age(minAge), err)
	}
	// Part of a class would look like a dip or a spike at the one age that everything is divided by.
	c := classes[first]
	if width, offset := c.High-c.Low, c.Low-minAge; math.Abs(offset) > tolerance && offset < width-tolerance && !isNegligible(width, medianAge(classes, total)) {
		cure := age(c.Low)
		if offset < 0 {
			cure += " or " + age(c.High)
		}
		return nil, 0, fmt.Errorf("`--min-age %s` falls inside a class of ages; give an age at which a class starts, such as %s", age(minAge), cure)
	}
	kept = slices.Clone(classes[first:])
	for i, c := range kept {
		kept[i].Low, kept[i].High = max(0, c.Low-minAge), max(0, c.High-minAge)
	}
	return kept, count, nil
}

// minAgeAdvice suggests the age at which the ages peak, as catch-curve analysis does (Chapman and
// Robson 1960). The classes are given as they were fitted, and as they would be stated under a MinAge.
func (r Result) minAgeAdvice(fitted, stated []data.Class) string {
	const advice = "If the survey misses the young, give the age from which it counts everyone"
	peak := r.ages.peak() * r.ages.median
	first := slices.IndexFunc(fitted, func(c data.Class) bool { return c.Low >= peak*(1-1e-9) })
	if _, err := countEnough(fitted[max(first, 0):]); first < 0 || peak == 0 || err != nil {
		return advice + " as `--min-age`"
	}
	c := stated[first]
	start := age(c.Low)
	if isNegligible(c.High-c.Low, r.ages.median) {
		start = numeral.Significant(c.Low, 3)
	}
	return advice + ", as in `--min-age " + start + "`, where the ages peak"
}

// peak returns the start of the range of ages whose density has the highest lower confidence bound.
func (h histogram) peak() float64 {
	start, highest := 0.0, 0.0
	for from := range h.counts {
		count := 0.0
		for to := from; to < len(h.counts); to++ {
			count += h.counts[to]
			low, _ := h.wilsonInterval(count)
			if density := low / (h.edges[to+1] - h.edges[from]); density > highest {
				start, highest = h.edges[from], density
			}
		}
	}
	return start
}

// age writes an age in full, less any rounding error.
func age(x float64) string { return numeral.Significant(x, 10) }
