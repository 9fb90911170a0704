package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// Fact is one line of what a report says about an experiment, above its rows.
type Fact struct{ Label, Text string }

// OutsideNote explains the mark on a pass whose formula misses the interval.
const OutsideNote = "The formula lies outside this 95% interval, as a right one does in one row of twenty. " +
	"A check fails only if the gap is far beyond chance, and a second round confirms it."

// settingDigits shows the numbers that describe a system.
const settingDigits = 5

// Facts describes the system, the run and its methods.
func (e Entry) Facts() []Fact {
	sys := e.Experiment.System
	facts := append([]Fact{{"system", systemText(sys)}}, classFacts(sys)...)
	if e.Config.GapsOnly {
		facts = []Fact{{"arrivals", arrivalsText(sys)}}
	} else if sys.Classes == nil {
		facts = append(facts, Fact{"arrivals", arrivalsText(sys)}, Fact{"service", serviceText(sys)})
	}
	facts = append(facts, operationsFacts(sys)...)
	if sys.SpeedByN != nil {
		facts = append(facts, Fact{"speeds", "in total, by n from 1: " + abridged(sys.SpeedByN, ", ", setting)})
	}
	if e.Customers > 0 {
		facts = append(facts, Fact{"run", e.runText()})
	}
	if text, _ := methodKey(e.Rows); text != "" {
		facts = append(facts, Fact{methodLabel, text})
	}
	for _, note := range e.Config.Notes {
		facts = append(facts, Fact{"note", note})
	}
	if e.Candidate != nil {
		facts = append(facts, targetFacts(e.Candidate)...)
	}
	return facts
}

// systemName is Kendall's notation, unless the service is only a stand-in.
func (e Entry) systemName() string {
	if e.Config.GapsOnly {
		return "arrivals only"
	}
	return e.Experiment.System.String()
}

func systemText(sys model.System) string {
	text := sys.String()
	switch load := loadText(sys.Load()); {
	case sys.RatesByN != nil && sys.Load() == 0:
		text += ", with a finite population"
	case sys.RatesByN != nil:
		text += ", load " + load + " at the last rate"
	case sys.SpeedByN != nil && !sys.ChangesWithClock():
		text += ", load " + load + " at the last speed"
	case sys.Shifts != nil:
		text += ", peak load " + load + " on the largest shift"
	case sys.ChangesWithClock():
		text += ", peak load " + load
	case sys.Servers > 1 && sys.Servers != model.Unlimited:
		text += ", load " + load + " per server"
	default:
		text += ", load " + load
	}
	if mean := meanLoad(sys); mean != nil {
		text += ", mean load " + loadText(*mean)
	}
	if sys.Initial > 0 {
		text += ", " + numeral.Counted(sys.Initial, "customer") + " at time 0"
	}
	return text
}

// loadText does not let a load just short of 1 read as 1.
func loadText(load float64) string {
	if text := rounded(load, settingDigits); text != "1" {
		return text
	}
	return rounded(load, 12)
}

func setting(x float64) string { return rounded(x, settingDigits) }

func arrivalsText(sys model.System) string {
	switch {
	case sys.Arrivals != nil:
		return lawText(sys.Arrivals, "mean gap")
	case sys.RatesByTime != nil:
		return "Poisson, at rate " + scheduleText(sys.RatesByTime, ", ", setting)
	}
	return "Poisson, at rates by n: " + abridged(sys.RatesByN, ", ", setting)
}

func serviceText(sys model.System) string {
	if sys.Service != nil {
		return lawText(sys.Service, "mean")
	}
	return scheduleText(sys.ServiceByTime, "; ", func(d dist.Distribution) string { return lawText(d, "mean") })
}

// gapCorrelation is nil except for a Markovian arrival process.
func gapCorrelation(d dist.Distribution) *float64 {
	if markovian, ok := d.(numeric.Markovian); ok {
		return new(markovian.Process().Correlation(dist.SCV(d)))
	}
	return nil
}

func lawText(d dist.Distribution, mean string) string {
	text := fmt.Sprintf("%s: %s %s, scv %s", d, mean, setting(d.Mean()), setting(scv(d)))
	switch r := gapCorrelation(d); {
	case r == nil:
	case *r == 0:
		text += "; successive gaps have no correlation at lag 1"
	default:
		text += "; gaps are correlated, " + rounded(*r, 3) + " at lag 1"
	}
	return text
}

// scv drops the rounding error that a constant's moments leave.
func scv(d dist.Distribution) float64 {
	if dist.IsConstant(d) {
		return 0
	}
	return dist.SCV(d)
}

func scheduleText[T any](s *model.Schedule[T], separator string, show func(T) string) string {
	text := abridged(s.Steps, separator, func(step model.Step[T]) string {
		return show(step.Value) + " from t=" + rounded(step.From, exactDigits)
	})
	if s.Period > 0 {
		text += "; period " + rounded(s.Period, exactDigits)
	}
	return text
}

func abridged[T any](items []T, separator string, show func(T) string) string {
	const most = 12
	var parts []string
	for i, item := range items {
		if i < most-1 || i == len(items)-1 {
			parts = append(parts, show(item))
		} else if i == most-1 {
			parts = append(parts, "...")
		}
	}
	return strings.Join(parts, separator)
}

func (e Entry) runText() string {
	text := numeral.Counted(e.Customers, "customer") + " in " + numeral.Counted(e.Replications, "replication")
	if e.WarmUp > 0 {
		text += ", warm-up " + numeral.Grouped(e.WarmUp) + " a start"
	}
	return fmt.Sprintf("%s, tolerance %s, seed %d", text, percent(e.Experiment.Tolerance), e.Experiment.Seed)
}

func percent(fraction float64) string { return rounded(100*fraction, 4) + "%" }

// SourceText names a row's formula, with what a claim asserts of it.
func SourceText(row compare.Row) string {
	switch claim := row.Check.Claim; {
	case claim == nil:
	case claim.Within > 0 && claim.Law != nil:
		return row.Source + ", within " + setting(claim.Within)
	case claim.Within > 0:
		return row.Source + ", within " + percent(claim.Within)
	case claim.Bound != "" && row.Source != "":
		return row.Source + ", " + boundText(row.Check)
	}
	return row.Source
}

func boundOf(check compare.Check) compare.Bound {
	if check.Claim == nil {
		return ""
	}
	return check.Claim.Bound
}

// boundText is "at most", "at least", or empty.
func boundText(check compare.Check) string {
	return strings.ReplaceAll(string(boundOf(check)), "_", " ")
}

// Remark is what there is to say about a row beyond its figures. It may be empty.
func Remark(row compare.Row) string {
	switch {
	case row.Retest == nil:
		return row.Reason
	case strings.Contains(row.Reason, "second round"):
		return row.Reason + " (with " + EstimateText(*row.Retest) + ")"
	}
	return strings.TrimSpace(row.Reason + " (second round: " + EstimateText(*row.Retest) + ")")
}

// PassesOutside reports whether an exact formula passed although it lies outside the 95% interval.
func PassesOutside(row compare.Row) bool {
	if claim := row.Check.Claim; row.Verdict != compare.Pass || claim != nil && claim.Within > 0 {
		return false
	}
	return misses(row, row.Analytic, row.Simulated) ||
		slices.ContainsFunc(row.Points, func(p compare.Point) bool { return misses(row, p.Analytic, p.Simulated) })
}

// misses reports whether a value of the row lies outside an interval: for a bound, on the wrong side of it.
func misses(row compare.Row, value *float64, i *compare.Interval) bool {
	if value == nil || i == nil {
		return false
	}
	_, uncertain := lastPlace(*i)
	bound := boundOf(row.Check)
	return uncertain && (*value < i.Low && bound != compare.AtLeast || *value > i.High && bound != compare.AtMost)
}

// Tally counts the verdicts, as in "12 checks: 11 pass, 1 inconclusive".
func (r Report) Tally() string {
	var total int64
	counts := map[compare.Verdict]int64{}
	for _, entry := range r.Entries {
		for _, row := range entry.Rows {
			total++
			counts[row.Verdict]++
		}
	}
	var parts []string
	for _, verdict := range []compare.Verdict{compare.Fail, compare.Pass, compare.Refuted, compare.Inconclusive, compare.Estimate} {
		if counts[verdict] > 0 {
			parts = append(parts, numeral.Grouped(counts[verdict])+" "+string(verdict))
		}
	}
	text := numeral.Counted(total, "check")
	if len(r.Entries) > 1 {
		text += " in " + numeral.Counted(len(r.Entries), "experiment")
	}
	text += ": " + strings.Join(parts, ", ")
	if r.Failed() && r.Verdict() != compare.Fail {
		text += " (a failure under --strict)"
	}
	return text
}
