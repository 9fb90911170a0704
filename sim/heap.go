package sim

import (
	"math"
	"math/bits"
)

// instant holds the bits of a non-negative float64, which order as integers do. Choosing between
// integers needs no branch.
type instant uint64

// never is +Inf, the departure time of a free seat.
const never instant = 0x7ff0000000000000

func instantOf(time float64) instant { return instant(math.Float64bits(time)) }

func (i instant) time() float64 { return math.Float64frombits(uint64(i)) }

// entry is an instant whose lowest bits are replaced by a seat's number. Departures that differ
// only in those bits, by under 1e-12 of the clock with 4,096 seats, go in the order of their seats.
type entry uint64

// departures is the event heap, kept as a tournament: each seat is a leaf, node i holds the earlier
// of nodes 2i and 2i+1, and so node 1 is the next departure. A change replays one leaf's matches.
// That path is known beforehand, and takes no branch that depends on the times, as sifting would.
type departures struct {
	// ends holds each seat's departure. Its length is a power of two.
	ends []instant
	tree []entry
}

// first returns the seat of the next departure.
func (h *departures) first() int { return int(h.tree[1]) & (len(h.ends) - 1) }

// set schedules a seat's departure.
func (h *departures) set(seat int, at instant) {
	h.ends[seat] = at
	tree, winner := h.tree, entry(at)&-entry(len(h.ends))|entry(seat)
	for i := uint(len(h.ends) + seat); i > 1; i >>= 1 {
		tree[i] = winner
		winner = min(winner, tree[i^1])
	}
	tree[1] = winner
}

// widen doubles the seats. The new ones are free.
func (h *departures) widen() {
	for range max(1, len(h.ends)) {
		h.ends = append(h.ends, never)
	}
	h.tree = make([]entry, 2*len(h.ends))
	h.shift(0)
}

// shift moves every departure earlier by the same time.
func (h *departures) shift(by float64) {
	seats := len(h.ends)
	for seat, at := range h.ends {
		h.ends[seat] = instantOf(notNegative(at.time() - by))
		h.tree[seats+seat] = entry(h.ends[seat])&-entry(seats) | entry(seat)
	}
	for i := seats - 1; i >= 1; i-- {
		h.tree[i] = min(h.tree[2*i], h.tree[2*i+1])
	}
}

// below is 1 if a < b, and otherwise 0.
func below[T ~int | ~uint | ~uint64](a, b T) int {
	_, borrow := bits.Sub64(uint64(a), uint64(b), 0)
	return int(borrow)
}

// pick returns a if flag is 1, and b if it is 0. The compiler might make a branch of an if.
func pick[T ~int | ~uint64](flag int, a, b T) T { return b ^ (a^b)&T(-flag) }
