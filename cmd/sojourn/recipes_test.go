package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"
)

// recipes returns the YAML blocks in the docs that hold a word.
func recipes(t *testing.T, word string) (blocks []string) {
	t.Helper()
	pages, _ := filepath.Glob("../../docs/*/*.md") // The pattern is sound.
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, block := range regexp.MustCompile("(?ms)^```yaml\r?\n(.*?)^```").FindAllStringSubmatch(string(text), -1) {
			if strings.Contains(block[1], word) {
				blocks = append(blocks, block[1])
			}
		}
	}
	if len(blocks) == 0 {
		t.Fatalf("no recipe holds %q", word)
	}
	return blocks
}

func TestKubernetesRecipeRetriesEachShardApart(t *testing.T) {
	for _, recipe := range recipes(t, "kind: Job") {
		var job struct {
			Spec struct {
				Mode        string `yaml:"completionMode"`
				Completions int
				Retries     int `yaml:"backoffLimitPerIndex"`
				Template    struct {
					Spec struct {
						Restart string `yaml:"restartPolicy"`
					}
				}
			}
		}
		if err := yaml.Load([]byte(recipe), &job); err != nil {
			t.Fatal(err)
		}
		// Kubernetes takes backoffLimitPerIndex only with this mode and this policy.
		if s := job.Spec; s.Retries < 1 || s.Mode != "Indexed" || s.Template.Spec.Restart != "Never" ||
			!strings.Contains(recipe, "--shard $i/"+strconv.Itoa(s.Completions)+" ") {
			t.Errorf("got %+v in\n%s", s, recipe)
		}
	}
}

func TestGitHubRecipesNeedNoNode20(t *testing.T) {
	// GitHub has retired Node 20. These are the first versions whose action.yml names Node 24.
	first := map[string]int{"checkout": 5, "setup-go": 6, "upload-artifact": 6, "download-artifact": 7, "upload-pages-artifact": 5, "deploy-pages": 5}
	for _, recipe := range recipes(t, "uses: actions/") {
		for _, use := range regexp.MustCompile(`actions/([a-z-]+)@v(\d+)`).FindAllStringSubmatch(recipe, -1) {
			if version, _ := strconv.Atoi(use[2]); first[use[1]] == 0 || version < first[use[1]] {
				t.Errorf("%s is not known to run on Node 24", use[0])
			}
		}
	}
}
