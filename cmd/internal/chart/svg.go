package chart

import (
	"fmt"
	"html/template"
	"math"
	"strconv"
	"strings"
)

// position is a place in a picture, whose y runs downwards.
type position struct{ x, y float64 }

// stroke is the way that a line is drawn.
type stroke struct {
	colour string
	width  float64
	dashes string
}

// canvas is the content of an svg element. It has no style attributes, which a strict content
// security policy forbids, and leaves the font to the style sheet.
type canvas struct{ markup strings.Builder }

// svg returns what paint draws, as an element that can stand inside HTML.
func svg(width, height float64, attributes string, paint func(*canvas)) string {
	var c canvas
	paint(&c)
	return fmt.Sprintf("<svg viewBox=\"0 0 %g %g\" %s>\n%s</svg>\n", width, height, attributes, c.markup.String())
}

func coordinate(x float64) string { return strconv.FormatFloat(math.Round(100*x)/100, 'f', -1, 64) }

// polyline is the data of a path through the points.
func polyline(points ...position) string {
	var d strings.Builder
	command := "M"
	for _, p := range points {
		d.WriteString(command + coordinate(p.x) + " " + coordinate(p.y))
		command = "L"
	}
	return d.String()
}

func (c *canvas) stroke(s stroke, path string) {
	fmt.Fprintf(&c.markup, `<path d="%s" fill="none" stroke="%s" stroke-width="%g"`, path, s.colour, s.width)
	if s.dashes != "" {
		fmt.Fprintf(&c.markup, ` stroke-dasharray="%s"`, s.dashes)
	}
	c.markup.WriteString("/>\n")
}

func (c *canvas) fill(colour string, opacity float64, path string) {
	fmt.Fprintf(&c.markup, "<path d=\"%s\" fill=\"%s\" fill-opacity=\"%g\"/>\n", path, colour, opacity)
}

// lettering is the way that a text is set on its baseline.
type lettering struct {
	size     float64
	anchor   string
	vertical bool
}

func (c *canvas) text(l lettering, at position, text string) {
	turn := ""
	if l.vertical {
		at, turn = position{-at.y, at.x}, ` transform="rotate(-90)"`
	}
	fmt.Fprintf(&c.markup, "<text x=\"%s\" y=\"%s\"%s font-size=\"%g\" text-anchor=\"%s\" fill=\"%s\">%s</text>\n",
		coordinate(at.x), coordinate(at.y), turn, l.size, l.anchor, axisColour, template.HTMLEscapeString(text))
}

// clip hides what paint draws outside a rectangle, as a nested svg element does.
func (c *canvas) clip(topLeft, bottomRight position, paint func()) {
	fmt.Fprintf(&c.markup, "<svg x=\"%[1]s\" y=\"%[2]s\" width=\"%[3]s\" height=\"%[4]s\" viewBox=\"%[1]s %[2]s %[3]s %[4]s\">\n",
		coordinate(topLeft.x), coordinate(topLeft.y), coordinate(bottomRight.x-topLeft.x), coordinate(bottomRight.y-topLeft.y))
	paint()
	c.markup.WriteString("</svg>\n")
}
