package data

import (
	"math"
	"slices"
	"strings"
	"time"
)

// numberGaps reads moments that are counted from some origin.
func (s *selection) numberGaps(cells []cell) ([]float64, error) {
	mark, err := s.decimalMark(cells)
	if err != nil {
		return nil, err
	}
	values, moments := make([]float64, len(cells)), make([]moment, 0, len(cells))
	for i, c := range cells {
		var ok bool
		if values[i], ok = parseNumber(c.text, mark); !ok || math.Abs(values[i]) > 4.6e18 {
			return nil, c.fault("is not a timestamp of the same kind as %s in row %d; correct it, or write NA to skip it", quote(cells[0].text), cells[0].row)
		}
		if exact, ok := exactMoment(c.text, mark); ok {
			moments = append(moments, exact)
		}
	}
	counted, err := s.countedIn(cells, slices.Min(values), slices.Max(values))
	if err != nil {
		return nil, err
	}
	target := unitOr(s.Unit, second)
	if len(moments) == len(cells) {
		return between(moments, counted, target), nil
	}
	return differences(values, counted, target), nil
}

// elapsedGaps reads moments that are durations since a start, as a stopwatch gives them.
func (s *selection) elapsedGaps(cells []cell) ([]float64, error) {
	values, err := s.times(cells)
	if err != nil {
		return nil, err
	}
	return differences(values, second, second), nil
}

// differences sorts values, and overwrites them with their gaps in the target unit.
func differences(values []float64, counted, target unit) []float64 {
	slices.Sort(values)
	for i := range values[1:] {
		values[i] = counted.in(target, values[i+1]-values[i])
	}
	return values[:len(values)-1]
}

// exactMoment keeps the digits of a Unix time that a float64 would lose.
func exactMoment(text string, mark byte) (moment, bool) {
	const zeros = "000000000"
	whole, fraction, _ := strings.Cut(text, string(mark))
	if !allDigits(whole) || fraction != "" && !allDigits(fraction) || len(fraction) > len(zeros) {
		return moment{}, false
	}
	return moment{int64(atoi(whole)), int64(atoi(fraction + zeros[len(fraction):]))}, true
}

// countedIn settles the unit of timestamps that are plain numbers from low to high.
func (s *selection) countedIn(cells []cell, low, high float64) (unit, error) {
	if s.RecordedIn != "" {
		return unitsBySpelling[s.RecordedIn], nil
	}
	const unix1990, unix2100, serial1990, serial2100 = 631152000, 4102444800, 32874, 73051
	for _, u := range units[:4] {
		if from := u.in(second, low); from >= unix1990 && u.in(second, high) < unix2100 {
			s.note("read the timestamps as Unix times in %s, starting on %s", u.name, time.Unix(int64(from), 0).UTC().Format(time.DateOnly))
			return u, nil
		}
	}
	switch {
	case low >= serial1990 && high < serial2100:
		return unit{}, cells[0].fault("may be a spreadsheet's date or a count of seconds; set %s or %s", s.option("recorded_in", "days"), s.option("recorded_in", "seconds"))
	case len(cells) >= 20 && high-low >= 100 && !slices.ContainsFunc(cells, notMilitaryTime):
		return unit{}, cells[0].fault("looks like a time of day with no colon, as do all the rows; write it as h:mm, or if it is a count set %s", s.option("recorded_in", "UNIT"))
	case s.Unit != "":
		s.noteUnconverted()
	}
	return unitOr(s.Unit, second), nil
}

func notMilitaryTime(c cell) bool {
	return len(c.text) < 3 || len(c.text) > 4 || !allDigits(c.text) || atoi(c.text) > 2400 || atoi(c.text)%100 >= 60
}
