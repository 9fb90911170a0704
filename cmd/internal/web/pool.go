package web

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/cmd/internal/web/api"
)

// pool bounds how many jobs run at once, how long one waits to start, and how long it may take.
type pool struct {
	slots             chan struct{}
	patience, timeout time.Duration
}

func newPool(size int, patience, timeout time.Duration) *pool {
	return &pool{make(chan struct{}, size), patience, timeout}
}

// do runs the job until it ends, its time is up, or ctx ends. A job stops only at its next look at ctx, so
// it may outlast the call; it keeps its slot until it has really stopped.
func (p *pool) do(ctx context.Context, job func(context.Context) api.Reply) api.Reply {
	const closed = "The request was closed, or the server is stopping."
	select {
	case p.slots <- struct{}{}:
	case <-ctx.Done():
		return api.Refusal(http.StatusServiceUnavailable, closed)
	case <-time.After(p.patience):
		return api.Refusal(http.StatusTooManyRequests,
			fmt.Sprintf("The server is busy: it does %d of these runs at a time. Try again in a moment.", cap(p.slots)))
	}
	timed, cancel := context.WithTimeout(ctx, p.timeout)
	defer cancel()
	done := make(chan api.Reply, 1)
	go func() {
		defer func() { <-p.slots }()
		defer func() {
			if fault := recover(); fault != nil {
				done <- api.Refusal(http.StatusInternalServerError, fmt.Sprintf("Internal error: %v. Please report it, with this input.", fault))
			}
		}()
		done <- job(timed)
	}()
	select {
	case answer := <-done:
		if timed.Err() == nil {
			return answer
		}
	case <-timed.Done():
	}
	if ctx.Err() != nil {
		return api.Refusal(http.StatusServiceUnavailable, closed)
	}
	return api.TimedOut(p.timeout)
}
