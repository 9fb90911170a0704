package data

import (
	"fmt"
	"slices"
	"strconv"
)

// A formula is a cell of a sheet whose value is the stored result of a calculation, if there was one.
type formula struct {
	index  int
	result result
}

type result int

const (
	noResult result = iota
	// zeroResult is also what some libraries store for every formula, since they cannot calculate.
	zeroResult
	otherResult
)

func resultOf(stored string, mayBeEmpty bool) result {
	switch x, err := strconv.ParseFloat(stored, 64); {
	case stored == "" && !mayBeEmpty:
		return noResult
	case err == nil && x == 0:
		return zeroResult
	}
	return otherResult
}

// formulaEvidence tells whether the formulas of a sheet were ever calculated.
type formulaEvidence struct {
	empty, zero rowCount // among the cells that are read
	calculated  bool     // whether any formula of the sheet has another result
}

func (e *formulaEvidence) add(r row, read []int) {
	for _, f := range r.formulas {
		switch {
		case f.result == otherResult:
			e.calculated = true
		case !slices.Contains(read, f.index) || summaryLabel(r) != "":
		case f.result == noResult:
			e.empty.add(r.number)
		default:
			e.zero.add(r.number)
		}
	}
}

// checkCalculated refuses results that are surely placeholders, and warns of those that may be.
func (s *selection) checkCalculated(e formulaEvidence) error {
	const cure = "open the workbook in a spreadsheet, recalculate it, and save it"
	switch {
	case e.empty.count > 0:
		return fmt.Errorf("no value is stored for %s; %s", e.empty.of("formula"), cure)
	case e.zero.count == 0:
	case s.awaitsCalculation && !e.calculated:
		return fmt.Errorf("the workbook was never calculated, and stores 0 for %s; %s", e.zero.of("formula"), cure)
	case s.awaitsCalculation || !e.calculated:
		s.note("read the stored 0 of %s that may never have been calculated; to be sure, %s", e.zero.of("formula"), cure)
	}
	return nil
}
