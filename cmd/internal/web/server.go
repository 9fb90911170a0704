// Package web serves the lessons and the playground, or gives the same pages as a static site.
// docs/reference/serve.md lists its routes and limits.
package web

import (
	"context"
	"errors"
	"net"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/cmd/internal/lesson"
	"github.com/sojourn/sojourn/cmd/internal/web/api"
)

// The limits on what a visitor can ask for.
const (
	maxHeaderBytes = 32 << 10

	// Runs in the playground are long, so few go at once and none waits for long.
	maxRuns     = 2
	runPatience = time.Second
	// Updates of lessons are brief, but a whole class may ask at once.
	maxUpdates     = 4
	updatePatience = 10 * time.Second
	updateTimeout  = 10 * time.Second
)

// Server holds what the handlers share.
type Server struct {
	hosts         hosts
	runs, updates *pool
}

// New returns a server for a listener at addr. It answers to localhost, to IP addresses that can
// reach that listener, and to the given names.
func New(addr net.Addr, names ...string) *Server {
	tcp, ok := addr.(*net.TCPAddr)
	return &Server{
		hosts:   hosts{names: names, public: ok && !tcp.IP.IsLoopback()},
		runs:    newPool(maxRuns, runPatience, api.RunTimeout),
		updates: newPool(maxUpdates, updatePatience, updateTimeout),
	}
}

// Handler routes requests, behind the guards.
func (s *Server) Handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", http.RedirectHandler("/"+lessonPath(lesson.All()[0]), http.StatusFound))
	mux.HandleFunc("GET /lessons/{name}", showLesson)
	mux.HandleFunc("GET /playground", showPlayground)
	mux.HandleFunc("GET /static/{file}", serveStatic)
	mux.HandleFunc("GET /api/lessons/{name}", s.updates.answerInTurn)
	mux.HandleFunc("GET /api/settings/{name}", answerAtOnce)
	mux.HandleFunc("GET /api/example", answerAtOnce)
	mux.HandleFunc("POST /api/run", s.runs.answerInTurn)
	return s.guard(mux)
}

// Serve answers on the listener until ctx ends, which also cancels the runs under way.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	const transfer = 15 * time.Second
	server := &http.Server{
		Handler:           s.Handler(),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		MaxHeaderBytes:    maxHeaderBytes,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       transfer,
		WriteTimeout:      transfer + runPatience + api.RunTimeout + transfer,
		IdleTimeout:       time.Minute,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // Nothing is lost by an abrupt end.
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return ctx.Err()
}
