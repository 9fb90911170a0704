package web

import (
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/sojourn/sojourn/cmd/internal/lesson"
	"github.com/sojourn/sojourn/cmd/internal/web/api"
)

// program is what a page of the site needs to know of the WebAssembly that answers it.
type program struct {
	// Version keeps a browser from using its copy of an older program.
	Version string
	Bytes   int
	// Policy goes in the page, since a file server sends none.
	Policy string
	// The page keeps the time limit, since nothing can interrupt the program from within.
	RunSeconds float64
	TimedOut   string
}

// Site returns the files of the static site, by path. Its program is package worker, built for
// WebAssembly and packed with gzip, and its runtime the wasm_exec.js of the Go that built it.
func Site(packedProgram, runtime []byte) (map[string][]byte, error) {
	files := map[string][]byte{"static/sojourn.wasm.gz": packedProgram, "static/wasm_exec.js": runtime}
	var failures error
	adder := func(path string) func([]byte, error) {
		return func(content []byte, err error) { files[path], failures = content, errors.Join(failures, err) }
	}

	static, err := assets.ReadDir("static")
	for _, file := range static {
		adder("static/" + file.Name())(staticFile(file.Name()))
	}
	adder("static/page.css")(staticFile("page.css"))

	sum := sha256.Sum256(packedProgram)
	p := &program{
		Version: fmt.Sprintf("%x", sum[:6]), Bytes: len(packedProgram), Policy: pagePolicy + " 'wasm-unsafe-eval'",
		RunSeconds: api.RunTimeout.Seconds(), TimedOut: api.TimedOut(api.RunTimeout).Errors[0].Message,
	}
	top, below := frame{Root: "./", Program: p}, frame{Root: "../", Program: p}
	adder("index.html")(top.lesson(lesson.All()[0]))
	adder(playgroundPath + ".html")(top.playground())
	for _, l := range lesson.All() {
		adder(lessonPath(l) + ".html")(below.lesson(l))
	}
	return files, errors.Join(failures, err)
}
