package config

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// These bound the length of defaultQuantities.
const (
	mostDefaultChecks  = 13
	defaultClassChecks = 4
)

// defaultQuantities is what is checked when a config does not say. Intervals take the place of the usual times.
func defaultQuantities(sys model.System, byInterval bool) []model.Quantity {
	if sys.ChangesWithClock() || sys.Initial > 0 {
		longRun := longRunQuantities(sys)
		if byInterval && len(longRun) > 0 {
			return longRun
		}
		return append(clockQuantities(sys), longRun...)
	}
	quantities := unservedQuantities(sys)
	if sys.Classes != nil || feature.Scheduling.In(sys) {
		return append(quantities, schedulingQuantities(sys)...)
	}
	if waits(sys) {
		quantities = append(quantities, meanOf(model.Wait), delayed(), meanOf(model.Sojourn))
	}
	quantities = append(quantities, meanOf(model.N))
	if !waits(sys) {
		quantities = append(quantities, simpleQuantity(model.Variance, model.N, model.AtTime))
	}
	return append(quantities, meanOf(model.Age), meanOf(model.Residual), meanOf(model.Length))
}

// unservedQuantities asks how many are turned away, and how many give up.
func unservedQuantities(sys model.System) (quantities []model.Quantity) {
	if sys.Capacity > 0 {
		quantities = append(quantities, meanOf(model.Lost))
	}
	if feature.Patience.In(sys) {
		quantities = append(quantities, meanOf(model.Abandoned))
	}
	return quantities
}

// longRunQuantities are the averages that go beside the times on the clock, where they exist.
func longRunQuantities(sys model.System) (quantities []model.Quantity) {
	switch {
	case sys.Period() > 0 && waits(sys):
		quantities = append(unservedQuantities(sys), meanOf(model.Wait), delayed(), meanOf(model.N))
	case sys.Period() > 0:
		quantities = append(unservedQuantities(sys), meanOf(model.N))
	case feature.Patience.In(sys):
		quantities = unservedQuantities(sys)
	}
	return slices.DeleteFunc(quantities, func(q model.Quantity) bool { return sys.Admits(q) != nil })
}

func delayed() model.Quantity { return must.Get(model.ParseQuantity("P(wait>0)")) }

// waits reports whether anyone can have a wait.
func waits(sys model.System) bool {
	away := sys.Shifts != nil || sys.Vacation != nil || sys.Setup != nil
	return sys.Servers != model.Unlimited && (sys.Capacity != sys.Servers || away) && sys.SpeedByN == nil
}

// schedulingQuantities shows who gains under a discipline and who pays: each class, and small and large customers.
func schedulingQuantities(sys model.System) []model.Quantity {
	means := []model.Quantity{meanOf(model.Sojourn), meanOf(model.N)}
	if waits(sys) {
		means = slices.Insert(means, 0, meanOf(model.Wait))
	}
	quantities := slices.Clone(means)
	if (feature.SizeBased | feature.PS | feature.FB | feature.PreemptiveLCFS).In(sys) {
		quantities = append(quantities, sizeQuantities(sys)...)
	}
	for i := range sys.Classes {
		own := means
		if sys.PatienceOf(i) != nil {
			own = append([]model.Quantity{meanOf(model.Abandoned)}, means...)
		}
		for _, q := range own {
			// A position may be another class's name, and would then select that one.
			if q.Class = cmp.Or(sys.Classes[i].Name, strconv.Itoa(i+1)); sys.ClassOf(q) == i && len(sys.Classes) > 1 {
				quantities = append(quantities, q)
			}
		}
	}
	return quantities
}

// sizeQuantities asks for the sojourn on each side of the mean size, and for the slowdown.
func sizeQuantities(sys model.System) (quantities []model.Quantity) {
	// Without preemption the smallest customers wait in full, and the mean slowdown is often infinite.
	if feature.Preemptive.In(sys) && !slices.ContainsFunc(sys.ServiceLaws(), hasSizeZero) {
		quantities = append(quantities, meanOf(model.Slowdown))
	}
	const leastShare = 0.01
	middle := numeral.Round(sys.MeanService(), 2)
	if small := classes.Service(sys).CDF(middle); min(small, 1-small) < leastShare {
		return quantities
	}
	for _, side := range []model.Comparison{model.AtMost, model.Greater} {
		q := meanOf(model.Sojourn)
		q.Where = []model.Term{{Variable: model.Size, Comparison: side, Value: middle}}
		quantities = append(quantities, q)
	}
	return quantities
}

func hasSizeZero(law dist.Distribution) bool { return law.CDF(0) > 0 }

// meanOf is the steady-state mean of v, at the epoch that needs no saying.
func meanOf(v model.Variable) model.Quantity {
	return must.Get(model.ParseQuantity("E(" + v.String() + ")"))
}

func simpleQuantity(statistic model.Statistic, v model.Variable, epoch model.Epoch) model.Quantity {
	term := model.Term{Variable: v}
	if statistic == model.Mean {
		term.Value = 1
	}
	return model.Quantity{Statistic: statistic, Terms: []model.Term{term}, Epoch: epoch}
}

// clockQuantities asks for the mean number present at several times, and for the mean age and
// residual of service at the busiest.
func clockQuantities(sys model.System) []model.Quantity {
	var quantities []model.Quantity
	add := func(v model.Variable, time float64) {
		q := simpleQuantity(model.Mean, v, model.AtClock)
		q.Time = time
		quantities = append(quantities, q)
	}
	times := defaultTimes(sys)
	for _, time := range times {
		add(model.N, time)
	}
	busiest := slices.MaxFunc(times, func(a, b float64) int { return cmp.Compare(rateBefore(sys, a), rateBefore(sys, b)) })
	add(model.Age, busiest)
	add(model.Residual, busiest)
	return quantities
}

// defaultTimes are the ends of the schedules' steps, and a few services past the last change.
func defaultTimes(sys model.System) []float64 {
	times := slices.Concat(stepEnds(sys.RatesByTime), stepEnds(sys.ServiceByTime), stepEnds(sys.Shifts))
	slices.Sort(times)
	last := 0.0
	if len(times) > 0 {
		last = times[len(times)-1]
	}
	if !repeats(sys.RatesByTime) && !repeats(sys.ServiceByTime) && !repeats(sys.Shifts) {
		service := numeral.Round(sys.MeanService(), 1)
		times = append(times, last+service, last+2*service)
	}
	times = slices.Compact(times)
	const most = 6
	if len(times) <= most {
		return times
	}
	spread := make([]float64, most)
	for i := range spread {
		spread[i] = times[(i+1)*len(times)/most-1]
	}
	return spread
}

func repeats[T any](s *model.Schedule[T]) bool { return s != nil && s.Period > 0 }

func stepEnds[T any](s *model.Schedule[T]) []float64 {
	if s == nil {
		return nil
	}
	ends := xslices.Map(s.Steps[1:], func(step model.Step[T]) float64 { return step.From })
	if s.Period > 0 {
		ends = append(ends, s.Period)
	}
	return ends
}

// rateBefore is the scheduled arrival rate just before a time in the first period, or 0 with no schedule.
func rateBefore(sys model.System, time float64) float64 {
	rate := 0.0
	if sys.RatesByTime != nil {
		for _, step := range sys.RatesByTime.Steps {
			if step.From < time {
				rate = step.Value
			}
		}
	}
	return rate
}
