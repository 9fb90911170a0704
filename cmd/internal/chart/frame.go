package chart

import (
	"slices"
	"unicode/utf8"
)

// A picture is drawn small and scaled up, so that its lettering can still be read on a phone.
const width, height = 440, 270

const axisColour, gridColour = "#444e5c", "#e1e4e8"

func (c Chart) picture(attributes string) string {
	xs, ys := c.coordinates()
	sideRoom := 0.0
	if slices.ContainsFunc(c.Series, func(s Series) bool { return s.Kind == Dots }) {
		sideRoom = 0.04
	}
	x, y := scale{label: shorten(c.X.Label, 50)}, scale{label: shorten(c.Y.Label, 32)}
	x.low, x.high = c.X.limits(xs, sideRoom)
	y.low, y.high = c.Y.limits(ys, 0.05)
	x.ticks, y.ticks = c.X.ticks(x.low, x.high, 9), c.Y.ticks(y.low, y.high, 6)
	return svg(width, height, attributes, func(canvas *canvas) {
		f := drawAxes(canvas, x, y)
		for _, series := range c.Series {
			series.draw(f)
		}
	})
}

// scale is an axis whose range and ticks have been chosen.
type scale struct {
	label     string
	low, high float64
	ticks     []tick
	// from and to are where low and high lie in the picture.
	from, to float64
}

// place draws in a value that lies far outside the range, since a browser cannot draw a path of any length.
func (s scale) place(value float64) float64 {
	const far = 1000
	return s.from + (s.to-s.from)*max(-far, min((value-s.low)/(s.high-s.low), far))
}

// frame is the part of a canvas that lies within the axes.
type frame struct {
	*canvas
	x, y scale
}

func (f frame) at(x, y float64) position { return position{f.x.place(x), f.y.place(y)} }

func (f frame) excludes(p position) bool {
	const rounding = 0.01
	return p.x < f.x.from-rounding || p.x > f.x.to+rounding || p.y > f.y.from+rounding || p.y < f.y.to-rounding
}

// within has paint draw the path through the points, as far as it lies within the frame.
func (f frame) within(points []position, paint func(path string)) {
	if path := polyline(points...); slices.ContainsFunc(points, f.excludes) {
		f.clip(position{f.x.from, f.y.to}, position{f.x.to, f.y.from}, func() { paint(path) })
	} else {
		paint(path)
	}
}

func (f frame) join(s stroke, points ...position) {
	f.within(points, func(path string) { f.stroke(s, path) })
}

func (f frame) shade(colour string, opacity float64, outline ...position) {
	f.within(outline, func(path string) { f.fill(colour, opacity, path) })
}

// drawAxes draws the axes, their lettering and the grid, and returns the room that they leave.
func drawAxes(c *canvas, x, y scale) frame {
	const labelSize, numberSize, tickLength, gap = 15, 14, 4, 4
	// The browser chooses the font. In the widest of the usual ones, a digit takes 0.64 em.
	widthOf := func(t tick) float64 { return 0.64 * numberSize * float64(utf8.RuneCountInString(t.label)) }
	widest := 0.0
	for _, t := range y.ticks {
		widest = max(widest, widthOf(t))
	}
	x.from, x.to = labelSize+2*gap+widest+gap+tickLength, width-2*gap
	y.from, y.to = height-(labelSize+2*gap+numberSize+gap+tickLength), 2*gap
	for _, t := range x.ticks { // The last number may stand out past the end of its axis.
		x.to -= max(0, x.place(t.value)+widthOf(t)/2-width)
	}

	axis := stroke{colour: axisColour, width: 0.8}
	for _, t := range y.ticks {
		level := y.place(t.value)
		c.stroke(stroke{colour: gridColour, width: 0.8}, polyline(position{x.from, level}, position{x.to, level}))
		c.stroke(axis, polyline(position{x.from - tickLength, level}, position{x.from, level}))
		c.text(lettering{size: numberSize, anchor: "end"}, position{x.from - tickLength - gap, level + numberSize/3.0}, t.label)
	}
	for _, t := range x.ticks {
		across := x.place(t.value)
		c.stroke(axis, polyline(position{across, y.from}, position{across, y.from + tickLength}))
		c.text(lettering{size: numberSize, anchor: "middle"}, position{across, y.from + tickLength + numberSize + 1}, t.label)
	}
	c.stroke(axis, polyline(position{x.from, y.to}, position{x.from, y.from}, position{x.to, y.from}))
	c.text(lettering{size: labelSize, anchor: "middle"}, position{(x.from + x.to) / 2, height - 1.5*gap}, x.label)
	c.text(lettering{size: labelSize, anchor: "middle", vertical: true}, position{labelSize - 1, (y.from + y.to) / 2}, y.label)
	return frame{c, x, y}
}
