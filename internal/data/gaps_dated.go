package data

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// dateGaps tries each order of day, month and year on the whole column.
func (s *selection) dateGaps(cells []cell) ([]float64, error) {
	open, dotted, err := checkStamps(cells)
	if err != nil {
		return nil, err
	}
	orders := dateOrders
	if s.DateOrder != "" || open.row == 0 {
		orders = []string{cmp.Or(s.DateOrder, "dmy")}
	}
	var gaps []float64
	var settled string
	var refusals []cell
	for _, order := range orders {
		moments, refused := placeStamps(cells, order)
		if refused.row > 0 {
			refusals = append(refusals, refused)
			continue
		}
		if err := checkNoWrap(cells, moments); err != nil {
			return nil, err
		}
		these := between(moments, second, unitOr(s.Unit, second))
		if gaps != nil && !slices.Equal(gaps, these) {
			// Dates with dots have the day first by custom. So has 14/03/25, if taking 14 for the year spreads the dates out.
			if dotted && settled == "dmy" || order == "ymd" && floats.Sum(these) > floats.Sum(gaps) {
				s.note("read dates such as %s by %s; if that is wrong, set %s", quote(open.text), s.orderOption(settled), s.option("date_order", order))
				break
			}
			return nil, open.fault("is ambiguous, and no other row settles it; set %s or %s", s.orderOption(settled), s.orderOption(order))
		}
		gaps, settled = these, cmp.Or(settled, order)
	}
	if gaps == nil {
		return nil, s.noOrderFits(refusals)
	}
	return gaps, nil
}

func (s *selection) orderOption(order string) string {
	return s.option("date_order", order) + map[string]string{"dmy": " (day first)", "mdy": " (month first)", "ymd": " (year first)"}[order]
}

func (s *selection) noOrderFits(refusals []cell) error {
	last := slices.MaxFunc(refusals, func(a, b cell) int { return a.row - b.row })
	other := slices.IndexFunc(refusals, func(c cell) bool { return c != last })
	switch {
	case s.DateOrder != "" && isDate(last.text):
		return last.fault("is not a date under %s; correct the cell or the setting", s.orderOption(s.DateOrder))
	case other < 0 || !isDate(last.text):
		return last.fault("is not a day of the calendar; correct it, or write NA to skip it")
	}
	return last.fault("has its day and month in another order than %s in row %d; write all dates one way", quote(refusals[other].text), refusals[other].row)
}

// checkStamps makes sure that the cells are moments of one kind. It returns the first whose order is open.
func checkStamps(cells []cell) (open cell, dotted bool, err error) {
	first, _ := parseStamp(cells[0].text)
	for _, c := range cells {
		this, ok := parseStamp(c.text)
		differs := ""
		switch {
		case !ok:
			return open, false, c.fault("is not a date or a time such as 2025-03-14 09:30:00; correct it, or write NA to skip it")
		case this.dated() != first.dated():
			differs = "a date"
		case this.hasYear() != first.hasYear():
			differs = "a year"
		case this.zoned != first.zoned || this.zone != first.zone:
			differs = "an offset from UTC, such as +01:00"
		case open.row == 0 && this.ambiguous():
			open, dotted = c, this.dotted
		}
		if differs != "" {
			return open, false, c.fault("cannot be compared with %s in row %d; give every row %s", quote(cells[0].text), cells[0].row, differs)
		}
	}
	return open, dotted, nil
}

func placeStamps(cells []cell, order string) (moments []moment, refused cell) {
	moments = make([]moment, len(cells))
	for i, c := range cells {
		this, _ := parseStamp(c.text)
		var ok bool
		if moments[i], ok = this.moment(order); !ok {
			return nil, c
		}
	}
	return moments, cell{}
}

// checkNoWrap refuses times with no date that seem to span several days, which sorting would
// shuffle together, and likewise dates with no year.
func checkNoWrap(cells []cell, moments []moment) error {
	first, _ := parseStamp(cells[0].text)
	if first.hasYear() {
		return nil
	}
	period, lacking, slack := "day", "date", 3600.0
	if first.dated() {
		period, lacking, slack = "year", "year", 30*86400
	}
	direction := 0
	for i := 1; i < len(moments); i++ {
		direction += cmp.Compare(moments[i].since(moments[i-1]), 0)
	}
	for i := 1; i < len(moments); i++ {
		if step := moments[i].since(moments[i-1]); direction >= 0 && step < -slack || direction < 0 && step > slack {
			return cells[i].fault("follows %s and has no %s, so it may belong to another %s; add the %s, or sort the rows if all are of one %s",
				quote(cells[i-1].text), lacking, period, lacking, period)
		}
	}
	return nil
}
