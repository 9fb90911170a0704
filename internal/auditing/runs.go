package auditing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/limits"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/random"
	"github.com/sojourn/sojourn/internal/warmup"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
	"github.com/sojourn/sojourn/sim"
)

// Each use of randomness has its own streams.
const (
	runStreams = iota + 1
	pilotStreams
	lengthStreams
	tieStream
)

// mostWarmUp bounds the customers that a run discards in order to begin in steady state.
const mostWarmUp = 20_000

// settling is the number of arrivals after which a log cannot show that the system began empty. One log shows
// far less bias than a long run does, so half of that run's warm-up is enough.
func (a *audit) settling() float64 {
	sys := a.sys
	if sys.MeanLoad() >= 1 && sys.Servers != model.Unlimited && sys.Capacity == 0 && !classes.AllAbandon(sys) {
		return math.Inf(1)
	}
	// Settling leaves out that the services under way have an age, whose mean grows with their scv.
	return warmup.Settling(sys)/2 + 5*warmup.Offered(sys)*dist.SCV(classes.AnySize(sys))
}

// beginning is one way in which the log may have begun.
type beginning struct {
	// initial customers are present at time 0, and the log begins at the time from.
	initial     int
	from        float64
	byDeparture bool
	// later moves a run to the log's clock, where the system follows that.
	later float64
}

// beginnings lists the ways that the log does not rule out. The runs take them in turn.
func (a *audit) beginnings() ([]beginning, error) {
	sys := a.sys
	rate := sys.MeanArrivalRate()
	asModelled := beginning{initial: sys.Initial}
	if a.initial == 0 && sys.Initial > 0 {
		asModelled.from = math.SmallestNonzeroFloat64 // The log does not list them.
	}
	warmUp := min(a.settling(), mostWarmUp) / rate
	warm := beginning{from: warmUp}
	nearZero := math.Abs(a.first)*rate < 20
	if sys.ChangesWithClock() {
		if period := sys.Period(); period > 0 {
			asModelled.later = period * math.Floor(a.first/period)
		}
		if a.initial == 0 {
			asModelled.from = max(asModelled.from, a.first-asModelled.later-a.step)
		}
		if asModelled.from*rate > limits.ArrivalsPerStart/100 {
			return nil, fmt.Errorf("the log begins at %s, too late on the clock of the model's schedule; count its times from the schedule's start", moment(a.first))
		}
		if warm = asModelled; sys.Period() > 0 {
			periods := sys.Period() * math.Ceil(warmUp/sys.Period())
			warm = beginning{from: asModelled.from + periods, later: asModelled.later - periods}
		}
		nearZero = asModelled.later == 0
	}
	departing := warm
	departing.byDeparture = true
	switch {
	case a.initial > 0 || !(rate > 0):
		return []beginning{asModelled}, nil
	case !math.IsNaN(a.unseenWork) && sys.Initial > 0 && nearZero:
		return []beginning{asModelled}, nil
	case !math.IsNaN(a.unseenWork):
		backlog := asModelled
		backlog.from = max(backlog.from, math.SmallestNonzeroFloat64)
		backlog.initial = int(min(math.Ceil(a.unseenWork/sys.MeanService()+float64(sys.Servers-1)/2), float64(cmp.Or(sys.Capacity, limits.Servers/10))))
		return []beginning{backlog, warm, departing}, nil
	case nearZero || sys.Servers == 1 && !logs.Preempts(sys) && sys.Vacation == nil && sys.Setup == nil && !sys.ChangesWithClock() && !a.hasMemory():
		return []beginning{asModelled}, nil // Its first customer found the one server free.
	}
	return []beginning{asModelled, warm, departing}, nil
}

// hasMemory reports whether a first customer who does not wait may still have had others before it.
func (a *audit) hasMemory() bool { return a.step > a.sys.MeanService()/10 }

func (a *audit) endings() []logs.Ending {
	if a.unfinished > 0 {
		return []logs.Ending{logs.Stopped}
	}
	return []logs.Ending{logs.Drained, logs.Cut, logs.Followed, logs.Cut}
}

// runner simulates logs like the audited one.
type runner struct {
	*audit
	beginnings []beginning
	endings    []logs.Ending
}

// cost is about the number of customers that a run simulates.
func (r runner) cost() int {
	warmUp := 0.0
	for _, b := range r.beginnings {
		warmUp += (b.from*r.sys.MeanArrivalRate() + float64(b.initial)) / float64(len(r.beginnings))
	}
	return len(r.log) + int(warmUp) + 500
}

// run simulates the log with that index, and cuts and rounds it as the audited one was.
func (r runner) run(ctx context.Context, streams uint64, index, customers int, buffer logs.Log) (logs.Log, error) {
	sys, b := r.sys, r.beginnings[index%len(r.beginnings)]
	sys.Initial = b.initial
	key := []uint64{r.Seed, streams, uint64(index)}
	log, err := sim.Record(ctx, sys, logs.Request{
		Customers: customers, Ending: r.endings[index%len(r.endings)], From: b.from, ByDeparture: b.byDeparture,
		Omit: r.omitted, Key: key, Buffer: buffer,
	})
	if err != nil || len(log) == 0 {
		return log, err
	}
	if r.hidesExits {
		hideExits(log)
	}
	if !sys.ChangesWithClock() {
		b.later = r.first - log[0].Arrival
	}
	// Where the ticks fall is not known, and rounding down is rounding to the nearest with the ticks moved.
	log.Round(b.later+r.rounding.Step*(random.New(key...).Unit()-0.5), r.rounding)
	log.SetSizes(sys)
	return log, nil
}

// observer turns a log into its statistics. Each worker has its own.
type observer func(logs.Log) []float64

// observe returns the statistics of the runs from one index up to another.
func (r runner) observe(ctx context.Context, streams uint64, from, to, customers int, newObserver func() observer) ([][]float64, error) {
	const mostInMemory = 2_000_000
	workers := max(1, min(cmp.Or(r.Workers, runtime.GOMAXPROCS(0)), mostInMemory/customers, to-from))
	results, faults := make([][]float64, to-from), make([]error, workers)
	var next atomic.Int64
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			observe, log := newObserver(), make(logs.Log, 0, customers+customers/32+1000)
			for i := int(next.Add(1)) - 1; i < len(results) && faults[worker] == nil; i = int(next.Add(1)) - 1 {
				if log, faults[worker] = r.run(ctx, streams, from+i, customers, log); faults[worker] == nil {
					results[i] = observe(log)
				}
			}
		})
	}
	group.Wait()
	if err := cmp.Or(faults...); err != nil && !errors.Is(err, ctx.Err()) {
		return nil, fmt.Errorf("cannot simulate the model: %w", err)
	}
	return results, ctx.Err()
}

// measurable splits off the quantities that this log cannot give.
func (a *audit) measurable() (quantities []model.Quantity) {
	for _, q := range a.Quantities {
		if a.hiddenFrom(q) == "" {
			quantities = append(quantities, q)
		}
	}
	return quantities
}
