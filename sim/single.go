package sim

import (
	"slices"

	"github.com/sojourn/sojourn/model"
)

// With one server, express needs no heap, and the customer in service is the next to leave.

// seatInTurn is Lindley's recursion.
func (x *express) seatInTurn(arrivals *[block]instant, starts, lengths *[block]float64) {
	known, free := len(x.leave), x.lastDeparture
	x.leave = x.leave[:known+block]
	leave := (*[block]instant)(x.leave[known:])
	for i, arrival := range arrivals {
		if arrival.time() > free {
			free = arrival.time()
		}
		starts[i] = free
		free += lengths[i]
		leave[i] = instantOf(free)
	}
	x.lastDeparture = free
}

// hindsight takes the inspector's looks after the replay has passed them. Merging their times with
// the events' takes no branch, where stopping the replay for each would take a wrong guess.
type hindsight struct {
	// due holds the times of the next looks.
	due           []instant
	times         [block]instant
	left, arrived [block]int
	countsPresent bool
}

// lookBack takes the looks up to now, in a replay that began after the given events.
func (x *express) lookBack(arrived, left int) {
	h, f := x.hindsight, x.inService
	for {
		if len(h.due) == 0 {
			x.pauses.refill()
			time := x.nextLook
			for i, pause := range &x.pauses.drawn {
				time += pause
				h.times[i] = instantOf(time)
			}
			h.due, x.nextLook = h.times[:], time
		}
		count, _ := slices.BinarySearch(h.due, instantOf(x.now))
		if count == 0 {
			return
		}
		looks := h.due[:count]
		h.due = h.due[count:]
		left = countEarlier(h.left[:count], looks, x.leave[:x.left], left)
		if h.countsPresent {
			arrived = countEarlier(h.arrived[:count], looks, x.arrival[:x.arrived], arrived)
		}
		for k, look := range looks {
			// The sample is written either way, and kept if the next to leave has come.
			i, next := f.size%block, h.left[k%block]
			age, length := look.time()-x.start[next], x.length[next]
			f.columns[model.Age][i], f.columns[model.Length][i] = age, length
			f.columns[model.Residual][i] = x.leave[next].time() - look.time()
			f.columns[model.N][i] = float64(h.arrived[k%block] - next)
			if f.size += uint(below(x.arrival[next], look)); f.size == block {
				f.flush()
			}
		}
	}
}

// countEarlier sets each count to the number of events before that look, which is at least
// known, and returns the last. Both lists are in order.
func countEarlier(counts []int, looks, events []instant, known int) int {
	k := 0
	for counts = counts[:len(looks)]; uint(k) < uint(len(looks)) && uint(known) < uint(len(events)); {
		counts[k] = known
		earlier := below(events[known], looks[k])
		known, k = known+earlier, k+1-earlier
	}
	for ; k < len(counts); k++ {
		counts[k] = known
	}
	return known
}
