package dist

import (
	"fmt"
	"math"

	"github.com/sojourn/sojourn/internal/random"
)

// Pareto returns the law with P(X > x) = (least/x)^shape from least up. Configs call least min.
func Pareto(shape, least float64) (Distribution, error) {
	return accept(pareto{shape: shape, least: least}, powerShape(shape), positive("min", least))
}

type pareto struct {
	continuous
	shape, least float64
}

// excess is the law of X - least.
func (d pareto) excess() lomax { return lomax{shape: d.shape, scale: d.least} }

func (d pareto) String() string              { return fmt.Sprintf("pareto(shape=%.6g, min=%.6g)", d.shape, d.least) }
func (d pareto) Mean() float64               { return d.Moment(1) }
func (d pareto) Moment(k float64) float64    { return d.TailMoment(k, 0) }
func (d pareto) CDF(x float64) float64       { return d.excess().CDF(x - d.least) }
func (d pareto) Survival(x float64) float64  { return d.excess().Survival(x - d.least) }
func (d pareto) Quantile(p float64) float64  { return d.least + d.excess().Quantile(p) }
func (d pareto) Transform(s float64) float64 { return math.Exp(-s*d.least) * d.excess().Transform(s) }

func (d pareto) TailMoment(k, x float64) float64 {
	if k >= d.shape {
		return math.Inf(1)
	}
	return d.shape / (d.shape - k) * math.Pow(d.least, k) * math.Pow(max(x/d.least, 1), k-d.shape)
}

func (d pareto) Scaled(factor float64) (Distribution, error) { return Pareto(d.shape, d.least*factor) }

func (d pareto) Fill(source *random.Stream, dst []float64) {
	source.FillExp(dst, 1/d.shape)
	for i, e := range dst {
		dst[i] = d.least * math.Exp(e)
	}
}

func (d pareto) Density(x float64) float64 {
	if x < d.least {
		return 0
	}
	return d.excess().Density(x - d.least)
}

func (d pareto) TailIndex() float64 { return d.shape }
