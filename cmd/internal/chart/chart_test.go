package chart

import (
	"encoding/xml"
	"errors"
	"flag"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// parse returns the names of a figure's elements and attributes, and its text.
func parse(t rapid.TB, c Chart) (names, texts []string) {
	decoder := xml.NewDecoder(strings.NewReader(string(c.Figure())))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return names, texts
		}
		if err != nil {
			t.Fatalf("%v in %s", err, c.Figure())
		}
		switch token := token.(type) {
		case xml.StartElement:
			names = append(names, token.Name.Local)
			for _, attribute := range token.Attr {
				names = append(names, attribute.Name.Local)
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const text = `<b style="a:b">&`
	names, texts := parse(t, Chart{
		Title: text, Note: text, X: Axis{Label: text, Names: []string{text}}, Y: Axis{Label: text},
		Series: []Series{{Name: text, Kind: Dots, Points: []Point{{Y: 1, Low: 0, High: 2}}}},
	})
	if slices.Contains(names, "b") || slices.Contains(names, "style") {
		t.Errorf("markup or a style got through: %v", names)
	}
	if got := len(slices.DeleteFunc(texts, func(s string) bool { return s != text })); got != 6 {
		t.Errorf("the text appears %d times, want 6: title, note, two labels, tick and legend", got)
	}
}

func TestAnyNumbersMakeAPicture(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(0, 2),
		rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, 5e-324, math.NaN(), math.Inf(1), math.MaxFloat64}))
	point := rapid.Custom(func(t *rapid.T) Point {
		return Point{number.Draw(t, "x"), number.Draw(t, "y"), number.Draw(t, "low"), number.Draw(t, "high"), number.Draw(t, "width")}
	})
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		c := Chart{Series: []Series{{
			Name: "a", Kind: Kind(rapid.IntRange(0, int(Rule)).Draw(t, "kind")), Style: Style(rapid.Int().Draw(t, "style")),
			Points: rapid.SliceOfN(point, 0, 4).Draw(t, "points"),
		}}}
		parse(t, c)
		if figure := string(c.Figure()); strings.Contains(figure, "NaN") || strings.Contains(figure, "Inf") {
			t.Fatalf("a number is not finite in %s", figure)
		}
	})
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{Axis{}, 0, 0.63, "0 0.2 0.4 0.6"},
		{Axis{}, -1, 1, "-1 -0.5 0 0.5 1"},
		{Axis{}, 0, 3e-9, "0 1e-09 2e-09 3e-09"},
		{Axis{Whole: true}, 0.9, 2.1, "1 2"},
		{Axis{Names: []string{"fcfs", "lcfs"}}, -0.5, 1.5, "fcfs lcfs"},
	} {
		var labels []string
		for _, tick := range c.axis.ticks(c.low, c.high, 5) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("ticks from %g to %g are %q, want %q", c.low, c.high, got, c.want)
		}
	}
}

func TestAxesHoldIntervalsAndTheFootOfBars(t *testing.T) {
	xs, ys := Chart{Series: []Series{
		{Kind: Bars, Points: []Point{{X: 2, Y: 3, Width: 4}}},
		{Kind: Dots, Points: []Point{{X: 3, Y: 4, Low: 1, High: 9}, {X: 50, Y: math.Inf(1)}}},
	}}.coordinates()
	left, right := Axis{}.limits(xs, 0)
	bottom, top := Axis{}.limits(ys, 0)
	if got, want := [4]float64{left, right, bottom, top}, [4]float64{2, 6, 0, 9}; got != want {
		t.Errorf("the ranges are %v, want %v", got, want)
	}
}

func TestALineBreaksAtAnInfiniteValue(t *testing.T) {
	runs := Series{Points: []Point{{X: 1}, {X: 2}, {X: 3, Y: math.Inf(1)}, {X: 4}}}.unbroken()
	if len(runs) != 2 || len(runs[0]) != 2 || runs[1][0].X != 4 {
		t.Errorf("the line is drawn as %v", runs)
	}
}

func TestALineIsCutAtAFixedRange(t *testing.T) {
	for top, wantCut := range map[float64]bool{1: false, 1e300: true} {
		c := Chart{Y: Axis{Max: 1}, Series: []Series{{Points: []Point{{}, {X: 1, Y: top}}}, {Kind: Dots, Points: []Point{{X: 1, Y: top}}}}}
		figure := string(c.Figure())
		if cut, hasDot := strings.Contains(figure, `<svg x=`), strings.Contains(figure, "a6.5 "); cut != wantCut || hasDot == wantCut {
			t.Errorf("a line up to %g is drawn as %s", top, figure)
		}
	}
}

func TestLongNamesGetAKey(t *testing.T) {
	_, texts := parse(t, Chart{X: Axis{Names: []string{"{dist: gamma, mean: 1, scv: 2}", "short"}}})
	if !slices.Contains(texts, "(2)") || !slices.Contains(texts, "(1) {dist: gamma, mean: 1, scv: 2}; (2) short") {
		t.Errorf("the figure reads %q", texts)
	}
}
