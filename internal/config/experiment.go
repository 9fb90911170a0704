package config

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/limits"
	"github.com/sojourn/sojourn/model"
)

// experimentKeys are the top-level keys.
var experimentKeys = []string{
	"name", "description", "arrivals", "service", "servers", "load", "capacity", "discipline", "checks",
	"customers", "max_customers", "tolerance", "seed", "sweep", "initial",
}

// experiments reads a document, which makes one experiment for each point of its sweep.
func (r *reader) experiments(ctx context.Context, doc document) []Experiment {
	root := doc.root.without("$schema") // In JSON this key tells an editor where the schema is.
	r.onlyKeys(root, experimentKeys)
	common := Experiment{File: r.file, Line: root.at.line, Text: doc.text}
	common.Name = doc.name
	if e, ok := root.find("name"); ok && r.label(e) != "" {
		common.Name = e.value.text
	}
	if e, ok := root.find("description"); ok && e.value.kind != empty {
		common.Description = r.text(e)
	}
	requests := r.requests(root)
	axes := r.axes(root)
	points := r.reserve(root, axes, requests)
	var experiments []Experiment
	labels := pointLabels{}
	for index := 0; index < points && ctx.Err() == nil && !r.gaveUp(); index++ {
		e, point := common, root
		if len(axes) > 0 {
			point, e.Sweep = sweepPoint(root, axes, index)
			e.Sweep.Name = e.Name
			e.Name += " (" + e.Sweep.label() + ")"
		}
		known := len(r.errs)
		r.fill(ctx, &e, point, requests)
		labels.record(r.errs, known, e.Sweep)
		experiments = append(experiments, e)
	}
	labels.apply(r.errs)
	return experiments
}

// fill reads all that a sweep may change.
func (r *reader) fill(ctx context.Context, e *Experiment, root *node, requests []request) {
	ok := r.watch()
	r.notes = nil
	r.runSettings(&e.Experiment, root)
	sys, valid := r.system(root)
	if !valid {
		return
	}
	e.System = sys
	if !root.has("checks") {
		requests = []request{{at: root.placeOf("load", "arrivals"), quantities: defaultQuantities(sys)}}
	}
	e.Checks = r.checks(ctx, root, sys, requests)
	if sys.Initial > 0 && !slices.ContainsFunc(e.Checks, func(c compare.Check) bool { return c.Quantity.Epoch == model.AtClock }) {
		r.notes = append(r.notes, "`initial` has no effect, since no check asks about a time with `@t=`")
	}
	e.Notes = r.notes
	if ok() && len(r.errs) == 0 {
		if err := e.Validate(); err != nil {
			r.fail(root.at, "%v", err)
		}
	}
}

func (r *reader) runSettings(e *compare.Experiment, root *node) {
	e.Seed, e.Tolerance, e.MaxCustomers = 1, compare.DefaultTolerance, compare.DefaultMaxCustomers
	for _, setting := range root.entries {
		switch setting.key {
		case "customers":
			e.Customers = r.whole(setting, 1, limits.Customers)
		case "max_customers":
			e.MaxCustomers = r.whole(setting, 1, limits.Customers)
		case "tolerance":
			e.Tolerance = r.fraction(setting)
		case "seed":
			e.Seed = r.seed(setting)
		}
	}
}

// reserve counts a document against the file's limits, and returns its number of points: 0 if
// it is past one, or its sweep is unsound.
func (r *reader) reserve(root *node, axes []axis, requests []request) int {
	points := 1
	for _, a := range axes {
		points = min(points*len(a.values), r.limits.Experiments+1)
	}
	rows := 0
	for _, request := range requests {
		rows += len(request.quantities)
	}
	if !root.has("checks") {
		rows = mostDefaultChecks
	}
	within := r.points <= r.limits.Experiments && r.rows <= r.limits.Rows
	r.points, r.rows = r.points+points, r.rows+points*rows
	switch {
	case !within:
		r.failures++
	case r.points > r.limits.Experiments:
		r.fail(root.placeOf("sweep"), "the file makes more than the limit of %d experiments; sweep over fewer values, or split the file",
			r.limits.Experiments)
	case r.rows > r.limits.Rows:
		r.fail(root.placeOf("checks", "sweep"), "the file makes more than the limit of %d checks; narrow the ranges or the sweep, or split the file",
			r.limits.Rows)
	default:
		return points
	}
	return 0
}
