package data

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/numeral"
)

// A selection is a column being read, with what the user should be told about it.
type selection struct {
	Request
	layout
	file, name string
	columns    int // the cells in a full row
	end        int // the position of the column End
	filter     filter
	chosen     []row  // the first rows that pass the filter
	unitLabel  string // from a row of units under the header
	classUnit  unit   // of ages that are still to be converted
	scale      scale
	// pastMidnight is set once a time of day such as 24:10:00 shows that the clock does not wrap.
	pastMidnight bool
	// endsLackDates is set if the ends are times of day that got the dates of their starts.
	endsLackDates bool
	// sparse keeps a row that lacks other cells than the selected one.
	sparse bool
	// arrivalCells, in a log, counts the timestamps that are arrivals. All are then read as moments, not as intervals.
	arrivalCells int
	// countsFromZero is set if those are not dates.
	countsFromZero bool
	notes          []string
}

// open finds the requested columns in a file.
func open(file string, raw []byte, r Request) (s *selection, err error) {
	s = &selection{file: file}
	if s.Request, err = r.normalized(); err != nil {
		return s, err
	}
	switch {
	case len(raw) > MaxFileBytes:
		err = errTooLarge
	case bytes.HasPrefix(raw, []byte(zipMagic)):
		s.layout, err = s.locateInWorkbook(raw)
	default:
		s.layout, err = s.locateInText(raw)
	}
	if err != nil {
		return s, err
	}
	if at := s.header.find(s.Column); s.named && len(at) > 1 {
		return s, fmt.Errorf("row %d: columns %d and %d are both named %s; pick one by its position, as in %s",
			s.header.number, at[0]+1, at[1]+1, quote(s.Column), s.columnOption(strconv.Itoa(at[0]+1)))
	}
	s.chosen = s.sample
	s.countColumns()
	if s.paired() {
		if s.end, err = s.otherColumn(s.End, "end"); err != nil {
			return s, err
		}
		if s.end == s.index {
			return s, fmt.Errorf("%s and %s are one column; name two", s.option("start", shorten(s.Start)), s.option("end", shorten(s.End)))
		}
	}
	if err := s.prepareFilter(); err != nil {
		return s, err
	}
	s.countColumns()
	s.name = s.columnName(s.index)
	if s.header.number == 0 && s.wantsName() {
		s.note("found no header to name %s, so read the only column of values", quote(s.Column))
	} else if !s.named && s.header.number > 0 && (s.above > 0 || strings.ContainsAny(s.name, "0123456789") || s.header.count(isValue) > 0) {
		s.note("took row %d as the header, and read the rows below it", s.header.number)
	}
	s.noteUnmatched()
	return s, nil
}

// countColumns goes by the rows that are kept if there is no header, since each kind of record
// in a log may have its own fields.
func (s *selection) countColumns() {
	if s.columns = len(s.header.cells); s.header.number == 0 {
		s.columns = s.usualWidth()
	}
}

func (s *selection) usualWidth() int {
	return medianOf(s.chosen, func(r row) int { return len(r.cells) })
}

// otherColumn finds a further column, which the setting key gives by name or by position.
func (s *selection) otherColumn(name, key string) (int, error) {
	at, width := s.header.find(name), len(s.header.cells)
	for _, r := range s.sample {
		width = max(width, len(r.cells))
	}
	position, err := strconv.Atoi(name)
	switch {
	case len(at) == 1:
		return at[0], nil
	case len(at) > 1:
		return 0, fmt.Errorf("row %d: columns %d and %d are both named %s; give %s the position of one", s.header.number, at[0]+1, at[1]+1, quote(name), s.key(key))
	case err == nil && position >= 1 && position <= width:
		return position - 1, nil
	case err == nil:
		return 0, fmt.Errorf("there is no column %d for %s: the table has %s, counted from 1", position, s.key(key), numeral.Counted(width, "column"))
	case s.header.number == 0:
		return 0, fmt.Errorf("there is no header to name %s; give %s a position from 1 to %d", quote(name), s.key(key), width)
	}
	return 0, fmt.Errorf("there is no column %s for %s; %s", quote(name), s.key(key), s.hint(name))
}

// columnName is a column's name in the header, or else its position.
func (l layout) columnName(i int) string { return cmp.Or(l.header.cell(i), strconv.Itoa(i+1)) }

// place names the file, and as much of the sheet and the columns as is known.
func (s *selection) place() string {
	place := s.file
	if s.sheet != "" {
		place += ", sheet " + quote(s.sheet)
	}
	switch {
	case s.name == "":
		return place
	case s.paired() && s.name == s.columnName(s.index):
		return place + ", columns " + quote(s.name) + " to " + quote(s.columnName(s.end))
	}
	return place + ", column " + quote(s.name)
}

// title names what is read, for a report.
func (s *selection) title() string {
	if s.paired() {
		return s.name + " to " + s.columnName(s.end)
	}
	return s.name
}

func (s *selection) note(format string, args ...any) {
	s.notes = append(s.notes, s.place()+": "+fmt.Sprintf(format, args...))
}
