package main

import (
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// screen is a terminal that the test may read while the bar is drawn.
type screen struct {
	sync.Mutex
	text strings.Builder
}

func (s *screen) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	return s.text.Write(p)
}

// lastLine is what the last carriage return left in sight.
func (s *screen) lastLine() string {
	s.Lock()
	defer s.Unlock()
	text := strings.TrimSuffix(s.text.String(), "\r")
	return strings.TrimSpace(text[strings.LastIndex(text, "\r")+1:])
}

func TestProgressAppearsLateFollowsGrowthAndVanishes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s screen
		p := &progress{done: make(chan struct{})}
		p.set("", 0, 0)
		p.drawing.Go(func() { p.draw(&s, time.Second) })
		for _, step := range []struct {
			done, planned int64
			wait          time.Duration
			want          string
		}{{1, 4, 950 * time.Millisecond, ""}, {4, 4, time.Second, "till  99%"}, {4, 16, time.Second, "till  25%"}} {
			p.set("till", step.done, step.planned)
			time.Sleep(step.wait)
			if got := s.lastLine(); !strings.HasPrefix(got, step.want) || (got == "") != (step.want == "") {
				t.Errorf("got %q, want %q", got, step.want)
			}
		}
		if p.stop(); s.lastLine() != "" {
			t.Errorf("left %q", s.lastLine())
		}
	})
}
