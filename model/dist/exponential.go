package dist

import (
	"fmt"
	"math"

	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/internal/random"
)

// Exponential returns the law with P(X > x) = exp(-rate·x).
func Exponential(rate float64) (Distribution, error) {
	return accept(exponential{rate: rate}, positive("rate", rate))
}

type exponential struct {
	continuous
	rate float64
}

func (d exponential) String() string              { return fmt.Sprintf("exponential(rate=%.6g)", d.rate) }
func (d exponential) Mean() float64               { return 1 / d.rate }
func (d exponential) Moment(k float64) float64    { return numeric.Rising(1, k) * math.Pow(d.rate, -k) }
func (d exponential) CDF(x float64) float64       { return -math.Expm1(-d.rate * max(x, 0)) }
func (d exponential) Survival(x float64) float64  { return math.Exp(-d.rate * max(x, 0)) }
func (d exponential) Quantile(p float64) float64  { return exponentialQuantile(p) / d.rate }
func (d exponential) Transform(s float64) float64 { return d.rate / (d.rate + s) }
func (exponential) memoryless() bool              { return true }

func (d exponential) TailMoment(k, x float64) float64 {
	return d.Moment(k) * numeric.GammaAbove(k+1, d.rate*x)
}

func (d exponential) Scaled(factor float64) (Distribution, error) {
	return Exponential(d.rate / factor)
}

func (d exponential) Fill(source *random.Stream, dst []float64) { source.FillExp(dst, 1/d.rate) }

func (d exponential) Density(x float64) float64 { return d.rate * d.Survival(x) }
