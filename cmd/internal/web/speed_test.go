package web

import (
	"fmt"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/sojourn/sojourn/cmd/internal/lesson"
)

// BenchmarkSliderToPicture times a move of the slider until the new charts have been painted.
func BenchmarkSliderToPicture(b *testing.B) {
	chromium, site := startBrowser(b), serveFiles(b, buildSite(b), nil)
	for _, c := range []struct {
		name  string
		host  host
		query string
	}{{"serve", startServer(b), ""}, {"site", site, ""}, {"site, lognormal at top load", site, "?law=lognormal"}} {
		for _, l := range lesson.All() {
			query := c.query
			if query != "" && len(l.Sliders) > 1 {
				query += fmt.Sprint("&load=", l.Sliders[1].Max)
			}
			b.Run(c.name+"/"+l.Name, func(b *testing.B) {
				p := chromium.newTab(b, c.host)
				p.open(p.address(lessonPath(l) + query))
				var slowest time.Duration
				for step := 0; b.Loop(); step++ {
					start := time.Now()
					p.slide(0.75 + float64(step%4))
					slowest = max(slowest, time.Since(start))
				}
				b.ReportMetric(float64(slowest.Milliseconds()), "slowest-ms")
			})
		}
	}
}

func (p tab) slide(scv float64) {
	get(p, chromedp.Evaluate[bool](fmt.Sprintf(`new Promise((painted) => {
		new MutationObserver(() => requestAnimationFrame(() => setTimeout(painted, 0, true)))
			.observe(document.getElementById("results"), {childList: true});
		document.getElementById("scv").value = %g;
		document.getElementById("controls").dispatchEvent(new Event("input"));
	})`, scv), chromedp.EvalAwaitPromise))
}

// BenchmarkOpenSite times a visit to the site's first page until it has its figures.
func BenchmarkOpenSite(b *testing.B) {
	p := startBrowser(b).newTab(b, serveFiles(b, buildSite(b), nil))
	for b.Loop() {
		p.open(p.root)
	}
}
