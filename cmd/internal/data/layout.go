package data

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/suggest"
)

// A layout says where in a table the wanted column lies.
type layout struct {
	table
	header row   // its number is 0 if there is none
	sample []row // the first rows of data
	above  int   // the rows above the header, or above the data if there is no header
	index  int
	named  bool // whether the header has the name that was asked for
}

// head returns the first rows of a table that hold something.
func head(t table) ([]row, error) {
	const mostComments, longestComment = 5000, 100
	var rows []row
	comments := 0
	for r, err := range t.rows {
		if err != nil {
			return nil, err
		}
		if r.width() > 0 && !isDecoration(r) {
			if r.comment != noComment && len(r.cells) < longestComment && comments < mostComments {
				comments++
			}
			if rows = append(rows, r.clone()); len(rows)-comments == headRows {
				break
			}
		}
	}
	rows = withoutComments(rows, t.separator)
	return rows[:min(len(rows), headRows)], nil
}

// isDecoration reports whether a row is a Markdown fence or a rule under a header.
func isDecoration(r row) bool {
	first := r.cell(0)
	if first == "" {
		first = r.cell(1)
	}
	if strings.HasPrefix(first, "```") {
		return true
	}
	return (strings.Contains(first, "---") || strings.Contains(first, "===")) && strings.Trim(strings.Join(r.cells, ""), "-=+:| ") == ""
}

// count returns how many of a row's cells pass a test.
func (r row) count(test func(string) bool) int {
	n := 0
	for i := range r.cells {
		if test(r.cell(i)) {
			n++
		}
	}
	return n
}

func isWord(text string) bool { return !isMissing(text) && !isValue(text) }

// find returns the positions of the cells that spell name: exactly if any does, or else loosely.
func (r row) find(name string) []int {
	var exact, loose []int
	key := nameKey(name)
	for i := range r.cells {
		if r.cell(i) == name {
			exact = append(exact, i)
		} else if nameKey(r.cells[i]) == key {
			loose = append(loose, i)
		}
	}
	if exact != nil {
		return exact
	}
	return loose
}

// byName finds the header that has the name. A title or a cell of data may spell it too, so the
// header is the row with the most names among those that have values beneath.
func byName(t table, rows []row, name string) (best layout, found bool) {
	bestRank := -1
	for i, r := range rows {
		at := r.find(name)
		if at == nil {
			continue
		}
		rank := r.count(isWord)
		if slices.ContainsFunc(rows[i+1:], func(below row) bool { return isValue(below.cell(at[0])) }) {
			rank += maxColumns
		}
		if rank > bestRank {
			best, bestRank = layout{table: t, header: r, sample: rows[i+1:], above: i, index: at[0], named: true}, rank
		}
	}
	return best, bestRank >= 0
}

// fit is the share of the first rows that have the header's shape and a value in the column.
func (l layout) fit() float64 {
	points := 0
	for _, r := range l.sample {
		if len(r.cells) >= l.header.width() && r.width() <= len(l.header.cells) {
			if points++; !isWord(r.cell(l.index)) {
				points++
			}
		}
	}
	return float64(points) / float64(max(1, 2*len(l.sample)))
}

// byShape finds the columns that hold values, and the row where those begin.
func byShape(t table, rows []row) (l layout, columns []int) {
	lower, width := rows[len(rows)/2:], 0
	for _, r := range lower {
		width = max(width, len(r.cells))
	}
	for i := range width {
		values, words := 0, 0
		for _, r := range lower {
			if text := r.cell(i); isValue(text) {
				values++
			} else if !isMissing(text) {
				words++
			}
		}
		if values > 0 && values >= words {
			columns = append(columns, i)
		}
	}
	start := max(0, slices.IndexFunc(rows, func(r row) bool {
		return slices.ContainsFunc(columns, func(i int) bool { return isValue(r.cell(i)) }) &&
			!slices.ContainsFunc(columns, func(i int) bool { return isWord(r.cell(i)) })
	}))
	l = layout{table: t, sample: rows[start:]}
	for i, r := range rows[:start] {
		if r.count(isWord) > 0 && r.width() >= l.header.width() && (l.header.number == 0 || !slices.ContainsFunc(r.cells, isUnitLabel)) {
			l.header, l.sample, l.above = r, rows[i+1:], i
		}
	}
	if l.header.number == 0 {
		l.sample = rows
	}
	return l, columns
}

// unnamed picks the column by its position, or as the only one with values.
func (r Request) unnamed(l layout, columns []int) (layout, error) {
	position, err := strconv.Atoi(r.Column)
	width := slices.MaxFunc(append([]row{l.header}, l.sample...), func(a, b row) int { return a.width() - b.width() }).width()
	switch {
	case r.Column != "" && l.header.find(r.Column) != nil:
		l.index, l.named = l.header.find(r.Column)[0], true
	case err == nil && position >= 1 && position <= width:
		l.index = position - 1
	case err == nil:
		return l, fmt.Errorf("there is no column %d: the table has %s, counted from 1", position, numeral.Counted(width, "column"))
	case r.Column != "" && l.header.number > 0:
		return l, fmt.Errorf("there is no column %s; %s", quote(r.Column), l.hint(r.Column))
	case len(columns) == 1:
		l.index = columns[0]
	case width == 1:
	case len(columns) == 0:
		return l, errors.New("no column holds numbers, durations or dates; check that this is the right file, with commas, semicolons or tabs between its cells")
	case l.header.number > 0:
		return l, fmt.Errorf("several columns hold values; pick one with %s: %s", r.columnOption("NAME"), l.hint(""))
	default:
		return l, fmt.Errorf("the table has %d columns and no header; pick one by its position, as in %s", width, r.columnOption(strconv.Itoa(columns[len(columns)-1]+1)))
	}
	return l, nil
}

// hint returns the remedy for a name that the header lacks.
func (l layout) hint(name string) string {
	const most = 20
	var names []string
	for i := range l.header.cells {
		if text := l.header.cell(i); text != "" {
			names = append(names, shorten(text))
		}
	}
	if closest, ok := suggest.Closest(name, names); ok && name != "" {
		return "did you mean " + quote(closest) + "?"
	}
	if len(names) > most {
		names = append(names[:most], "…")
	}
	return fmt.Sprintf("row %d names %s", l.header.number, strings.Join(names, ", "))
}

// wantsName reports whether Column is to be sought as a name first. A small number is a position.
func (r Request) wantsName() bool {
	position, err := strconv.Atoi(r.Column)
	return r.Column != "" && (err != nil || position >= 1000)
}

// isUnitLabel reports whether a cell says only what unit a column is in, as "(min)" or "mm:ss" does.
func isUnitLabel(text string) bool {
	text = strings.TrimPrefix(strings.ToLower(strings.Trim(text, "()[] ")), "in ")
	_, known := unitsBySpelling[text]
	return known || text == "utc" || strings.ContainsAny(text, ":-/") && strings.Contains(text, "mm") && strings.Trim(text, "ymdhs:-/. t") == ""
}
