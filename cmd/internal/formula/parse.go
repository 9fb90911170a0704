package formula

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"golang.org/x/text/width"

	"github.com/sojourn/sojourn/internal/numeral"
)

const maxNodes = 2000

// plainText undoes what a paper or a word processor does to a formula.
var plainText = strings.NewReplacer(
	"λ", "lambda", "μ", "mu", "µ", "mu", "ρ", "rho", "σ", "sigma", "·", "*", "×", "*", "−", "-", "–", "-",
	"²", "^2", "³", "^3", "[", "(", "]", ")", "≤", "<=", "≥", ">=", "∞", "inf",
)

// tightComma may separate two arguments, as in max(0,1-rho). It is taken for a decimal comma only
// where that reading fails.
var tightComma = regexp.MustCompile(`\b\d+,\d+`)

// standard is text as the parser takes it.
func standard(text string) string {
	return plainText.Replace(strings.ToLower(strings.Join(strings.Fields(width.Fold.String(text)), " ")))
}

// grammar overrides the library's own functions, some of which, such as sum, have a syntax of their own.
var grammar = sync.OnceValue(func() *conf.Config {
	settings := conf.CreateNew()
	settings.MaxNodes = maxNodes
	for name, function := range settings.Builtins {
		settings.Functions[name] = function
	}
	return settings
})

func (f *Formula) parse() (ast.Node, error) {
	// The parser takes these to start a comment, and would silently drop the rest.
	for _, comment := range []string{"//", "/*"} {
		if before, _, found := strings.Cut(f.text, comment); found {
			return nil, f.fault(len([]rune(before)), "`%s` is no operator; divide with `/`", comment)
		}
	}
	tree, err := parser.ParseWithConfig(f.text, grammar())
	if syntax, ok := errors.AsType[*file.Error](err); ok {
		return nil, f.syntaxFault(syntax)
	}
	if err != nil {
		return nil, f.fault(0, "%v", err)
	}
	return tree.Node, nil
}

// foreignSyntax has remedies for what other notations allow, by the text at which the parser stops.
var foreignSyntax = []struct {
	pattern *regexp.Regexp
	cure    string
}{
	{regexp.MustCompile(`^=`), "`=` is no operator; compare with `==`, `<=` or `>=`, and give only the right side of an equation"},
	{regexp.MustCompile(`^!($|[^=])`), "for a factorial write `factorial(x)`"},
	{regexp.MustCompile(`^(if|then|else)\b`), "for cases write `condition ? a : b`"},
}

func (f *Formula) syntaxFault(syntax *file.Error) error {
	if strings.Contains(syntax.Message, "exceeds maximum") {
		return f.fault(syntax.From, "this is too long or too deeply nested; the limit is %s numbers, names and operators, so name its parts under `let`",
			numeral.Grouped(maxNodes))
	}
	text := []rune(f.text)
	before := string(text[:min(max(syntax.From, 0), len(text))])
	rest := f.text[len(before):]
	for _, at := range tightComma.FindAllStringIndex(f.text, -1) {
		if at[0] < len(before) && len(before) < at[1] {
			return f.fault(len([]rune(f.text[:at[0]])), "this looks like a decimal comma or a thousands separator; write a number as in 1234.5")
		}
	}
	for _, foreign := range foreignSyntax {
		if foreign.pattern.MatchString(rest) {
			return f.fault(syntax.From, "%s", foreign.cure)
		}
	}
	return f.fault(syntax.From, "%s; check the brackets, and write `*` for every product", Excerpt(syntax.Message))
}
