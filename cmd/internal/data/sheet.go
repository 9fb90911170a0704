//go:build !js

package data

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// table streams a sheet's rows, with numbers in full and not as they are displayed. The library's
// own stream would unpack a large sheet into the temporary folder, end quietly at damage, and hide
// a cell's type, format and formula.
func (b *workbook) table(sheet string) table {
	rows := func(yield func(row, error) bool) {
		content, err := b.openSheetPart(sheet)
		if err != nil {
			yield(row{}, damaged(err))
			return
		}
		defer func() { _ = content.Close() }()
		reader := sheetReader{workbook: b, markup: b.decoder(content), row: row{lines: 1}}
		for cells := 0; ; {
			more, err := reader.next()
			if err != nil {
				err = damaged(err)
			} else if cells += len(reader.row.cells); cells > maxCells {
				err = fmt.Errorf("the sheet has more cells than the limit of %d; save the column that is needed as CSV", maxCells)
			}
			if !more && err == nil || !yield(reader.row, err) || err != nil {
				return
			}
		}
	}
	return table{rows: rows, sheet: sheet, awaitsCalculation: b.awaitsCalculation()}
}

// awaitsCalculation reports whether the writer left it to a spreadsheet to calculate the formulas.
func (b *workbook) awaitsCalculation() bool {
	settings := b.WorkBook.CalcPr
	return settings != nil && settings.FullCalcOnLoad != nil && *settings.FullCalcOnLoad
}

func (b *workbook) decoder(content io.Reader) *xml.Decoder {
	markup := xml.NewDecoder(content)
	markup.CharsetReader = b.CharsetReader
	return markup
}

type sheetReader struct {
	*workbook
	markup *xml.Decoder
	row    row
}

// next reads a row, and reports whether there was one.
func (s *sheetReader) next() (bool, error) {
	s.row.cells, s.row.formulas = s.row.cells[:0], s.row.formulas[:0]
	for column := 0; ; {
		token, err := s.markup.Token()
		if errors.Is(err, io.EOF) {
			return false, nil
		} else if err != nil {
			return false, err
		}
		if end, _ := token.(xml.EndElement); end.Name.Local == "row" {
			s.row.comment = commentLikelihoodOf(s.row.cell(0), false)
			return true, nil
		}
		switch element, _ := token.(xml.StartElement); element.Name.Local {
		case "row":
			number, _ := strconv.Atoi(attribute(element, "r"))
			if number != 0 && number <= s.row.number {
				return false, errors.New("its rows are out of order")
			}
			if s.row.number = max(number, s.row.number+1); s.row.number > maxRows {
				return false, errors.New("it has too many rows")
			}
		case "c":
			if column = columnOfCell(element, column); column > maxColumns {
				return false, errors.New("it has too many columns")
			}
			if err := s.takeCell(element, column-1); err != nil {
				return false, err
			}
		}
	}
}

func (s *sheetReader) takeCell(element xml.StartElement, index int) error {
	c, err := readContent(s.markup)
	if err != nil {
		return err
	}
	if c.hasFormula {
		// Only a formula that gives text can have an empty result.
		s.row.formulas = append(s.row.formulas, formula{index, resultOf(c.text, c.hasValue && attribute(element, "t") == "str")})
	}
	if c.text == "" {
		return nil
	}
	for len(s.row.cells) <= index {
		s.row.cells = append(s.row.cells, "")
	}
	s.row.cells[index], err = s.cellText(c.text, element)
	return err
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
	if column, err := excelize.ColumnNameToNumber(strings.TrimRight(attribute(element, "r"), "0123456789")); err == nil && column > 0 {
		return column
	}
	return previous + 1
}

// cellText writes a stored value as a text file would have it.
func (b *workbook) cellText(stored string, element xml.StartElement) (string, error) {
	style, _ := strconv.Atoi(attribute(element, "s"))
	switch kind := attribute(element, "t"); {
	case kind == "s":
		return b.shared.at(stored)
	case kind == "b" && stored == "0":
		return "FALSE", nil
	case kind == "b" && stored == "1":
		return "TRUE", nil
	case (kind == "" || kind == "n") && style >= 0 && style < len(b.formats) && b.formats[style] != numberFormat:
		return b.dateTimeText(stored, b.formats[style]), nil
	}
	return stored, nil
}
