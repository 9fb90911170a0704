package sim

import (
	"math"

	"github.com/sojourn/sojourn/model"
)

// block is how many variates are drawn, and how many samples are tallied, at a time.
const block = 256

// seat is a service in progress.
type seat struct {
	start, length float64
	nStart        float64
}

// engine is the state of a queue. Events happen in this order: by time; at equal times a departure
// before an arrival; and a look after both. Times within tie of each other are equal.
type engine struct {
	now, nextArrival, nextLook float64
	tie, shiftAfter            float64
	present, servers           int
	departures                 departures
	line                       line
	seats                      []seat
	// timeAt is the time spent with each number present.
	timeAt []float64

	gaps, services       [block]float64
	nextGap, nextService int
	// waits holds the wait of the customer who took each of the services.
	waits [block]float64

	discipline model.Discipline
	// A plain system sets none of these flags, and pays only for testing them.
	seated, detailed, watchArrivals, watchDepartures bool
	// newcomer is the customer who is arriving.
	newcomer ticket

	supply
	options
	observers
}

// advance runs events until the arrival that would use gaps[stop] is due, and reports true;
// or until the look at the horizon has been taken, and reports false.
func (e *engine) advance(stop int) bool {
	for {
		leave := e.departures.entries[0].time()
		if arrival := e.nextArrival; arrival+e.tie < leave {
			if e.nextLook < arrival && !e.lookUntil(arrival) {
				return false
			}
			e.passTime(arrival)
			if e.nextGap >= stop {
				return true
			}
			e.arrive()
			continue
		}
		if leave > e.nextArrival-e.tie {
			leave = e.nextArrival // Making a tie exact keeps rounding errors from adding up.
		}
		if e.nextLook < leave && !e.lookUntil(leave) {
			return false
		}
		e.passTime(leave)
		e.depart()
	}
}

func (e *engine) passTime(until float64) {
	e.timeAt[e.present] += until - e.now
	e.now = until
}

func (e *engine) arrive() {
	if e.now > e.shiftAfter {
		e.shiftClock()
	}
	if !e.watchArrivals || e.meetArrival() {
		e.present++
		e.newcomer.arrived = e.now
		if e.present <= e.servers {
			length := e.beginService(&e.newcomer)
			e.takeSeat(e.departures.push(e.now+length), length)
		} else {
			*e.line.join() = e.newcomer
		}
	}
	gap := e.gaps[e.nextGap%block]
	e.nextGap++
	e.nextArrival = e.now + gap
	if e.watchArrivals {
		e.afterArrival(gap)
	}
}

func (e *engine) depart() {
	e.present--
	if e.present < e.servers {
		e.departures.pop()
	} else {
		var next *ticket
		if e.discipline == model.FCFS {
			next = e.line.takeFirst()
		} else {
			next = e.takeOutOfTurn()
		}
		length, seat := e.beginService(next), e.departures.entries[0].seat
		e.departures.sink(departure{math.Float64bits(e.now + length), seat})
		e.takeSeat(seat, length)
	}
	if e.watchDepartures {
		e.afterDeparture()
	}
}

// beginService notes the customer's wait, and returns the length of its service.
func (e *engine) beginService(customer *ticket) float64 {
	if e.nextService == block {
		e.refillServices()
	}
	i := e.nextService % block
	e.nextService++
	e.waits[i] = e.now - customer.arrived
	if e.detailed {
		e.noteStart(customer, i)
	}
	return e.services[i]
}

func (e *engine) takeSeat(index int, length float64) {
	if e.seated {
		e.seats[index] = seat{e.now, length, float64(e.present)}
	}
}
