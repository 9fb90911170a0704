package web

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/cmd/internal/lesson"
	"github.com/sojourn/sojourn/cmd/internal/report"
	"github.com/sojourn/sojourn/cmd/internal/web/api"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/must"
)

var screenshots = flag.String("screenshots", "", "a `folder` in which to save a picture of every view")

func TestInBrowser(t *testing.T) {
	b, server := startBrowser(t), startServer(t)
	// The site has the same scripts, and tries every lesson.
	t.Run("lesson", func(t *testing.T) { tryLesson(b.newTab(t, server), lesson.All()[0]) })
	t.Run("shared view", func(t *testing.T) { shareView(b.newTab(t, server)) })
	t.Run("faulty address", func(t *testing.T) { mistypeAddress(b.newTab(t, server, "400", "404")) })
	t.Run("inspectors favour long gaps", func(t *testing.T) { dropMany(b.newTab(t, server)) })
	t.Run("inspectors count in each panel", func(t *testing.T) { countInPanels(b.newTab(t, server)) })
	t.Run("playground", func(t *testing.T) { tryPlayground(b.newTab(t, server)) })
	t.Run("report", func(t *testing.T) { readReport(b.newTab(t, server)) })
}

// widths are those of a phone and a projector.
var widths = []int64{360, 1280}

// look checks that the view fits each width, with no scrolling sideways.
func (p tab) look(name string) {
	p.t.Helper()
	for _, width := range widths {
		p.do(chromedp.EmulateViewport(width, 800))
		p.until(`(({scrollWidth, clientWidth}) => scrollWidth <= clientWidth)(document.documentElement)`)
		if *screenshots != "" {
			file := filepath.Join(*screenshots, fmt.Sprintf("%s-%d.png", name, width))
			if err := os.WriteFile(file, get(p, chromedp.FullScreenshot(100)), 0o644); err != nil {
				p.t.Fatal(err)
			}
		}
	}
}

func tryLesson(p tab, l lesson.Lesson) {
	p.open(p.address(lessonPath(l)))
	p.wantText("h1", l.Title)
	p.wantCount(".chart > svg", 4)
	p.press(".guesses button", kb.Enter)
	p.wantText("#reply", l.Guesses[0].Reply)

	for i, width := range widths {
		p.do(chromedp.EmulateViewport(width, 800))
		before, picture := p.text(".numbers"), get(p, chromedp.OuterHTML(chromedp.CSS(".chart")))
		p.press("#scv", kb.ArrowRight)
		if after := p.text(".numbers"); after == before {
			p.t.Errorf("the slider moved, and the numbers still read %q", after)
		}
		if get(p, chromedp.OuterHTML(chromedp.CSS(".chart"))) == picture {
			p.t.Error("the slider moved, and the first chart did not")
		}

		p.press("#drop-one", kb.Enter)
		p.wantText("#close-up", fmt.Sprintf("Inspector %d ", 102*i+1))
		p.click("#drop-hundred")
		p.click("#timeline")
		p.wantCount("#timeline .inspector", 102*(i+1))
	}
	p.look(l.Name)
	p.click("#clear")
	p.wantCount("#timeline .inspector", 0)
}

func shareView(p tab) {
	p.open(p.root)
	p.click(".cases button:last-child")
	p.press("#law", kb.ArrowDown)
	p.click("#resample")
	p.click(".guesses button:last-child")
	p.click("#drop-hundred")
	p.click("#timeline")
	want, address := p.text("main"), get(p, chromedp.Location())
	p.open("about:blank")
	p.open(address)
	p.wantText("main", want)
	p.wantText("#results", "seed 2")
}

func mistypeAddress(p tab) {
	p.open(p.address("lessons/queue?load=0.8&seed=7&scv=<i>"))
	p.wantText("#fault", `scv is "<i>"; use a number from 0 to 4`)
	p.wantText("[data-for=load]", "0.5")
	p.wantText("#results", "seed 1.")
	p.open(p.address("playground?example=<b>"))
	p.wantText("#fault", "there is no example `<b>`")
	p.until(`document.getElementById("config").value.startsWith("name: checkout")`)
}

func countInPanels(p tab) {
	const place = 0.77
	p.open(p.address(fmt.Sprint("lessons/scheduling?scv=1&load=0.9&inspectors=", place)))
	jobs := must.Get(lesson.Find("scheduling"))
	timeline := must.Get(jobs.Run(p.ctx, must.Get(jobs.Parse(url.Values{"scv": {"1"}, "load": {"0.9"}})))).Timeline
	each, time := len(timeline.Intervals)/len(timeline.Panels), place*timeline.Span
	for i, panel := range timeline.Panels {
		present, total := 0, 0.0
		for _, stay := range timeline.Intervals[i*each:][:each] {
			if total += stay.End - stay.Start; stay.Start <= time && time < stay.End {
				present++
			}
		}
		p.wantText("#close-up", fmt.Sprintf(" %d under %s", present, panel.Name))
		if shown := must.Get(strconv.ParseFloat(p.text(fmt.Sprintf("#tally div:nth-child(%d) dd", i+1)), 64)); math.Abs(shown-total/float64(each)) > 0.5 {
			p.t.Errorf("under %s the mean stay reads %g, want %g", panel.Name, shown, total/float64(each))
		}
	}
}

func dropMany(p tab) {
	// 23 minutes into ten-minute gaps, one bus is 3 minutes gone and the next 7 minutes off.
	p.open(p.address("lessons/bus?scv=0&inspectors=" + fmt.Sprint(23.0/480)))
	p.wantText(".ends .age", "3.0 minutes since the last bus")
	p.wantText(".ends .residual", "7.0 minutes to wait")
	p.wantCount("#timeline .age, #timeline .residual", 2)

	const inspectors = 3000
	p.open(p.address("lessons/bus?scv=1&inspectors=" + strconv.Itoa(inspectors)))
	bus := lesson.All()[0]
	view, err := bus.Run(p.ctx, bus.Settings(lesson.Case{SCV: 1}))
	if err != nil {
		p.t.Fatal(err)
	}
	var mean, square float64
	for _, gap := range view.Timeline.Intervals {
		length, chance := gap.End-gap.Start, (min(gap.End, view.Timeline.Span)-gap.Start)/view.Timeline.Span
		mean, square = mean+chance*length, square+chance*length*length
	}
	const rounding = 0.05
	got, err := strconv.ParseFloat(p.text("#tally div:nth-child(2) dd"), 64)
	if margin := rounding + 4*math.Sqrt((square-mean*mean)/inspectors); err != nil || math.Abs(got-mean) > margin {
		p.t.Errorf("inspectors caught gaps of %g (%v), want %.2f ± %.2f", got, err, mean, margin)
	}
}

func (p tab) setConfig(text string) {
	p.t.Helper()
	get(p, chromedp.Evaluate[string](fmt.Sprintf(`document.getElementById("config").value = %q`, text)))
}

func (p tab) runConfig(text string) {
	p.t.Helper()
	p.setConfig(text)
	p.click("#run")
}

func tryPlayground(p tab) {
	p.open(p.address("playground"))
	p.click("#run")
	p.wantText("#report .summary", "8 checks: 7 pass, 1 refuted")
	p.wantCount("#report .chart", 3)
	p.look("playground")

	p.runConfig("name: <b>mine</b>\narrivals: {dist: exponential, rate: 0.5}\nservice: {dist: exponentail, rate: 1}\n")
	p.wantText("#errors", "Line 3")
	p.wantText("#errors", "did you mean `exponential`?")
	p.wantText("#gutter .faulty", "3")
	p.wantCount("#report *", 0)
	p.click("#errors button")
	p.until(`(({value, selectionStart, selectionEnd}) => value.slice(selectionStart, selectionEnd))(document.activeElement).startsWith("service:")`)
	p.look("playground-error")

	p.setConfig(endless)
	p.do(chromedp.Click(chromedp.CSS("#run")))
	p.wantText("#status", "Running")
	p.click("#stop")
	p.wantText("#status", "Stopped")

	p.runConfig("name: <b>mine</b>\nchecks: [E(n)]\n" + smallSystem)
	p.wantText("#report h2", "<b>mine</b>")
	p.wantCount("#errors li", 0)

	shared := get(p, chromedp.Location())
	p.press("#example", kb.ArrowDown)
	p.until(`document.getElementById("config").value.startsWith("#")`)
	get(p, chromedp.Evaluate[bool]("history.back(), true"))
	p.until(`document.getElementById("config").value.includes("<b>mine</b>")`)
	p.open("about:blank")
	p.open(shared)
	p.until(`document.getElementById("config").value.includes("<b>mine</b>")`)
}

func readReport(p tab) {
	experiments := must.Get(config.Loader{}.Load(p.ctx, "report.yaml", []byte(api.Starter+`---
name: servers and load
description: A sweep over two keys.
arrivals: exponential
service: {dist: exponential, mean: 1}
customers: 2e5
sweep: {load: [0.3, 0.5, 0.7], servers: [1, 2]}
checks: [E(wait)]
---
checks: [law(n), law(wait), P(n=0..5)]
`+smallSystem)))
	judged := report.New(experiments, must.Get(compare.RunAll(p.ctx, config.Plain(experiments))))
	var file bytes.Buffer
	must.Do(must.Get(report.FormatNamed("html")).Write(&file, judged))
	// Every path gives the report, so that anything it tried to load would be refused in the console.
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(file.Bytes()) }))
	defer server.Close()
	p.open(server.URL)
	p.wantCount(".chart > svg", 9)
	p.until(`getComputedStyle(document.querySelector(".charts")).display === "grid"`)
	p.click("summary")
	p.wantText("pre", "formula: m1 / 2")
	p.look("report")
}
