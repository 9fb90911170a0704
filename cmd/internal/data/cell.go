package data

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/sojourn/sojourn/internal/numeral"
)

// A cell of the column being read.
type cell struct {
	text string
	row  int
}

// fault returns an error that names the cell, followed by what is wrong with it.
func (c cell) fault(format string, args ...any) error {
	return fmt.Errorf("row %d: %s %s", c.row, quote(c.text), fmt.Sprintf(format, args...))
}

// unknown refuses a cell that cannot be read. It may well hold a value, so the remedy is to rewrite
// it: skipping the cells of one form, such as the longest times, would bias the rest.
func (c cell) unknown(kind, examples string) error {
	return c.fault("is not %s in any known form; write it as in %s", kind, examples)
}

// tidy strips what does not change a cell's meaning: outer spaces, typographic forms of digits
// and signs, and the marks that make a spreadsheet keep a number as text.
func tidy(text string) string {
	if !isASCII(text) && len(text) <= maxCellBytes {
		text = strings.Map(plainRune, width.Fold.String(text))
	}
	text = strings.TrimSpace(text)
	switch {
	case strings.HasPrefix(text, "'"):
		return strings.TrimSuffix(text[1:], "'")
	case len(text) > 2 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`):
		return text[2 : len(text)-1]
	}
	return text
}

func plainRune(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r):
		return -1
	case r == '−', unicode.Is(unicode.Pd, r):
		return '-'
	case r == '’':
		return '\''
	}
	return r
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// leadingDigits counts the digits that open text.
func leadingDigits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

func allDigits(text string) bool { return text != "" && leadingDigits(text) == len(text) }

// isMissing reports whether a cell says that there is no value.
func isMissing(text string) bool {
	if text != "" && (isDigit(text[0]) || len(text) > len("missing")) {
		return false
	}
	switch strings.ToLower(text) {
	case "", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "nat", "null", "none", "nil", "missing", "unknown", `\n`, "-", "--", ".", "?":
		return true
	}
	return false
}

// isValue reports whether a cell is data of any kind, as opposed to a name or a title.
func isValue(text string) bool {
	if len(text) > maxCellBytes || !strings.ContainsAny(text, "0123456789") {
		return false
	}
	for _, mark := range []byte{'.', ','} {
		_, number := parseNumber(text, mark)
		_, duration := parseDuration(text, mark, minute, second)
		if number || duration {
			return true
		}
	}
	return isDate(text) || isClass(text)
}

// nameKey is equal for two spellings of one column's name.
func nameKey(name string) string {
	if len(name) > maxCellBytes {
		return name
	}
	name = tidy(name)
	if rest := strings.TrimLeft(name, "#;"); rest != "" { // A header may be written as a comment.
		name = rest
	}
	return strings.ToLower(norm.NFC.String(strings.Join(strings.Fields(name), " ")))
}

// quote shows a user's text in a message.
func quote(text string) string { return "`" + shorten(text) + "`" }

// shorten makes text fit on a line, and keeps control codes away from the terminal.
func shorten(text string) string {
	const most = 48
	var short []rune
	for _, r := range text {
		if len(short) == most {
			return string(short) + "…"
		}
		if !unicode.IsGraphic(r) {
			r = ' '
		}
		short = append(short, r)
	}
	return string(short)
}

// A rowCount counts rows of one kind, and keeps the numbers of the first few.
type rowCount struct {
	count int
	first []string
}

func (t *rowCount) add(row int) {
	if t.count++; t.count <= 3 {
		t.first = append(t.first, fmt.Sprint(row))
	}
}

// of returns, say, "5 cells (rows 3, 7, 8, …)".
func (t rowCount) of(noun string) string {
	rows := "rows " + strings.Join(t.first, ", ")
	if t.count == 1 {
		rows = "row " + t.first[0]
	} else if t.count > len(t.first) {
		rows += ", …"
	}
	return numeral.Counted(t.count, noun) + " (" + rows + ")"
}
