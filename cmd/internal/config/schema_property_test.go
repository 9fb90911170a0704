package config

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/exhaustive"
)

// sampleValues lie on each side of every bound, and are of every type. All are in a standard spelling.
var sampleValues = strings.Fields(`
	-201 -200 -1 0 1e-21 1e-20 1e-10 1e-7 0.04 0.05 0.5 1 1.5 2 5 10 11 200 201 1000000 1000001 1e9 2e9 1e12 2e12
	1e15 2e15 1e20 1e21 1e41 18446744073709551615 18446744073709551616
	"2" "2.5" "0" "-1" "2e3" "1_000" "1/3" "-1/3" "1/0" "5%" "250%" "1e" "1..2" "0,5" "2h" "."
	inf none fcfs lcfs srpt las exponential gamma fail pass minutes comma dmy word E(n) law(n) true false
	[] [0] [1] [-1] [2] [0.5,0.5] [1.5,-0.5] [1,word] [[-1]] [[]] [E(n)] {} {a:1}`)

// beyondSchema matches the faults that JSON Schema cannot express.
var beyondSchema = regexp.MustCompile(strings.Join([]string{
	// How one value relates to another.
	"no steady state", "is less than the \\d+ servers", "of the unlimited servers", "do not fit", "in service at once",
	"cannot be reached", "the mean of ", "below `min`", "`mode` is", "of `(d0|d1)`|`(d0|d1)` has", "never leads to",
	"a rate of its own", "both set the arrival rate", "`(lambda|mu)` is (one|the) .*rate", "add up to", "one probability for each", "`generator` has|of `generator`",
	"nobody would ever arrive", "empties for good", "rising order", "later than the last entry", "arrivals in each start",
	"the speeds are", "fb shares one server", "no law of whole numbers", "a batch cannot hold", "defined for one server", "keep one of the two",
	"nobody could abandon", "under shifts", "one shift at least 1", "of them for each arrival", "`every` (divides|is .* and the period)",
	// What is in a data file, and the grammar of quantities and formulas.
	`times\.csv|word:`, "^formula `", "define it under `params`|nor is it among your names|is a built-in name|is defined twice",
}, "|"))

// sampler makes configs as trees of nodes.
type sampler struct {
	*rand.Rand
	t *testing.T
}

func pick[T any](s sampler, items ...T) T { return items[s.IntN(len(items))] }

func (s sampler) parse(text string) *node {
	r := Loader{}.newReader(s.t.Context(), "")
	n := r.fragment(text, place{})
	if len(r.errs) > 0 {
		s.t.Fatalf("%s: %v", text, r.errs)
	}
	return n
}

func (s sampler) law() string {
	if s.IntN(8) == 0 {
		return "{dist: empirical, file: times.csv, column: t, unit: s, recorded_in: ms, decimal: point}"
	}
	return pick(s, lawForms...).text
}

func (s sampler) process() string {
	p := pick(s, processes...)
	return "{" + p.name + ": " + p.example + "}"
}

// config is valid, but for its load.
func (s sampler) config() *node {
	step := func(from string) string { return "{from: " + from + ", " + s.law()[1:] }
	arrivals := pick(s, s.law(), s.law(), s.process(), "{rates_by_n: [1, 0.5]}", "{by_time: [{from: 0, rate: 1}, {from: 8, rate: 2}], period: 24}",
		pick(s, "exponential", "{dist: erlang, k: 2}", "{dist: gamma, scv: 2}")+", load: 0.5")
	service := pick(s, s.law(), s.law(), s.law(), "{by_time: ["+step("0")+", "+step("8")+"], period: 24}")
	checks := pick(s, "E(n) @t=0", "[E(n) @t=0]", "{quantity: E(n) @t=0, value: 1, within: 0.1}",
		"[{quantity: E(n) @t=0, formula: 1 + 1, expect: fail, name: mine}]", "{quantity: L @t=0, at_least: 0, at_most: 2 * k}, params: {k: 2}, let: {a: k}")
	reduction := pick(s, "", "", ", variance_reduction: true", ", variance_reduction: false")
	customers := "arrivals: " + arrivals + ", service: " + service
	if s.IntN(4) == 0 {
		class := func() string { return "arrivals: " + pick(s, s.law(), s.law(), s.process()) + ", service: " + s.law() }
		customers = "classes: [{name: a, patience: none, " + class() + "}, {" + class() + "}]" + pick(s, "", ", discipline: ps, speed_by_n: [1, 2]")
	}
	customers += pick(s, "", "", "", ", patience: "+s.law(), ", batch: 3", ", batch: {dist: geometric, mean: 2}", ", vacation: "+s.law(), ", setup: "+s.law(),
		", every: 12, servers: {by_time: [{from: 0, servers: 2}, {from: 8, servers: 0}], period: 24}")
	return s.parse("{" + customers + ", checks: " + checks + reduction + "}")
}

// mutated changes, adds or drops one value somewhere in n.
func (s sampler) mutated(n *node, keys []string) *node {
	switch {
	case n.kind == list && len(n.items) > 0 && s.IntN(5) > 0:
		items, i := slices.Clone(n.items), s.IntN(len(n.items))
		items[i] = s.mutated(items[i], keys)
		return &node{kind: list, items: items}
	case n.kind != mapping:
		return s.value()
	}
	e := pick(s, n.entries...)
	switch s.IntN(10) {
	case 0:
		return n.without(e.key)
	case 1, 2, 3:
		return n.with(entry{key: pick(s, keys...), value: s.value()})
	}
	if keys = slices.Concat(scheduleKeys, []string{"from"}, pick(s, families...).keys()); e.key == "checks" {
		keys = claimKeys
	} else if e.key == "classes" {
		keys = slices.Concat(classKeys, []string{"priority", "load"})
	} else if n.has("checks") && s.IntN(10) == 0 {
		return n.with(entry{key: e.key, value: s.value()})
	}
	e.value = s.mutated(e.value, keys)
	return n.with(e)
}

// value keeps the sample's quotes, which parse would drop.
func (s sampler) value() *node {
	return &node{kind: scalar, text: strings.NewReplacer(",0", ", 0", ",-", ", -", ":", ": ").Replace(pick(s, sampleValues...))}
}

// flow writes n as YAML, with its scalars as they are.
func flow(n *node) string {
	var parts []string
	for _, item := range n.items {
		parts = append(parts, flow(item))
	}
	for _, e := range n.entries {
		parts = append(parts, e.key+": "+flow(e.value))
	}
	switch n.kind {
	case list:
		return "[" + strings.Join(parts, ", ") + "]"
	case mapping:
		return "{" + strings.Join(parts, ", ") + "}"
	default:
		return n.text
	}
}

// swept moves the value at a path into a sweep of one point.
func swept(root *node, path ...string) *node {
	e, _ := root.find(path[0])
	if root = root.without(e.key); len(path) > 1 {
		root = root.with(entry{key: e.key, value: e.value.without(path[1])})
		e, _ = e.value.find(path[1])
	}
	axis := entry{key: strings.Join(path, "."), value: &node{kind: list, items: []*node{e.value}}}
	return root.with(entry{key: "sweep", value: &node{kind: mapping, entries: []entry{axis}}})
}

// TestSchemaAndLoaderAgree holds that the schema accepts what the loader does, and that it refuses
// what the loader does unless the fault is beyond a schema.
func TestSchemaAndLoaderAgree(t *testing.T) {
	schema, s := compiledSchema(t), sampler{rand.New(rand.NewPCG(1, 2)), t}
	loader := Loader{ReadFile: func(string) ([]byte, error) { return []byte("t\n1\n2\n3\n"), nil }}
	configs, accepted, refused := exhaustive.Or(6000, 1200), 0, 0
	for range configs {
		root, exact := s.mutated(s.config(), experimentKeys), true
		switch e := pick(s, root.entries...); {
		case s.IntN(3) > 0 || !slices.Contains(sweptKeys, e.key):
		case len(e.value.entries) > 0 && s.IntN(2) == 0:
			// The schema does not relate a swept parameter to the rest of its law.
			root, exact = swept(root, e.key, pick(s, e.value.entries...).key), false
		default:
			root = swept(root, e.key)
		}
		text := flow(root)
		_, err := loader.Load(t.Context(), "shop.yaml", []byte(text))
		faults, _ := errors.AsType[Errors](err)
		switch refusal := schemaFault(t, schema, []byte(text)); {
		case refusal != nil && err == nil:
			t.Errorf("only the schema refuses %s\n%v", text, refusal)
		case refusal != nil:
			refused++
		case err == nil:
			accepted++
		case exact && slices.ContainsFunc(faults, func(e Error) bool { return !isBeyondSchema(e, text) }):
			t.Errorf("only the loader refuses %s\n%v", text, err)
		}
	}
	if min(accepted, refused) < configs/12 {
		t.Errorf("both accepted %d configs and refused %d, which is too few to tell", accepted, refused)
	}
}

// excuses are faults that a schema can find, but not in a config that matches the other pattern.
var excuses = []struct{ config, fault *regexp.Regexp }{
	// A word in place of a number may be a param.
	{regexp.MustCompile(`batch: `), regexp.MustCompile("unknown distribution|batch: the parameters are missing")},
	// `load` rescales the rates.
	{regexp.MustCompile(`load: `), regexp.MustCompile(`a rate is \d`)},
	// Bounds do not apply to a number that is written as text.
	{regexp.MustCompile(`"\d`), regexp.MustCompile(`is \d[^;]*; use a number (from|above 1)|the mean is infinite|an scv of 1 or more`)},
}

func isBeyondSchema(e Error, config string) bool {
	for _, excuse := range excuses {
		if excuse.config.MatchString(config) && excuse.fault.MatchString(e.Message) {
			return true
		}
	}
	return beyondSchema.MatchString(e.Message)
}
