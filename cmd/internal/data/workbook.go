//go:build !js

package data

import (
	"archive/zip"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/sojourn/sojourn/internal/suggest"
)

// A workbook is an open .xlsx file.
type workbook struct {
	*excelize.File
	parts    []*zip.File
	shared   sharedStrings
	formats  []format // by style
	from1904 bool
}

func damaged(cause error) error {
	return fmt.Errorf("cannot read this as an .xlsx workbook (%s); save it again as .xlsx or .csv", shorten(cause.Error()))
}

// recovering turns a panic of the library on a damaged file into an error.
func recovering(call func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("it is damaged")
		}
		if err != nil {
			err = damaged(err)
		}
	}()
	return call()
}

// locateInWorkbook finds the sheet, the header and the column.
func (r Request) locateInWorkbook(raw []byte) (layout, error) {
	book, err := openWorkbook(raw)
	if err != nil {
		return layout{}, err
	}
	sheets, err := r.sheetsToSearch(book)
	if err != nil {
		return layout{}, err
	}
	var named, shaped []layout
	var refusal error
	for _, sheet := range sheets {
		t := book.table(sheet)
		rows, err := head(t)
		if err != nil {
			return layout{table: t}, err
		}
		if len(rows) == 0 {
			continue
		}
		if l, ok := byName(t, rows, r.Column); ok && r.wantsName() {
			named = append(named, l)
		} else if l, err := r.unnamed(byShape(t, rows)); err == nil {
			shaped = append(shaped, l)
		} else if refusal == nil || strings.Contains(err.Error(), "did you mean") {
			refusal = fmt.Errorf("sheet %s: %w", quote(sheet), err)
		}
	}
	if named == nil && (refusal == nil || !r.wantsName()) {
		named = shaped
	}
	if withValues := slices.DeleteFunc(slices.Clone(named), layout.lacksValues); len(withValues) > 0 {
		named = withValues
	}
	switch {
	case len(named) == 1:
		return named[0], nil
	case len(named) > 1:
		return layout{}, fmt.Errorf("sheets %s and %s both have the column; pick one, as in %s",
			quote(named[0].sheet), quote(named[1].sheet), r.option("sheet", shorten(named[0].sheet)))
	case refusal != nil:
		return layout{}, refusal
	}
	return layout{}, errEmpty
}

func openWorkbook(raw []byte) (*workbook, error) {
	parts, err := neededParts(raw)
	if err != nil {
		return nil, err
	}
	book := &workbook{parts: parts}
	return book, recovering(func() error {
		structure, err := repackStructure(parts)
		if err != nil {
			return err
		}
		if book.File, err = excelize.OpenReader(structure, excelize.Options{UnzipSizeLimit: maxUnpackedBytes}); err != nil {
			return err
		}
		if err := book.classifyFormats(); err != nil {
			return err
		}
		return book.readSharedStrings()
	})
}

func (r Request) sheetsToSearch(book *workbook) ([]string, error) {
	all := book.GetSheetList()
	if r.Sheet == "" {
		return slices.DeleteFunc(all, func(sheet string) bool {
			visible, err := book.GetSheetVisible(sheet)
			return err == nil && !visible
		}), nil
	}
	for i, sheet := range all {
		if nameKey(sheet) == nameKey(r.Sheet) {
			return []string{sheet}, nil
		}
		all[i] = shorten(sheet)
	}
	return nil, fmt.Errorf("there is no sheet %s; %s", quote(r.Sheet), suggest.Hint(r.Sheet, all))
}

func (l layout) lacksValues() bool {
	return !slices.ContainsFunc(l.sample, func(r row) bool { return isValue(r.cell(l.index)) })
}
