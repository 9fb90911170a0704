// Package lesson defines the lessons on the inspection paradox, once for the terminal and the page.
// A lesson's prose holds no result: every figure is simulated or solved when it is shown.
package lesson

import (
	"context"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/internal/suggest"
)

// Lesson is a question, some guesses, an experiment that settles it, and the reason why.
type Lesson struct {
	Name     string
	Title    string
	Question string
	// Guesses starts with the answer that tempts most people.
	Guesses     []Guess
	Explanation []string
	// Equation is the lesson's main result, in words.
	Equation string
	Words    Words
	// LawLabel says what the chosen law is the law of.
	LawLabel string
	Sliders  []Slider
	// Cases are the settings worth comparing. Opening is the index of the one shown first.
	Cases   []Case
	Opening int

	observe func(context.Context, Settings) (View, error)
}

// Guess is one answer to a lesson's question, and what to say to whoever gives it.
type Guess struct {
	Answer, Reply string
	Right         bool
}

// Case is a variability with a name.
type Case struct {
	Name string
	SCV  float64
}

// Words names the parts of a timeline in the lesson's own terms.
type Words struct {
	// Key says what the timeline's bars are.
	Key       string `json:"key"`
	Interval  string `json:"interval"`
	Intervals string `json:"intervals"`
	Age       string `json:"age"`
	Residual  string `json:"residual"`
	// Miss describes a moment that lies in no interval.
	Miss string `json:"miss"`
	Unit string `json:"unit"`
}

// All lists the lessons in teaching order.
func All() []Lesson { return []Lesson{bus(), queue(), arrivals(), forest(), scheduling()} }

// Names lists the lessons' names in teaching order.
func Names() []string {
	return xslices.Map(All(), func(l Lesson) string { return l.Name })
}

// Find returns the lesson of that name.
func Find(name string) (Lesson, error) {
	for _, l := range All() {
		if strings.EqualFold(l.Name, name) {
			return l, nil
		}
	}
	return Lesson{}, fmt.Errorf("there is no lesson %q; %s", name, suggest.Hint(name, Names()))
}

// Run simulates and solves the lesson's system. Equal settings give equal views.
func (l Lesson) Run(ctx context.Context, s Settings) (View, error) {
	view, err := l.observe(ctx, s)
	if err != nil {
		return View{}, fmt.Errorf("lesson %s: %w", l.Name, err)
	}
	return view, nil
}
