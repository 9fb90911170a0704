package auditing

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/numeral"
)

// prepare makes out how the log was taken.
func (a *audit) prepare() {
	a.log.Sort()
	a.dropUnderWay()
	a.first, a.last = a.log.Span()
	a.noise = a.log.Noise()
	a.Classes = a.Classes && a.sys.Classes != nil
	if a.sys.Classes != nil && !a.Classes {
		a.note("the log does not give the classes, so they are tested together")
	}
	a.findRounding()
	a.findOutcomes()
	a.findInitial()
	a.log.SetSizes(a.sys)
}

// dropUnderWay leaves out the first customers if they have an end and no start, and the model lets nobody leave
// unserved. Their service began before the log.
func (a *audit) dropUnderWay() {
	first := slices.IndexFunc(a.log, func(c logs.Customer) bool { return logs.Known(c.Start) })
	if first < 0 || feature.Patience.In(a.sys) {
		return
	}
	all, opening := len(a.log), a.log[first].Arrival
	a.log = slices.DeleteFunc(a.log, func(c logs.Customer) bool {
		return c.Arrival <= opening && c.Outcome == logs.Served && !logs.Known(c.Start) && c.End > c.Arrival
	})
	if len(a.log) < all {
		a.note("took the first %s, with an end and no start, to be in service when the log began", numeral.Counted(all-len(a.log), "customer"))
	}
}

func (a *audit) findRounding() {
	if a.rounding = a.log.Rounding(); a.Step > 0 {
		a.rounding.Step = a.Step
	}
	a.step = a.rounding.StepAt(max(-a.first, a.last))
	if a.step > 1e-3*a.sys.MeanService() && a.step == a.rounding.Step {
		a.note("took the times as rounded to %s", figure(a.step))
	} else if a.step > 1e-3*a.sys.MeanService() {
		a.note("the times keep few digits, so the last are rounded to about %s", figure(a.step))
	}
}

// findOutcomes says what became of those who have no start, where the log does not.
func (a *audit) findOutcomes() {
	patient, bounded := !feature.Patience.In(a.sys), a.sys.Capacity > 0
	// Some logs give a customer who left unserved a service of no length. That is plain only if true ones are rare.
	zeroIsUnserved := !a.Outcomes && classes.AnySize(a.sys).CDF(a.step+a.noise)*float64(len(a.log)) < 0.1
	showsExits := slices.ContainsFunc(a.log, func(c logs.Customer) bool { return !logs.Known(c.Start) && c.End > c.Arrival })
	latestServed := math.Inf(-1)
	for i := range a.log {
		if logs.Known(a.log[i].Start) {
			latestServed = a.log[i].Arrival
		}
	}
	for i := range a.log {
		c := &a.log[i]
		unserved := !logs.Known(c.Start) || zeroIsUnserved && c.Start == c.End
		switch {
		case c.Outcome != logs.Served || !unserved:
		case bounded && c.End == c.Arrival:
			c.Outcome = logs.Lost
		case !patient && logs.Known(c.End):
			c.Outcome = logs.Abandoned
		case logs.Known(c.End) && !logs.Known(c.Start):
			c.Outcome = logs.Abandoned // The model has none, and the rules will say so.
		case logs.Known(c.End) || a.Outcomes:
		case bounded && patient && (c.Arrival < latestServed || a.sys.Capacity == a.sys.Servers):
			c.Outcome = logs.Lost
		case !patient && c.Arrival < latestServed && !showsExits:
			c.Outcome = logs.Abandoned
		}
		if c.Outcome != logs.Served {
			c.Start = math.NaN()
		}
		if c.Outcome == logs.Lost {
			c.End = math.NaN()
		}
		a.hidesExits = a.hidesExits || c.Outcome == logs.Abandoned && !logs.Known(c.End) && !patient
	}
	if bounded && !a.Outcomes && !a.log.Has(logs.Lost) && !a.hidesExits {
		a.omitted = append(a.omitted, logs.Lost)
		a.note("no row is a lost customer, so the log is held against runs that leave theirs out")
	}
	if !patient && !a.Outcomes && !a.log.Has(logs.Abandoned) {
		a.omitted = append(a.omitted, logs.Abandoned)
		a.note("no row is a customer who abandoned, so the log is held against runs that leave theirs out")
	}
	if a.hidesExits {
		hideExits(a.log)
		a.note("the log does not say when its customers abandoned, so only their arrivals count")
	}
	if a.unfinished = a.log.Count((*logs.Customer).Unfinished); a.unfinished > 0 {
		a.note("%s had not left when the log ended; the runs are cut off in the same way", numeral.Counted(a.unfinished, "customer"))
	}
}

func hideExits(log logs.Log) {
	for i := range log {
		if log[i].Outcome == logs.Abandoned {
			log[i].Outcome, log[i].End = logs.Lost, math.NaN()
		}
	}
}

// missesAbandoned reports whether customers wait, and leave, without the log showing it.
func (a *audit) missesAbandoned() bool {
	return a.hidesExits || slices.Contains(a.omitted, logs.Abandoned)
}

// findInitial takes a crowd at the first moment for customers who were there already, if no later crowd is like it.
func (a *audit) findInitial() {
	crowd, later, together := 0, 0, 0
	for i := range a.log {
		if together++; a.log[i].Arrival == a.first {
			crowd++
		} else {
			if a.log[i].Arrival != a.log[i-1].Arrival {
				together = 1
			}
			later = max(later, together)
		}
	}
	listed := a.sys.Initial > 0 && crowd >= a.sys.Initial && a.first == 0
	if a.sys.Capacity > 0 {
		crowd = min(crowd, a.sys.Capacity)
	}
	switch {
	case listed && crowd < a.sys.Initial+2*later:
		a.initial = a.sys.Initial
	case later > 0 && crowd >= 2*later:
		a.initial, a.sys.Initial = crowd, crowd
		a.note("took the first %s, who arrive together, to be there at the start", numeral.Counted(crowd, "customer"))
	}
}
