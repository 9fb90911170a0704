package data

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/numeral"
)

var errEmpty = errors.New("the file is empty")

// separators are in the order that wins a tie. A file of one column is read as if cut at tabs.
const separators = "\t;|, "

// locateInText finds the separator, the header and the column in a text file.
func (r Request) locateInText(raw []byte) (layout, error) {
	if bytes.Count(raw, []byte("\n")) > maxRows {
		return layout{}, errTooManyRows
	}
	text, err := DecodeText(raw)
	if err != nil {
		return layout{}, err
	}
	lines := strings.Count(text, "\n")
	if lines > maxRows {
		return layout{}, errTooManyRows
	}
	if start := strings.TrimSpace(text[:min(len(text), 100)]); strings.HasPrefix(start, `{"`) || strings.HasPrefix(start, "[{") ||
		strings.HasPrefix(start, "<?xml") || strings.HasPrefix(strings.ToLower(start), "<!doctype") || strings.HasPrefix(start, "<html") {
		return layout{}, errors.New("this is JSON, XML or a web page, not a table; save the data as CSV")
	}
	candidates := separators
	if len(text) > 5 && strings.EqualFold(text[:4], "sep=") && text[5] == '\n' { // Excel's own hint.
		candidates, text = text[4:5], text[5:]
	}
	splits, err := splitEachWay(text, candidates)
	if err != nil {
		return layout{}, err
	}
	l, found := r.bestByName(splits)
	if !found {
		l, err = r.bestByShape(splits)
	}
	l.size = lines + 1
	return l, err
}

// A split is the text cut at one separator, with its first rows.
type split struct {
	table
	head []row
}

func splitEachWay(text, candidates string) (splits []split, err error) {
	semicolonComments := len(candidates) > 1 && hasSemicolonComments(text)
	for _, separator := range []byte(candidates) {
		t := delimited(text, separator, semicolonComments)
		if separator == ' ' {
			t = aligned(t, text, semicolonComments)
		}
		rows, failed := head(t)
		if separator != ' ' {
			err = cmp.Or(err, failed)
		}
		if len(rows) > 0 {
			splits = append(splits, split{t, rows})
		}
	}
	if err == nil && len(splits) == 0 {
		err = errEmpty
	}
	return splits, err
}

func (r Request) bestByName(splits []split) (best layout, found bool) {
	if !r.wantsName() {
		return best, false
	}
	for _, c := range splits {
		l, ok := byName(c.table, c.head, r.Column)
		// Any title, and any name of two words, can be cut at its spaces.
		if !ok || c.separator == ' ' && (found && best.fit() > 0.5 || l.fit() < 0.9 || !l.aligned && !l.isRectangle()) {
			continue
		}
		if !found || cmp.Or(cmp.Compare(l.fit(), best.fit()), l.header.width()-best.header.width()) > 0 {
			best, found = l, true
		}
	}
	return best, found
}

func (l layout) isRectangle() bool {
	return !slices.ContainsFunc(l.sample, func(r row) bool { return r.width() != l.header.width() })
}

// bestByShape takes the separator that brings out the most values.
func (r Request) bestByShape(splits []split) (layout, error) {
	best, most := splits[0], 0
	for _, c := range splits {
		values := 0
		for _, each := range c.head {
			values += each.count(isValue)
		}
		// Beside lined-up columns, a few values between commas are a list in one cell.
		if values > most && (c.separator != ' ' || most == 0 || c.aligned && 2*most <= len(c.head)) {
			best, most = c, values
		}
	}
	l, columns := byShape(best.table, best.head)
	if whole, wholeColumns := byShape(splits[0].table, splits[0].head); best.separator == ',' && len(wholeColumns) == 1 && whole.oneValueToARow() {
		// Each line, as 1,5, is one value or two.
		uneven := slices.ContainsFunc(l.sample, func(each row) bool { return each.width() != l.sample[0].width() })
		switch {
		case l.header.width() > 1:
		case l.header.width() == 1 || uneven || r.Decimal == "comma" || isDate(whole.sample[0].cell(0)) && !strings.Contains(l.sample[0].cell(1), "."):
			l, columns = whole, wholeColumns
		case r.Column != "2" && (r.Decimal == "" || r.Column != "1"):
			first := cell{whole.sample[0].cell(0), whole.sample[0].number}
			return l, first.fault("may be one number or two columns; set %s for one, or %s and %s (or 2) for two, or add a header",
				r.option("decimal", "comma"), r.option("decimal", "point"), r.option("column", "1"))
		}
	}
	return r.unnamed(l, columns)
}

func (l layout) oneValueToARow() bool {
	return !slices.ContainsFunc(l.sample, func(r row) bool { return r.width() > 1 || isWord(r.cell(0)) && strings.Contains(r.cell(0), ",") })
}

// tooWide explains a row with more cells than the table has columns.
func (l layout) tooWide(r row, columns int) error {
	cure := "put quotes around any cell that holds the separator, or name the extra column in the header"
	if l.separator == ',' {
		cure = "if its numbers have decimal commas or commas between thousands, save the file with semicolons between cells; otherwise " + cure
	}
	return fmt.Errorf("row %d: %s has %d cells, but the table has %s; %s",
		r.number, quote(strings.Join(r.cells, string(l.separator))), len(r.cells), numeral.Counted(columns, "column"), cure)
}
