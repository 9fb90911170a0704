package lesson

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"
)

const columns = 79

// Print runs each of the lesson's cases, and writes the lesson as text of under 80 columns.
func (l Lesson) Print(ctx context.Context, w io.Writer, seed uint64) error {
	views := make([]View, len(l.Cases))
	for i, c := range l.Cases {
		settings := l.Settings(c)
		settings.Seed = seed
		var err error
		if views[i], err = l.Run(ctx, settings); err != nil {
			return err
		}
	}
	opening, name := views[l.Opening], l.Cases[l.Opening].Name

	var t text
	t.line("%s\n%s\n", l.Title, strings.Repeat("=", len(l.Title)))
	t.paragraph(l.Question)
	t.paragraph("Guess before you read on:")
	for i, guess := range l.Guesses {
		t.line("  %c) %s", 'a'+i, guess.Answer)
	}
	t.line("")
	t.numbers(l, views)
	t.paragraph(fmt.Sprintf("Take the case %q. %s", name, opening.Finding))
	t.histograms(opening.Histograms[0], opening.Histograms[1])
	t.trend(opening.Trends[0])
	t.explanation(l)
	t.others(l)
	_, err := io.WriteString(w, t.String())
	return err
}

type text struct{ strings.Builder }

func (t *text) line(format string, args ...any) {
	t.WriteString(strings.TrimRight(fmt.Sprintf(format, args...), " ") + "\n")
}

func (t *text) paragraph(prose string) {
	line := ""
	for word := range strings.FieldsSeq(prose) {
		if utf8.RuneCountInString(line+word) > columns {
			t.line("%s", line)
			line = ""
		}
		line += word + " "
	}
	t.line("%s", line)
	t.line("")
}

func (t *text) numbers(l Lesson, views []View) {
	const row = "%-32s %15s %9s  %s"
	for i, view := range views {
		t.line(row, fmt.Sprintf("%s (variability %g)", l.Cases[i].Name, l.Cases[i].SCV), "simulated", "formula", "")
		for _, number := range view.Numbers {
			t.line(row, "  "+number.Label, number.SimulatedText(), number.FormulaText(), number.Unit)
		}
		t.line("")
	}
	t.paragraph("Variability is the variance over the squared mean. Each case: " + views[0].Method)
}

// histograms prints two laws side by side on one scale, joining bins to fit a dozen rows.
func (t *text) histograms(left, right Histogram) {
	const rows, barWidth = 12, 18
	stride, tallest := (left.Count+rows-1)/rows, 0.0
	var edges []int
	for i := 0; i <= left.Count; i += stride {
		edges = append(edges, i)
	}
	edges = append(edges, left.Count+1)
	for i, end := range edges[1:] {
		a, _ := left.percent(edges[i], end)
		b, _ := right.percent(edges[i], end)
		tallest = max(tallest, a, b)
	}
	cell := func(h Histogram, first, end int) string {
		simulated, formula := h.percent(first, end)
		return fmt.Sprintf("%s %5.1f %7.1f", bar(simulated/tallest, barWidth), simulated, formula)
	}
	const row = "%9s  %-32s   %s"
	heads := fmt.Sprintf("%*s %7s", barWidth+6, "% simulated", "formula")
	t.line(row, "", left.Title, right.Title)
	t.line(row, unitOf(left.Axis), heads, heads)
	for i, end := range edges[1:] {
		t.line(row, left.label(edges[i], end), cell(left, edges[i], end), cell(right, edges[i], end))
	}
	t.line("")
}

// unitOf is the part of an axis label in brackets, or else its last word.
func unitOf(label string) string {
	return strings.Trim(label[strings.LastIndex(label, " ")+1:], "()")
}

// label names the bins from first up to but not including end.
func (b Bins) label(first, end int) string {
	low, high := max(0, b.edge(first)), b.edge(end)
	switch {
	case end > b.Count && b.Whole:
		return fmt.Sprintf("over %g", math.Floor(low))
	case end > b.Count:
		return fmt.Sprintf("over %g", low)
	case b.Whole:
		low, high = math.Ceil(low), math.Floor(high)
	}
	if low == high {
		return fmt.Sprint(low)
	}
	return fmt.Sprintf("%g-%g", low, high)
}

func (t *text) trend(trend Trend) {
	const barWidth = 36
	longest := 0.0
	for _, p := range trend.Points {
		longest = max(longest, p.Formula)
	}
	t.line("%s: %s", trend.Title, trend.YLabel)
	t.line("  %-*s %15s %9s", barWidth+9, trend.XLabel, "simulated", "formula")
	for _, p := range trend.Points {
		t.line("%9g  %s %15s %9s", p.X, bar(p.Formula/longest, barWidth), p.SimulatedText(), p.FormulaText())
	}
	t.line("")
}

// bar fills a share of the width, to the nearest half column, with blocks that every console font has.
func bar(share float64, width int) string {
	halves := int(math.Round(2 * share * float64(width)))
	return fmt.Sprintf("%-*s", width, strings.Repeat("█", halves/2)+strings.Repeat("▌", halves%2))
}

func (t *text) explanation(l Lesson) {
	for i, guess := range l.Guesses {
		if guess.Right {
			t.paragraph(fmt.Sprintf("The answer is (%c). %s", 'a'+i, guess.Reply))
		}
	}
	for _, paragraph := range l.Explanation {
		t.paragraph(paragraph)
	}
	t.line("    %s\n", l.Equation)
}

func (t *text) others(shown Lesson) {
	t.line("More lessons:")
	for _, l := range All() {
		if l.Name != shown.Name {
			t.line("  sojourn demo %-11s %s", l.Name, l.Title)
		}
	}
	t.line("  %-24s %s", "sojourn serve", "All of them, live in your browser")
}
