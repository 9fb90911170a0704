// Package numeral rounds numbers and writes them for a sentence.
package numeral

import (
	"math"
	"strconv"
	"strings"
)

// Round rounds x to that many significant digits.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // What rounds past the largest float is infinite.
	return rounded
}

// Significant writes x with up to that many significant digits, and an exponent only if it is tiny or huge.
func Significant(x float64, digits int) string {
	x = Round(x, digits)
	if size := math.Abs(x); size != 0 && (size < 1e-4 || size >= 1e12) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64) // Adding 0 drops the sign of -0.
}

// Grouped writes a count with commas between its thousands.
func Grouped[N int | int64](n N) string {
	text := strconv.FormatInt(int64(n), 10)
	sign := strings.Count(text, "-")
	for i := len(text) - 3; i > sign; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Counted writes a count and its noun, as in "1,200 rows".
func Counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(n) + " " + noun
}
