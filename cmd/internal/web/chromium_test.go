package web

import (
	"context"
	"errors"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// findChromium returns the browser to test with. SOJOURN_BROWSER names one that is not on the PATH.
func findChromium(t testing.TB) string {
	for _, name := range []string{os.Getenv("SOJOURN_BROWSER"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const missing = "no Chromium was found; install it, or set SOJOURN_BROWSER to its path"
	if os.Getenv("SOJOURN_REQUIRE_BROWSER") == "1" {
		t.Fatal(missing)
	}
	t.Skip("skipping the browser tests: " + missing)
	return ""
}

// TestBrowserIsThere is quick, so that a script can learn whether the browser tests will be skipped.
func TestBrowserIsThere(t *testing.T) { t.Log("found " + findChromium(t)) }

// browser is a running Chromium.
type browser struct{ ctx context.Context }

// host is where the pages are: at `sojourn serve`, or on a file server.
type host struct{ root, suffix string }

func startServer(t testing.TB) host {
	server := httptest.NewUnstartedServer(nil)
	server.Config.Handler = New(server.Listener.Addr()).Handler()
	server.Start()
	t.Cleanup(server.Close)
	return host{root: server.URL + "/"}
}

// address takes a path as `sojourn serve` has it, with any query or fragment.
func (h host) address(path string) string {
	end := strings.IndexAny(path+"?", "?#")
	return h.root + path[:end] + h.suffix + path[end:]
}

func startBrowser(t testing.TB) browser {
	if testing.Short() {
		t.Skip("skipping the browser tests under -short")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findChromium(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root otherwise.
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(stopAllocator)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return browser{ctx}
}

// tab is one page. Its test fails if anything appears in its console but the refusals that it expects.
type tab struct {
	t   testing.TB
	ctx context.Context
	host
}

func (b browser) newTab(t testing.TB, h host, refusals ...string) tab {
	ctx, closeTab := chromedp.NewContext(b.ctx)
	messages := chromedp.Console(ctx)
	var reader sync.WaitGroup
	reader.Go(func() {
		for message, err := range messages {
			if err != nil {
				if !errors.Is(err, context.Canceled) && ctx.Err() == nil {
					t.Errorf("cannot read the console: %v", err)
				}
				return
			}
			if !slices.ContainsFunc(refusals, func(expected string) bool { return strings.Contains(message.Text, expected) }) {
				t.Errorf("console %s: %s", message.Type, message.Text)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		reader.Wait()
	})
	p := tab{t, ctx, h}
	p.do(chromedp.EmulateViewport(1280, 800))
	return p
}

func get[T any](p tab, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, time.Minute)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return value
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	get(p, chromedp.Steps(steps...))
}

// until waits for a JavaScript condition to hold.
func (p tab) until(condition string) {
	p.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !get(p, chromedp.Evaluate[bool]("Boolean("+condition+")")); {
		if time.Now().After(deadline) {
			p.t.Fatalf("never saw %s; the page reads:\n%s", condition, p.text("main"))
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// settle waits until the page has its answer.
func (p tab) settle() {
	p.t.Helper()
	p.until(`!document.querySelector("[aria-busy=true], #stop:enabled")`)
}

func (p tab) open(url string) {
	p.t.Helper()
	p.do(chromedp.Navigate(url))
	p.settle()
}

func (p tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
	p.settle()
}

// press types keys into an element, as a keyboard would.
func (p tab) press(selector, keys string) {
	p.t.Helper()
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
	p.settle()
}

func (p tab) text(selector string) string {
	p.t.Helper()
	return get(p, chromedp.Evaluate[string]("document.querySelector(`"+selector+"`).innerText"))
}

func (p tab) count(selector string) int {
	p.t.Helper()
	return get(p, chromedp.Evaluate[int]("document.querySelectorAll(`"+selector+"`).length"))
}

func (p tab) wantText(selector, want string) {
	p.t.Helper()
	if got := p.text(selector); !strings.Contains(got, want) {
		p.t.Errorf("%s reads %q, want %q in it", selector, got, want)
	}
}

func (p tab) wantCount(selector string, want int) {
	p.t.Helper()
	if got := p.count(selector); got != want {
		p.t.Errorf("the page has %d of %s, want %d", got, selector, want)
	}
}
