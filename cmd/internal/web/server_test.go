package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sojourn/sojourn/cmd/internal/web/api"
)

const smallSystem = "arrivals: {dist: exponential, rate: 0.5}\nservice: {dist: exponential, rate: 1}\ncustomers: 2e5\n"

// endless is the longest run allowed, a billion customers.
var endless = strings.Repeat("---\nchecks: [P(n=0..30)]\n"+strings.Replace(smallSystem, "2e5", "2e7", 1), 50)

var loopback = &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 8080}

// call hands a request straight to the handler. Its headers come as names and values in turn.
func call(s *Server, method, path, body string, headers ...string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(method, "http://127.0.0.1:8080"+path, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = cmp.Or(request.Header.Get("Host"), request.Host)
	response := httptest.NewRecorder()
	s.Handler().ServeHTTP(response, request)
	return response
}

func wantResponse(t *testing.T, got *httptest.ResponseRecorder, status int, text string) {
	t.Helper()
	if got.Code != status || !strings.Contains(got.Body.String(), text) {
		t.Errorf("got %d %.400q, want %d with %q", got.Code, got.Body, status, text)
	}
	if got.Header().Get("Content-Security-Policy") != contentPolicy {
		t.Error("the response has no content security policy")
	}
}

func TestHostHeader(t *testing.T) {
	local, public := New(loopback, "Class.example", ""), New(&net.TCPAddr{IP: net.IPv4zero})
	for _, c := range []struct {
		server  *Server
		host    string
		allowed bool
	}{
		{local, "localhost:8080", true},
		{local, "localhost:9000", true}, // through a tunnel
		{local, "[::1]:8080", true},
		{local, "class.example.", true},
		{local, "other.example:8080", false},
		{local, "localhost.other.example", false},
		{local, "127.0.0.1.other.example", false},
		{local, ":8080", false},
		{local, "192.0.2.7:8080", false},
		{public, "192.0.2.7:8080", true},
		{public, "other.example", false},
	} {
		t.Run(c.host, func(t *testing.T) {
			got := call(c.server, "GET", "/playground", "", "Host", c.host)
			if c.allowed {
				wantResponse(t, got, http.StatusOK, "Playground")
			} else {
				wantResponse(t, got, http.StatusForbidden, "--allow-host")
			}
		})
	}
}

func TestOtherSitesMayOnlyLink(t *testing.T) {
	s := New(loopback)
	for _, origin := range []string{"http://other.example", "http://127.0.0.1:9000", "null", "::"} {
		wantResponse(t, call(s, "POST", "/api/run", smallSystem, "Origin", origin), http.StatusForbidden, "another site")
	}
	wantResponse(t, call(s, "GET", "/api/lessons/bus", "", "Sec-Fetch-Site", "cross-site"), http.StatusForbidden, "another site")
	wantResponse(t, call(s, "GET", "/lessons/bus", "", "Sec-Fetch-Site", "cross-site"), http.StatusOK, "Buses come")
	wantResponse(t, call(s, "POST", "/api/run", smallSystem, "Origin", "http://127.0.0.1:8080"), http.StatusOK, `"html"`)
}

func TestWrongAddresses(t *testing.T) {
	for _, c := range []struct {
		path   string
		status int
		text   string
	}{
		{"/lessons/forrest", http.StatusNotFound, "did you mean `forest`?"},
		{"/api/lessons/forrest", http.StatusNotFound, "did you mean `forest`?"},
		{"/lessons/bus?scv=<i>", http.StatusBadRequest, "&lt;i&gt;&#34;; use a number from 0 to 4"},
		{"/api/lessons/queue?load=1", http.StatusBadRequest, "use a number from 0.3 to 0.9"},
		{"/api/settings/queue?load=1", http.StatusBadRequest, "use a number from 0.3 to 0.9"},
		{"/playground?example=nothing", http.StatusBadRequest, "there is no example"},
		{"/api/example?example=nothing", http.StatusNotFound, "there is no example"},
		{"/static/..%2Ftemplates%2Flayout.html", http.StatusNotFound, "not found"},
		{"/api/run", http.StatusMethodNotAllowed, "Method Not Allowed"},
	} {
		t.Run(c.path, func(t *testing.T) { wantResponse(t, call(New(loopback), "GET", c.path, ""), c.status, c.text) })
	}
}

func TestAConfigMayBeAsLargeAsTheLimit(t *testing.T) {
	s, largest := New(loopback), smallSystem+strings.Repeat("#", api.MaxConfigBytes-len(smallSystem))
	wantResponse(t, call(s, "POST", "/api/run", largest), http.StatusOK, `"html"`)
	for _, more := range []string{"#", "##"} {
		wantResponse(t, call(s, "POST", "/api/run", largest+more), http.StatusRequestEntityTooLarge, "256 KiB")
	}
}

func TestConfigCannotReadAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("times.csv", []byte("t\n1\n2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	whole, err := filepath.Abs("times.csv")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"times.csv", "./times.csv", whole, "../" + filepath.Base(filepath.Dir(whole)) + "/times.csv"} {
		text := fmt.Sprintf("arrivals: {dist: exponential, rate: 0.1}\nservice: {dist: empirical, file: %q, column: t}", name)
		wantResponse(t, call(New(loopback), "POST", "/api/run", text), http.StatusOK, `"line":2,"message":"service: the playground reads no files`)
	}
}

func TestPool(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, release := newPool(1, time.Second, time.Minute), make(chan struct{})
		for _, step := range []struct {
			job  func(context.Context) api.Reply
			want string
		}{
			{func(context.Context) api.Reply { panic("oops") }, "Internal error: oops"},
			{func(context.Context) api.Reply { <-release; return api.Reply{} }, "stopped after 60 seconds"},
			{func(context.Context) api.Reply { return api.Reply{} }, "busy"}, // The last job still holds the slot.
		} {
			if got := p.do(t.Context(), step.job); !strings.Contains(fmt.Sprint(got.Errors), step.want) || got.Status < 400 {
				t.Errorf("got %+v, want a refusal with %q", got, step.want)
			}
		}
		close(release)
		if got := p.do(t.Context(), func(context.Context) api.Reply { return api.Reply{Text: "done"} }); got.Text != "done" {
			t.Errorf("got %+v from a free pool", got)
		}
	})
}

func TestClosedRequestCancelsItsRun(t *testing.T) {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s, stopped := New(listener.Addr()), make(chan error)
	serving, stop := context.WithCancel(t.Context())
	go func() { stopped <- s.Serve(serving, listener) }()

	visitor, err := new(net.Dialer).DialContext(t.Context(), "tcp", listener.Addr().String())
	if err == nil {
		_, err = fmt.Fprintf(visitor, "POST /api/run HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s", len(endless), endless)
	}
	if err != nil {
		t.Fatal(err)
	}
	awaitRuns := func(want int) {
		for deadline := time.Now().Add(api.RunTimeout / 4); len(s.runs.slots) != want; time.Sleep(time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("%d runs are under way, want %d", len(s.runs.slots), want)
			}
		}
	}
	awaitRuns(1)
	if err := visitor.Close(); err != nil {
		t.Fatal(err)
	}
	awaitRuns(0)
	stop()
	if err := <-stopped; !errors.Is(err, context.Canceled) {
		t.Errorf("Serve ended with %v", err)
	}
}
