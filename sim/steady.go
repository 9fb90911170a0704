package sim

import (
	"context"
	"errors"
	"slices"

	"github.com/sojourn/sojourn/internal/startup"
	"github.com/sojourn/sojourn/model"
)

// runner is engine or express.
type runner interface {
	// run admits the given number of arrivals, and stops just before the next.
	run(ctx context.Context, arrivals int64) error
	// forget drops every sample so far.
	forget()
	// harvest writes the sums to their rows.
	harvest()
}

// steadyState makes one long run, and returns its warm-up. It starts with an arrival at an empty
// system, never from a formula's steady state, which would assume what is under test.
func (r *replication) steadyState(ctx context.Context) (warmUp int64, err error) {
	warmUp = startup.WarmUp(r.sys, r.customers)
	// Both parts draw from the same streams, and so follow the same path.
	quick, rest := *r, *r
	quick.probes = slices.DeleteFunc(slices.Clone(r.probes), func(p probe) bool { return !takesExpress(r.sys, p.Quantity) })
	rest.probes = slices.DeleteFunc(slices.Clone(r.probes), func(p probe) bool { return takesExpress(r.sys, p.Quantity) })
	if len(quick.probes) > 0 {
		x := quick.newExpress()
		err = quick.measure(ctx, x, warmUp, func() bool { return x.present() == 0 })
	}
	if len(rest.probes) > 0 && err == nil {
		err = rest.measureByEngine(ctx, warmUp)
	}
	return warmUp, err
}

// measure runs the replication's customers after the warm-up or, with none, to the end of a cycle.
func (r *replication) measure(ctx context.Context, queue runner, warmUp int64, endsCycle func() bool) error {
	var err error
	if warmUp > 0 {
		// Without the jitter, every replication of a periodic system would measure the same part of it.
		err = queue.run(ctx, warmUp+int64(r.stream(warmUpStream).Below(512)))
		queue.forget()
	}
	if err == nil {
		err = queue.run(ctx, max(1, r.customers))
	}
	whole := err == nil
	if whole && warmUp == 0 {
		whole, err = runUntil(ctx, queue, r.overrun(), endsCycle)
	}
	if err != nil && !errors.Is(err, errCrowded) {
		return err
	}
	queue.harvest()
	if !whole {
		r.markCut(everyProbe)
	}
	return nil
}

func (r *replication) measureByEngine(ctx context.Context, warmUp int64) error {
	e := r.newEngine()
	e.startInspector(r)
	// The look of an arrival at an empty system belongs to the cycle that ends there, as its gap does.
	e.skipLook = true
	err := r.measure(ctx, e, warmUp, func() bool {
		if e.present == 0 {
			e.showArrival()
		}
		return e.present == 0
	})
	if err != nil || e.period.feed == nil {
		return err
	}
	// The last busy period is followed to its end, since dropping it would favour short ones.
	before := e.period.recorded
	whole, err := runUntil(ctx, e, r.overrun(), func() bool { return !e.period.open || e.period.recorded > before })
	e.period.feed.harvest(e.bounds)
	if !whole {
		r.markCut(func(p probe) bool { return p.Subject() == model.BusyPeriod })
	}
	return err
}

// runUntil admits arrivals one at a time until done, and reports false if that takes more than most.
func runUntil(ctx context.Context, queue runner, most int64, done func() bool) (bool, error) {
	for ; !done(); most-- {
		if most == 0 {
			return false, nil
		}
		if err := queue.run(ctx, 1); errors.Is(err, errHorizon) || errors.Is(err, errCrowded) {
			return done(), nil
		} else if err != nil {
			return false, err
		}
	}
	return true, nil
}
