package dist

import (
	"math"
	"math/bits"
)

// aliasTable picks among outcomes with one random number and no branch (Walker, 1977).
type aliasTable[T float64 | int] []aliasCell[T]

// An aliasCell gives outcomes[1] for a random number under its threshold, else outcomes[0].
type aliasCell[T float64 | int] struct {
	threshold uint64
	outcomes  [2]T
}

func newAliasTable[T float64 | int](outcomes []T, probs []float64) aliasTable[T] {
	table := make(aliasTable[T], len(probs))
	shares := times(probs, float64(len(probs)))
	var short, tall []int
	file := func(i int) {
		if shares[i] < 1 {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	for i, outcome := range outcomes {
		table[i].outcomes = [2]T{outcome, outcome}
		file(i)
	}
	for len(short) > 0 && len(tall) > 0 {
		i, donor := short[len(short)-1], tall[len(tall)-1]
		short, tall = short[:len(short)-1], tall[:len(tall)-1]
		table[i].threshold, table[i].outcomes[0] = uint64(math.Ldexp(shares[i], 64)), outcomes[donor]
		shares[donor] = shares[donor] - 1 + shares[i]
		file(donor)
	}
	return table
}

func (t aliasTable[T]) pick(random uint64) T {
	i, rest := bits.Mul64(random, uint64(len(t)))
	cell := &t[i]
	_, under := bits.Sub64(rest, cell.threshold, 0)
	return cell.outcomes[under&1]
}
