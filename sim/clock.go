package sim

import (
	"slices"

	"github.com/sojourn/sojourn/internal/startup"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// tieOf is the distance within which two times are equal: well above what rounding can add up to
// between shifts of the clock. Without atoms no two times tie, and the tiniest ones stay distinct.
func tieOf(sys model.System) float64 {
	if !slices.ContainsFunc(sys.ServiceLaws(), dist.Distribution.HasAtoms) && (sys.Arrivals == nil || !sys.Arrivals.HasAtoms()) {
		return 0
	}
	return sys.MeanService() * max(1e-10, 1e-14*startup.Busy(sys))
}

// shiftClock makes now time 0, so that a long run keeps the digits that ages and waits need.
func (e *engine) shiftClock() {
	shift := e.now
	e.departures.shift(shift)
	for i := range e.seats {
		e.seats[i].start -= shift
	}
	for place := range e.line.size() {
		e.line.at(place).arrived -= shift
	}
	e.origin += shift
	for _, time := range [...]*float64{&e.now, &e.nextArrival, &e.nextLook, &e.lastArrival, &e.period.start, &e.period.end} {
		*time -= shift
	}
	// A shift visits everyone present, so it waits until several times as many have been served.
	e.shiftAfter = max(e.shiftSpan, e.meanService*float64(e.line.size()/e.servers)*4)
}

// shiftSpanOf is the usual time between shifts of the clock.
func shiftSpanOf(sys model.System) float64 {
	return sys.MeanService() * max(32, 512/max(1, startup.Busy(sys)))
}
