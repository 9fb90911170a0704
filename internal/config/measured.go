package config

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/sojourn/sojourn/internal/data"
	"github.com/sojourn/sojourn/model/dist"
)

// fileKeys are the keys of an empirical law that comes from a file.
var fileKeys = []string{"file", "column", "timestamps", "unit", "recorded_in", "decimal", "date_order", "sheet"}

type sampleKey struct {
	path    string
	request data.Request
}

type sample struct {
	law   dist.Distribution
	notes []string
	err   error
}

// measured reads an empirical law from a file, or returns nil after an error.
func (r *reader) measured(role string, n *node) dist.Distribution {
	ok := r.watch()
	if n.has("values") {
		r.fail(n.placeOf("values"), "%s: give one of `values` and `file`, not both", role)
	}
	r.onlyKeys(n.without("values"), fileKeys)
	var key sampleKey
	request := &key.request
	options := map[string]*string{
		"column": &request.Column, "unit": &request.Unit, "recorded_in": &request.RecordedIn,
		"decimal": &request.Decimal, "date_order": &request.DateOrder, "sheet": &request.Sheet,
	}
	for _, e := range n.entries {
		switch {
		case e.key == "file":
			key.path = r.dataPath(e)
		case e.key == "timestamps":
			request.Timestamps = r.boolean(e)
		case options[e.key] != nil:
			*options[e.key] = r.text(e)
		}
	}
	if !ok() {
		return nil
	}
	s, cached := r.samples[key]
	if !cached {
		s = r.readSample(key)
		r.samples[key] = s
	}
	if s.err != nil {
		r.fail(n.placeOf("file"), "%s: %v", role, s.err)
		return nil
	}
	for _, note := range s.notes {
		r.notes = append(r.notes, role+": "+note)
	}
	return s.law
}

// dataPath is relative to the config, or to the working folder if it was given in a flag.
func (r *reader) dataPath(e entry) string {
	path := r.text(e)
	if e.at.flag == "" && !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(r.file), path)
	}
	return filepath.ToSlash(path)
}

func (r *reader) readSample(key sampleKey) sample {
	if r.readFile == nil {
		return sample{err: errors.New("files cannot be read here; list the numbers under `values`")}
	}
	raw, err := r.readFile(key.path)
	if errors.Is(err, fs.ErrNotExist) {
		return sample{err: fmt.Errorf("there is no file %s; check the path, which is relative to the config", key.path)}
	}
	if err != nil {
		return sample{err: err}
	}
	column, err := data.ReadColumn(key.path, raw, key.request)
	if err != nil {
		return sample{err: err}
	}
	law, err := dist.Empirical(column.Values)
	if err != nil {
		return sample{err: fmt.Errorf("%s: %w", key.path, err)}
	}
	return sample{law: law, notes: column.Notes}
}
