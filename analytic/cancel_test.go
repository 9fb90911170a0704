package analytic

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
)

func TestADeadlineStopsASlowFormula(t *testing.T) {
	// Left alone, this takes the whole work budget, which is seconds.
	s := solverFor(t, "arrivals: {dist: deterministic, value: 1.0001}, service: {dist: exponential, rate: 1}")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	began := time.Now()
	_, err := s.SolveContext(ctx, s.parse("P(waiters>=1000000)"))
	if took := time.Since(began); !errors.Is(err, context.DeadlineExceeded) || took > time.Second {
		t.Errorf("got %v after %v", err, took)
	}
}

// countdown is a context that is cancelled once it has been polled a number of times.
type countdown struct {
	context.Context
	polls int
}

func (c *countdown) Err() error {
	if c.polls--; c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestACancelledSolveLeavesTheCachesSound(t *testing.T) {
	const erlangGaps = "arrivals: {dist: erlang, k: 2, mean: 0.4}, service: {dist: exponential, rate: 1}, servers: 3"
	for _, c := range [][2]string{
		{logNormalService, "E(age | n=40)"},
		{poissonArrivals + evenService, "P(wait<=2 | n=3)"},
		{erlangGaps, "E(wait)"},
		{"arrivals: {dist: uniform, min: 1, max: 2}, " + evenService, "E(wait)"},
		{poissonArrivals + "service: " + shapes[1], "P(busy>20)"},
		{erlangQueue + "servers: 9, load: 0.95", "P(wait>300)"},
		{erlangQueue + "servers: 2, capacity: 300, load: 1", "P(sojourn>30)"},
		{"arrivals: {dist: exponential, rate: 95}, service: {dist: deterministic, value: 1}, servers: 100", "E(n)"},
		{erlangGaps, "P(waiters>=150)"},
		{poissonArrivals + evenService + ", servers: inf", "E(max_age) @t=1"},
	} {
		fresh := solverFor(t, "%s", c[0])
		q := fresh.parse("%s", c[1])
		want, cancelled := must.Get(fresh.Solve(q)), 0
		for polls := 0; ; polls += 1 + polls*exhaustive.Or(1, 6)/2 {
			s := askerOf(t, fresh.sys)
			_, err := s.SolveContext(&countdown{t.Context(), polls}, q)
			if err == nil {
				break
			}
			cancelled++
			if got := must.Get(s.Solve(q)); !errors.Is(err, context.Canceled) || got != want {
				t.Errorf("%s after %d polls: stopped with %v, then gave %+v, want %+v", q, polls, err, got, want)
			}
		}
		if cancelled < 2 {
			t.Errorf("%s was never cancelled under way", q)
		}
	}
}
