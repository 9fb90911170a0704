package data

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// table streams a sheet's rows, with numbers in full and not as they are displayed.
func (b workbook) table(sheet string) table {
	rows := func(yield func(row, error) bool) {
		reader := sheetReader{workbook: b}
		defer reader.close()
		err := guarded(func() error { return reader.open(sheet) })
		for r, cells := (row{number: 1, lines: 1}), 0; err == nil; r.number++ {
			more := false
			err = guarded(func() (err error) {
				r.cells, more, err = reader.next()
				return err
			})
			if cells += len(r.cells); cells > maxCells {
				err = fmt.Errorf("the sheet has more cells than the limit of %d; save the column that is needed as CSV", maxCells)
			}
			if err == nil && (!more || !yield(r, nil)) {
				return
			}
		}
		yield(row{}, err)
	}
	return table{rows: rows, sheet: sheet}
}

// A sheetReader takes values from the library's stream, and follows the sheet's XML beside it.
// That stream alone would end quietly at damage, and give TRUE as 1 and 1:30 as 0.00104.
type sheetReader struct {
	workbook
	values  *excelize.Rows
	content io.ReadCloser
	markup  *xml.Decoder
	row     int // the last row that values gave
	seen    int // the last row that markup entered
}

func (s *sheetReader) open(sheet string) (err error) {
	if s.values, err = s.Rows(sheet); err != nil {
		return err
	}
	if s.content, err = s.openSheetPart(sheet); err == nil {
		s.markup = xml.NewDecoder(s.content)
		s.markup.CharsetReader = s.CharsetReader
	}
	return err
}

func (s *sheetReader) close() {
	if s.values != nil {
		_ = s.values.Close()
	}
	if s.content != nil {
		_ = s.content.Close()
	}
}

func (s *sheetReader) next() (cells []string, more bool, err error) {
	if more = s.values.Next(); more {
		s.row++
		cells, err = s.values.Columns(excelize.Options{RawCellValue: true})
	}
	if err = errors.Join(err, s.values.Error()); err != nil {
		return nil, false, err
	}
	for column := 0; s.seen <= s.row || !more; {
		token, err := s.markup.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, false, err
		}
		switch element, _ := token.(xml.StartElement); element.Name.Local {
		case "row":
			number, _ := strconv.Atoi(attribute(element, "r"))
			if number != 0 && number <= s.seen {
				return nil, false, errors.New("its rows are out of order")
			}
			s.seen, column = max(number, s.seen+1), 0
		case "c":
			if column = columnOfCell(element, column); s.seen == s.row && column >= 1 && column <= len(cells) {
				cells[column-1] = s.spell(cells[column-1], element)
			}
		}
	}
	return cells, more, nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func columnOfCell(element xml.StartElement, previous int) int {
	if column, err := excelize.ColumnNameToNumber(strings.TrimRight(attribute(element, "r"), "0123456789")); err == nil {
		return column
	}
	return previous + 1
}

// spell writes a stored value as a text file would have it.
func (b workbook) spell(stored string, element xml.StartElement) string {
	style, _ := strconv.Atoi(attribute(element, "s"))
	switch kind := attribute(element, "t"); {
	case kind == "b" && stored == "0":
		return "FALSE"
	case kind == "b" && stored == "1":
		return "TRUE"
	case (kind == "" || kind == "n") && style >= 0 && style < len(b.formats) && b.formats[style] != numberFormat:
		return b.spellClock(stored, b.formats[style])
	}
	return stored
}

// openSheetPart follows the workbook's relationships to a sheet's XML.
func (b workbook) openSheetPart(sheet string) (io.ReadCloser, error) {
	content, err := b.openPart("workbook.xml.rels")
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.NewDecoder(content).Decode(&links); err != nil {
		return nil, err
	}
	for _, each := range b.WorkBook.Sheets.Sheet {
		for _, link := range links.Relationship {
			if each.Name == sheet && link.ID == each.ID {
				return b.openPart(path.Clean("/" + strings.ReplaceAll(link.Target, `\`, "/"))[1:])
			}
		}
	}
	return nil, errors.New("a sheet is missing")
}

func (b workbook) openPart(name string) (io.ReadCloser, error) {
	for _, part := range b.parts {
		if strings.HasSuffix("/"+partName(part), "/"+strings.ToLower(name)) {
			return part.Open()
		}
	}
	return nil, fmt.Errorf("%s is missing", name)
}
