// Package exhaustive lets a slow sweep in a test keep to a slice of its cases, unless -exhaustive is given.
// Only tests import it.
package exhaustive

import "flag"

// Asked is whether the flag is given.
var Asked = flag.Bool("exhaustive", false, "run the slow sweeps whole")

// Or is the size of the whole sweep if that is asked for, or else that of its slice.
func Or(whole, slice int) int {
	if *Asked {
		return whole
	}
	return slice
}

// Skips reports whether a cell of a table of cases is left out. The slice has one diagonal in every stride, and
// so meets every row and every column of a table that is at least a stride each way.
func Skips(row, column, stride int) bool { return !*Asked && (row+column)%stride != 0 }
