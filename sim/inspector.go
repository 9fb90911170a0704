package sim

import (
	"math"

	"github.com/sojourn/sojourn/internal/random"
	"github.com/sojourn/sojourn/internal/startup"
)

// inspector looks at the system at Poisson times, at least once for each customer; or, where it
// has no source, just once, at the horizon.
type inspector struct {
	feeds  []*feed
	source *random.Stream
	// pauses holds the times between looks.
	pauses    [block]float64
	nextPause int
	meanPause float64
	// In light traffic it looks once in a service time, or it would seldom see a service. To make
	// up, after finding the system empty it slows by this factor until the next arrival, and those
	// looks weigh as much more.
	slowdown, weight float64
	asleep           bool

	horizon float64
}

func (e *engine) startInspector(r *replication) {
	in := &e.inspector
	if len(in.feeds) == 0 {
		return
	}
	rate, rateWhenEmpty := r.sys.ArrivalRate(), r.sys.ArrivalRate()
	if r.sys.RatesByN != nil {
		rate, rateWhenEmpty = startup.Busy(r.sys)/e.meanService, r.sys.RatesByN[0]
	}
	if rate*e.meanService < 0.5 {
		rate = 1 / e.meanService
	}
	if rate > 2*rateWhenEmpty {
		in.slowdown, e.watchArrivals = rate/rateWhenEmpty, true
	}
	in.source, in.meanPause, in.nextPause = r.stream(inspectorStream), 1/rate, block
	e.wakeInspector()
}

func (in *inspector) pause() float64 {
	if in.nextPause == block {
		in.source.FillExp(in.pauses[:], in.meanPause)
		in.nextPause = 0
	}
	in.nextPause++
	return in.pauses[(in.nextPause-1)%block]
}

func (e *engine) wakeInspector() {
	e.inspector.asleep, e.inspector.weight = false, 1
	e.nextLook = e.now + e.inspector.pause()
}

// lookUntil takes the looks that come before the given time. It reports false at the horizon.
func (e *engine) lookUntil(time float64) bool {
	in := &e.inspector
	if in.source == nil {
		e.lookAtHorizon()
		return false
	}
	for e.nextLook < time {
		for _, f := range in.feeds {
			f.observe(e, e.nextLook, in.weight)
		}
		if in.slowdown == 0 || e.present > 0 {
			e.nextLook += in.pause()
			continue
		}
		in.weight = in.slowdown
		if e.nextLook += in.pause() * in.slowdown; e.nextLook >= e.nextArrival {
			e.nextLook, in.asleep = math.Inf(1), true
		}
	}
	return true
}

// setHorizon schedules the one look of a fresh start, after whatever happens at that very time.
func (e *engine) setHorizon(time float64) {
	e.inspector.horizon, e.nextLook = time, time
	if e.tie > 0 {
		e.nextLook += e.tie + 1e-11*time
	}
}

// endOfTime is a horizon that stops only a run with no events left, and has no look.
const endOfTime = 1e300

func (e *engine) lookAtHorizon() {
	if e.inspector.horizon < endOfTime {
		for _, f := range e.inspector.feeds {
			f.observe(e, max(e.now, e.inspector.horizon-e.origin), 1)
		}
	}
	e.setHorizon(endOfTime)
}
