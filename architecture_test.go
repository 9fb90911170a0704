package sojourn

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/must"
)

const module = "github.com/sojourn/sojourn/"

// layers lists the folders from the top down. A package imports only from its own folder and from
// lower layers, so sim and analytic, which share a layer, never import each other.
var layers = [][]string{
	{"cmd/sojourn"},
	{"cmd/internal"},
	{"audit"},
	{"internal/auditing"},
	{"compare", "configs"},
	{"internal/replicate"},
	{"sim", "analytic"},
	{"internal/runkind", "internal/logs"},
	{"internal/rarity"},
	{"internal/warmup", "internal/sums", "internal/tilt"},
	{"internal/feature", "internal/derived"},
	{"internal/classes"},
	{"model"},
	{"internal/numeric", "internal/numeral", "internal/random", "internal/limits", "internal/threshold", "internal/suggest"},
	{"internal/must", "internal/exhaustive"},
}

// placeOf returns the layer and the folder of a package, or -1.
func placeOf(path string) (layer int, folder string) {
	for layer, folders := range layers {
		if i := slices.IndexFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", module+folder+"/") }); i >= 0 {
			return layer, folders[i]
		}
	}
	return -1, ""
}

func TestImportsRunOneWay(t *testing.T) {
	checked := 0
	must.Do(filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || path == "." {
			return err
		}
		if name := entry.Name(); name == "testdata" || name == "tools" || name[0] == '.' {
			return fs.SkipDir
		}
		pkg, _ := build.ImportDir(path, 0) // A folder without Go files has no imports.
		layer, folder := placeOf(module + filepath.ToSlash(path))
		if layer < 0 && len(pkg.GoFiles) > 0 {
			t.Errorf("%s is in no layer", path)
		}
		for _, imported := range pkg.Imports {
			if lower, other := placeOf(imported); lower >= 0 {
				if checked++; lower <= layer && other != folder {
					t.Errorf("%s imports %s, which is not below it", path, imported)
				}
			}
		}
		return nil
	}))
	if checked == 0 {
		t.Error("no import was found")
	}
}
