package chart

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/cmd/internal/xslices"
)

// maxCoordinate bounds a coordinate, so that the distance between any two is finite.
const maxCoordinate = 1e300

func drawable(values ...float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !(math.Abs(x) <= maxCoordinate) })
}

func (p Point) hasInterval() bool { return p.Low < p.High && drawable(p.Low, p.High) }

func (p Point) missing() bool { return !drawable(p.X, p.Y, p.Width) }

func (s Series) finite() []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), Point.missing)
}

func (s Series) draw(f frame) {
	points, pen := s.finite(), s.Style.pen()
	switch s.Kind {
	case Bars:
		f.bars(points, pen)
	case Dots:
		f.dots(points, pen)
	case Rule:
		for _, p := range points {
			f.join(pen.line(2), f.at(p.X, f.y.low), f.at(p.X, f.y.high))
		}
	default:
		s.drawLines(f, pen)
	}
}

// drawLines joins consecutive points, and marks an isolated one with a ring.
func (s Series) drawLines(f frame, pen pen) {
	pen.mark = ring
	for _, run := range s.unbroken() {
		switch {
		case len(run) == 1:
			f.dots(run, pen)
		case s.Kind == Steps:
			f.line(staircase(run), pen)
		default:
			f.line(run, pen)
		}
	}
}

// unbroken splits the points where one cannot be drawn: a line across it would suggest a value there.
func (s Series) unbroken() [][]Point {
	runs := [][]Point{nil}
	for _, p := range s.Points {
		if p.missing() {
			runs = append(runs, nil)
		} else {
			runs[len(runs)-1] = append(runs[len(runs)-1], p)
		}
	}
	return slices.DeleteFunc(runs, func(run []Point) bool { return run == nil })
}

func staircase(points []Point) []Point {
	stairs := []Point{points[0]}
	for i, next := range points[1:] {
		tread := points[i]
		tread.X = next.X
		stairs = append(stairs, tread, next)
	}
	return stairs
}

func (f frame) line(points []Point, pen pen) {
	if slices.ContainsFunc(points, Point.hasInterval) {
		band := make([]position, 2*len(points))
		for i, p := range points {
			if !p.hasInterval() {
				p.Low, p.High = p.Y, p.Y
			}
			band[i], band[len(band)-1-i] = f.at(p.X, p.Low), f.at(p.X, p.High)
		}
		f.shade(pen.colour, 0.22, band...)
	}
	f.join(pen.line(2.2), xslices.Map(points, func(p Point) position { return f.at(p.X, p.Y) })...)
}

func (f frame) bars(points []Point, pen pen) {
	for _, p := range points {
		outline := []position{f.at(p.X, 0), f.at(p.X, p.Y), f.at(p.X+p.Width, p.Y), f.at(p.X+p.Width, 0)}
		f.shade(pen.colour, 0.5, outline...)
		f.join(stroke{colour: "#fff", width: 0.8}, outline...)
	}
}

func (f frame) dots(points []Point, pen pen) {
	radius, whisker := 3.8, 4.0
	if pen.mark.large {
		radius = 6.5
	}
	const manyPoints = 40
	if len(points) > manyPoints {
		radius, whisker = radius/2, 0
	}
	thin := stroke{colour: pen.colour, width: 1.4}
	for _, p := range points {
		if p.hasInterval() {
			ends := []position{f.at(p.X, p.Low), f.at(p.X, p.High)}
			f.join(thin, ends...)
			for _, end := range ends {
				if whisker > 0 && !f.excludes(end) {
					f.stroke(thin, polyline(position{end.x - whisker, end.y}, position{end.x + whisker, end.y}))
				}
			}
		}
		switch at := f.at(p.X, p.Y); {
		case f.excludes(at):
		case pen.mark.solid:
			f.fill(pen.colour, 1, pen.mark.shape(at, radius))
		default:
			f.stroke(thin, pen.mark.shape(at, radius))
		}
	}
}

// swatch draws samples of some series for the legend, with the code that draws the series themselves.
func swatch(series []Series) string {
	const width, height = 26, 18
	return svg(width, height, `aria-hidden="true"`, func(c *canvas) {
		for _, s := range series {
			s.sample().draw(frame{c, scale{high: 1, to: width}, scale{high: 1, from: height}})
		}
	})
}

// sample is a series like s in the unit square.
func (s Series) sample() Series {
	sample := Point{X: 0.5, Y: 0.5}
	if slices.ContainsFunc(s.Points, Point.hasInterval) {
		sample.Low, sample.High = 0.05, 0.95
	}
	left, right := sample, sample
	left.X, right.X = 0, 1
	switch s.Kind {
	case Bars:
		s.Points = []Point{{X: 0.1, Y: 0.95, Width: 0.8}}
	case Dots, Rule:
		s.Points = []Point{sample}
	default:
		joined := slices.ContainsFunc(s.unbroken(), func(run []Point) bool { return len(run) > 1 })
		if s.Points = []Point{sample}; joined {
			s.Points = []Point{left, right}
		}
	}
	return s
}
