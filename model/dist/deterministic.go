package dist

import (
	"fmt"

	"github.com/sojourn/sojourn/internal/random"
)

// Deterministic returns the law that always gives value.
func Deterministic(value float64) (Distribution, error) {
	return accept(deterministic{newAtoms([]float64{value}, []float64{1})}, positive("value", value))
}

type deterministic struct{ *atoms }

func (d deterministic) String() string { return fmt.Sprintf("deterministic(value=%.6g)", d.mean) }

func (d deterministic) Scaled(factor float64) (Distribution, error) {
	return Deterministic(d.mean * factor)
}

func (d deterministic) Fill(_ *random.Stream, dst []float64) {
	value := d.mean
	for i := range dst {
		dst[i] = value
	}
}
