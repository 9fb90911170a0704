package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/internal/limits"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
)

// Key is a config key that can be varied.
type Key string

// The keys.
const (
	Servers  Key = "servers"
	Capacity Key = "capacity"
	Load     Key = "load"
)

// Keys lists them.
var Keys = []string{string(Servers), string(Capacity), string(Load)}

// The ends of the search. docs/reference/plan.md gives them too.
const (
	leastLoad, mostLoad = 1e-6, 100
	// Places in line. A long line that is always full takes long to simulate.
	mostSolvedRoom, mostSimulatedRoom = 100_000, 10_000
	// Servers: so many times the offered load, and so many for each customer of a mean batch.
	mostOffered, mostSpare = 4, 64
)

// axis numbers the values of a key, so that a higher index provides more: more servers, more room, or less load.
type axis struct {
	first, last int
	// start is a value that is well clear of overload, and step the first stride away from it.
	start, step int
	value       func(index int) float64
	system      func(value float64) (model.System, error)
	notes       []string
}

// newAxis lays out the values. With formulas for every target they may be finer, and reach further.
func newAxis(key Key, e config.Experiment, solved bool) (axis, error) {
	switch key {
	case Servers:
		return serversAxis(e.System)
	case Capacity:
		return capacityAxis(e.System, solved)
	default:
		return loadAxis(e, solved), nil
	}
}

func wholeAxis(first, last, start, step int, set func(count int) model.System) axis {
	return axis{
		first: first, last: last, start: min(start, last), step: max(1, step),
		value:  func(index int) float64 { return float64(index) },
		system: func(value float64) (model.System, error) { return set(int(value)), nil },
	}
}

func serversAxis(sys model.System) (axis, error) {
	switch {
	case sys.Shifts != nil:
		return axis{}, errors.New("the servers follow shifts, and a plan finds one number; remove `servers` for one number all day, " +
			"or plan each shift apart by sweeping `arrivals.rate`")
	case sys.Vacation != nil || sys.Setup != nil || sys.SpeedByN != nil || sys.Discipline == model.FB:
		return axis{}, errors.New("`vacation`, `setup`, `speed_by_n` and fb are defined for one server only; vary `load` or `capacity`")
	}
	offered, batch := sys.ArrivalRate()*sys.MeanService(), 1.0
	if sys.Batch != nil {
		batch = sys.Batch.Mean()
	}
	spare := math.Sqrt(offered * batch) // The square-root staffing rule.
	first, last := 1, int(min(mostOffered*offered+mostSpare*batch+float64(sys.Initial), limits.Servers))
	lossSystem := sys.Capacity == sys.Servers
	if lossSystem {
		first = max(1, sys.Initial)
	} else if sys.Capacity > 0 {
		last = min(last, sys.Capacity)
	}
	a := wholeAxis(first, last, max(first, int(min(offered+spare, limits.Servers))+1), int(min(spare/2, limits.Servers)), func(servers int) model.System {
		changed := sys
		if changed.Servers = servers; lossSystem {
			changed.Capacity = servers
		}
		return changed
	})
	if lossSystem {
		a.notes = []string{"nobody can wait in the input, so `capacity` stays equal to `servers`"}
	}
	return a, nil
}

func capacityAxis(sys model.System, solved bool) (axis, error) {
	if sys.Servers == model.Unlimited {
		return axis{}, errors.New("with unlimited servers nobody needs room to wait; give a number of `servers`, or vary them in a system such as M/G/c/c")
	}
	room := mostSimulatedRoom
	if solved {
		room = mostSolvedRoom
	}
	first, step := max(sys.Servers, sys.Initial), 2+int(math.Sqrt(float64(sys.Servers)))
	return wholeAxis(first, min(first+room, limits.Servers), first+step, step, func(capacity int) model.System {
		changed := sys
		changed.Capacity = capacity
		return changed
	}), nil
}

// loadAxis spaces the loads by a constant ratio: finely enough to hold every number of six digits, or
// for simulation by a fifth of the tolerance.
func loadAxis(e config.Experiment, solved bool) axis {
	spacing, digits := 5e-7, 6
	if !solved {
		spacing = max(e.Tolerance/5, 1e-5)
		digits = 1 + int(math.Ceil(-math.Log10(spacing)-1e-9))
	}
	index := func(load float64) int { return int(math.Round(-math.Log(load) / spacing)) }
	most := float64(mostLoad)
	if e.System.Servers == model.Unlimited {
		most = limits.Servers / 10
	}
	return axis{
		first: index(most), last: index(leastLoad), start: index(0.5), step: max(1, index(0.75)),
		value: func(index int) float64 {
			return numeral.Round(math.Exp(-float64(index)*spacing), digits)
		},
		system: func(load float64) (model.System, error) { return config.AtLoad(e.System, load) },
	}
}

// usuallyGains reports whether a target usually gains from a higher index. It stands in where two
// candidates show no difference, as when nobody waits in either.
func (k Key) usuallyGains(t Target) bool {
	q := t.Quantity
	falls := true
	switch k {
	case Capacity:
		falls = q.Uses(model.Lost)
	case Servers:
		falls = !q.Uses(model.Serving) || q.Statistic == model.Utilization
	case Load:
	}
	term := q.Terms[0]
	ofLowValues := slices.Contains([]model.Comparison{model.Less, model.AtMost}, term.Comparison) || term.Comparison == model.Equal && term.Value == 0
	if q.Statistic == model.Transform || q.Statistic == model.Probability && ofLowValues {
		falls = !falls
	}
	return falls == t.isCeiling()
}

// Label names one value of the key, as in "servers=14".
func (k Key) Label(value float64) string { return fmt.Sprintf("%s=%s", k, Text(value)) }

// Text writes a value of a key in full.
func Text(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
