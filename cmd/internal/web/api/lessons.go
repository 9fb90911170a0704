package api

import (
	"context"
	_ "embed"
	"html/template"
	"net/url"
	"strings"
	"sync"

	"github.com/sojourn/sojourn/cmd/internal/lesson"
)

//go:embed results.html
var resultsSource string

var results = sync.OnceValue(func() *template.Template { return template.Must(template.New("").Parse(resultsSource)) })

// withSettings answers for a lesson at the settings in a query, or says what is wrong with either.
func withSettings(name string, query url.Values, answer func(lesson.Lesson, lesson.Settings) Reply) Reply {
	l, err := lesson.Find(name)
	if err != nil {
		return Refusal(statusNotFound, err.Error())
	}
	settings, err := l.Parse(query)
	if err != nil {
		return Refusal(statusBadRequest, err.Error())
	}
	return answer(l, settings)
}

func runLesson(ctx context.Context, l lesson.Lesson, settings lesson.Settings) Reply {
	var markup strings.Builder
	view, err := l.Run(ctx, settings)
	if err == nil {
		err = results().Execute(&markup, view)
	}
	if err != nil {
		return Refusal(statusInternalError, err.Error())
	}
	return Reply{HTML: template.HTML(markup.String()), Timeline: &view.Timeline, Words: &l.Words}
}
