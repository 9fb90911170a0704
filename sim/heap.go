package sim

import (
	"math"
	"math/bits"
)

// departure is the end of a service in progress.
type departure struct {
	// at holds the bits of a non-negative float64, which order as integers do.
	at uint64
	// seat indexes engine.seats. It stays with the service as the entry moves about the heap.
	seat int
}

func (d departure) time() float64 { return math.Float64frombits(d.at) }

// never is +Inf.
const never = 0x7ff0000000000000

// departures is a 4-ary min-heap. Entries past size are at never, so sifting needs no length check
// for each child, and they keep the free seats.
type departures struct {
	size    int
	entries []departure
}

// reserve makes room for the given number of services.
func (h *departures) reserve(services int) {
	for len(h.entries) < services+4 {
		h.entries = append(h.entries, departure{never, len(h.entries)})
	}
}

// push adds a departure, and returns its seat.
func (h *departures) push(at float64) int {
	entries, i := h.entries, h.size
	h.size++
	d := departure{math.Float64bits(at), entries[i].seat}
	for ; i > 0 && entries[(i-1)>>2].at > d.at; i = (i - 1) >> 2 {
		entries[i] = entries[(i-1)>>2]
	}
	entries[i] = d
	return d.seat
}

// pop removes the first departure.
func (h *departures) pop() {
	h.size--
	last := h.entries[h.size]
	h.entries[h.size] = departure{never, h.entries[0].seat}
	if h.size > 0 {
		h.sink(last)
	}
}

// sink puts d in place of the first departure. It picks the least of four children without a
// branch, which the processor could not predict.
func (h *departures) sink(d departure) {
	entries, i := h.entries, 0
	for child := 1; child < h.size; child = 4*i + 1 {
		four := (*[4]departure)(entries[child : child+4])
		left, right := min(four[0].at, four[1].at), min(four[2].at, four[3].at)
		if d.at <= min(left, right) {
			break
		}
		inLeft, inRight := below(four[1].at, four[0].at), 2+below(four[3].at, four[2].at)
		least := (inLeft + (inRight-inLeft)&-below(right, left)) & 3
		entries[i], i = four[least], child+least
	}
	entries[i] = d
}

// below is 1 if a < b, and otherwise 0.
func below(a, b uint64) int {
	_, borrow := bits.Sub64(a, b, 0)
	return int(borrow)
}

func (h *departures) clear() {
	for i := range h.size {
		h.entries[i].at = never
	}
	h.size = 0
}
