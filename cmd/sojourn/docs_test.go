package main

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/exhaustive"
)

var updateDocs = flag.Bool("update-docs", false, "rewrite the output that the docs show")

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	shownCommand = regexp.MustCompile(`(?s)^\$ (?:sojourn|go run \./cmd/sojourn) (.*?)(?:\s+# exit (\d+))?$`)
	shownWord    = regexp.MustCompile(`(?:[^\s'"]|'[^']*'|"[^"]*")+`)
	shownQuotes  = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
	// lastDigits may differ between processors.
	lastDigits = regexp.MustCompile(`(\.\d{9})\d+`)
)

const elision = "..."

// slowPages take as long as all the others.
var slowPages = []string{"docs/guides/scheduling.md", "docs/guides/staffing.md"}

// TestDocs runs the commands in the console blocks of the docs, from the root of the repository.
// Each must exit with 0, or with what a comment such as `# exit 1` says. What is shown below it, if
// anything, must be its whole output, where a line of three dots stands for any lines.
func TestDocs(t *testing.T) {
	t.Chdir("../..")
	pages, err := filepath.Glob("docs/*/*.md")
	readme, _ := filepath.Glob("README.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no docs: %v", err)
	}
	for _, page := range append(readme, pages...) {
		t.Run(page, func(t *testing.T) {
			if slices.Contains(slowPages, filepath.ToSlash(page)) && !*exhaustive.Asked && !*updateDocs {
				t.Skip("needs -exhaustive")
			}
			holdPage(t, page)
		})
	}
}

func holdPage(t *testing.T, page string) {
	raw, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(raw), "\r\n", "\n")
	updated := consoleBlock.ReplaceAllStringFunc(text, func(block string) string {
		lines := strings.Split(block, "\n")
		out := []string{lines[0]}
		for rest := lines[1 : len(lines)-1]; len(rest) > 0; {
			start := 1
			for strings.HasSuffix(rest[start-1], `\`) && start < len(rest) {
				start++
			}
			end := start
			for end < len(rest) && !strings.HasPrefix(rest[end], "$ ") {
				end++
			}
			out = slices.Concat(out, rest[:start], holdCommand(t, strings.Join(rest[:start], "\n"), rest[start:end]))
			rest = rest[end:]
		}
		return strings.Join(append(out, "```"), "\n")
	})
	if *updateDocs && updated != text {
		if err := os.WriteFile(page, []byte(updated), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// holdCommand runs one command, and returns what the page should show for it.
func holdCommand(t *testing.T, command string, shown []string) []string {
	if path, ok := strings.CutPrefix(command, "$ cat "); ok {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Error(err)
		}
		return holdOutput(t, command, shown, string(content))
	}
	match := shownCommand.FindStringSubmatch(strings.ReplaceAll(command, "\\\n", " "))
	if match == nil {
		return shown
	}
	var args []string
	for _, word := range shownWord.FindAllString(match[1], -1) {
		if word == "#" {
			break
		}
		if word == ">" || word == "|" || word == "<" {
			t.Errorf("%s\nneeds a shell, so it belongs in a block marked sh", command)
			return shown
		}
		if n := len(args); n > 0 && (args[n-1] == "--out" || args[n-1] == "-o") {
			word = filepath.Join(t.TempDir(), filepath.Base(word))
		}
		args = append(args, shownQuotes.ReplaceAllString(word, "$1$2"))
	}
	var output bytes.Buffer
	want, _ := strconv.Atoi(match[2])
	if status := execute(t.Context(), args, strings.NewReader(""), &output, &output); status != want {
		t.Errorf("%s\nexits with %d, want %d:\n%s", command, status, want, &output)
		return shown
	}
	return holdOutput(t, command, shown, output.String())
}

func holdOutput(t *testing.T, command string, shown []string, output string) []string {
	end := len(shown)
	for end > 0 && shown[end-1] == "" {
		end--
	}
	actual := strings.Split(strings.TrimRight(strings.ReplaceAll(output, "\r\n", "\n"), "\n"), "\n")
	if end == 0 || shows(shown[:end], actual) {
		return shown
	}
	if !*updateDocs {
		t.Errorf("%s\ndoes not print what is shown; if that is meant, run `go test ./cmd/sojourn -run Docs -update-docs`. Got:\n%s", command, output)
	}
	return append(refreshed(shown[:end], actual), shown[end:]...)
}

func isElision(line string) bool { return strings.TrimSpace(line) == elision }

// shows reports whether the shown lines are the actual ones, but for what they elide.
func shows(shown, actual []string) bool {
	switch {
	case len(shown) == 0:
		return len(actual) == 0
	case isElision(shown[0]):
		return shows(shown[1:], actual) || len(actual) > 0 && shows(shown, actual[1:])
	}
	return len(actual) > 0 && lastDigits.ReplaceAllString(shown[0], "$1") == lastDigits.ReplaceAllString(actual[0], "$1") && shows(shown[1:], actual[1:])
}

// refreshed keeps the elisions, and replaces each stretch between them by the actual lines most like it.
func refreshed(shown, actual []string) []string {
	if !slices.ContainsFunc(shown, isElision) {
		return actual
	}
	var out []string
	for len(shown) > 0 {
		if isElision(shown[0]) {
			out, shown = append(out, shown[0]), shown[1:]
			continue
		}
		size := slices.IndexFunc(append(slices.Clone(shown), elision), isElision)
		taken := min(size, len(actual))
		start := len(actual) - taken
		if len(out) == 0 {
			start = 0
		} else if size < len(shown) {
			start = likeliestStart(shown[:taken], actual)
		}
		out, shown, actual = append(out, actual[start:start+taken]...), shown[size:], actual[start+taken:]
	}
	return out
}

func likeliestStart(stretch, actual []string) int {
	best, most := 0, -1
	for start := 0; start+len(stretch) <= len(actual); start++ {
		shared := 0
		for i, line := range stretch {
			for _, word := range strings.Fields(line) {
				if slices.Contains(strings.Fields(actual[start+i]), word) {
					shared++
				}
			}
		}
		if shared > most {
			best, most = start, shared
		}
	}
	return best
}

func TestShownOutputIsHeldAndRefreshed(t *testing.T) {
	actual := []string{"top", "a 1", "b 2", "c 3", "end"}
	for shown, want := range map[string]string{
		"...,b 2,...":      "...,b 2,...",
		"...,b 7,...":      "...,b 2,...",
		"old,...,c 9,stop": "top,...,c 3,end",
		"top,a 1":          "top,a 1,b 2,c 3,end",
	} {
		lines := strings.Split(shown, ",")
		if got := strings.Join(refreshed(lines, actual), ","); got != want || shows(lines, actual) != (shown == want) {
			t.Errorf("%s is refreshed to %s, and holds: %t", shown, got, shows(lines, actual))
		}
	}
}
