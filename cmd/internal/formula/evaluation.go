package formula

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"

	"github.com/sojourn/sojourn/cmd/internal/formula/internal/ball"
	"github.com/sojourn/sojourn/cmd/internal/formula/internal/calculus"
)

// Work is counted in rough nanoseconds, and not timed, so that every machine refuses the same formulas.
const (
	maxWork = 6e8
	// nestedWork takes its place once an integral is found inside another, outside any endless sum.
	nestedWork = 8 * maxWork
	// optionalWork is the part that may go on looking beyond where a sum or an integral seems to end.
	optionalWork  = 1e8
	operationWork = 40
	// maxHeight bounds the nesting of calls, and so Go's stack.
	maxHeight = 200_000
	// browserHeight is a nesting that fits a browser's stack.
	browserHeight = 200
	// maxRemembered bounds memory.
	maxRemembered = 300_000
)

// A site is a place in a formula.
type site struct {
	formula *Formula
	offset  int
}

// An evaluation finds one value. After a fault every step returns at once.
type evaluation struct {
	*Scope
	memory
	ctx context.Context
	// row is nil for a number in the system.
	row *row
	err error
	// spent is set if err is the end of the work or nesting allowed, or of ctx.
	spent                 bool
	work, limit, nextPoll float64
	// tryLimit is a lower limit, while optional work is under way.
	tryLimit float64
	// openIntegrals and openSeries count the integrals and the endless sums under way.
	openIntegrals, openSeries int
	// stack holds the slots of each formula under way, the latest from base up.
	stack        []ball.Number
	base, height int
	// piece hashes the choices made since the innermost sample began.
	piece calculus.Piece
	// blame is the latest place at which digits were lost.
	blame *site
	// rowReads counts the uses of the row's names.
	rowReads int
	key      []byte
	// hasSequence is set once a function has been called at exact arguments. In a perturbed run, direction moves its values.
	hasSequence bool
	direction   func() float64
}

func (e *evaluation) fault(at *site, format string, args ...any) *Error {
	reason := fmt.Sprintf(format, args...)
	if e.row != nil {
		reason = fmt.Sprintf("for %s, %s", e.row, reason)
	}
	return at.formula.fault(at.offset, "%s", reason)
}

func (e *evaluation) fail(at *site, format string, args ...any) ball.Number {
	if e.err == nil {
		e.work += 5000 // A search may meet many faults, and forget them.
		e.err = e.fault(at, format, args...)
	}
	return ball.Number{}
}

// spend charges for work, and notices the end of the limit or of ctx.
func (e *evaluation) spend(work float64, at *site) {
	switch e.work += work; {
	case e.err != nil:
	case e.work > e.limit || e.tryLimit > 0 && e.work > e.tryLimit:
		e.fail(at, "it takes more work than one value may; a sum, integral or recursion here may have no end, or be nested too deeply")
		e.spent = true
	case e.work > e.nextPoll:
		e.nextPoll, e.err = e.work+1e5, e.ctx.Err()
		e.spent = e.err != nil
	}
}

// run evaluates a formula, whose first slots are the arguments.
func (e *evaluation) run(f *Formula, at *site, arguments []ball.Number) ball.Number {
	if e.spend(float64(50+5*f.slots), at); e.height+f.height > maxHeight || len(e.stack) > maxHeight*5 {
		e.fail(at, "the calls are nested too deeply; give the recursion a case that ends it, as in `n == 0 ? 1 : n * f(n - 1)`")
		e.spent = true
	}
	if e.err != nil {
		return ball.Number{}
	}
	// A browser's own stack holds only a few thousand calls, and Go unwinds it whenever a goroutine yields.
	if runtime.GOARCH == "wasm" && e.height/browserHeight != (e.height+f.height)/browserHeight {
		runtime.Gosched()
	}
	base, top := e.base, len(e.stack)
	e.stack = append(append(e.stack, arguments...), make([]ball.Number, f.slots-len(arguments))...)
	e.base, e.height = top, e.height+f.height
	y := f.root(e)
	e.stack, e.base, e.height = e.stack[:top], base, e.height-f.height
	return y
}

// remembered is what a call gave.
type remembered struct {
	value ball.Number
	blame *site
	piece calculus.Piece
	// row is the one for which alone it holds, or 0.
	row int
}

// call evaluates a name or a function of the user's, once for the same arguments.
func (e *evaluation) call(d *definition, at *site, arguments []expression) ball.Number {
	var few [3]ball.Number
	given := few[:0]
	for _, argument := range arguments {
		given = append(given, argument(e))
	}
	e.key = append(append(e.key[:0], d.name...), 0)
	isTerm := len(given) > 0
	for _, x := range given {
		e.key, isTerm = x.AppendBits(e.key), isTerm && x.IsGoodTo(0)
	}
	e.hasSequence = e.hasSequence || isTerm
	e.work += float64(50 + len(e.key))
	known, found := e.memo[string(e.key)]
	if !found || !e.holds(known.row) {
		known = e.compute(d, at, given, string(e.key), isTerm)
	}
	e.piece = calculus.Piece{Branch: mixed(e.piece.Branch, known.piece.Branch), Step: mixed(e.piece.Step, known.piece.Step)}
	if !hasDigits(known.value) {
		e.blame = known.blame
	}
	return known.value
}

func (e *evaluation) compute(d *definition, at *site, arguments []ball.Number, key string, isTerm bool) (known remembered) {
	f := cmp.Or(d.body, e.params[d.name])
	if f == nil {
		return remembered{value: e.fail(at, "`%s` has no value here; give it one under `params`", Excerpt(d.name))}
	}
	outer, reads := e.piece, e.rowReads
	e.piece = calculus.Piece{}
	if known.value = e.run(f, at, arguments); isTerm {
		known.value = e.moved(known.value)
	}
	known.blame, known.piece, known.row, e.piece = e.blame, e.piece, e.rowSince(reads), outer
	if e.work += 600; len(e.memo) >= maxRemembered {
		clear(e.memo)
	}
	if e.err == nil {
		e.memo[key] = known
	}
	return known
}

// rowSince is this row's number if its names have been read since they were counted, and otherwise 0.
func (e *evaluation) rowSince(reads int) int {
	if e.rowReads == reads {
		return 0
	}
	return e.rows
}

// holds reports whether what was kept for a row, or for all, may be used now.
func (e *evaluation) holds(row int) bool {
	if row == e.rows {
		e.rowReads++
	}
	return row == 0 || row == e.rows
}

// mixed adds a choice to a hash. A choice of 0 stands for none.
func mixed(hash, choice uint64) uint64 {
	if choice == 0 {
		return hash
	}
	hash = (hash + choice) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// choose records which of several smooth pieces the evaluation is on.
func (e *evaluation) choose(piece int) { e.piece.Branch = mixed(e.piece.Branch, uint64(piece+1)) }

func (e *evaluation) branch(taken bool) {
	if taken {
		e.choose(1)
	} else {
		e.choose(0)
	}
}

func hasDigits(x ball.Number) bool { return x.IsGoodTo(maxError / 10) }

// checked blames a site for a result that has lost its digits, unless an operand had already.
func (e *evaluation) checked(x ball.Number, at *site, a, b ball.Number) ball.Number {
	if !hasDigits(x) && hasDigits(a) && hasDigits(b) {
		e.blame = at
	}
	return x
}

// isArithmeticError reports a NaN, an overflow or a division by zero. An infinite operand, such as an
// infinite moment, may give an infinite result.
func isArithmeticError(x, a, b ball.Number) bool {
	return !x.IsFinite() && (x.IsNaN() || a.IsFinite() && b.IsFinite())
}

func (e *evaluation) failArithmetic(operation string, at *site, x, a, b ball.Number) ball.Number {
	for _, operand := range []ball.Number{b, a} {
		if operand.MayBeZero() && !operand.IsZero() {
			return e.fail(at, "%s is undefined, since a number that is %v ± %v cannot be told from 0; mend the formula, or leave this case out",
				operation, operand, operand.Radius())
		}
	}
	return e.fail(at, "%s is %g; mend the formula, or leave this case out", operation, x.Float())
}

var arithmetic = map[string]func(e *evaluation, a, b ball.Number) ball.Number{
	"+": func(_ *evaluation, a, b ball.Number) ball.Number { return a.Add(b) },
	"-": func(_ *evaluation, a, b ball.Number) ball.Number { return a.Sub(b) },
	"*": func(e *evaluation, a, b ball.Number) ball.Number {
		if b.Sign() < 0 && a.Abs() == b.Abs() { // It is a square, as in power.
			e.branch(true)
		}
		return a.Mul(b)
	},
	"/": func(e *evaluation, a, b ball.Number) ball.Number {
		e.branch(b.Sign() < 0)
		return a.Div(b)
	},
	"^":  power,
	"**": power,
}

// power marks where its base passes through 0, which is the top of a peak such as exp(-(u - 5)^2).
func power(e *evaluation, a, b ball.Number) ball.Number {
	e.branch(a.Sign() < 0)
	e.work += float64(120 + 40*min(max(math.Ilogb(b.Float()), 0), 53))
	return a.Pow(b)
}

func (e *evaluation) operate(operation func(*evaluation, ball.Number, ball.Number) ball.Number, sign string, a, b ball.Number, at *site) ball.Number {
	e.work += operationWork
	x := operation(e, a, b)
	if e.err == nil && isArithmeticError(x, a, b) {
		return e.failArithmetic(fmt.Sprintf("%v %s %v", a, sign, b), at, x, a, b)
	}
	return e.checked(x, at, a, b)
}

// comparisons tell whether each holds where its left side is less, equal and greater.
var comparisons = map[string][3]bool{
	"==": {false, true, false}, "!=": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false}, ">": {false, false, true}, ">=": {false, true, true},
}

// connectives holds, for each logical operator, the value of the left side that short-circuits it.
var connectives = map[string]bool{"&&": false, "and": false, "||": true, "or": true}

func truth(holds bool) ball.Number {
	if holds {
		return ball.Exact(1)
	}
	return ball.Number{}
}

// compare returns -1, 0 or 1. Numbers that differ only by rounding are equal, as 0.1 + 0.2 and 0.3 are.
// Equality is on the same smooth piece as the greater side if tieIsAbove, and otherwise as the lesser.
func (e *evaluation) compare(a, b ball.Number, at *site, tieIsAbove bool) int {
	e.work += operationWork
	difference := a.Sub(b)
	sign := difference.Sign()
	if difference.IsNaN() {
		sign = 0
	} else if radius := difference.Radius(); sign == 0 && radius.Float() > 1e-9 && a.Bound().Add(b.Bound()).Times(maxError).Less(radius) {
		e.fail(cmp.Or(e.blame, at), "%v and %v cannot be compared, since rounding and cancellation here leave an error of %v", a, b, radius)
	}
	e.branch(sign > 0 || sign == 0 && tieIsAbove)
	return sign
}

func (e *evaluation) isTrue(x ball.Number, at *site) bool {
	return e.compare(x, ball.Number{}, at, false) != 0
}
