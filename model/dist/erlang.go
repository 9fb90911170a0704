package dist

import "fmt"

// Erlang returns the law of the sum of k exponential phases, each of the given rate.
func Erlang(k int, rate float64) (Distribution, error) {
	return accept(erlang{gamma{shape: float64(k), scale: 1 / rate}},
		between("k", float64(k), 1, maxGammaShape), positive("rate", rate))
}

type erlang struct{ gamma }

func (d erlang) String() string { return fmt.Sprintf("erlang(k=%.0f, rate=%.6g)", d.shape, 1/d.scale) }

func (d erlang) Scaled(factor float64) (Distribution, error) {
	return Erlang(int(d.shape), 1/(d.scale*factor))
}
