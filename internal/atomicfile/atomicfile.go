// Package atomicfile replaces a file all at once, so that nobody ever finds half of it.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports why Write would fail, without touching the file.
func Check(path string) error {
	target, old, err := resolve(path)
	if err != nil || isStream(old) {
		return explain(path, err)
	}
	draft, err := newDraft(target)
	if err != nil {
		return explain(path, err)
	}
	return explain(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// Write replaces the file with content. It follows links, and keeps the file's permissions.
func Write(path string, content []byte) error {
	target, old, err := resolve(path)
	switch {
	case err != nil:
	case isStream(old):
		err = os.WriteFile(path, content, 0o666)
	default:
		err = replace(target, old, content)
	}
	return explain(path, err)
}

// isStream reports whether a file is a device or a pipe, which must be written in place.
func isStream(info fs.FileInfo) bool { return info != nil && !info.Mode().IsRegular() }

// resolve finds the file that path stands for. Its description is nil if it does not exist yet.
func resolve(path string) (target string, old fs.FileInfo, err error) {
	old, err = os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil || isStream(old) && !old.IsDir():
		return path, old, err
	case old.IsDir():
		return "", nil, errors.New("it is a folder; name a file in it")
	}
	// A rename would replace even a read-only file.
	probe, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return "", nil, err
	}
	target, err = filepath.EvalSymlinks(path)
	return target, old, errors.Join(err, probe.Close())
}

// newDraft makes a hidden file beside the target, which a pattern such as *.shard will not match.
func newDraft(target string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(target), ".sojourn-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func replace(target string, old fs.FileInfo, content []byte) error {
	draft, err := newDraft(target)
	if err != nil {
		return err
	}
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // Some file systems have no permissions to keep.
	}
	_, err = draft.Write(content)
	if err = errors.Join(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // The first error is the one to report.
	}
	return err
}

func explain(path string, err error) error {
	var onPath *fs.PathError
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot write %s: there is no folder %s; make it first", path, filepath.Dir(path))
	case errors.As(err, &onPath):
		return fmt.Errorf("cannot write %s: %w; choose another place", path, onPath.Err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
