// Package api answers the page's scripts: behind the server, and in the site's Web Worker.
// It does without net/http, which the site would have to download.
package api

import (
	"context"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"net/url"
	"path"
	"time"

	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/cmd/internal/lesson"
)

// The HTTP statuses of replies.
const (
	statusOK            = 200
	statusBadRequest    = 400
	statusNotFound      = 404
	statusTooLarge      = 413
	statusInternalError = 500
	statusUnavailable   = 503
)

// Reply is what the page's scripts get: errors, or some of the other fields.
type Reply struct {
	// Status is an HTTP status, or 0 if all is well.
	Status   int              `json:"-"`
	Errors   config.Errors    `json:"errors,omitempty"`
	HTML     template.HTML    `json:"html,omitempty"`
	Name     string           `json:"name,omitempty"`
	Text     string           `json:"text,omitempty"`
	Timeline *lesson.Timeline `json:"timeline,omitempty"`
	Words    *lesson.Words    `json:"words,omitempty"`
}

// Answer replies to a request for an address under /api/.
func Answer(ctx context.Context, address *url.URL, body []byte) Reply {
	switch folder, name := path.Split(address.Path); {
	case folder == "/api/lessons/":
		return withSettings(name, address.Query(), func(l lesson.Lesson, s lesson.Settings) Reply { return runLesson(ctx, l, s) })
	case folder == "/api/settings/":
		return withSettings(name, address.Query(), func(lesson.Lesson, lesson.Settings) Reply { return Reply{} })
	case address.Path == "/api/example":
		return example(address.Query())
	case address.Path == "/api/run":
		return runConfig(ctx, address.Query(), body)
	}
	return Refusal(statusNotFound, "There is nothing at "+address.Path)
}

// Refusal is a reply of one error.
func Refusal(status int, message string) Reply {
	return Reply{Status: status, Errors: config.Errors{{Message: message}}}
}

// TimedOut is the reply for a run that was stopped at its time limit.
func TimedOut(limit time.Duration) Reply {
	return Refusal(statusUnavailable, fmt.Sprintf("The run was stopped after %g seconds, the most allowed here. "+
		"Ask for fewer customers or checks, or use `sojourn run`, which has no time limit.", limit.Seconds()))
}

// Encode writes the reply as JSON.
func (r Reply) Encode(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // It would double the size of a chart, and a reply is never read as HTML.
	return encoder.Encode(r)
}
