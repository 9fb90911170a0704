package web

import (
	"bytes"
	"embed"
	"html/template"
	"slices"
	"sync"

	"github.com/sojourn/sojourn/cmd/internal/examples"
	"github.com/sojourn/sojourn/cmd/internal/lesson"
	"github.com/sojourn/sojourn/cmd/internal/page"
	"github.com/sojourn/sojourn/cmd/internal/web/api"
	"github.com/sojourn/sojourn/cmd/internal/xslices"
)

//go:embed static templates
var assets embed.FS

// staticFile returns a script, style sheet or picture.
func staticFile(name string) ([]byte, error) {
	if name == "page.css" {
		return []byte(page.CSS()), nil
	}
	return assets.ReadFile("static/" + name)
}

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.ParseFS(assets, "templates/*.html"))
})

// frame is what surrounds every page.
type frame struct {
	// Root leads from the page to the top of the site, and ends in a slash.
	Root string
	// Program is nil where a server answers the page's scripts.
	Program *program
	// Problem says what was wrong with the address.
	Problem string

	Title string
	// Kind names the page's template, script and style sheet. Here is its own path.
	Kind, Here string
}

// Link is the address of a page. A file server needs the file's whole name.
func (f frame) Link(path string) string {
	if f.Program != nil {
		path += ".html"
	}
	return f.Root + path
}

const playgroundPath = "playground"

func lessonPath(l lesson.Lesson) string { return "lessons/" + l.Name }

type link struct{ Text, Path string }

// Menu lists the pages in teaching order.
func (frame) Menu() []link {
	lessons := xslices.Map(lesson.All(), func(l lesson.Lesson) link { return link{l.Name, lessonPath(l)} })
	return append(lessons, link{"playground", playgroundPath})
}

func render[T lessonPage | playgroundPage](f frame, view T) ([]byte, error) {
	var out bytes.Buffer
	err := templates().ExecuteTemplate(&out, f.Kind, view)
	return out.Bytes(), err
}

type lessonPage struct {
	Frame    frame
	Lesson   lesson.Lesson
	Laws     []lesson.Law
	Settings lesson.Settings
	Next     link
}

// lesson renders a lesson at its usual settings. Its script then follows the address, which a file server never reads.
func (f frame) lesson(l lesson.Lesson) ([]byte, error) {
	f.Title, f.Kind, f.Here = l.Title, "lesson", lessonPath(l)
	next := link{"Try a queue of your own", playgroundPath}
	if later := lesson.All()[slices.Index(lesson.Names(), l.Name)+1:]; len(later) > 0 {
		next = link{later[0].Title, lessonPath(later[0])}
	}
	return render(f, lessonPage{f, l, lesson.Laws(), l.Settings(l.Cases[l.Opening]), next})
}

type playgroundPage struct {
	Frame        frame
	Examples     []string
	Text, Limits string
}

func (f frame) playground() ([]byte, error) {
	f.Title, f.Kind, f.Here = "Playground", "playground", playgroundPath
	names := xslices.Map(examples.All(), func(e examples.Example) string { return e.Name })
	return render(f, playgroundPage{f, names, api.Starter, api.Limits()})
}
