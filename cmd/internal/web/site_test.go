package web

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/sojourn/sojourn/cmd/internal/lesson"
	"github.com/sojourn/sojourn/cmd/internal/web/api"
	"github.com/sojourn/sojourn/internal/must"
)

// buildSite does what `make site` does.
func buildSite(t testing.TB) string {
	for _, imported := range []string{"../site", "worker"} {
		must.Get(os.ReadDir(imported)) // Go keeps a test's result until what it has read changes.
	}
	folder := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "run", "../site", folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return folder
}

// serveFiles is a plain file server with the site under a sub-path. Before it sends the program it
// calls meddle, if there is one, which returns whether to go on.
func serveFiles(t testing.TB, folder string, meddle func(http.ResponseWriter) bool) host {
	const subPath = "/~teacher/queues 101/"
	files := http.StripPrefix(subPath, http.FileServer(http.Dir(folder)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, subPath) {
			t.Errorf("the site asked for %s", r.URL)
		}
		if meddle == nil || !strings.HasSuffix(r.URL.Path, ".wasm.gz") || meddle(w) {
			files.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(server.Close)
	return host{server.URL + subPath, ".html"}
}

func TestSite(t *testing.T) {
	b, folder := startBrowser(t), buildSite(t)
	site := serveFiles(t, folder, nil)
	t.Run("size", func(t *testing.T) { wantSmall(t, folder) })
	for _, l := range lesson.All() {
		t.Run(l.Name, func(t *testing.T) {
			p := b.newTab(t, site)
			tryLesson(p, l)
			p.wantAsServed("#results", "GET", "/api/lessons/"+l.Name+get(p, chromedp.Evaluate[string]("location.search")), "")
			p.wantLinksToWork()
		})
	}
	t.Run("shared view", func(t *testing.T) { shareView(b.newTab(t, site)) })
	t.Run("faulty address", func(t *testing.T) { mistypeAddress(b.newTab(t, site)) })
	t.Run("playground", func(t *testing.T) { tryPlayground(b.newTab(t, site)) })
	t.Run("playground's figures and limits", func(t *testing.T) { tryLimits(b.newTab(t, site)) })
	t.Run("slow download", func(t *testing.T) { waitForProgram(t, b, folder) })
	t.Run("failed download", func(t *testing.T) {
		p := b.newTab(t, serveFiles(t, folder, func(w http.ResponseWriter) bool {
			w.WriteHeader(http.StatusNotFound)
			return false
		}), "404")
		p.open(p.root)
		p.wantText("#problem", "could not be loaded (the server says 404)")
		p.wantCount("#loading[hidden], #fault[hidden]", 2)
	})
	t.Run("broken program", func(t *testing.T) {
		p := b.newTab(t, serveFiles(t, folder, func(w http.ResponseWriter) bool {
			must.Get(w.Write([]byte("\x00asm\x01\x00\x00\x00"))) // A module with nothing in it.
			return false
		}), "TypeError")
		p.open(p.root)
		p.wantText("#problem", "The simulator stopped")
	})
	t.Run("from the disk", func(t *testing.T) {
		p := b.newTab(t, site, "CORS", "ERR_FAILED")
		p.do(chromedp.Navigate("file://" + filepath.ToSlash(folder) + "/index.html"))
		p.wantText("#loading", "only from a web server")
	})
}

// wantSmall counts every file but the program unpacked, as a server that compresses nothing sends them.
func wantSmall(t *testing.T, folder string) {
	size := int64(0)
	must.Do(filepath.WalkDir(folder, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			size += must.Get(entry.Info()).Size()
		}
		return err
	}))
	if size > 5_000_000 {
		t.Errorf("the site has %d bytes, over 5 MB", size)
	}
}

// wantAsServed requires an element to have the text, charts' included, of the server's reply to a request.
func (p tab) wantAsServed(selector, method, path, body string) {
	p.t.Helper()
	var served api.Reply
	must.Do(json.Unmarshal(call(New(loopback), method, path, body).Body.Bytes(), &served))
	texts := get(p, chromedp.Evaluate[[]string](fmt.Sprintf(
		`[document.querySelector(%q), Object.assign(document.createElement("div"), {innerHTML: %s})].map((part) => part.textContent)`,
		selector, must.Get(json.Marshal(served.HTML)))))
	if texts[0] != texts[1] || !strings.Contains(texts[0], "±") {
		p.t.Errorf("for %s the site has\n%s\nand the server\n%s", path, texts[0], texts[1])
	}
}

func (p tab) wantLinksToWork() {
	p.t.Helper()
	const broken = `Promise.all([...document.links].map(({href}) => fetch(href))).then((all) => all.filter(({ok}) => !ok).map(({url}) => url))`
	if urls := get(p, chromedp.Evaluate[[]string](broken, chromedp.EvalAwaitPromise)); len(urls) > 0 {
		p.t.Errorf("these links lead nowhere: %v", urls)
	}
}

func tryLimits(p tab) {
	p.do(chromedp.EmulateViewport(widths[0], 800))
	p.open(p.address("playground?example=checkout"))
	p.wantLinksToWork()
	p.until(`document.getElementById("example").value === "data/checkout"`)
	// The file is the chosen example's.
	const claimed = `arrivals: exponential
load: 0.5
service: {dist: empirical, file: checkout.csv, column: service_s}
checks: [law(residual), {quantity: E(wait), formula: "lambda * integral(u, 0, inf, u * (1 - service_cdf(u))) / (1 - rho)"}]`
	p.runConfig(claimed)
	p.wantText("#report .summary", "2 pass")
	p.wantAsServed("#report", "POST", "/api/run?example=checkout", claimed)

	for text, want := range map[string]string{
		strings.Replace(smallSystem, "2e5", "20000001", 1):                                "allows 20 million",
		smallSystem + "let: {f(k): 1 + f(k + 1)}\nchecks: [{quantity: W, formula: f(0)}]": "give the recursion a case that ends it",
		smallSystem + strings.Repeat("#", api.MaxConfigBytes):                             "256 KiB",
		"arrivals: exponential\nservice: {dist: empirical, file: /etc/times.csv}":         "reads no files",
	} {
		p.runConfig(text)
		p.wantText("#errors", want)
	}
	p.until(`document.getElementById("loading").dataset.runSeconds === "60"`)
	get(p, chromedp.Evaluate[int](`document.getElementById("loading").dataset.runSeconds = 1`))
	p.runConfig(endless)
	p.wantText("#errors", "stopped after 60 seconds")
}

// waitForProgram holds the program back, and then labels it as some servers do, so that the browser unpacks it.
func waitForProgram(t *testing.T, b browser, folder string) {
	release := make(chan struct{})
	site := serveFiles(t, folder, func(w http.ResponseWriter) bool {
		select {
		case <-release:
		case <-t.Context().Done():
		}
		w.Header().Set("Content-Encoding", "gzip")
		return true
	})
	p := b.newTab(t, site)
	p.do(chromedp.Navigate(p.address("playground?example=erlang-loss")))
	p.until(`document.getElementById("config").readOnly && document.getElementById("run").disabled`)

	p.do(chromedp.Navigate(p.address("lessons/queue?law=LogNormal&scv=.5&guess=3")))
	p.wantText("#question", "One clerk takes five minutes")
	p.wantText("#reply", "Right.")
	p.wantText("[data-for=scv]", "0.5")
	p.until(`document.querySelector("#loading progress").checkVisibility()`)
	p.look("loading")
	p.do(chromedp.Click(chromedp.CSS("#resample")))
	close(release)
	p.settle()
	p.wantAsServed("#results", "GET", "/api/lessons/queue?law=lognormal&scv=0.5&seed=2", "")
	p.wantCount("#loading[hidden]", 1)
}
