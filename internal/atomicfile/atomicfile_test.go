package atomicfile

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestCheckLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	check(t, Check(filepath.Join(dir, "new")))
	for _, path := range []string{dir, filepath.Join(dir, "absent", "new")} {
		if Check(path) == nil || Write(path, nil) == nil {
			t.Errorf("%s is taken for writable", path)
		}
	}
	if entries, err := os.ReadDir(dir); err != nil || len(entries) > 0 {
		t.Errorf("left %v, %v", entries, err)
	}
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs links and permissions")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	check(t, os.WriteFile(target, []byte("old"), 0o600))
	check(t, os.Symlink(target, link))
	check(t, Write(link, []byte("new")))
	content, err := os.ReadFile(target)
	check(t, err)
	info, err := os.Stat(target)
	check(t, err)
	if string(content) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the target holds %q, with the mode %v", content, info.Mode())
	}
}

func TestReaderNeverSeesPartOfAFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file cannot be replaced")
	}
	path, content := filepath.Join(t.TempDir(), "file"), bytes.Repeat([]byte("x"), 1<<18)
	check(t, Write(path, content))
	var writer sync.WaitGroup
	writer.Go(func() {
		for range 20 {
			if err := Write(path, content); err != nil {
				t.Error(err)
			}
		}
	})
	for range 200 {
		if seen, err := os.ReadFile(path); err != nil || len(seen) != len(content) {
			t.Errorf("saw %d bytes, %v", len(seen), err)
		}
	}
	writer.Wait()
}
