package auditing

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/random"
)

// aspect is what a statistic says about a series.
type aspect int

const (
	// mean is the logarithm of the capped mean.
	mean aspect = iota
	// share is the share of the values up to an edge, on the arcsine scale, where its variance is constant.
	share
	// serial is the rank correlation with earlier values, and cross that of a size with the gap of a nearby customer.
	serial
	cross
	// frequency is a class's share of the customers, on the arcsine scale.
	frequency
)

// statistic is one figure of a log that is close to normal under the model.
type statistic struct {
	*series
	aspect
	// index is that of the edge, or the lag.
	index int
	// leastDeviation stands in where the runs hardly vary, as under a constant law.
	leastDeviation float64
}

// inputs tests the laws of the gaps and the sizes, and their independence.
type inputs struct {
	*audit
	series     []*series
	statistics []statistic
}

// crossLags is how many customers away a gap is set against a size. Two streams of one seed may be out of step by a draw or two.
const crossLags = 2

func (a *audit) newInputs(pilot logs.Log) *inputs {
	in := &inputs{audit: a}
	add := func(v variable, class int) {
		if s := a.newSeries(pilot, v, class); s != nil {
			in.series = append(in.series, s)
		}
	}
	classes := 0
	if a.Classes && len(a.sys.Classes) > 1 {
		classes = len(a.sys.Classes)
	}
	for class := everyone; class < classes; class++ {
		if add(gaps, class); logs.ShowsSizes(a.sys) {
			add(sizes, class)
		}
	}
	if a.sys.Period() > 0 {
		add(phases, everyone)
	}
	for _, s := range in.series {
		count := 0.0
		a.values(a.log, s.variable, s.class, func(int, float64) { count++ })
		list := func(kind aspect, from, to int, leastDeviation float64) {
			for i := from; i <= to; i++ {
				in.statistics = append(in.statistics, statistic{s, kind, i, leastDeviation})
			}
		}
		root := math.Sqrt(max(count, 1))
		list(mean, 0, 0, 1e-5+(a.step/(root*root)+a.noise)/s.mean)
		list(share, 0, len(s.edges)-1, 0.5/root)
		if s.variable != phases {
			list(serial, 0, lags, 1/root)
		}
		if first := in.series[0]; s.variable == sizes && s.class == everyone && first.variable == gaps && first.class == everyone {
			list(cross, -crossLags, crossLags, 1/root)
		}
		if s.variable == gaps && s.class != everyone {
			list(frequency, 0, 0, 0.5/math.Sqrt(float64(len(a.log))))
		}
	}
	return in
}

func (in *inputs) newObserver() observer {
	sums := make(map[*series]*summary, len(in.series))
	for _, s := range in.series {
		sums[s] = new(summary)
	}
	return func(log logs.Log) []float64 {
		// Whoever arrived together may be listed by departure, which would tie their sizes to their gaps.
		source := random.New(in.Seed, tieStream)
		for group := range log.Ties() {
			for i := len(group) - 1; i > 0; i-- {
				k := source.Below(i + 1)
				group[i], group[k] = group[k], group[i]
			}
		}
		for _, s := range in.series {
			in.summarize(log, s, sums[s])
		}
		values := make([]float64, len(in.statistics))
		for i, s := range in.statistics {
			switch sum := sums[s.series]; s.aspect {
			case mean:
				values[i] = math.Log(max(0, sum.capped)/sum.count + s.mean/1000)
			case share:
				values[i] = math.Asin(math.Sqrt(floats.Sum(sum.bins[:s.index+1]) / sum.count))
			case serial:
				if s.index < lags {
					values[i] = sum.correlation(sum, s.index+1)
				} else {
					values[i] = sum.persistence()
				}
			case cross:
				values[i] = sum.correlation(sums[in.series[0]], s.index)
			case frequency:
				values[i] = math.Asin(math.Sqrt(sum.count / float64(len(log))))
			}
		}
		return values
	}
}

// departure is how far a statistic of the log lies from those of the runs.
type departure struct {
	statistic
	observed, expected, deviation float64
}

func (d departure) errors() float64 { return math.Abs(d.observed-d.expected) / d.deviation }

// weight favours the mean, which is what is most often wrong.
func (s statistic) weight() float64 {
	if s.aspect == mean {
		return 1.15
	}
	return 1
}

// leastErrors keeps a log from failing among runs that are all but equal.
const leastErrors = 3

// judge tests the largest of an input's standardized statistics (Westfall and Young 1993), and reports
// whether the log's lies beyond that of every run.
func (in *inputs) judge(name string, observed []float64, runs [][]float64) (check Check, beyond bool) {
	var departures []departure
	largest := make([]float64, len(runs))
	for i, s := range in.statistics {
		values := column(runs, i)
		if (s.variable == sizes) != (name == Service) || !logs.Known(observed[i]) || len(values) < len(runs)/2 {
			continue
		}
		center, deviation := stat.MeanStdDev(values, nil)
		departures = append(departures, departure{s, observed[i], center, max(deviation, s.leastDeviation)})
		// Each run is set against the others and the log, as the log is against the runs, so that all are exchangeable.
		n, shift := float64(len(values)), observed[i]-center
		sum, squares := shift, deviation*deviation*(n-1)+shift*shift
		for k, run := range runs {
			x := run[i] - center
			others := (sum - x) / n
			spread := math.Sqrt(max(0, squares-x*x-n*others*others) / (n - 1))
			if errors := s.weight() * math.Abs(x-others) / max(spread, s.leastDeviation); errors > largest[k] {
				largest[k] = errors
			}
		}
	}
	check = Check{Name: name, Verdict: compare.Inconclusive, Reason: in.whyUntested(name)}
	if len(departures) == 0 {
		return check, false
	}
	// A run that ties with the log, as two that have no value in a bin do, must not lose to it by rounding.
	limit := max(leastErrors, slices.Max(largest)*(1+1e-9))
	beyond = slices.ContainsFunc(departures, func(d departure) bool { return d.weight()*d.errors() > limit })
	if n := float64(len(runs)); len(runs) < runsFor(inputLevel) {
		// Too few runs for their ranks to reach the level. The log is then long, and its statistics normal.
		student := distuv.StudentsT{Sigma: math.Sqrt(1 + 1/n), Nu: n - 1}
		limit = max(limit, departures[0].weight()*student.Quantile(1-inputLevel/2/float64(len(departures))))
	}
	if wrong := slices.DeleteFunc(slices.Clone(departures), func(d departure) bool { return d.weight()*d.errors() <= limit }); len(wrong) > 0 {
		return Check{Name: name, Verdict: compare.Fail, Reason: in.explain(wrong, departures)}, beyond
	}
	// An error this large in the mean would have been caught about nine times in ten.
	first := departures[0]
	caught := math.Expm1((limit/first.weight() + 1.3) * first.deviation)
	if first.aspect != mean || caught > 1 {
		check.Reason = "nothing is amiss, but even a mean twice the model's might not show in this log; take a longer one"
		return check, beyond
	}
	return Check{Name: name, Verdict: compare.Pass, Reason: fmt.Sprintf("the %s fit the model in law and in independence; a mean %s%% off would have shown",
		first.noun(), numeral.Significant(100*caught, 2))}, beyond
}

func (in *inputs) whyUntested(name string) string {
	if name == Service && !logs.ShowsSizes(in.sys) {
		return fmt.Sprintf("under %s a service is interrupted or shared in ways that the log does not show, so its end less its start is not its size; "+
			"the quantities test it", in.sys.Discipline)
	}
	return "the log holds too few values to test; take a longer one"
}
