package config

import (
	"slices"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/limits"
	"github.com/sojourn/sojourn/model"
)

// experimentKeys are the top-level keys.
var experimentKeys = []string{
	"name", "description", "arrivals", "service", "servers", "load", "capacity", "discipline", "checks",
	"customers", "max_customers", "tolerance", "seed", "sweep", "initial", "variance_reduction", "classes", "speed_by_n",
	"patience", "batch", "vacation", "setup", "every", "lambda", "mu", "params", "let",
}

// loadKeys are where a fault in the load is reported: at the first of them that is given.
var loadKeys = []string{"load", "lambda", "arrivals", "classes"}

// outline is what the points of a document have in common.
type outline struct {
	root     *node
	common   Experiment
	requests []request
	axes     []axis
	names    *names
	points   int
}

// experiments makes one experiment for each point of each document. It sizes them all first, so
// that a file past a limit is refused at once.
func (r *reader) experiments(documents ...document) []Experiment {
	var outlines []outline
	for _, doc := range documents {
		if outlines = append(outlines, r.outline(doc)); !r.reserve(outlines[len(outlines)-1]) {
			return nil
		}
	}
	var experiments []Experiment
	for _, o := range outlines {
		experiments = append(experiments, r.expand(o)...)
	}
	return experiments
}

func (r *reader) outline(doc document) outline {
	root := r.withVaried(doc.root.without("$schema")) // In JSON this key tells an editor where the schema is.
	r.onlyKeys(root, experimentKeys)
	o := outline{root: root, common: Experiment{File: r.file, Line: root.at.line, Text: doc.text}, points: 1}
	o.common.Name = doc.name
	if e, ok := root.find("name"); ok && e.value.kind != empty && r.label(e) != "" {
		o.common.Name = e.value.text
	}
	if e, ok := root.find("description"); ok && e.value.kind != empty {
		o.common.Description = r.text(e)
	}
	o.axes = r.axes(root)
	r.definitions(root, o.axes)
	o.requests, o.names = r.requests(root), r.names
	for _, a := range o.axes {
		o.points = min(o.points*len(a.values), r.limits.Experiments+1)
	}
	return o
}

func (r *reader) expand(o outline) []Experiment {
	var experiments []Experiment
	// Each error is labelled with the first point that raised it, but only at the end, so that repeats are still dropped.
	labels := map[int]string{}
	at := func(e Experiment, read func()) {
		known := len(r.errs)
		read()
		for i := known; i < len(r.errs) && e.Sweep != nil; i++ {
			labels[i] = Label(e.Sweep.Coordinates)
		}
	}
	var refusals []func()
	r.names = o.names
	for index := 0; index < o.points && r.ctx.Err() == nil && !r.tooManyErrors(); index++ {
		e, point := o.common, o.root
		if len(o.axes) > 0 {
			point, e.Sweep = r.sweepPoint(o.root, o.axes, index)
			e.Sweep.Name = e.Name
			e.Name += " (" + Label(e.Sweep.Coordinates) + ")"
		}
		if point == nil {
			continue
		}
		if at(e, func() { r.fill(&e, point, o.requests) }); e.Overload != nil {
			refusals = append(refusals, func() { at(e, func() { r.refuseOverloaded(e, point) }) })
		}
		experiments = append(experiments, e)
	}
	// An overloaded point is refused only if no other is left.
	if len(refusals) == len(experiments) {
		for _, refuse := range refusals {
			refuse()
		}
	}
	for i, label := range labels {
		r.errs[i].Message += " (at " + label + ")"
	}
	return experiments
}

// fill reads the keys that may differ between the points of a sweep.
func (r *reader) fill(e *Experiment, root *node, requests []request) {
	ok := r.trackErrors()
	if r.notes = nil; r.names.invalid || !r.setParams(root) {
		return
	}
	r.runSettings(&e.Experiment, root)
	e.GapsOnly = isOnGapsAlone(root, requests)
	sys, valid := r.system(root, e.GapsOnly)
	if !valid {
		return
	}
	e.System, e.intervals = sys, r.intervals(root, sys)
	if e.DefaultChecks = !root.has("checks"); e.DefaultChecks {
		requests = []request{{at: root.placeOf(loadKeys...), quantities: defaultQuantities(sys, e.intervals != nil)}}
	}
	r.scope.SetSystem(sys, e.GapsOnly)
	e.Checks = r.checks(sys, r.withIntervals(*e, root, requests))
	r.notes = slices.Concat(r.notes, r.unitNotes(root, sys.Load()), r.heldArrivalsNote(root, sys), r.unusedNotes(e.Sweep))
	if sys.Initial > 0 && !slices.ContainsFunc(e.Checks, func(c compare.Check) bool { return c.Quantity.Epoch == model.AtClock }) {
		r.notes = append(r.notes, "`initial` has no effect, since no check asks about a time with `@t=`")
	}
	if sys.Classes == nil && (sys.Discipline == model.Priority || sys.Discipline == model.PreemptivePriority) {
		r.notes = append(r.notes, "without `classes` everyone has the same priority, so this is fcfs")
	}
	if e.Notes = r.notes; r.varied != "" {
		return
	}
	if e.SetAsideOverloaded(); ok() && len(r.errs) == 0 && len(e.Checks) > 0 {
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
		case "variance_reduction":
			e.Plain = !r.boolean(setting)
		}
	}
}
