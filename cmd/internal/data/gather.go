package data

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/numeral"
)

var errNoValues = errors.New("there are no values below the header")

// A rowScan is the state of one pass over the rows.
type rowScan struct {
	*selection
	usual             int // the cells in most rows, counting empty ones at the end
	indexes           []int
	cells             [][]cell
	summaries         []cell // the labels of the rows that look like totals
	previous          int    // the last row that held something
	formulas          formulaEvidence
	minusOneIsMissing bool
	kept, filtered    int

	missing, minusOnes, repeated, comments, short, subtotals, totals, multiline rowCount
}

// gather returns the cells of the selected column, then those of any others, from the rows that have them all.
func (s *selection) gather(others ...int) ([][]cell, error) {
	g := rowScan{selection: s, indexes: append([]int{s.index}, others...), usual: s.usualWidth(), previous: s.header.number}
	g.minusOneIsMissing = s.marksMissingWithMinusOne()
	for range g.indexes {
		g.cells = append(g.cells, make([]cell, 0, min(s.size, 1<<21)))
	}
	for r, err := range s.rows {
		if err == nil && r.number > s.header.number {
			err = g.take(r)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := s.checkCalculated(g.formulas); err != nil {
		return nil, err
	}
	g.dropSummaries()
	g.report()
	switch {
	case len(g.cells[0]) > 0:
		return g.cells, nil
	case g.minusOnes.count > 0:
		return nil, fmt.Errorf("there are no values, only %s of -1, which this file writes for a missing value", g.minusOnes.of("cell"))
	case g.missing.count > 0:
		return nil, fmt.Errorf("there are no values, only %s", g.missing.of("empty or NA cell"))
	}
	return nil, errNoValues
}

func (g *rowScan) take(r row) error {
	read, keeps := g.indexes, g.filter.keeps(r)
	if !keeps {
		read = nil
	}
	if g.formulas.add(r, read); r.width() == 0 || isDecoration(r) {
		return nil
	}
	for blank := g.previous + 1; g.columns == 1 && len(g.cells[0]) > 0 && blank < r.number; blank++ {
		g.missing.add(blank) // With one column, a blank row is an empty cell.
	}
	g.previous = r.number + r.lines - 1
	if skipped, err := g.skipNonData(r); skipped || err != nil {
		return err
	}
	if keeps || g.header.number > 0 {
		if err := g.checkShape(r); err != nil {
			return err
		}
	}
	if !keeps {
		g.filtered++
		g.pastMidnight = g.pastMidnight || g.Timestamps && isPastMidnight(r.cell(g.index))
		return nil
	}
	if g.kept++; g.sparse {
		read = read[:1]
	}
	switch {
	case slices.ContainsFunc(read, func(i int) bool { return isMissing(r.cell(i)) }):
		g.missing.add(r.number)
	case g.minusOneIsMissing && slices.ContainsFunc(read, func(i int) bool { return isMinusOne(r.cell(i)) }):
		g.minusOnes.add(r.number)
	case len(g.indexes) > 1 && isTotalLabel(r.cell(g.index)):
		g.totals.add(r.number)
	default:
		for k, i := range g.indexes {
			g.cells[k] = append(g.cells[k], cell{r.cell(i), r.number})
		}
		// A row labelled as a summary is data if the filter asks for that label.
		if label := summaryLabel(r); label != "" && !slices.ContainsFunc(g.filter, func(t columnTest) bool { return t.wanted[label] }) {
			g.summaries = append(g.summaries, cell{label, r.number})
		}
	}
	return nil
}

// checkShape looks for cells that may have moved to another column, or another row.
func (g *rowScan) checkShape(r row) error {
	if g.separator == 0 {
		return nil
	}
	// A stray separator may push only an empty last cell past the table's edge.
	if r.width() > g.columns || g.columns > 1 && r.width() == g.columns && len(r.cells) > max(g.columns, g.usual) {
		return g.tooWide(r, g.columns)
	}
	// With no header, only a table cut at spaces cannot show which cell is left out.
	if full := g.header.width(); len(r.cells) > g.index && (len(r.cells) < full || full == 0 && g.separator == ' ' && len(r.cells) < g.usual) {
		g.short.add(r.number)
	}
	if r.lines > 1 && strings.Count(strings.Join(r.cells, ""), string(g.separator)) >= max(1, (r.lines-1)*(g.columns-1)) {
		g.multiline.add(r.number)
	}
	return nil
}

func isMinusOne(text string) bool {
	fraction, found := strings.CutPrefix(text, "-1")
	return found && (fraction == "" || (fraction[0] == '.' || fraction[0] == ',') && strings.Trim(fraction[1:], "0") == "")
}

// marksMissingWithMinusOne reports whether another column holds nothing but -1, as the unused
// fields of a job log in the Standard Workload Format do.
func (s *selection) marksMissingWithMinusOne() bool {
	for i := range s.usualWidth() {
		if i != s.index && len(s.sample) > 1 && !slices.ContainsFunc(s.sample, func(r row) bool { return r.comment == noComment && !isMinusOne(r.cell(i)) }) {
			return true
		}
	}
	return false
}

// skipNonData passes over a comment, a row of units, and the header of a file joined on.
func (g *rowScan) skipNonData(r row) (bool, error) {
	switch text := r.cell(g.index); {
	case g.isComment(r):
		g.comments.add(r.number)
	case text != "" && isDigit(text[0]) || g.header.number == 0:
		return false, nil
	case nameKey(text) == nameKey(g.name):
		if slices.ContainsFunc(g.indexes, func(i int) bool { return nameKey(r.cell(i)) != nameKey(g.header.cell(i)) }) {
			return false, fmt.Errorf("row %d starts another table; keep one table in a file", r.number)
		}
		g.repeated.add(r.number)
	case len(g.sample) > 0 && r.number == g.sample[0].number && isUnitLabel(text) && r.count(isValue) == 0:
		g.unitLabel = text
		g.note("skipped row %d, which gives the unit %s", r.number, quote(text))
	default:
		return false, nil
	}
	return true, nil
}

func (g *rowScan) report() {
	if g.filter != nil {
		g.note("%s kept %s of %s", g.key("where"), numeral.Grouped(g.kept), numeral.Counted(g.kept+g.filtered, "row"))
	}
	for _, each := range []struct {
		rowCount
		noun, format string
	}{
		{g.missing, "empty or NA cell", "skipped %s"},
		{g.minusOnes, "cell", "skipped %s of -1, which this file writes for a missing value"},
		{g.totals, "row", "skipped %s labelled `total`"},
		{g.repeated, "repeated header", "skipped %s"},
		{g.comments, "comment", "skipped %s"},
		{g.short, "row", "%s had fewer cells than the table has columns; check that none is cut short or shifted"},
		{g.subtotals, "row", "read %s labelled as a total among the data; delete any that is not an observation"},
		{g.multiline, "row", "%s had a quoted cell that runs over lines which look like rows; if they are rows, delete the stray quotes"},
	} {
		if each.count > 0 {
			g.note(each.format, each.of(each.noun))
		}
	}
}
