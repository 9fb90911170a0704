package data

import "errors"

// locateInWorkbook keeps the workbook reader out of the site, where no file can be one.
func (Request) locateInWorkbook([]byte) (layout, error) {
	return layout{}, errors.New("a workbook cannot be read in the browser; use `sojourn run`")
}
