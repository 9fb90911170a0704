package data

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// gaps reads a column of moments, and returns the gaps between them in order of time.
func (s *selection) gaps() ([]float64, error) {
	cells, err := s.gatherMoments()
	if err != nil {
		return nil, err
	}
	if len(cells) < 2 {
		return nil, errors.New("one timestamp makes no gap; at least two are needed")
	}
	first, read := cells[0].text, s.dateGaps
	written, _ := parseStamp(first)
	switch clock := strings.Contains(first, ":"); {
	case clock && !written.dated() && s.RecordedIn != "":
		read = s.elapsedGaps
	case clock && !written.dated() && strings.Count(first, ":") == 1:
		s.note("read %s as hours and minutes of the day; for minutes and seconds since a start, set %s", quote(first), s.option("recorded_in", "minutes"))
	case !clock && isValue(first) && (!isDate(first) || s.RecordedIn != "" && allDigits(first)):
		read = s.numberGaps
	}
	gaps, err := read(cells)
	if err != nil {
		return nil, err
	}
	ties := 0
	for _, gap := range gaps {
		if gap == 0 {
			ties++
		}
	}
	if 20*ties > len(gaps) {
		s.note("%d of the %d gaps are 0: arrivals come in batches, rows are repeated, or the timestamps are too coarse to tell them apart", ties, len(gaps))
	}
	return gaps, nil
}

// gatherMoments returns the column's cells. Times of day get their dates from a column beside them, if there is one.
func (s *selection) gatherMoments() ([]cell, error) {
	dates := s.datesBeside()
	columns, err := s.gather(dates...)
	if err != nil {
		return nil, err
	}
	if dates != nil {
		for i, date := range columns[1] {
			columns[0][i].text = date.text + " " + columns[0][i].text
		}
		s.note("took the dates from column %s", quote(s.columnName(dates[0])))
	}
	return columns[0], nil
}

// datesBeside returns the nearest column that has a bare date in each of the first rows that have a bare time.
func (s *selection) datesBeside() []int {
	is := func(r row, i int, dated bool) bool {
		written, ok := parseStamp(r.cell(i))
		return ok && written.dated() == dated && written.timed != dated
	}
	timed := slices.DeleteFunc(slices.Clone(s.sample), func(r row) bool { return !is(r, s.index, false) })
	if len(timed) == 0 || s.RecordedIn != "" {
		return nil
	}
	for away := 1; away < len(timed[0].cells); away++ {
		for _, i := range []int{s.index - away, s.index + away} {
			if i >= 0 && !slices.ContainsFunc(timed, func(r row) bool { return !is(r, i, true) }) {
				return []int{i}
			}
		}
	}
	return nil
}

// between sorts the moments, whose seconds count in the given unit, and returns their gaps in the target unit.
func between(moments []moment, counted, target unit) []float64 {
	slices.SortFunc(moments, func(a, b moment) int { return cmp.Or(cmp.Compare(a.seconds, b.seconds), cmp.Compare(a.nanos, b.nanos)) })
	gaps := make([]float64, len(moments)-1)
	for i := range gaps {
		gaps[i] = counted.in(target, moments[i+1].since(moments[i]))
	}
	return gaps
}
