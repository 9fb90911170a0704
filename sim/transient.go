package sim

import (
	"context"
	"errors"
	"math"
)

// freshStarts runs the system from time 0 to the horizon over and over, with one look each time,
// until the replication has its customers.
func (r *replication) freshStarts(ctx context.Context, horizon float64) error {
	e := r.newEngine()
	whole := true
	for customers := int64(0); customers < max(1, r.customers) && whole; {
		if err := e.restart(ctx, r.sys.Initial); err != nil {
			return err
		}
		before := e.arrivals
		e.setHorizon(horizon)
		if err := e.run(ctx, math.MaxInt64); !errors.Is(err, errHorizon) {
			return err
		}
		if e.awaiting.count > 0 {
			var err error
			if whole, err = runUntil(ctx, e, r.overrun(), func() bool { return e.awaiting.count == 0 }); err != nil {
				return err
			}
		}
		customers += max(1, e.arrivals-before+int64(r.sys.Initial))
	}
	e.harvest()
	if !whole {
		r.markCut(everyProbe)
	}
	return nil
}
