package compare

import (
	"context"

	"github.com/sojourn/sojourn/model"
)

// mutated scales the catalog's answers by 1.02, or shifts them by 0.02 from 0, where they come from one formula.
func (solve catalog) mutated(id string) catalog {
	return func(q model.Quantity) formula {
		f := solve(q)
		switch {
		case f.source != id:
		case f.value == 0:
			f.value = 0.02
		default:
			f.value *= 1.02
		}
		return f
	}
}

// CatchMutants simulates a suite once, and judges it again with each formula mutated in turn.
// It returns, by formula, the row that looks most wrong under its mutation.
func CatchMutants(ctx context.Context, experiments []Experiment) (map[string]Row, error) {
	trials, alpha, err := prepare(ctx, experiments, newCatalog, nil)
	if err != nil {
		return nil, err
	}
	witness, strength := map[string]*hearing{}, map[string]float64{}
	for _, t := range trials {
		if err := t.firstRound(ctx, alpha); err != nil {
			return nil, err
		}
		for i, h := range t.hearings {
			id := h.formula.source
			if h.check.Claim != nil || h.formula.missing != nil {
				continue
			}
			mutant := newHearing(t.Experiment, h.check, h.solve.mutated(id))
			mutant.first, t.hearings[i] = h.first, mutant
			mutant.review(alpha, true)
			for _, found := range mutant.findings {
				errors := found.errors()
				if !found.beyondBias {
					errors = 0
				}
				if witness[id] == nil || errors > strength[id] {
					witness[id], strength[id] = mutant, errors
				}
			}
		}
	}
	for _, t := range trials {
		if err := t.secondRound(ctx, func(h *hearing) bool { return witness[h.formula.source] == h && h.suspect() }); err != nil {
			return nil, err
		}
	}
	rows := map[string]Row{}
	for id, h := range witness {
		rows[id] = h.row(nil)
	}
	return rows, nil
}
