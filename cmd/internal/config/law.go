package config

import (
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/internal/limits"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model/dist"
)

const exampleLaw = "{dist: exponential, mean: 1}"

// expandBareName turns `exponential` into `{dist: exponential}`.
func expandBareName(e entry) entry {
	if _, isNumber := parseNumber(e.value.text); e.value.kind == scalar && !isNumber {
		e.value = &node{kind: mapping, at: e.at, entries: []entry{{"dist", e.at, e.value}}}
	}
	return e
}

// law reads a distribution, or returns nil after an error. If rescaled, it needs no scale.
func (r *reader) law(e entry, rescaled bool) dist.Distribution {
	if e = expandBareName(e); !r.is(e, mapping, "a distribution, such as "+exampleLaw) {
		return nil
	}
	if p, found := processNamed(e.value.keys()...); found {
		r.fail(e.value.placeOf(p.name), "%s: only arrivals can be `%s`; give a law of independent times, such as phasetype", e.key, p.name)
		return nil
	}
	f, ok := r.family(e.value)
	if !ok {
		return nil
	}
	given := e.value.without("dist")
	if f.name == "empirical" && given.has("file") {
		return r.empiricalFromFile(e.key, given)
	}
	if rescaled && f.lacksOnlyScale(given.keys()) {
		given = given.with(textEntry("mean", "1", e.at))
	}
	valid := r.trackErrors()
	known := r.onlyKeys(given, f.keys())
	p := r.parameters(given, f.keys())
	form, ok := f.form(given.keys())
	if known && !ok {
		r.fail(e.at, "%s: %s", e.key, f.mismatch(given.keys()))
	}
	if !ok || !valid() {
		return nil
	}
	law := r.built(e, form, p)
	if f.name == "normal" && law != nil {
		r.noteConditioning(e.key, law.Mean()/p.of("mean")-1)
	}
	return law
}

// noteConditioning says how far a normal law's mean has risen by the loss of its negative part.
func (r *reader) noteConditioning(role string, rise float64) {
	const negligible = 0.001
	if rise > negligible {
		r.note(fmt.Sprintf("%s: a normal law is conditioned on being positive, which raises its mean by %g%%; "+
			"gamma and lognormal keep the `mean` that they are given", role, numeral.Round(100*rise, 3)))
	}
}

func (r *reader) built(e entry, form form, p parameters) dist.Distribution {
	law, err := form.build(p)
	if err != nil {
		r.fail(e.at, "%s: %v", e.key, err)
		return nil
	}
	return law
}

func (r *reader) family(n *node) (family, bool) {
	known := []string{"dist", "by_time", "rates_by_n", "period", "mmpp", "map"}
	for _, f := range families {
		known = append(known, missing(f.keys(), known)...)
	}
	if !n.has("dist") && !r.onlyKeys(n, known) {
		return family{}, false
	}
	e, ok := r.required(n, "dist", known, "exponential")
	if !ok {
		return family{}, false
	}
	if keyName(e.value.text) == "poisson" {
		r.fail(e.at, "`dist` is the law of a time, not of a count; for Poisson arrivals write `dist: exponential`, with their `rate`")
		return family{}, false
	}
	if p, found := processNamed(keyName(e.value.text)); found {
		r.fail(e.at, "`%s` is a process of arrivals, and takes no `dist`; write {%[1]s: %s}", p.name, p.example)
		return family{}, false
	}
	i := slices.Index(familyNames, r.choice(e, "distribution", familyNames, familySpellings))
	return families[max(i, 0)], i >= 0
}

func (r *reader) parameters(n *node, known []string) parameters {
	p := parameters{lists: map[string][]float64{}, matrices: map[string][][]float64{}}
	for _, e := range n.entries {
		if !slices.Contains(known, e.key) || slices.Contains(fileKeys, e.key) {
			continue
		}
		switch e.key {
		case "generator", "d0", "d1":
			for _, row := range r.each(e, "a list of rows, such as [[-2, 2], [0, -1]]") {
				p.matrices[e.key] = append(p.matrices[e.key], r.numbers(row))
			}
		case "values", "probs", "rates", "alpha":
			p.lists[e.key] = r.numbers(e)
		case "k":
			p.lists[e.key] = []float64{float64(r.whole(e, 1, limits.Servers))}
		case "mean", "rate":
			p.lists[e.key] = []float64{r.positive(e)}
		default:
			p.lists[e.key] = []float64{r.number(e)}
		}
	}
	return p
}
