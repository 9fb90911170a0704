package web

import (
	"context"
	"errors"
	"io"
	"net/http"
	"path"

	"github.com/sojourn/sojourn/cmd/internal/lesson"
	"github.com/sojourn/sojourn/cmd/internal/web/api"
)

func showLesson(w http.ResponseWriter, r *http.Request) {
	l, err := lesson.Find(r.PathValue("name"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotFound)
		return
	}
	_, fault := l.Parse(r.URL.Query())
	sendPage(w, fault, func(f frame) ([]byte, error) { return f.lesson(l) })
}

func showPlayground(w http.ResponseWriter, r *http.Request) {
	_, fault := api.ChosenExample(r.URL.Query())
	sendPage(w, fault, frame.playground)
}

// sendPage sends a page even if its address has a fault, which the page then names.
func sendPage(w http.ResponseWriter, fault error, render func(frame) ([]byte, error)) {
	f, status := frame{Root: "/"}, http.StatusOK
	if fault != nil {
		f.Problem, status = fault.Error(), http.StatusBadRequest
	}
	markup, err := render(f)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = w.Write(markup)
}

func serveStatic(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("file")
	content, err := staticFile(name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	// The system's own table of types is not to be trusted: on Windows it may call scripts plain text.
	types := map[string]string{".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	w.Header().Set("Content-Type", types[path.Ext(name)]+"; charset=utf-8")
	_, _ = w.Write(content)
}

// answerAtOnce is for requests that simulate nothing.
func answerAtOnce(w http.ResponseWriter, r *http.Request) {
	send(w, api.Answer(r.Context(), r.URL, nil))
}

func (p *pool) answerInTurn(w http.ResponseWriter, r *http.Request) {
	// One byte past the limit is enough for the refusal.
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, api.MaxConfigBytes+1))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err != nil && !tooLarge {
		send(w, api.Refusal(http.StatusBadRequest, "The config did not arrive whole. Send it again."))
		return
	}
	send(w, p.do(r.Context(), func(ctx context.Context) api.Reply { return api.Answer(ctx, r.URL, body) }))
}

func send(w http.ResponseWriter, reply api.Reply) {
	w.Header().Set("Content-Type", "application/json")
	if reply.Status != 0 {
		w.WriteHeader(reply.Status)
	}
	_ = reply.Encode(w) // If the visitor has gone, there is nobody to tell.
}
