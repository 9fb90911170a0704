package config

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/cmd/internal/formula"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
)

var (
	// statementKeys say what is claimed.
	statementKeys = []string{"value", "formula", "at_least", "at_most"}
	claimKeys     = slices.Concat([]string{"quantity"}, statementKeys, []string{"within", "expect", "name"})
)

// claim is what a request asserts of each of its quantities.
type claim struct {
	compare.Claim
	// formula, if it has a value, gives the claim's for each system and quantity.
	formula entry
	// within, if it has a value, is a formula in the params.
	within entry
}

func (r *reader) claims(n *node) request {
	ok := r.trackErrors()
	known := r.onlyKeys(n, claimKeys)
	c := request{at: n.placeOf("quantity")}
	if e, found := r.required(n, "quantity", claimKeys, "E(wait)"); found {
		c.quantities = r.quantities(e)
	}
	onLaw := len(c.quantities) > 0 && c.quantities[0].Statistic == model.Law
	common := r.claimSettings(n)
	var stated []string
	for _, key := range statementKeys {
		if e, found := n.find(key); found {
			stated, c.claims = append(stated, key), append(c.claims, r.statement(common, e, onLaw))
		}
	}
	switch bounded := n.has("at_least") || n.has("at_most"); {
	case len(stated) > 1 && !strings.HasPrefix(stated[0], "at_"):
		r.fail(n.placeOf(stated[1]), "give one of %s, not both", listed(stated[:2]))
	case known && len(stated) == 0:
		r.fail(c.at, "the claim has neither `value` nor `formula`, nor a bound; add one, or list the bare quantity to check the built-in formula")
	case bounded && n.has("within"):
		r.fail(n.placeOf("within"), "`within` is for an approximation, not a bound; remove it, or loosen the bound")
	case onLaw && n.has("value"):
		r.fail(c.at, "a `value` is one number, and a law is many; give a `formula` in x for P(%s <= x)", c.quantities[0].Terms[0].Variable)
	}
	if !ok() {
		c.claims = nil
	}
	return c
}

// claimSettings reads the keys that go with any statement.
func (r *reader) claimSettings(n *node) (c claim) {
	for _, e := range n.entries {
		switch {
		case e.key == "within" && r.isFormula(e.value):
			c.within = e
		case e.key == "within":
			c.Within = r.fraction(e)
		case e.key == "expect":
			c.ExpectFail = r.choice(e, "expectation", []string{"fail", "pass"}, nil) == "fail"
		case e.key == "name":
			c.Source = r.label(e)
		}
	}
	return c
}

func (r *reader) statement(c claim, e entry, onLaw bool) claim {
	if strings.HasPrefix(e.key, "at_") {
		c.Bound = compare.Bound(e.key)
	}
	_, isNumber := parseNumber(e.value.text)
	isNumber = isNumber || commaNumber.MatchString(e.value.text)
	switch {
	case e.key != "formula" && !onLaw && isInfinite(e.value):
		c.Value = math.Inf(1)
	case e.key == "value" && !r.isFormula(e.value), c.Bound != "" && isNumber && !onLaw:
		c.Value = r.number(e)
	default:
		r.formula(e)
		c.formula, c.Source = e, cmp.Or(c.Source, strings.Join(strings.Fields(e.value.text), " "))
	}
	return c
}

// claimOn is the claim for one row. Its formula is evaluated only if the row can be asked.
func (r *reader) claimOn(c claim, sys model.System, q model.Quantity, admitted bool) *compare.Claim {
	if c.within.value != nil {
		c.Within = r.fraction(c.within)
	}
	if c.formula.value == nil || !admitted {
		return &c.Claim
	}
	c.Value, _ = r.evaluate(c.formula, func(f *formula.Formula) (float64, error) {
		r.noteHidden(f, q)
		if q.Statistic == model.Law {
			// One point finds most slips before anything is simulated.
			c.Law = r.claimedLaw(f, q)
			_, err := r.scope.CDF(r.ctx, f, q, typicalValue(sys, q))
			return 0, err
		}
		x, err := r.scope.Value(r.ctx, f, q)
		switch fault, ok := errors.AsType[*formula.Error](err); {
		case ok && fault.MayBeZero && r.isZero(sys, q):
			return 0, nil
		case ok && fault.Rough != nil: // Configs that were written before errors were bounded must still open.
			r.note(fault.Message)
			return *fault.Rough, nil
		}
		return x, err
	})
	return &c.Claim
}

// isZero reports whether q is known to be exactly 0. A formula that cancels, as m2 - m1^2 does for a
// constant, then has no digits to lose.
func (r *reader) isZero(sys model.System, q model.Quantity) bool {
	solver, err := analytic.NewSolver(sys)
	if err != nil {
		return false
	}
	answer, err := solver.SolveContext(r.ctx, q)
	return err == nil && answer.Value == 0 && answer.Error == 0
}

func typicalValue(sys model.System, q model.Quantity) float64 {
	if q.Terms[0].Variable.IsCount() {
		return 1
	}
	return numeral.Round(sys.MeanService(), 3)
}

// claimedLaw evaluates the formula wherever the judge asks, long after the file was read.
func (r *reader) claimedLaw(f *formula.Formula, q model.Quantity) *compare.Law {
	scope, file := r.scope, r.file
	return &compare.Law{CDF: func(ctx context.Context, x float64) (float64, error) {
		p, err := scope.CDF(ctx, f, q, x)
		if fault, ok := errors.AsType[*formula.Error](err); ok {
			return 0, Errors{{File: file, Line: fault.Line, Message: fault.Message}}
		}
		return p, err
	}}
}

func (r *reader) noteHidden(f *formula.Formula, q model.Quantity) {
	for _, name := range r.scope.Hidden(f, q) {
		r.note(fmt.Sprintf("where a formula takes `%s` for an argument or an index, that hides the row's `%[1]s`", name))
	}
}

// note adds a warning to the current experiment, once.
func (r *reader) note(text string) {
	if !slices.Contains(r.notes, text) {
		r.notes = append(r.notes, text)
	}
}
