package config

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/sojourn/sojourn/internal/suggest"
)

// formula is a user's arithmetic, parsed and checked to hold nothing else.
type formula struct {
	at place
	// written is the text as typed, and text is what was parsed.
	written, text string
	root          ast.Node
}

// typeset undoes what a paper or a word processor does to a formula.
var typeset = strings.NewReplacer(
	"λ", "lambda", "μ", "mu", "µ", "mu", "ρ", "rho", "σ", "sigma", "·", "*", "×", "*", "−", "-", "–", "-",
	"²", "^2", "³", "^3", "[", "(", "]", ")", "≤", "<=", "≥", ">=",
)

var decimalComma = regexp.MustCompile(`\b\d+,\d`)

// formula returns nil after an error.
func (r *reader) formula(e entry) *formula {
	if !r.is(e, scalar, "a formula, such as rho / (1 - rho), in quotes if it starts with a bracket") {
		return nil
	}
	if len(e.value.text) > maxFormulaBytes {
		r.fail(e.at, "the formula is longer than the limit of %d bytes; give its result as `value`", maxFormulaBytes)
		return nil
	}
	if r.formulaBytes += len(e.value.text); r.formulaBytes > maxFormulasBytes {
		r.fail(place{}, "its formulas together are longer than the limit of %d bytes; split the file", maxFormulasBytes)
		return nil
	}
	f := &formula{at: e.at, written: strings.Join(strings.Fields(e.value.text), " ")}
	f.text = typeset.Replace(strings.ToLower(f.written))
	faults := f.parse()
	for _, err := range faults {
		r.fail(e.at, "%v", err)
	}
	if len(faults) > 0 {
		return nil
	}
	return f
}

func (f *formula) parse() []error {
	// To expr these start a comment, which would drop the rest without a word.
	for _, comment := range []string{"//", "/*"} {
		if before, _, found := strings.Cut(f.text, comment); found {
			return []error{f.fault(len([]rune(before)), "`%s` is no operator; divide with `/`", comment)}
		}
	}
	if at := decimalComma.FindStringIndex(f.text); at != nil {
		return []error{f.fault(len([]rune(f.text[:at[0]])), "this looks like a decimal comma; write a point, or a space after the comma")}
	}
	settings := conf.CreateNew()
	settings.MaxNodes = maxFormulaNodes
	for name := range settings.Builtins {
		settings.Disabled[name] = true
	}
	tree, err := parser.ParseWithConfig(f.text, settings)
	if err != nil {
		var syntax *file.Error
		if !errors.As(err, &syntax) {
			return []error{f.fault(0, "%v", err)}
		}
		return []error{f.fault(syntax.From, "%s; check the brackets, and write `*` for every product", excerpt(syntax.Message))}
	}
	f.root = tree.Node
	return f.vet(f.root)
}

// vet finds all that is not arithmetic over the known names.
func (f *formula) vet(n ast.Node) []error {
	var faults []error
	var operands []ast.Node
	refuse := func(format string, args ...any) { faults = append(faults, f.fault(n.Location().From, format, args...)) }
	switch n := n.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
	case *ast.IdentifierNode:
		if _, isFunction := functions[n.Value]; isFunction {
			refuse("`%s` is a function; give it an argument, as in `%[1]s(2)`", n.Value)
		} else if !slices.Contains(variableNames, n.Value) {
			refuse("unknown variable `%s`; %s", excerpt(n.Value), suggest.Hint(excerpt(n.Value), variableNames))
		}
	case *ast.UnaryNode:
		if operands = []ast.Node{n.Node}; n.Operator != "-" && n.Operator != "+" {
			refuse("`%s` is no operator here; for a factorial write `factorial(x)`", n.Operator)
		}
	case *ast.BinaryNode:
		if operands = []ast.Node{n.Left, n.Right}; operators[n.Operator] == nil {
			refuse("`%s` is no operator here; use + - * / ^, or a comparison", n.Operator)
		}
	case *ast.ConditionalNode:
		operands = []ast.Node{n.Cond, n.Exp1, n.Exp2}
	case *ast.CallNode:
		if operands = n.Arguments; callFault(n) != "" {
			faults = append(faults, f.fault(n.Callee.Location().From, "%s", callFault(n)))
		}
	default:
		refuse("this is not arithmetic; use numbers, + - * / ^, the variables, and the functions %s", strings.Join(functionNames(), ", "))
	}
	for _, operand := range operands {
		if len(faults) < maxErrors {
			faults = append(faults, f.vet(operand)...)
		}
	}
	return faults
}

func callFault(call *ast.CallNode) string {
	name := excerpt(call.Callee.String())
	switch f, known := functions[name]; {
	case slices.Contains(variableNames, name):
		return fmt.Sprintf("`%s` is no function; for a product write `%[1]s * (...)`", name)
	case name == "ln":
		return "unknown function `ln`; `log` is the natural logarithm"
	case !known:
		return fmt.Sprintf("unknown function `%s`; %s", name, suggest.Hint(name, functionNames()))
	case len(call.Arguments) != f.arguments:
		return fmt.Sprintf("`%s` is given %d arguments; give it %d", name, len(call.Arguments), f.arguments)
	}
	return ""
}

// fault points at a character of the formula, counted from 0.
func (f *formula) fault(offset int, format string, args ...any) error {
	text := []rune(f.text)
	where := "at its end"
	if offset < len(text) {
		where = fmt.Sprintf("at character %d, `%.20s`", offset+1, string(text[max(offset, 0):]))
	}
	return fmt.Errorf("formula `%s`, %s: %s", excerpt(f.text), where, fmt.Sprintf(format, args...))
}
