package source

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/cmd/internal/data"
	"github.com/sojourn/sojourn/cmd/internal/examples"
	"github.com/sojourn/sojourn/internal/suggest"
	"github.com/sojourn/sojourn/model"
)

const examplePrefix = "example:"

// Finder turns arguments into configs.
type Finder struct {
	Stdin io.Reader
	// Files lists what has been read, with "-" for standard input.
	Files []string
}

// IsQuantity reports whether an argument is meant as a quantity, not as an input. A file named Wq is an input.
func IsQuantity(arg string) bool {
	if _, err := os.Stat(arg); err == nil || config.IsConfigName(arg) {
		return false
	}
	_, err := model.ParseQuantities(arg)
	// After a textbook name, these begin a condition or a time. The parser says what is wrong with it.
	return err == nil || strings.ContainsAny(arg, "([") || strings.ContainsAny(arg, "|@") && !strings.ContainsAny(arg, `/\`)
}

// Find reads the file, folder, example, standard input or Kendall's notation that arg stands for.
func (f *Finder) Find(arg string) ([]Config, error) {
	if arg == "-" {
		return f.standardInput()
	}
	info, err := os.Stat(arg)
	switch name, isExample := strings.CutPrefix(arg, examplePrefix); {
	case err == nil && info.IsDir():
		return f.folder(arg)
	case err == nil:
		return f.file(arg)
	case isExample:
		e, err := examples.Find(name)
		if err != nil {
			return nil, err
		}
		return []Config{{Kind: Example, Name: e.Path, Content: []byte(e.Text)}}, nil
	case config.LooksLikeKendall(arg):
		return []Config{{Kind: Kendall, Name: arg}}, nil
	case errors.Is(err, fs.ErrNotExist):
		if filepath.Base(arg) == arg && filepath.Ext(arg) == "" {
			return nil, fmt.Errorf("%s: there is no such file or quantity; %s", arg, missingCure(arg))
		}
		return nil, fmt.Errorf("%s: there is no such file; %s", arg, missingCure(arg))
	}
	return nil, err
}

func missingCure(path string) string {
	neighbours, _ := os.ReadDir(filepath.Dir(path)) // With an error there is nothing to suggest.
	meanings := map[string]string{}
	for _, neighbour := range neighbours {
		if name := neighbour.Name(); neighbour.IsDir() || config.IsConfigName(name) {
			meant := filepath.Join(filepath.Dir(path), name)
			meanings[name], meanings[strings.TrimSuffix(name, filepath.Ext(name))] = meant, meant
		}
	}
	if e, err := examples.Find(path); err == nil {
		return "for the built-in config write `" + examplePrefix + e.Name + "`"
	}
	if filepath.Base(path) == path {
		maps.Copy(meanings, quantityWords())
	}
	// Of two that are as near, the longer is the likelier: Wg is Wq, not W.
	words := slices.SortedFunc(maps.Keys(meanings), func(a, b string) int { return cmp.Or(len(b)-len(a), cmp.Compare(a, b)) })
	if closest, ok := suggest.Closest(filepath.Base(path), words); ok {
		return "did you mean `" + meanings[closest] + "`?"
	}
	return `name a config, a folder, a system such as M/D/1, or a quantity such as Wq or "E(wait)"`
}

// quantityWords maps the words that may be meant as a quantity to how it is written.
func quantityWords() map[string]string {
	words := map[string]string{"rho": "utilization"}
	for _, name := range []string{"W", "Wq", "L", "Lq", "utilization", "throughput"} {
		words[name] = name
	}
	for _, v := range []model.Variable{model.Wait, model.Sojourn, model.Queue, model.Age, model.Residual, model.Lost, model.Abandoned, model.Slowdown} {
		words[v.String()] = "E(" + v.String() + ")"
	}
	return words
}

func (f *Finder) standardInput() ([]Config, error) {
	if slices.Contains(f.Files, "-") {
		return nil, errors.New("`-` is given twice, and standard input can be read once; keep one")
	}
	f.Files = append(f.Files, "-")
	content, err := readAtMost(f.Stdin, config.MaxFileBytes)
	if err != nil {
		return nil, fmt.Errorf("cannot read standard input: %w", err)
	}
	return []Config{{Kind: File, Name: "stdin", Content: content}}, nil
}

func (f *Finder) file(path string) ([]Config, error) {
	content, err := readFile(path, config.MaxFileBytes)
	if err != nil {
		return nil, err
	}
	f.Files = append(f.Files, path)
	return []Config{{Kind: File, Name: filepath.ToSlash(path), Content: content}}, nil
}

// ownReport matches the start of a JSON report, which an earlier run may have left among the configs.
var ownReport = regexp.MustCompile(`^\{\s*"version": ?\d+,\s*"(verdict|experiments|observations)"`)

func isOwnReport(path string) bool {
	start, err := readFile(path, 100)
	return err == nil && ownReport.Match(start)
}

// folder finds the configs below root, in name order. It skips what is hidden.
func (f *Finder) folder(root string) ([]Config, error) {
	var configs []Config
	var faults []error
	// The separator makes WalkDir follow a root that is a link.
	root += string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch hidden := path != root && strings.HasPrefix(entry.Name(), "."); {
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case err == nil && !hidden && !entry.IsDir() && config.IsConfigName(path) && !isOwnReport(path):
			found, err := f.file(path)
			configs, faults = append(configs, found...), append(faults, err)
		}
		return err
	})
	if err == nil && len(faults) == 0 {
		err = fmt.Errorf("%s: the folder holds no .yaml, .yml or .json config; name another", filepath.Clean(root))
	}
	return configs, errors.Join(append(faults, err)...)
}

// ReadData reads a data file for a config.
func (f *Finder) ReadData(path string) ([]byte, error) {
	f.Files = append(f.Files, path)
	if _, err := os.Stat(path); err != nil {
		// "C:\temp\new.csv" is valid YAML, with a tab and a line break in it.
		if strings.ContainsFunc(path, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) }) {
			return nil, fmt.Errorf("there is no file %q; a backslash starts an escape inside double quotes, so write the path with `/`", path)
		}
		return nil, err
	}
	return data.ReadFile(path)
}

func readFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	content, err := readAtMost(file, limit)
	return content, errors.Join(err, file.Close())
}

// readAtMost stops one byte past the limit, which is enough for the reader of the content to refuse it.
func readAtMost(r io.Reader, limit int64) ([]byte, error) {
	return io.ReadAll(io.LimitReader(r, limit+1))
}
