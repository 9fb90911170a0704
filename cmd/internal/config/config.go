// Package config reads experiments from YAML and from Kendall's notation.
package config

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/cmd/internal/data"
	"github.com/sojourn/sojourn/cmd/internal/formula"
	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/compare"
)

// Experiment is an experiment ready to run, with what reports say about its origin.
type Experiment struct {
	compare.Experiment
	// File is the name given to Load, and Line is where the experiment starts in it.
	File string
	Line int
	// Text is the YAML document that describes it. The points of a sweep share one.
	Text string
	// Notes are warnings about the input, to be shown beside the results.
	Notes []string
	// Sweep is nil unless the experiment is a point of a sweep.
	Sweep *SweepPoint
	// Overload is nil unless the experiment is a point of a sweep that has no steady state.
	Overload *Overload
	// GapsOnly is set if the config has no service. That of System is then a stand-in, as are its servers.
	GapsOnly bool
	// DefaultChecks is set if neither the config nor an override names the checks.
	DefaultChecks bool
	// intervals holds the edges of those that `every` makes.
	intervals []float64
}

// SweepPoint places an experiment in its sweep. A sweep's points are consecutive, and the last
// coordinate changes fastest.
type SweepPoint struct {
	// Name is the name of the sweep as a whole.
	Name string
	// Index counts the sweep's points from 0.
	Index       int
	Coordinates []Coordinate
}

// Coordinate is the value of one swept key, as the JSON report writes it.
type Coordinate struct {
	Key string `json:"key"`
	// Text is the value as written.
	Text string `json:"text"`
	// Number is nil unless the value is a finite number.
	Number *float64 `json:"number"`
}

// Override replaces a top-level key of every experiment, as a command-line flag does.
type Override struct {
	Key string `json:"key"`
	// Value is YAML.
	Value string `json:"value"`
}

// Loader reads configs. Its zero value has the default limits, and reads no data file.
type Loader struct {
	// ReadFile fetches the data file that a config names. The path has forward slashes, and is
	// already joined to the config's folder. If ReadFile is nil, naming a file is an error.
	ReadFile  func(path string) ([]byte, error)
	Limits    Limits
	Overrides []Override
	// Varied is the key whose value `plan` seeks: servers, capacity or load. The input may then leave it
	// out, and it is for the caller to ask whether a system admits the checks.
	Varied string
}

// Load reads the experiments in one file. The error is an [Errors], unless ctx ended.
func (l Loader) Load(ctx context.Context, name string, raw []byte) ([]Experiment, error) {
	r := l.newReader(ctx, name)
	if len(raw) > r.limits.FileBytes {
		r.fail(place{}, "it is larger than the limit of %d bytes for a config; move long lists of values to a data file",
			r.limits.FileBytes)
		return nil, r.errs
	}
	text, err := data.DecodeText(raw)
	if err != nil {
		r.fail(place{}, "%v", err)
		return nil, r.errs
	}
	overrides := r.overrides(l.Overrides)
	documents := r.documents(text)
	if len(documents) == 0 && len(r.errs) == 0 {
		r.fail(place{}, "it holds no experiment; give at least `arrivals` and `service`")
	}
	var valid []document
	for i, doc := range documents {
		doc.name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
		if len(documents) > 1 {
			doc.name += fmt.Sprintf(" #%d", i+1)
		}
		if r.isMapping(doc.root, "an experiment", "arrivals: {dist: exponential, rate: 0.5}") {
			doc.root = overridden(doc.root, overrides)
			valid = append(valid, doc)
		}
	}
	experiments := r.experiments(valid...)
	r.warnOfEncoding(raw, documents, experiments)
	return r.finish(experiments)
}

// Plain returns the [Runnable] experiments as compare takes them.
func Plain(experiments []Experiment) []compare.Experiment {
	return xslices.Map(Runnable(experiments), func(i int) compare.Experiment { return experiments[i].Experiment })
}

// reader holds the state of one Load. Its methods record what is wrong and carry on, so that
// all of a file's errors are reported at once.
type reader struct {
	ctx      context.Context
	file     string
	readFile func(string) ([]byte, error)
	limits   Limits
	varied   string
	errs     Errors
	// failures counts errors, those dropped as repeats included.
	failures int
	// These count what the file has asked for so far.
	points, rows, values, formulaBytes int
	// samples keeps each measured law, so that a sweep reads its data once.
	samples map[sampleKey]sample
	notes   []string
	// names are those of the document that is being read, and scope gives their values at its current point.
	names *names
	scope *formula.Scope
	// work is that of all formulas so far, in units of the limit on one value.
	work float64
}

func (l Loader) newReader(ctx context.Context, name string) *reader {
	bounds := Limits{cmp.Or(l.Limits.FileBytes, MaxFileBytes), cmp.Or(l.Limits.Experiments, maxExperiments), cmp.Or(l.Limits.Rows, maxRows)}
	return &reader{
		ctx: ctx, file: name, readFile: l.ReadFile, limits: bounds, varied: l.Varied, samples: map[sampleKey]sample{},
		names: newNames(), scope: formula.NewScope(nil),
	}
}

func (r *reader) finish(experiments []Experiment) ([]Experiment, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	if len(r.errs) == 0 {
		return experiments, nil
	}
	slices.SortStableFunc(r.errs, func(a, b Error) int { return cmp.Compare(a.Line, b.Line) })
	if len(r.errs) == maxErrors {
		r.errs = append(r.errs, Error{File: r.errs[0].File, Message: "there may be more errors; mend these first"})
	}
	return nil, r.errs
}

func (r *reader) overrides(overrides []Override) []entry {
	var entries []entry
	for _, o := range overrides {
		at := place{flag: "--" + strings.ReplaceAll(o.Key, "_", "-")}
		if o.Key == "checks" {
			at.flag = commandLine
		}
		entries = append(entries, entry{o.Key, at, r.fragment(o.Value, at)})
	}
	return entries
}

// overridden sets the overrides in root, and drops any sweep over what they set.
func overridden(root *node, overrides []entry) *node {
	for _, o := range overrides {
		root = unswept(supersede(root, o.key).with(o), o.key)
	}
	return root
}

func unswept(root *node, key string) *node {
	if sweep, ok := root.find("sweep"); ok && sweep.value.kind == mapping && len(sweep.value.entries) > 0 {
		sweep.value = sweep.value.without(key)
		if root = root.with(sweep); len(sweep.value.entries) == 0 {
			root = root.without("sweep")
		}
	}
	return root
}
