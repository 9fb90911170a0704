// Package auditing asks whether a log could have come from a model. docs/reference/logs.md explains how.
//
// The rules of the queue are checked customer by customer. Everything else is a Monte Carlo test (Barnard 1963):
// the model is simulated many times, each run is cut and rounded as the log was, and the log must not stand
// out among them. No test needs to know how rounding, bursts or a short run bend its statistic.
package auditing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
)

// A correct log fails with a chance of 1% at most, which its tests share (Bonferroni). A rule needs no share.
const (
	inputLevel      = 0.0025 // each of arrivals and service
	quantitiesLevel = 0.005  // all the quantities together
)

// supported lists the features of the systems whose logs can be audited.
const supported = feature.SeveralServers | feature.UnlimitedServers | feature.Capacity | feature.LCFS | feature.RandomOrder |
	feature.RatesByN | feature.RatesByTime | feature.ServiceByTime | feature.Initial | feature.Scheduling | feature.SpeedByN |
	feature.Classes | feature.Superposition | feature.Correlated | feature.Patience | feature.Batch | feature.Vacation |
	feature.Setup | feature.Shifts

// The names of the checks that every audit has.
const (
	Order    = "order"
	Arrivals = "arrivals"
	Service  = "service"
)

// Options is what an audit needs beside the model and the log.
type Options struct {
	// Quantities are judged after the rules and the inputs. With none, the usual ones are.
	Quantities []model.Quantity
	Seed       uint64
	// Step, if positive, is the tick to which the times were rounded. Otherwise the log shows it.
	Step float64
	// Classes is set if the log gives each customer's class, and Outcomes if it is known to list the lost and the abandoned.
	Classes, Outcomes bool
	// Workers is how many runs are made at once, or 0 for one on each core. It changes no result.
	Workers int
}

// Check is one verdict.
type Check struct {
	Name    string
	Verdict compare.Verdict
	Reason  string
	// Row is that of the first customer to break a rule, or 0.
	Row int
	// Figures is nil except for a quantity that the log gives.
	*Figures
}

// Figures sets the log's value of a quantity beside those of correct logs.
type Figures struct {
	Observed, Low, High float64
	// Coverage is the share of correct logs that lie from Low to High.
	Coverage float64
	// SteadyState is the formula's value, if there is one.
	SteadyState *float64
	// Needed is about the length at which a correct log comes within the tolerance of it, or 0 if that is not known.
	Needed int64

	quantity  model.Quantity
	deviation float64
}

// Report is the outcome of an audit.
type Report struct {
	Verdict compare.Verdict
	Checks  []Check
	// Notes tell what was assumed about the log.
	Notes           []string
	Customers, Runs int

	audit *audit
}

// audit is a log, and what has been made out about how it was taken.
type audit struct {
	Options
	sys model.System
	log logs.Log
	// first and last are its first and last times.
	first, last, noise float64
	rounding           logs.Rounding
	// step is the coarsest rounding of any time.
	step float64
	// initial counts the first rows, of customers who were there at the start.
	initial int
	// omitted lists the outcomes that the model has and the log leaves out.
	omitted []logs.Outcome
	// hidesExits is set if the log does not say when its abandoned customers left. They are then held as lost.
	hidesExits bool
	unfinished int
	// unseenWork is the service that customers from before the log seem to have received, or NaN if there is no sign of any.
	unseenWork float64
	// firstBreach is the time at which a rule is first broken.
	firstBreach float64
	notes       []string
}

// Run audits a log, which it sorts and completes in place. Equal arguments give equal reports.
func Run(ctx context.Context, sys model.System, log logs.Log, o Options) (Report, error) {
	if err := sys.Validate(); err != nil {
		return Report{}, err
	}
	if others := supported.Unsupported(sys); others != 0 {
		return Report{}, fmt.Errorf("a log with %s cannot be audited", others)
	}
	if len(log) == 0 {
		return Report{}, errors.New("the log has no customers")
	}
	for _, q := range o.Quantities {
		if err := Admits(sys, q); err != nil {
			return Report{}, fmt.Errorf("%s: %w", q, err)
		}
	}
	a := &audit{Options: o, sys: sys, log: log, unseenWork: math.NaN()}
	a.prepare()
	if len(a.Quantities) == 0 {
		a.Quantities = a.usualQuantities()
	}
	r := Report{Checks: []Check{a.order()}, Customers: len(a.log), audit: a}
	tested, runs, err := a.test(ctx, r.Checks[0].Verdict == compare.Fail)
	if err != nil {
		return Report{}, err
	}
	r.Checks, r.Runs, r.Notes, r.Verdict = append(r.Checks, tested...), runs, a.notes, compare.Pass
	a.allowForHoles(r.Checks)
	for _, verdict := range []compare.Verdict{compare.Inconclusive, compare.Fail} {
		if slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Verdict == verdict }) {
			r.Verdict = verdict
		}
	}
	return r, nil
}

// Admits reports why an audit of sys cannot judge q, or nil. Unlike a run, it needs no steady state.
func Admits(sys model.System, q model.Quantity) error {
	if err := q.Validate(); err != nil {
		return err
	}
	if q.Class != "" && sys.ClassOf(q) < 0 || sys.SpeedByN != nil && q.Involves(model.Wait) {
		return sys.Admits(q)
	}
	return logs.Measurable(sys, q)
}

func (a *audit) usualQuantities() (quantities []model.Quantity) {
	names := []string{"E(wait)", "P(wait>0)", "E(sojourn)", "E(n)"}
	if logs.Preempts(a.sys) || a.sys.Servers == model.Unlimited || a.sys.Capacity == a.sys.Servers {
		names = names[2:]
	}
	if a.sys.Capacity > 0 {
		names = append(names, "E(lost)")
	}
	if feature.Patience.In(a.sys) {
		names = append(names, "E(abandoned)")
	}
	const mostClasses = 4
	for class := 0; class < len(a.sys.Classes) && len(a.sys.Classes) <= mostClasses; class++ {
		names = append(names, "E(sojourn | class="+strconv.Itoa(class+1)+")")
	}
	for _, name := range names {
		q := must.Get(model.ParseQuantity(name))
		if class := a.sys.ClassOf(q); class >= 0 {
			q.Class = cmp.Or(a.sys.Classes[class].Name, q.Class)
		}
		if a.hiddenFrom(q) == "" {
			quantities = append(quantities, q)
		}
	}
	return quantities
}

func (a *audit) note(format string, args ...any) {
	a.notes = append(a.notes, fmt.Sprintf(format, args...))
}

// figure writes a statistic to the digits that a sentence needs.
func figure(x float64) string { return numeral.Significant(x, 4) }

// moment writes a time of the log.
func moment(x float64) string { return numeral.Significant(x, 10) }
