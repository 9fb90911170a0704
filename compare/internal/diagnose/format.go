package diagnose

import (
	"fmt"
	"math"
	"strconv"

	"github.com/sojourn/sojourn/compare/internal/estimate"
	"github.com/sojourn/sojourn/internal/limits"
	"github.com/sojourn/sojourn/internal/numeral"
)

// RoundUp returns the least run length of two significant digits that is at least x.
func RoundUp(x float64) float64 {
	if math.IsInf(x, 1) {
		return x
	}
	unit := math.Pow(10, max(0, math.Floor(math.Log10(x))-1))
	return math.Ceil(x/unit) * unit
}

// Needing says how long a run would be enough, in a form that a config accepts.
func Needing(customers float64) string {
	if !(customers <= limits.Customers) {
		return "no feasible run would settle it"
	}
	return "it needs about " + runLength(customers) + " customers"
}

func runLength(customers float64) string {
	customers = RoundUp(customers)
	exponent := math.Floor(math.Log10(customers) + estimate.Rounding)
	return fmt.Sprintf("%ge%g", numeral.Round(customers/math.Pow(10, exponent), 2), exponent)
}

// Percent writes a fraction with two or three digits, and an exponent only where it would otherwise be long.
func Percent(fraction float64) string {
	if fraction != 0 && (fraction < 1e-9 || fraction >= 1e4) {
		return fmt.Sprintf("%.2g%%", 100*fraction)
	}
	return strconv.FormatFloat(numeral.Round(100*fraction, 2+int(min(1, fraction*10))), 'f', -1, 64) + "%"
}
