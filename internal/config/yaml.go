package config

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"
)

// document is one experiment or sweep, as written.
type document struct {
	root *node
	text string
	// name is used if the document gives none.
	name string
}

// tidy leaves YAML the same line breaks that an editor shows, and undoes pasted spaces.
var tidy = strings.NewReplacer(
	"\r\n", "\n", "\r", "\n", "\u0085", " ", "\u2028", " ", "\u2029", " ", "\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "",
)

// documents splits a file at `---`. It skips documents that hold only comments.
func (r *reader) documents(text string) []document {
	text = unfenced(tidy.Replace(text))
	parsed := r.parse(joinSurrogates(text), place{})
	lines := strings.SplitAfter(text, "\n")
	builder := r.newBuilder(place{})
	var documents []document
	start := 0
	for i, doc := range parsed {
		end := len(lines)
		if i+1 < len(parsed) {
			end = min(end, max(start, parsed[i+1].Line-1))
		}
		own := strings.TrimSpace(strings.TrimPrefix(strings.Join(lines[start:end], ""), "---\n"))
		start = end
		if root := builder.build(doc.Content[0], 0); root.kind != empty {
			documents = append(documents, document{root: root, text: own + "\n"})
		}
	}
	if builder.exhausted {
		return nil
	}
	return documents
}

// unfenced drops the Markdown fence around a pasted config, and keeps the line numbers.
func unfenced(text string) string {
	inner, closed := strings.CutSuffix(strings.TrimSpace(text), "\n```")
	if opening, _, _ := strings.Cut(inner, "\n"); closed && strings.HasPrefix(opening, "```") {
		return strings.Replace(text[:strings.LastIndex(text, "```")], opening, "", 1)
	}
	return text
}

var jsonEscape = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\.`)

// joinSurrogates rewrites the one thing in JSON that is not YAML: a character escaped as two halves.
func joinSurrogates(text string) string {
	if !json.Valid([]byte(text)) {
		return text
	}
	return jsonEscape.ReplaceAllStringFunc(text, func(escape string) string {
		var character string
		if len(escape) == 2 || json.Unmarshal([]byte(`"`+escape+`"`), &character) != nil {
			return escape
		}
		return character
	})
}

// fragment reads the YAML in a flag.
func (r *reader) fragment(text string, at place) *node {
	ok := r.watch()
	parsed := r.parse(tidy.Replace(text), at)
	switch {
	case !ok():
		return &node{kind: broken, at: at}
	case len(parsed) == 0:
		return &node{kind: empty, at: at}
	}
	return r.newBuilder(at).build(parsed[0].Content[0], 0)
}

// parse returns the documents that come before the first syntax error.
func (r *reader) parse(text string, at place) []*yaml.Node {
	if separators(text) > maxValues {
		r.fail(at, "it has more than the limit of %d lines and values; move long lists to a data file, or split it", maxValues)
		return nil
	}
	shallow := loaderlimits.New(loaderlimits.DepthFunc(func(depth int, _ *yaml.DepthContext) error {
		if depth > maxDepth {
			return errTooDeep
		}
		return nil
	}))
	loader, err := yaml.NewLoader(strings.NewReader(text), yaml.WithPlugin(shallow))
	var documents []*yaml.Node
	for err == nil {
		doc := new(yaml.Node)
		if err = loader.Load(doc); err == nil && len(doc.Content) == 1 {
			documents = append(documents, doc)
		}
	}
	if !errors.Is(err, io.EOF) {
		line, message := explainSyntax(err, strings.Split(text, "\n"))
		r.fail(place{line, at.flag}, "%s", message)
	}
	return documents
}

var errTooDeep = fmt.Errorf("values are nested deeper than the limit of %d; check the brackets and the indentation", maxDepth)

// separators bounds the number of values from above, before any memory is spent on them.
func separators(text string) int {
	count := 0
	for _, separator := range []string{",", "\n", "[", "{", "- ", "? ", ":"} {
		count += strings.Count(text, separator)
	}
	return count
}

// slips are the usual causes of a syntax error, each known by the look of its line.
var slips = []struct {
	pattern *regexp.Regexp
	message string
}{
	{regexp.MustCompile(`^\s*(//|/\*)`), "a comment starts with `#` in YAML"},
	{regexp.MustCompile(`^[\s-]*[A-Za-z_]+:[^\s/\\]`), "a colon is not followed by a space; write `key: value`"},
	{regexp.MustCompile(`[\[{][^"']*\w\[`), "square brackets end a list in YAML; write `E(x)` for `E[x]`, or put it in quotes"},
	{regexp.MustCompile(`^\s*(name|description): +[^"'].*: `), "a colon and a space start a new key in YAML; put the text in quotes"},
	{regexp.MustCompile(`^\s*formula: +[^"'].*: `), "a colon and a space start a new key in YAML; put the formula in quotes"},
}

func explainSyntax(err error, lines []string) (line int, message string) {
	var syntax *yaml.LoadError
	if !errors.As(err, &syntax) {
		return 0, "this is not valid YAML: " + err.Error()
	}
	line = min(syntax.Mark.Line, len(lines))
	if strings.Contains(syntax.Message, errTooDeep.Error()) {
		return line, errTooDeep.Error()
	}
	// Inside brackets, as in all of JSON, tabs are harmless.
	bracketed := strings.Contains(syntax.ContextMsg, "flow") || strings.Contains(syntax.ContextMsg, "quoted")
	if line >= 1 && !bracketed && strings.HasPrefix(strings.TrimLeft(lines[line-1], " -"), "\t") {
		return line, "a tab is used to indent; YAML indents with spaces only"
	}
	for _, slip := range slips {
		for _, suspect := range []int{line, syntax.ContextMark.Line, line - 1} {
			if suspect >= 1 && suspect <= len(lines) && slip.pattern.MatchString(lines[suspect-1]) {
				return suspect, slip.message
			}
		}
	}
	if opened := syntax.ContextMark.Line; opened > 0 && opened < line && bracketed {
		return opened, fmt.Sprintf("a bracket or quote opened here is not closed, or a comma is missing inside it (line %d: %s)", line, syntax.Message)
	}
	return line, "this is not valid YAML: " + excerpt(syntax.Message) + "; check the indentation, brackets and quotes"
}
