package data

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/suggest"
)

// Request says which column to read, and settles what a file may leave open. Any field may be empty.
type Request struct {
	// Column is a name in the header, or a position counted from 1. A table with one column of values needs none.
	Column string
	// Timestamps asks for the gaps between the column's sorted moments.
	Timestamps bool
	// Unit is the unit of the result, where the unit of the cells is known. The default is seconds.
	Unit string
	// RecordedIn is the unit of plain numbers, and of the first part of a duration such as 1:30.
	RecordedIn string
	// Decimal is the decimal mark: "point" or "comma".
	Decimal string
	// DateOrder is the order of day, month and year: "dmy", "mdy" or "ymd".
	DateOrder string
	// Sheet names a workbook's sheet.
	Sheet string
	// AsFlags spells the cures in messages as command-line flags, not as config keys.
	AsFlags bool
}

// option spells a setting as the user would write it.
func (r Request) option(key, value string) string {
	if r.AsFlags {
		return "`--" + strings.ReplaceAll(key, "_", "-") + " " + value + "`"
	}
	return "`" + key + ": " + value + "`"
}

// normalized checks the options, and returns them in their standard spelling.
func (r Request) normalized() (Request, error) {
	r.Column, r.Sheet = strings.TrimSpace(r.Column), strings.TrimSpace(r.Sheet)
	marks := strings.NewReplacer(".", "point", "dot", "point", "period", "point", ",", "comma")
	for _, o := range []struct {
		key      string
		value    *string
		standard func(string) string
		known    []string
	}{
		{"unit", &r.Unit, standardUnit, unitNames()},
		{"recorded_in", &r.RecordedIn, standardUnit, unitNames()},
		{"decimal", &r.Decimal, marks.Replace, []string{"point", "comma"}},
		{"date_order", &r.DateOrder, strings.TrimSpace, dateOrders},
	} {
		given := strings.ToLower(strings.TrimSpace(*o.value))
		if *o.value = o.standard(given); given != "" && !slices.Contains(o.known, *o.value) {
			return r, fmt.Errorf("%s is not known; %s", r.option(o.key, shorten(given)), suggest.Hint(given, o.known))
		}
	}
	return r, nil
}
