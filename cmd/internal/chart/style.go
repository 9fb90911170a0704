package chart

import "fmt"

// Style is a colour together with a dash pattern and a mark, so that colour is never the only cue.
// Any number will do: the styles repeat after the last.
type Style int

// The styles.
const (
	// Ink is near black, solid, with rings: the usual style of a formula.
	Ink Style = iota
	// Blue is solid, with discs: the usual style of an estimate.
	Blue
	// Orange is dashed, with squares.
	Orange
	// Green is dotted, with triangles.
	Green
	// Purple has dashes and dots, with crosses.
	Purple
	// Grey has long dashes, with plus signs.
	Grey
)

// Styles is how many there are: those named, and enough more to give each discipline a line.
const Styles = 12

type pen struct {
	colour, dashes string
	mark           mark
}

func (s Style) pen() pen {
	// The hues are the colour-blind palette of Okabe and Ito (2008), darkened for a white ground.
	pens := [Styles]pen{
		Ink:    {"#1b2430", "", ring},
		Blue:   {"#0068a8", "", mark{shape: circle, solid: true}},
		Orange: {"#c24e00", "8 4", mark{shape: square, solid: true}},
		Green:  {"#007d5b", "2 3", mark{shape: triangle, solid: true}},
		Purple: {"#a3458a", "9 3 2 3", mark{shape: cross}},
		Grey:   {"#66707d", "13 5", mark{shape: plus}},
		{"#b88600", "", mark{shape: square}},
		{"#2b9fd8", "5 3", mark{shape: triangle}},
		{"#1b2430", "2 3", mark{shape: circle}},
		{"#c41e3a", "", mark{shape: triangle, solid: true}},
		{"#4b36a8", "13 3 2 3", mark{shape: square, solid: true}},
		{"#5f8a00", "8 4", mark{shape: circle, solid: true}},
	}
	return pens[uint(s)%uint(len(pens))]
}

func (p pen) line(width float64) stroke { return stroke{p.colour, width, p.dashes} }

// mark is what stands at a point. Its shape gives the path for a radius.
type mark struct {
	shape        func(at position, radius float64) string
	solid, large bool
}

// ring is large enough to show around the estimate that lands on it.
var ring = mark{shape: circle, large: true}

func circle(at position, r float64) string {
	return polyline(position{at.x - r, at.y}) + fmt.Sprintf("a%[1]g %[1]g 0 0 0 %[2]g 0a%[1]g %[1]g 0 0 0 -%[2]g 0Z", r, 2*r)
}

// around is the path through some offsets from a point, in radii.
func around(at position, radius float64, offsets []position) string {
	for i, offset := range offsets {
		offsets[i] = position{at.x + radius*offset.x, at.y + radius*offset.y}
	}
	return polyline(offsets...)
}

func square(at position, r float64) string {
	return around(at, 0.85*r, []position{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}) + "Z"
}

func triangle(at position, r float64) string {
	return around(at, 1.25*r, []position{{0, -1}, {0.87, 0.5}, {-0.87, 0.5}}) + "Z"
}

func cross(at position, r float64) string {
	return around(at, 0.85*r, []position{{-1, -1}, {1, 1}, {0, 0}, {1, -1}, {-1, 1}})
}

func plus(at position, r float64) string {
	return around(at, 1.1*r, []position{{-1, 0}, {1, 0}, {0, 0}, {0, -1}, {0, 1}})
}
