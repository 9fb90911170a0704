package lesson

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/model/dist"
)

// census sets the lengths of traced intervals beside the law that they were drawn from. Its histograms
// need no confidence intervals, and so cost far less than a survey's question for each bin.
type census struct {
	law     dist.Distribution
	lengths []float64
}

func newCensus(law dist.Distribution, intervals []Interval) census {
	return census{law, xslices.Map(intervals, func(i Interval) float64 { return i.End - i.Start })}
}

// part describes the intervals up to some length, simulated or in the law.
type part struct {
	// count is their share of all intervals, and time their share of the time in all intervals.
	count, time float64
	// mean is that of all intervals.
	mean float64
}

// histogram has share give the cumulative probability at each edge, from the intervals no longer than it.
func (c census) histogram(title, axis string, bins Bins, mean *Value, share func(edge float64, shorter part) float64) Histogram {
	// A length is a difference of clock times, so one that lies on an edge may round past it.
	const rounding = 1e-6
	counts, times := make([]float64, bins.Count), make([]float64, bins.Count)
	for _, length := range c.lengths {
		if bin := max(0, math.Floor((length-bins.Start)/bins.Width-rounding)); bin < float64(bins.Count) {
			counts[int(bin)]++
			times[int(bin)] += length
		}
	}
	floats.CumSum(counts, counts)
	floats.CumSum(times, times)
	count, time := float64(len(c.lengths)), floats.Sum(c.lengths)
	h := Histogram{Title: title, Axis: axis, Bins: bins, Mean: mean}
	for i := range bins.Count {
		edge := bins.edge(i+1) + rounding*bins.Width
		h.cumulative = append(h.cumulative, &Value{
			Formula:   share(edge, part{c.law.CDF(edge), 1 - c.law.TailMoment(1, edge)/c.law.Mean(), c.law.Mean()}),
			Simulated: &compare.Interval{Estimate: share(edge, part{counts[i] / count, times[i] / time, time / count})},
		})
	}
	return h
}

// all counts each interval once.
func (c census) all(title, axis string) Histogram {
	mean, deviation := stat.MeanStdDev(c.lengths, nil)
	margin := 1.96 * stat.StdErr(deviation, float64(len(c.lengths))) // The lengths are independent.
	value := &Value{Formula: c.law.Mean(), Simulated: &compare.Interval{Estimate: mean, Low: mean - margin, High: mean + margin}}
	return c.histogram(title, axis, binsFor(c.law), value, func(_ float64, shorter part) float64 { return shorter.count })
}

// met counts each interval for as long as it lasts, as inspectors at every moment would.
func (c census) met(title, axis string, mean *Value) Histogram {
	return c.histogram(title, axis, binsFor(c.law), mean, func(_ float64, shorter part) float64 { return shorter.time })
}

// ages is the age that those inspectors find, and equally the residual. It is at most x throughout
// a shorter interval, and for a time x in a longer one.
func (c census) ages(title, axis string, mean *Value) Histogram {
	return c.histogram(title, axis, binsFor(c.law).smooth(), mean, func(x float64, shorter part) float64 {
		return shorter.time + x*(1-shorter.count)/shorter.mean
	})
}
