package auditing

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
)

// Rounding keeps the order of times, so each rule asks only about times that differ. Those that are equal
// may have come in any order.

// findings collects the breaches of the rules.
type findings struct {
	// slack is how far apart two times must be to differ.
	slack float64
	count int
	// The first breach is at this time, and describe names its customer and puts it in words.
	time     float64
	describe func() (culprit *logs.Customer, text string)
	// unjudged, if not empty, is why a log with no breach has not passed.
	unjudged string
}

// isFirst counts a breach, and reports whether it is the earliest so far. The caller then sets describe.
func (f *findings) isFirst(time float64) bool {
	if f.count++; f.count > 1 && time >= f.time {
		return false
	}
	f.time = time
	return true
}

func (a *audit) breaches(slack float64) *findings {
	f := &findings{slack: slack}
	if a.impossibleRows(f); f.count > 0 {
		return f // The other rules would trip over these rows.
	}
	a.tooMany(f)
	a.outOfTurn(f, a.sys.Discipline)
	a.idleServers(f)
	a.needlessLosses(f)
	if logs.Nests(a.sys) {
		a.overlaps(f)
	}
	return f
}

func (a *audit) order() Check {
	f := a.breaches(a.noise)
	if !math.IsNaN(a.unseenWork) && f.count == 0 {
		a.note("the first customers find servers or places taken by none of the rows, so the log is taken to begin with others present")
	}
	if f.count == 0 {
		if reason := a.unjudgedRule(f); reason != "" {
			return Check{Name: Order, Verdict: compare.Inconclusive, Reason: "no rule is broken, but " + reason}
		}
		return Check{Name: Order, Verdict: compare.Pass, Reason: a.rulesKept()}
	}
	culprit, text := f.describe()
	a.firstBreach = f.time
	// A log that adds rounded lengths to rounded times may be out by two ticks, and then is so all over.
	waited := a.log.Count(func(c *logs.Customer) bool { return c.Start > c.Arrival })
	if f.count >= max(3, waited/50) && a.step > 0 && a.breaches(2*a.step+a.noise).count == 0 {
		a.unseenWork = math.NaN()
		return Check{Name: Order, Verdict: compare.Inconclusive, Reason: fmt.Sprintf(
			"%s; but no rule is broken by over two ticks of %s, which adding up rounded lengths can do; log the times with more digits", text, figure(a.step))}
	}
	if a.unseenWork = math.NaN(); f.count > 1 {
		text += fmt.Sprintf("; the rules are broken %s in all", numeral.Counted(f.count, "time"))
	}
	return Check{Name: Order, Verdict: compare.Fail, Reason: text, Row: int(culprit.Row)}
}

func (a *audit) unjudgedRule(f *findings) string {
	d := a.sys.Discipline
	switch {
	case f.unjudged != "" || a.sys.Servers == model.Unlimited:
		return f.unjudged
	case (d == model.Priority || d == model.PreemptivePriority) && len(a.sys.Classes) > 1 && !a.Classes:
		return "without the classes it is not known whose turn it was"
	case d == model.PSJF || d == model.SRPT || d == model.FB:
		return fmt.Sprintf("under %s whose turn it is depends on service that a log does not show; the quantities test it", d)
	case logs.Preempts(a.sys) && !logs.ShowsSizes(a.sys):
		return "a log does not show which of the customers who have started hold the servers; the quantities test it"
	}
	return ""
}

func (a *audit) rulesKept() string {
	switch {
	case StartsAtOnce(a.sys):
		return "every service begins on arrival"
	case (feature.Vacation | feature.Setup).In(a.sys):
		return "nobody is served out of turn or by a server too many; the server's pauses show only in the quantities"
	case a.sys.Discipline == model.RandomOrder:
		return "nobody waits beside an idle server or is served by one too many; any order is allowed"
	}
	return "nobody is served out of turn, waits beside an idle server, or is served by one too many"
}

// StartsAtOnce reports whether nobody waits for its service to begin.
func StartsAtOnce(sys model.System) bool {
	return sys.Servers == model.Unlimited || (feature.PS|feature.FB).In(sys) && !(feature.Vacation|feature.Setup).In(sys)
}

func (a *audit) impossibleRows(f *findings) {
	patient := !feature.Patience.In(a.sys)
	for i := range a.log {
		c, text := &a.log[i], ""
		switch {
		case c.Start < c.Arrival-f.slack:
			text = fmt.Sprintf("starts at %s, before it arrives at %s", moment(c.Start), moment(c.Arrival))
		case c.End < c.Start-f.slack:
			text = fmt.Sprintf("ends at %s, before it starts at %s; check that the end is a time, not a length", moment(c.End), moment(c.Start))
		case c.End < c.Arrival-f.slack:
			text = fmt.Sprintf("leaves at %s, before it arrives at %s", moment(c.End), moment(c.Arrival))
		case c.Outcome == logs.Lost && a.sys.Capacity == 0 && !a.hidesExits:
			text = "is lost, and the model has no `capacity`"
		case c.Outcome == logs.Abandoned && (patient || a.Classes && a.sys.PatienceOf(int(c.Class)) == nil):
			text = "leaves unserved, and the model gives it no `patience`"
		}
		if text != "" && f.isFirst(c.Arrival) {
			f.describe = func() (*logs.Customer, string) { return c, fmt.Sprintf("row %d %s", c.Row, text) }
		}
	}
}

// spells calls found with the start and the end of each time in which the state is wrong for longer than the slack.
func (a *audit) spells(slack float64, wrong func(time float64, s logs.State) bool, found func(from, to float64)) {
	since := math.NaN()
	for time, state := range a.log.States(a.noise) {
		switch is := wrong(time, state); {
		case is && !logs.Known(since):
			since = time
		case !is && logs.Known(since):
			if time-since > slack {
				found(since, time)
			}
			since = math.NaN()
		}
	}
	if a.last-since > slack {
		found(since, a.last)
	}
}

// latest returns the customer with the latest time up to a moment, of those who are still present after it.
func (a *audit) latest(moment float64, timeOf func(*logs.Customer) float64) (found *logs.Customer) {
	for i := range a.log {
		if c := &a.log[i]; c.Outcome != logs.Lost && timeOf(c) <= moment && !(c.End <= moment) && (found == nil || timeOf(c) >= timeOf(found)) {
			found = c
		}
	}
	return found
}

// onDuty returns the fewest and the most servers that may have been on duty at a rounded time.
func (a *audit) onDuty(time float64) (fewest, most int) {
	if a.sys.Shifts == nil {
		return a.sys.Servers, a.sys.Servers
	}
	around := a.step + a.noise
	before, at, after := a.sys.Shifts.At(max(0, time-around)), a.sys.Shifts.At(max(0, time)), a.sys.Shifts.At(max(0, time+around))
	return min(before, at, after), max(before, at, after)
}

func (a *audit) tooMany(f *findings) {
	if a.sys.Capacity > 0 {
		most := 0
		a.spells(f.slack, func(_ float64, s logs.State) bool { most = max(most, s.Present); return s.Present > a.sys.Capacity }, func(from, _ float64) {
			if f.isFirst(from) {
				f.describe = func() (*logs.Customer, string) { return a.describeCrowding(from, most) }
			}
		})
	}
	if logs.Preempts(a.sys) || a.sys.Servers == model.Unlimited {
		return
	}
	// A shift may end with more in service than stay on duty, but then nobody starts.
	started := 0
	a.spells(f.slack, func(time float64, s logs.State) bool {
		_, allowed := a.onDuty(time)
		grown := s.Started > started
		started = s.Started
		return s.Started > a.sys.Servers || s.Started > allowed && grown
	}, func(from, _ float64) {
		if f.isFirst(from) {
			f.describe = func() (*logs.Customer, string) { return a.describeExtraServer(from) }
		}
	})
}

func (a *audit) describeCrowding(time float64, most int) (*logs.Customer, string) {
	c := a.latest(time, func(c *logs.Customer) float64 { return c.Arrival })
	text := fmt.Sprintf("row %d is admitted at %s, when the capacity of %d is full; up to %d are present at once", c.Row, moment(c.Arrival), a.sys.Capacity, most)
	if most-a.sys.Capacity == a.sys.Servers {
		text += ", as if the capacity did not count those in service"
	}
	return c, text
}

func (a *audit) describeExtraServer(time float64) (*logs.Customer, string) {
	c := a.latest(time, func(c *logs.Customer) float64 { return c.Start })
	_, allowed := a.onDuty(time)
	text := fmt.Sprintf("row %d is served by a server too many: it starts at %s, with the model's %s busy", c.Row, moment(c.Start), numeral.Counted(allowed, "server"))
	if i := slices.IndexFunc(a.log, func(c logs.Customer) bool { return c.Start < time && !logs.Known(c.End) }); i >= 0 {
		return c, fmt.Sprintf("%s; row %d has no end, so it is taken to keep its server", text, a.log[i].Row)
	}
	if !slices.ContainsFunc(a.log, func(c logs.Customer) bool { return c.Start > c.Arrival }) {
		return c, text + "; nobody ever waits, as if there were no limit on the servers, or the start were logged on arrival"
	}
	return c, fmt.Sprintf("%s; up to %d are in service at once", text, a.log.MostInService())
}
