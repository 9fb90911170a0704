//go:build js

// Worker is the site's program. It gives the Web Worker a function answer(address, body), which
// returns the JSON that the server would have sent.
package main

import (
	"context"
	"net/url"
	"runtime/debug"
	"strings"
	"syscall/js"

	"github.com/sojourn/sojourn/cmd/internal/web/api"
	"github.com/sojourn/sojourn/internal/must"
)

// A panic ends the program. The page then says so, and starts another.
func answer(address, body string) string {
	var reply strings.Builder
	must.Do(api.Answer(context.Background(), must.Get(url.Parse(address)), []byte(body)).Encode(&reply))
	return reply.String()
}

func main() {
	// With one thread the collector's time is the student's, so it runs seldom until memory is short.
	debug.SetGCPercent(800)
	debug.SetMemoryLimit(256 << 20)
	js.Global().Set("answer", js.FuncOf(func(_ js.Value, args []js.Value) any { return answer(args[0].String(), args[1].String()) }))
	select {}
}
