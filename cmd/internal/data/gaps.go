package data

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/internal/numeral"
)

// gaps reads a column of timestamps, and returns the gaps between them in order of time.
func (s *selection) gaps() ([]float64, error) {
	columns, datesBeside, err := s.gatherTimestamps()
	if err != nil {
		return nil, err
	}
	if len(columns[0]) < 2 {
		return nil, errors.New("one timestamp makes no gap; at least two are needed")
	}
	gaps, err := s.intervals(columns[0], datesBeside)
	if err == nil && s.MaxGap != "" {
		gaps, err = s.withoutLongGaps(gaps)
	}
	if err != nil {
		return nil, err
	}
	positive := slices.DeleteFunc(slices.Clone(gaps), func(gap float64) bool { return gap == 0 })
	if ties := len(gaps) - len(positive); 20*ties > len(gaps) {
		s.note("%d of the %d gaps are 0: arrivals come in batches, the timestamps are too coarse to tell them apart, or an arrival has several rows, of which %s can keep one",
			ties, len(gaps), s.key("where"))
	}
	s.noteLongGaps(positive, len(gaps))
	return gaps, nil
}

// maxGap returns MaxGap in the unit of the result, and whether it shows a unit of its own.
func (r Request) maxGap() (limit float64, hasUnit bool, err error) {
	if strings.EqualFold(strings.TrimPrefix(r.MaxGap, "."), "inf") {
		return math.Inf(1), false, nil
	}
	limit, ok := parseNumber(r.MaxGap, '.')
	if hasUnit = !ok; hasUnit {
		limit, ok = parseDuration(r.MaxGap, '.', hour, unitOr(r.Unit, second))
	}
	// 1:30 and 1,500 each have two readings, so they are refused.
	if !ok || limit <= 0 || strings.Count(r.MaxGap, ":") == 1 || strings.Contains(r.MaxGap, ",") {
		return 0, false, fmt.Errorf("%s is not a length of time above 0; write it as in 2h, 1.5 days or 90s", r.option("max_gap", shorten(r.MaxGap)))
	}
	return limit, hasUnit, nil
}

func (s *selection) withoutLongGaps(gaps []float64) ([]float64, error) {
	limit, hasUnit, err := s.maxGap()
	if err != nil {
		return nil, err
	}
	setting := s.option("max_gap", shorten(s.MaxGap))
	if hasUnit && s.scale.unit == "" {
		return nil, fmt.Errorf("%s has a unit, but the timestamps show none; set %s, or give the limit as a plain number", setting, s.option("recorded_in", "UNIT"))
	}
	all, total, shortest := len(gaps), floats.Sum(gaps), floats.Min(gaps)
	// A gap that equals the limit stays, though converting the two may round them apart.
	gaps = slices.DeleteFunc(gaps, func(gap float64) bool { return gap > limit*(1+1e-12) })
	if len(gaps) == 0 {
		return nil, fmt.Errorf("%s leaves no gap, since the shortest is %s; raise it", setting, s.length(shortest))
	}
	if len(gaps) < all {
		s.note("left out %d of the %d gaps as longer than %s; they held %.0f%% of the time", all-len(gaps), all, s.length(limit), 100*(1-floats.Sum(gaps)/total))
	}
	return gaps, nil
}

// noteLongGaps warns of a few gaps that stand apart from the others and weigh on the mean, as closed hours do.
func (s *selection) noteLongGaps(positive []float64, all int) {
	const leastGaps, leastStep, leastShare, rareShare = 8, 2, 0.15, 0.02
	if len(positive) < leastGaps {
		return
	}
	slices.Sort(positive)
	n, total := len(positive), floats.Sum(positive)
	// The longest of n exponential gaps exceeds this many means with probability about 1/1000.
	threshold := math.Log(1000 * float64(n))
	long, share, held := 0, 0.0, 0.0
	for k := 1; 4*k <= n; k++ {
		gap := positive[n-k]
		held += gap
		apart := gap >= leastStep*positive[n-k-1] && held >= leastShare*total
		dominant := long == 0 && held > total/2 && float64(k) <= rareShare*float64(n)
		if (apart || dominant) && gap > threshold*(total-held)/float64(n-k) {
			long, share = k, held/total
		}
	}
	if long == 0 {
		return
	}
	verb, amount := "hold", "much"
	if long == 1 {
		verb = "holds"
	}
	if share > 0.5 {
		amount = "most"
	}
	s.note("%s of %s, from %s up, %s %s of the time (%.0f%%); to leave out closed hours or pauses, set %s", numeral.Counted(long, "gap"), numeral.Grouped(all),
		s.length(positive[n-long]), verb, amount, 100*share, s.option("max_gap", s.roundLength(positive[n-long-1], positive[n-long])))
}

// readableUnit converts a result to the largest everyday unit in which it is at least 1, if its unit is known.
func (s *selection) readableUnit(x float64) (converted float64, symbol string) {
	from, known := unitsBySpelling[s.scale.unit]
	if !known {
		return x, ""
	}
	for _, symbol = range []string{"d", "h", "min", "s", "ms"} {
		if converted = from.in(unitsBySpelling[symbol], x); converted >= 1 {
			break
		}
	}
	return converted, symbol
}

func (s *selection) length(x float64) string {
	x, symbol := s.readableUnit(x)
	return strings.TrimSpace(numeral.Significant(x, 3) + " " + symbol)
}

// roundLength returns a round length of time between two others.
func (s *selection) roundLength(low, high float64) string {
	middle := math.Sqrt(low * high)
	x, symbol := s.readableUnit(middle)
	for digits := 1; ; digits++ {
		text := numeral.Significant(x, digits)
		if y, _ := strconv.ParseFloat(text, 64); digits == 6 || y/x*middle >= low && y/x*middle < high {
			return text + symbol
		}
	}
}
