package sim

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/startup"
	"github.com/sojourn/sojourn/model"
)

// steadyState makes one long run, and returns its warm-up. It starts with an arrival at an empty
// system, never from a formula's steady state, which would assume what is under test.
func (r *replication) steadyState(ctx context.Context) (warmUp int64, err error) {
	e := r.newEngine()
	e.startInspector(r)
	var whole bool
	if warmUp = startup.WarmUp(r.sys, r.customers); warmUp == 0 {
		whole, err = r.measureCycles(ctx, e)
	} else {
		err = r.measureAfter(ctx, e, warmUp)
		whole = err == nil
	}
	if err != nil && !errors.Is(err, errCrowded) {
		return 0, err
	}
	e.harvest(r.sys.ArrivalRate())
	if e.period.feed != nil {
		if err := r.finishBusyPeriod(ctx, e); err != nil {
			return 0, err
		}
	}
	if !whole {
		r.markCut(everyProbe)
	}
	return warmUp, nil
}

// measureCycles runs whole cycles until the replication has its customers, and reports whether
// the last cycle ended.
func (r *replication) measureCycles(ctx context.Context, e *engine) (bool, error) {
	// The look of an arrival at an empty system belongs to the cycle that ends there, as its gap does.
	lookers := e.atArrival
	e.atArrival = nil
	err := e.run(ctx, 1)
	e.atArrival = lookers
	if err == nil {
		err = e.run(ctx, max(0, r.customers-1))
	}
	if err != nil {
		return false, err
	}
	whole, err := e.runUntil(ctx, r.overrun(), func() bool { return e.present == 0 })
	e.showArrival()
	return whole, err
}

func (r *replication) measureAfter(ctx context.Context, e *engine, warmUp int64) error {
	// Without the jitter, every replication of a periodic system would measure the same part of it.
	if err := e.run(ctx, warmUp+int64(r.stream(warmUpStream).Below(512))); err != nil {
		return err
	}
	e.forget()
	return e.run(ctx, r.customers)
}

// finishBusyPeriod follows the last period to its end, since dropping it would favour short ones.
func (r *replication) finishBusyPeriod(ctx context.Context, e *engine) error {
	before := e.period.recorded
	whole, err := e.runUntil(ctx, r.overrun(), func() bool { return !e.period.open || e.period.recorded > before })
	e.period.feed.harvest(e)
	if !whole {
		r.markCut(func(p probe) bool { return p.Subject() == model.BusyPeriod })
	}
	return err
}
