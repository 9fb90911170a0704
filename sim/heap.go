package sim

import (
	"math"
	"math/bits"
)

// departure is the end of the service in one seat.
type departure struct {
	// at holds the bits of a non-negative float64, which order as integers do.
	at   uint64
	seat int
}

func (d departure) time() float64 { return math.Float64frombits(d.at) }

// never is +Inf, the departure time of a free seat.
const never = 0x7ff0000000000000

// departures is the event heap, kept as a tournament: each seat is a leaf, node i holds the earlier
// of nodes 2i and 2i+1, and so node 1 is the next departure. A change replays one leaf's matches.
// That path is known beforehand and takes no branch that depends on the times, which makes it far
// quicker than sifting.
type departures []departure

func (h departures) seats() int { return len(h) / 2 }

func (h departures) first() departure { return h[1] }

func (h departures) of(seat int) departure { return h[len(h)>>1+seat] }

// set schedules a seat's departure.
func (h departures) set(seat int, at uint64) {
	i := uint(len(h)>>1 + seat)
	h[i] = departure{at, seat}
	for i > 1 {
		rival := h[i^1]
		if rival.at < at {
			seat = rival.seat
		}
		at = min(at, rival.at)
		i >>= 1
		h[i] = departure{at, seat}
	}
}

// widened returns the heap with twice the seats, the new ones free.
func (h departures) widened() departures {
	seats := max(1, 2*h.seats())
	wide := make(departures, 2*seats)
	for seat := copy(wide[seats:], h[h.seats():]); seat < seats; seat++ {
		wide[seats+seat] = departure{never, seat}
	}
	for i := seats - 1; i >= 1; i-- {
		wide[i] = wide[2*i+below(wide[2*i+1].at, wide[2*i].at)]
	}
	return wide
}

// shift moves every departure earlier by the same time, which keeps their order.
func (h departures) shift(by float64) {
	for i := 1; i < len(h); i++ {
		h[i].at = math.Float64bits(h[i].time() - by)
	}
}

// below is 1 if a < b, and otherwise 0.
func below(a, b uint64) int {
	_, borrow := bits.Sub64(a, b, 0)
	return int(borrow)
}
