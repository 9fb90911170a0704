// Package chart draws charts as inline SVG, for reports and for the page alike.
//
// It writes the SVG itself. gonum/plot cannot be linked without its fonts and its other formats, which
// would add 3 MB to what the site has to download.
package chart

import (
	_ "embed"
	"fmt"
	"html/template"
	"strings"
)

// Chart is a picture of some series on one pair of axes.
type Chart struct {
	Title string
	// Note is a line of small print under the picture.
	Note   string
	X, Y   Axis
	Series []Series
	// LogX and LogY make a scale logarithmic, and leave out the points that are not above 0 on it.
	// They suit lines and dots on a fitted range.
	LogX, LogY bool
	// Wide takes the room of two charts where the page has it, for a picture of many lines.
	Wide bool
}

// Axis is a scale.
type Axis struct {
	Label string
	// Min and Max fix the range if Min < Max. Otherwise the range fits the series.
	Min, Max float64
	// FromZero makes a fitted range include 0.
	FromZero bool
	// Whole keeps the ticks to whole numbers.
	Whole bool
	// Names, if set, labels the places 0, 1, 2 and so on, in place of numbers.
	Names []string
	// exponents is true if the coordinates are logarithms, whose ticks read as powers of ten.
	exponents bool
}

// Kind is the way a series is drawn.
type Kind int

// The kinds.
const (
	// Line joins the points, and shades a band from Low to High where they differ.
	Line Kind = iota
	// Steps is a Line that holds each Y until the next X.
	Steps
	// Bars draws a bar of height Y from X to X+Width for each point.
	Bars
	// Dots marks each point, with an error bar from Low to High where they differ.
	Dots
	// Rule draws a vertical line at the X of each point.
	Rule
)

// Series is a set of points drawn in one way. Points that are not finite are left out,
// and break a line.
type Series struct {
	// Name is the legend's entry. A series with no name has none, and neighbours of one name and style share it.
	Name   string
	Kind   Kind
	Style  Style
	Points []Point
}

// Point is one place on a chart.
type Point struct {
	X, Y      float64
	Low, High float64
	Width     float64
}

// CSS styles what Figure writes.
//
//go:embed chart.css
var CSS string

// Figure returns the chart as an HTML figure that needs no script and no inline style.
// Its title and legend are HTML, so that they wrap on a narrow screen.
func (c Chart) Figure() template.HTML {
	escape := template.HTMLEscapeString
	var out strings.Builder
	if c.LogX || c.LogY {
		c = c.inLogarithms()
	}
	key := c.X.numberLongNames()
	class := "chart"
	if c.Wide {
		class += " wide"
	}
	fmt.Fprintf(&out, "<figure class=%q>\n<figcaption>%s</figcaption>\n", class, escape(c.Title))
	description := fmt.Sprintf("%s: %s against %s", c.Title, c.Y.Label, c.X.Label)
	out.WriteString(c.picture(`role="img" aria-label="` + escape(description) + `"`))
	out.WriteString(`<ul class="legend">`)
	for _, entry := range c.legend() {
		fmt.Fprintf(&out, "<li>%s<span>%s</span></li>", swatch(entry), escape(entry[0].Name))
	}
	out.WriteString("</ul>\n")
	for _, note := range []string{key, c.Note} {
		if note != "" {
			fmt.Fprintf(&out, "<p class=\"note\">%s</p>\n", escape(note))
		}
	}
	out.WriteString("</figure>\n")
	return template.HTML(out.String())
}

// legend lists the series of each entry.
func (c Chart) legend() (entries [][]Series) {
	for _, s := range c.Series {
		switch last := len(entries) - 1; {
		case s.Name == "" || len(s.finite()) == 0:
		case last >= 0 && entries[last][0].Name == s.Name && entries[last][0].Style == s.Style:
			entries[last] = append(entries[last], s)
		default:
			entries = append(entries, []Series{s})
		}
	}
	return entries
}
