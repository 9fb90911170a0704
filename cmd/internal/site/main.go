// Site writes the lessons and the playground as files for any static server. `make site` runs it.
package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/cmd/internal/web"
	"github.com/sojourn/sojourn/internal/must"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: site FOLDER")
		os.Exit(2)
	}
	if err := write(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "site:", err)
		os.Exit(1)
	}
}

func write(folder string) error {
	program, err := buildProgram()
	if err != nil {
		return err
	}
	root, err := goCommand("env", "GOROOT")
	if err != nil {
		return err
	}
	runtime, err := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	files, err := web.Site(program, runtime)
	if err != nil {
		return err
	}
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644)); err != nil {
			return err
		}
	}
	return nil
}

const module = "github.com/sojourn/sojourn/"

// buildFlags keep the program small. The tables of inlined calls are a sixth of it, so only the
// loops of the simulator and the formulas are inlined. BLAS and LAPACK check the lengths of their arguments themselves.
func buildFlags() []string {
	flags := []string{"-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-gcflags=all=-l"}
	for _, inlined := range []string{
		"runtime", "internal/runtime/...", "math/...", "golang.org/x/exp/rand",
		module + "sim/...", module + "analytic/internal/...", module + "model/...",
		module + "internal/feature", module + "internal/numeric", module + "internal/random",
	} {
		flags = append(flags, "-gcflags="+inlined+"=")
	}
	return append(flags, "-gcflags=gonum.org/v1/gonum/blas/gonum=-l -B", "-gcflags=gonum.org/v1/gonum/lapack/gonum=-l -B")
}

// buildProgram packs the program itself, since many static servers compress nothing.
func buildProgram() ([]byte, error) {
	scratch, err := os.MkdirTemp("", "sojourn-site")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	built := filepath.Join(scratch, "sojourn.wasm")
	if _, err := goCommand(slices.Concat([]string{"build", "-o", built}, buildFlags(), []string{module + "cmd/internal/web/worker"})...); err != nil {
		return nil, err
	}
	program, err := os.ReadFile(built)
	if err != nil {
		return nil, err
	}
	if program, err = joinData(program); err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	packer := must.Get(gzip.NewWriterLevel(&packed, gzip.BestCompression))
	_, err = packer.Write(program)
	err = errors.Join(err, packer.Close())
	return packed.Bytes(), err
}

func goCommand(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}
