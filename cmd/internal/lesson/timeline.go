package lesson

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/sim"
)

// Timeline is a short stretch of one run, from time 0 to Span, on which to drop inspectors.
type Timeline struct {
	Span float64 `json:"span"`
	// Intervals holds all that touch the stretch, whole, in order of their start within each panel.
	Intervals []Interval `json:"intervals"`
	// Lanes is how many intervals overlap at most.
	Lanes int `json:"lanes"`
	// Crowd holds the number present at time 0 and after each change, where the lesson shows it.
	Crowd []Level `json:"crowd"`
	// Found is the mean number that arrivals in this stretch found, where the lesson shows it.
	Found *float64 `json:"found"`
	// Panels divides the lanes among several runs of the same customers, where the lesson compares them.
	Panels []Panel `json:"panels,omitempty"`
}

// Panel is the lanes of one run, up to the next panel's.
type Panel struct {
	Name      string `json:"name"`
	FirstLane int    `json:"firstLane"`
}

func (t *Timeline) addPanel(name string, run Timeline) {
	t.Panels = append(t.Panels, Panel{name, t.Lanes})
	for _, interval := range run.Intervals {
		interval.Lane += t.Lanes
		t.Intervals = append(t.Intervals, interval)
	}
	t.Lanes += run.Lanes
}

// Interval is a gap, a service, a life or a stay. No two in one lane, a row of the picture, overlap.
type Interval struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
	Lane  int     `json:"lane"`
}

// Level is the number present from some time on.
type Level struct {
	From    float64 `json:"from"`
	Present int     `json:"present"`
}

// traced is the number of arrivals behind a histogram of all intervals, and the measure of a lesson's
// other runs: few enough that a browser repaints within a second. A timeline is cut from their middle,
// long after the empty start.
const traced = 50_000

func gapsOf(visits []sim.Visit) []Interval {
	gaps := make([]Interval, len(visits)-1)
	for i := range gaps {
		gaps[i] = Interval{Start: visits[i].Arrival, End: visits[i+1].Arrival}
	}
	return gaps
}

func servicesOf(visits []sim.Visit) []Interval {
	return xslices.Map(visits, func(v sim.Visit) Interval { return Interval{Start: v.Start, End: v.Departure} })
}

// origin is the time in the run at which its timeline begins.
func origin(visits []sim.Visit) float64 { return visits[len(visits)/2].Arrival }

// cutTimeline cuts a timeline from intervals that are in order of their start.
func cutTimeline(intervals []Interval, from, span float64) Timeline {
	t := Timeline{Span: span, Intervals: []Interval{}, Lanes: 1}
	rounding := 1e-8 * span // One service may seem to end by rounding just after the next begins.
	var freeFrom []float64
	for _, interval := range intervals {
		start, end := interval.Start-from, interval.End-from
		if end <= 0 || start >= span {
			continue
		}
		lane := slices.IndexFunc(freeFrom, func(free float64) bool { return free <= start+rounding })
		if lane < 0 {
			lane, freeFrom = len(freeFrom), append(freeFrom, 0)
		}
		freeFrom[lane] = end
		t.Intervals, t.Lanes = append(t.Intervals, Interval{start, end, lane}), len(freeFrom)
	}
	return t
}

// numberPresent follows the number present over a stretch, and averages what its arrivals found.
func numberPresent(visits []sim.Visit, from, span float64) (levels []Level, found float64) {
	type change struct {
		time float64
		by   int
	}
	var changes []change
	present := 0
	for _, visit := range visits {
		arrival, departure := visit.Arrival-from, visit.Departure-from
		if departure < 0 || arrival >= span {
			continue
		}
		if arrival < 0 {
			present++
		} else {
			changes = append(changes, change{arrival, +1})
		}
		if departure < span {
			changes = append(changes, change{departure, -1})
		}
	}
	// The sort is stable, so nobody leaves before arriving, and earlier customers leave first.
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.time, b.time) })
	levels = []Level{{0, present}}
	arrivals := 0.0
	for _, c := range changes {
		if c.by > 0 {
			found, arrivals = found+float64(present), arrivals+1
		}
		present += c.by
		levels = append(levels, Level{c.time, present})
	}
	return levels, found / max(arrivals, 1)
}
