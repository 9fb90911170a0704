package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/numeral"
)

// coordinates lists every abscissa and every ordinate that the axes must hold.
func (c Chart) coordinates() (xs, ys []float64) {
	for _, series := range c.Series {
		for _, p := range series.finite() {
			xs = append(xs, p.X, p.X+p.Width)
			if series.Kind != Rule {
				ys = append(ys, p.Y)
			}
			if series.Kind == Bars {
				ys = append(ys, 0)
			}
			if p.hasInterval() {
				ys = append(ys, p.Low, p.High)
			}
		}
	}
	return xs, ys
}

// limits returns the range of the axis. A fitted range gets a margin, as a share of its length, at
// each end, but the margin does not cross 0.
func (a Axis) limits(values []float64, margin float64) (low, high float64) {
	switch {
	case a.Min < a.Max && drawable(a.Min, a.Max):
		return a.Min, a.Max
	case len(a.Names) > 0:
		return -0.5, float64(len(a.Names)) - 0.5
	case len(values) == 0:
		return 0, 1
	}
	low, high = slices.Min(values), slices.Max(values)
	if a.FromZero {
		low, high = min(low, 0), max(high, 0)
	}
	room, size := margin*(high-low), max(-low, high)
	switch {
	case size < 1/maxCoordinate:
		return 0, 1
	case high-low < 1e-6*size: // Ticks could not tell such values apart.
		room = size / 10
	}
	if low >= 0 {
		return max(0, low-room), high + room
	}
	return low - room, high + room
}

// axisLetters is about how many letters fit along the horizontal axis, with room between labels.
const axisLetters = 40

// numberLongNames puts numbers in place of names that would not fit, and returns the key to them.
func (a *Axis) numberLongNames() string {
	if namesFit(a.Names) {
		return ""
	}
	numbers, key := make([]string, len(a.Names)), make([]string, len(a.Names))
	for i, name := range a.Names {
		numbers[i] = "(" + strconv.Itoa(i+1) + ")"
		key[i] = numbers[i] + " " + name
	}
	a.Names = numbers
	return strings.Join(key, "; ")
}

// namesFit lets a name pass its own share of the axis by less than half, if its neighbours are short.
func namesFit(names []string) bool {
	for i, name := range names {
		if 2*len(name)*len(names) >= 3*axisLetters || i > 0 && (len(name)+len(names[i-1]))/2*len(names) > axisLetters {
			return false
		}
	}
	return true
}

// tick is a labelled place on an axis.
type tick struct {
	value float64
	label string
}

// ticks marks round values, at most about as many as asked.
func (a Axis) ticks(low, high float64, most int) []tick {
	var ticks []tick
	if len(a.Names) > 0 {
		stride := (len(a.Names) + most - 1) / most
		for i := 0; i < len(a.Names); i += stride {
			ticks = append(ticks, tick{float64(i), shorten(a.Names[i], axisLetters)})
		}
		return ticks
	}
	if a.exponents && !a.Whole {
		return a.logTicks(low, high, most)
	}
	step := RoundUp((high - low) / float64(most))
	if a.Whole {
		step = max(step, 1)
	}
	first := math.Ceil(low/step - 1e-9)
	for i := range most + 1 {
		if value := (first + float64(i)) * step; value <= high+step*1e-9 {
			ticks = append(ticks, tick{min(max(value, low), high), a.tickLabel(value)})
		}
	}
	if most > 3 && crowded(ticks) {
		return a.ticks(low, high, most-1)
	}
	return ticks
}

func crowded(ticks []tick) bool {
	return slices.ContainsFunc(ticks, func(t tick) bool { return len(t.label)*len(ticks) > axisLetters })
}

// RoundUp is the least of 1, 2 and 5 times a power of ten that is at least the positive number x.
func RoundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

func (a Axis) tickLabel(value float64) string {
	if a.exponents {
		value = math.Pow(10, value)
	}
	rounded := numeral.Round(value, 10)
	switch size := math.Abs(rounded); {
	case size == 0:
		return "0"
	case size >= 1e-4 && size < 1e6:
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}

// shorten makes text one line of at most the given length, since SVG text does not wrap.
func shorten(text string, most int) string {
	letters := []rune(text)
	for i, letter := range letters {
		if letter < ' ' {
			letters[i] = ' '
		}
	}
	if len(letters) > most {
		letters = append(letters[:max(most-1, 1)], '…')
	}
	return string(letters)
}
