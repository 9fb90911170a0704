package dist

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/internal/random"
)

// Lomax returns the law with P(X > x) = (1 + x/scale)^-shape: a Pareto law moved to start at 0.
func Lomax(shape, scale float64) (Distribution, error) {
	return accept(lomax{shape: shape, scale: scale}, powerShape(shape), positive("scale", scale))
}

type lomax struct {
	continuous
	shape, scale float64
}

// hazard is the cumulative hazard, -log P(X > x).
func (d lomax) hazard(x float64) float64 { return d.shape * math.Log1p(max(x, 0)/d.scale) }

func (d lomax) String() string             { return fmt.Sprintf("lomax(shape=%.6g, scale=%.6g)", d.shape, d.scale) }
func (d lomax) Mean() float64              { return d.scale / (d.shape - 1) }
func (d lomax) CDF(x float64) float64      { return -math.Expm1(-d.hazard(x)) }
func (d lomax) Survival(x float64) float64 { return math.Exp(-d.hazard(x)) }
func (d lomax) Quantile(p float64) float64 {
	return d.scale * math.Expm1(exponentialQuantile(p)/d.shape)
}
func (d lomax) Transform(s float64) float64 { return integratedTransform(d, s) }

func (d lomax) Moment(k float64) float64 {
	if k >= d.shape {
		return math.Inf(1)
	}
	return math.Pow(d.scale, k) * numeric.Rising(1, k) / numeric.Rising(d.shape-k, k)
}

func (d lomax) TailMoment(k, x float64) float64 {
	if k >= d.shape || x <= 0 {
		return d.Moment(k)
	}
	return d.Moment(k) * mathext.RegIncBeta(d.shape-k, k+1, 1/(1+x/d.scale))
}

func (d lomax) Scaled(factor float64) (Distribution, error) { return Lomax(d.shape, d.scale*factor) }

func (d lomax) Fill(source *random.Stream, dst []float64) {
	source.FillExp(dst, 1/d.shape)
	for i, e := range dst {
		// Exp is much quicker than Expm1, and as good away from 0.
		if e > 1e-4 {
			dst[i] = d.scale * (math.Exp(e) - 1)
		} else {
			dst[i] = d.scale * math.Expm1(e)
		}
	}
}

func (d lomax) Density(x float64) float64 { return d.shape / (d.scale + x) * d.Survival(x) }
func (d lomax) TailIndex() float64        { return d.shape }
