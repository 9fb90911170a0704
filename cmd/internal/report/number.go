package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/numeral"
)

const (
	// exactDigits shows a value that has no sampling error.
	exactDigits = 7
	// roughDigits shows a formula in a run that has no estimate to hold it against.
	roughDigits = 4
	// mostDigits is where an interval is too narrow to be more than rounding.
	mostDigits = 10
)

// exponent is the power of ten of the first digit of x, once x is rounded to that many digits.
func exponent(x float64, digits int) int {
	_, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	n, _ := strconv.Atoi(power)
	return n
}

func readsPlainly(power int) bool { return power >= -4 && power < exactDigits }

// rounded writes x with up to that many significant digits.
func rounded(x float64, digits int) string {
	if math.IsInf(x, 1) {
		return "inf"
	}
	x = numeral.Round(x, digits)
	if readsPlainly(exponent(x, digits)) {
		return strconv.FormatFloat(x+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}

// toPlace rounds x to a multiple of 10^place, and keeps its zeros.
func toPlace(x float64, place int) string {
	if place > 0 {
		x = math.Round(x/math.Pow10(place)) * math.Pow10(place)
	}
	text := strconv.FormatFloat(x, 'f', max(0, -place), 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// lastPlace is the power of ten of the last digit worth showing: the second of the half-width.
func lastPlace(i compare.Interval) (place int, uncertain bool) {
	half := max(i.High-i.Estimate, i.Estimate-i.Low)
	return exponent(half, 2) - 1, half > math.Abs(i.Estimate)*math.Pow10(1-mostDigits)
}

// scale is the power of ten that an estimate and its interval share, or 0 if they need none.
func scale(i compare.Interval) int {
	if power := exponent(max(math.Abs(i.Estimate), i.High-i.Low), 2); !readsPlainly(power) {
		return power
	}
	return 0
}

func powerSuffix(power int) string { return fmt.Sprintf("e%+03d", power) }

// EstimateText writes an estimate with its interval, as in "2.923 ± 0.019".
func EstimateText(i compare.Interval) string {
	place, uncertain := lastPlace(i)
	if !uncertain {
		return rounded(i.Estimate, exactDigits)
	}
	power := scale(i)
	show := func(x float64) string { return toPlace(x/math.Pow10(power), place-power) }
	above, below := i.High-i.Estimate, i.Estimate-i.Low
	text := show(i.Estimate) + " ± " + show(max(above, below))
	if min(above, below) < 0.9*max(above, below) {
		text = show(i.Estimate) + " +" + show(above) + " -" + show(below)
	}
	if power != 0 {
		return "(" + text + ")" + powerSuffix(power)
	}
	return text
}

// FormulaText writes a formula's value to as many places as the estimate beside it, if there is one.
func FormulaText(value float64, beside *compare.Interval) string {
	if beside == nil || value == 0 || math.IsInf(value, 0) {
		return rounded(value, exactDigits)
	}
	place, uncertain := lastPlace(*beside)
	if !uncertain {
		return rounded(value, exactDigits)
	}
	const leastDigits = 3
	power := exponent(value, leastDigits)
	// The narrowest interval that is shown has its second digit one past mostDigits.
	digits := min(max(power-place+1, leastDigits), mostDigits+1)
	place = power - digits + 1
	// A formula near its estimate is written in the same way, so that their digits can be compared.
	shared, near := scale(*beside), math.Abs(value-beside.Estimate) <= math.Abs(value)/2
	switch {
	case near && shared != 0:
		return toPlace(value/math.Pow10(shared), place-shared) + powerSuffix(shared)
	case near || readsPlainly(power):
		return toPlace(value, place)
	}
	return strconv.FormatFloat(value, 'e', digits-1, 64)
}

// largeInteger returns the digits of a whole number that a float64 may round, as most readers of
// JSON do to a seed from 2^53 up. For any other text it returns "".
func largeInteger(text string) string {
	if n, err := strconv.ParseUint(text, 10, 64); err == nil && n >= 1<<53 {
		return strconv.FormatUint(n, 10)
	}
	return ""
}
