package auditing

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// A server that seems idle, or a place that seems free, may be held by a customer who has no row: one from
// before the log, or one still present at its end. So these two rules hold only between such times.

// negligible is the chance of an unseen customer that is put up with.
const negligible = 1e-5

// window is a time in which the log lists everyone who matters.
type window struct{ from, to float64 }

// meanService is the model's or the log's, whichever is longer, since a wrong law must break no rule.
func (a *audit) meanService() (mean, longest float64) {
	count := 0.0
	for i := range a.log {
		if size := a.log[i].Size; logs.Known(size) {
			mean, longest, count = mean+size, max(longest, size), count+1
		}
	}
	return max(mean/max(1, count), a.sys.MeanService()), longest
}

// longestService bounds the time for which an unseen customer may hold a server: the residual of a service
// under way, or its age.
func (a *audit) longestService() float64 {
	law := classes.AnySize(a.sys)
	mean, longest := a.meanService()
	busy, x := float64(min(a.sys.Servers, len(a.log))), law.Mean()
	for x < a.last-a.first && busy*(law.TailMoment(1, x)-x*law.Survival(x)) > negligible*law.Mean() {
		x *= 1.25
	}
	return max(x*mean/law.Mean(), 2*longest) + a.step
}

// busyPeriodDecay is a time in which the tail of a busy period falls by e at least, by its diffusion limit, or +Inf.
// It takes no law to be steadier than the exponential, since a wrong law must break no rule.
func (a *audit) busyPeriodDecay() float64 {
	variability := 0.0
	for _, law := range append(classes.GapLaws(a.sys), classes.AnySize(a.sys)) {
		variability += max(1, dist.SCV(law))
	}
	if batch := a.sys.Batch; batch != nil {
		variability += batch.Moment(2) / batch.Mean()
	}
	mean, load := a.sys.MeanService(), a.sys.MeanLoad()
	switch {
	case a.sys.Servers == model.Unlimited:
		return variability * mean
	case load >= 1:
		return math.Inf(1)
	}
	return variability*mean*(1+2/float64(a.sys.Servers)/((1-load)*(1-load))) + a.sys.Period()
}

// longestBusyPeriod bounds the time for which an unseen customer may be passed over.
func (a *audit) longestBusyPeriod() float64 {
	if mean, _ := a.meanService(); mean > 1.1*a.sys.MeanService() || feature.Correlated.In(a.sys) {
		return math.Inf(1)
	}
	// A log may also begin with more present than is usual.
	return max(-math.Log(negligible)*a.busyPeriodDecay()+a.longestService(), (a.last-a.first)/5)
}

func (a *audit) firstEnd() float64 {
	first := a.last
	for i := range a.log {
		if a.log[i].End < first && a.log[i].Outcome == logs.Served {
			first = a.log[i].End
		}
	}
	return first
}

// lineEmptied is a time by which nobody from before the log can be waiting.
func (a *audit) lineEmptied() float64 {
	if a.sys.Discipline == model.FCFS {
		if i := slices.IndexFunc(a.log, func(c logs.Customer) bool { return logs.Known(c.Start) }); i >= 0 {
			return a.log[i].Start
		}
	}
	emptied := a.first + a.longestBusyPeriod()
	if logs.Preempts(a.sys) || classes.EventsCanTie(a.sys) {
		return emptied
	}
	// Whoever starts on arrival found no line, unless a server came free within the same tick.
	byChance := -math.Expm1(-2 * (a.step + a.noise) * float64(a.sys.Servers) / a.sys.MeanService())
	firstEnd, chance := a.firstEnd(), 1.0
	for i := range a.log {
		switch c := &a.log[i]; {
		case c.Arrival > emptied:
			return emptied
		case c.Outcome == logs.Lost || c.Arrival < firstEnd:
		case c.Start != c.Arrival:
			chance = 1
		case i > 0 && c.Arrival == a.log[i-1].Arrival:
		default:
			if chance *= byChance; chance*float64(i+1) < 10*negligible {
				return c.Arrival
			}
		}
	}
	return emptied
}

// widened extends a window to the first and the last time, within the limits, at which the rows alone fill
// the servers or the places. Nobody unseen is there at such a time.
func (a *audit) widened(w, limits window, full func(logs.State) bool) window {
	wasFull := false
	for time, state := range a.log.States(a.noise) {
		if wasFull {
			w.to = max(w.to, time)
		}
		if wasFull = full(state); wasFull && time >= limits.from {
			w.from = min(w.from, time)
		}
	}
	// A log that lists those who left after some time lacks others until then.
	return window{max(w.from, a.firstEnd()), min(w.to, limits.to)}
}

func (a *audit) serversWindow() window {
	if StartsAtOnce(a.sys) {
		return window{math.Inf(-1), math.Inf(1)}
	}
	limits, longest := window{a.lineEmptied(), math.Inf(1)}, a.longestService()
	if a.sys.Discipline != model.FCFS && a.unfinished == 0 {
		limits.to = a.log[len(a.log)-1].Arrival // Later arrivals may overtake.
		if logs.Preempts(a.sys) {
			limits.to = min(limits.to, a.last-a.longestBusyPeriod())
		}
	}
	w := window{limits.from + longest, a.last - longest}
	if a.unfinished > 0 {
		w.to = a.last
	}
	return a.widened(w, limits, func(s logs.State) bool { return s.Started >= a.sys.Servers })
}

// excuse passes over a breach outside the window, in which unseen customers would have received the given service.
func (a *audit) excuse(f *findings, w window, time, work float64, what string) {
	if time < w.from && time <= (a.first+a.last)/2 {
		if math.IsNaN(a.unseenWork) {
			a.unseenWork = 0
		}
		a.unseenWork += work
	}
	if min(w.to, a.last)-max(w.from, a.first) < (a.last-a.first)/2 && f.unjudged == "" {
		f.unjudged = fmt.Sprintf("%s at %s, and the log is too short to rule out customers who have no row, from before its start or still present at its end",
			what, moment(time))
	}
}

func (a *audit) idleServers(f *findings) {
	if (feature.Vacation | feature.Setup).In(a.sys) {
		return
	}
	w, atOnce := a.serversWindow(), StartsAtOnce(a.sys)
	// In the present spell, the idle servers have had that much time for unseen customers.
	idle, since, work := 0, a.first, 0.0
	a.spells(f.slack, func(time float64, s logs.State) bool {
		servers, _ := a.onDuty(time)
		wrong := s.Present > s.Started && (atOnce || s.Started < servers)
		if idle == 0 {
			work = 0
		}
		if work, since, idle = work+float64(idle)*(time-since), time, 0; wrong {
			idle = max(1, servers-s.Started)
		}
		return wrong
	}, func(from, to float64) {
		switch time := max(from, w.from); {
		case min(to, w.to)-time <= f.slack:
			a.excuse(f, w, from, work, "a customer waits beside a server that seems idle")
		case f.isFirst(time):
			f.describe = func() (*logs.Customer, string) { return a.describeIdle(time) }
		}
	})
}

func (a *audit) describeIdle(time float64) (*logs.Customer, string) {
	c := &a.log[max(0, slices.IndexFunc(a.log, func(c logs.Customer) bool {
		return c.Outcome != logs.Lost && c.Arrival <= time+a.noise && leavesLine(&c) > time
	}))]
	if StartsAtOnce(a.sys) {
		return c, fmt.Sprintf("row %d does not start when it arrives at %s, and in this model nobody waits for a server", c.Row, moment(c.Arrival))
	}
	busy := a.log.Count(func(c *logs.Customer) bool { return c.Start <= time && !(c.End <= time) })
	servers, _ := a.onDuty(time)
	text := fmt.Sprintf("row %d is kept waiting beside an idle server: at %s, %d of %s busy", c.Row, moment(time), busy, numeral.Counted(servers, "server"))
	if most := a.log.MostInService(); most < a.sys.Servers {
		text += fmt.Sprintf("; no more than %d are ever in service, as if there were %s", most, numeral.Counted(most, "server"))
	}
	return c, text
}

// needlessLosses looks for a customer who is turned away though there is room.
func (a *audit) needlessLosses(f *findings) {
	if a.sys.Capacity == 0 || a.missesAbandoned() || !a.log.Has(logs.Lost) {
		return
	}
	stay := a.longestBusyPeriod()
	if mean, _ := a.meanService(); a.sys.Discipline == model.FCFS && !(feature.Shifts | feature.Vacation | feature.Setup).In(a.sys) {
		stay = 2*a.longestService() + 3*mean*float64(a.sys.Capacity/a.sys.Servers)
	}
	w, most := window{a.first + stay, a.last - stay}, 0
	if a.unfinished > 0 {
		w.to = a.last
	}
	w = a.widened(w, window{a.first, a.last}, func(s logs.State) bool { most = max(most, s.Present); return s.Present >= a.sys.Capacity })
	ends, next := logs.Heap[float64]{Less: func(x, y float64) bool { return x < y }}, 0
	for i := range a.log {
		c := &a.log[i]
		for ; next < len(a.log) && a.log[next].Arrival <= c.Arrival+f.slack; next++ {
			if other := &a.log[next]; other.Unfinished() {
				ends.Push(math.Inf(1))
			} else if other.Outcome != logs.Lost {
				ends.Push(other.End)
			}
		}
		for len(ends.Items) > 0 && ends.Items[0] < c.Arrival-f.slack {
			ends.Pop()
		}
		switch present := len(ends.Items); {
		case c.Outcome != logs.Lost || present >= a.sys.Capacity:
		case c.Arrival <= w.from || c.Arrival >= w.to:
			a.excuse(f, w, c.Arrival, 0, "a customer is lost though there seems to be room")
		case f.isFirst(c.Arrival):
			f.describe = func() (*logs.Customer, string) {
				return c, fmt.Sprintf("row %d is turned away at %s, with %d present and a capacity of %d; up to %d are present at once",
					c.Row, moment(c.Arrival), present, a.sys.Capacity, most)
			}
		}
	}
}
