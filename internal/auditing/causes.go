package auditing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

func (s *series) noun() string {
	return [...]string{gaps: "gaps", sizes: "service times", phases: "times of arrival within the period"}[s.variable]
}

func (in *inputs) nameOf(s *series) string {
	if s.class == everyone {
		return "the " + s.noun()
	}
	return fmt.Sprintf("the %s of class %s", s.noun(), cmp.Or(in.sys.Classes[s.class].Name, strconv.Itoa(s.class+1)))
}

// explain puts the clearest of the wrong statistics in words.
func (in *inputs) explain(wrong, all []departure) string {
	worst := slices.MaxFunc(wrong, func(a, b departure) int { return cmp.Compare(a.errors(), b.errors()) })
	// A wrong mean moves every share too, and one class moves the whole.
	if means := slices.DeleteFunc(slices.Clone(all), func(d departure) bool { return d.aspect != mean || d.errors() < leastErrors }); len(means) > 0 &&
		worst.aspect != serial && worst.aspect != cross {
		worst = slices.MaxFunc(means, func(a, b departure) int { return cmp.Compare(a.errors(), b.errors()) })
	}
	name := in.nameOf(worst.series)
	switch worst.aspect {
	case mean:
		return in.explainMean(worst)
	case share:
		return fmt.Sprintf("%s have another law: %s of them are at most %s, where the model gives %s%s", name, percent(worst.observed),
			figure(worst.edges[worst.index]), percent(worst.expected), in.shapeCause(worst.series))
	case serial:
		earlier := [...]string{"the one before", "the one two before", "the one three before", "the ten or so before"}[worst.index]
		return fmt.Sprintf("%s depend on one another: the rank correlation of each with %s is %.2f, where the model gives %.2f%s",
			name, earlier, worst.observed, math.Round(100*worst.expected)/100+0, in.serialCause(worst))
	case cross:
		text := fmt.Sprintf("%s depend on the arrivals: the rank correlation of each with %s is %.2f, where the model gives %.2f", name,
			[...]string{"the gap two before its own", "the gap before its own", "the gap before its arrival", "the gap after its arrival", "the gap after next"}[worst.index+crossLags],
			worst.observed, math.Round(100*worst.expected)/100+0)
		if math.Abs(worst.observed) > 0.5 {
			text += "; the likely cause is one seed for two streams of random numbers"
		}
		return text
	default:
		return fmt.Sprintf("class %s has %s of the customers, where the model gives %s",
			cmp.Or(in.sys.Classes[worst.class].Name, strconv.Itoa(worst.class+1)), percent(worst.observed), percent(worst.expected))
	}
}

// percent undoes the arcsine scale.
func percent(angle float64) string {
	return numeral.Significant(100*math.Sin(angle)*math.Sin(angle), 3) + "%"
}

// lawOf returns the law that a series is drawn from, or nil if it is no one law of the model.
func (in *inputs) lawOf(s *series) dist.Distribution {
	switch {
	case s.variable == phases || s.variable == gaps && (in.sys.Batch != nil || in.omitted != nil):
		return nil
	case s.class == everyone && s.variable == gaps:
		return classes.Gaps(in.sys)
	case s.class == everyone:
		return classes.Service(in.sys)
	case s.variable == gaps:
		return in.sys.Classes[s.class].Arrivals
	}
	return in.sys.Classes[s.class].Service
}

func (in *inputs) explainMean(d departure) string {
	observed, _ := meanAndSCV(in.valuesOf(in.log, d.variable, d.class))
	expected := d.mean
	if law := in.lawOf(d.series); law != nil {
		expected = law.Mean()
	}
	text := fmt.Sprintf("%s have a mean of %s, where the model gives %s", in.nameOf(d.series), figure(observed), figure(expected))
	if d.variable == phases {
		return text + "; check that the log's clock starts with the schedule"
	}
	if cause := in.meanCause(d, observed, expected); cause != "" {
		return text + "; the likely cause is " + cause
	}
	return text + in.shapeCause(d.series)
}

// meanCause names the slip that would give the observed mean, if one does.
func (in *inputs) meanCause(d departure, observed, expected float64) string {
	type slip struct {
		mean float64
		text string
	}
	slips := []slip{{1 / expected, "a rate taken for a mean, or a mean for a rate"}}
	for _, unit := range []slip{
		{60, "seconds and minutes, or minutes and hours"}, {3600, "seconds and hours"}, {24, "hours and days"}, {1440, "minutes and days"},
		{86400, "seconds and days"}, {1e3, "milliseconds and seconds"}, {1e6, "microseconds and seconds"}, {1e9, "nanoseconds and seconds"},
	} {
		text := fmt.Sprintf("the unit, since a factor of %.0f lies between %s", unit.mean, unit.text)
		slips = append(slips, slip{expected * unit.mean, text}, slip{expected / unit.mean, text})
	}
	if servers := float64(in.sys.Servers); servers > 1 && in.sys.Servers != model.Unlimited {
		text := fmt.Sprintf("the rate of one server taken for that of all %d, or the reverse", in.sys.Servers)
		slips = append(slips, slip{expected * servers, text}, slip{expected / servers, text})
	}
	for _, other := range in.series {
		if law := in.lawOf(other); law != nil && other.class == d.class && other.variable != d.variable {
			slips = append(slips, slip{law.Mean(), "that the laws of the gaps and of the service are swapped"})
		}
	}
	if law := in.lawOf(d.series); law != nil && d.variable == sizes && !law.HasAtoms() && in.step == in.rounding.Step {
		slips = append(slips, slip{expected + in.step/2, "services rounded up to whole ticks in the simulator"},
			slip{expected - in.step/2, "services cut down to whole ticks in the simulator"})
	}
	miss := func(s slip) float64 { return math.Abs(math.Log(observed / max(s.mean, 0))) }
	tolerance := 3*d.deviation + 1e-3
	for _, s := range slips {
		if miss(s) < tolerance && miss(s) < miss(slip{mean: expected})/2 {
			return s.text
		}
	}
	return ""
}

func (in *inputs) shapeCause(s *series) string {
	if s.variable == phases {
		return "; check that the log's clock starts with the schedule"
	}
	values := in.valuesOf(in.log, s.variable, s.class)
	_, scv := meanAndSCV(values)
	expected := s.scv
	if law := in.lawOf(s); law != nil && in.step < s.mean/100 {
		expected = dist.SCV(law)
	}
	switch {
	case !logs.Known(scv) || scv < 1.3*expected+1e-6 && expected < 1.3*scv+1e-6:
		return ""
	case slices.Max(values)-slices.Min(values) <= 2*(in.step+in.noise):
		return "; they are all equal, as if drawn only once, or the generator were seeded before each draw"
	}
	return fmt.Sprintf("; their scv is %s, not %s", numeral.Significant(scv, 2), numeral.Significant(expected, 2))
}

func (in *inputs) serialCause(d departure) string {
	switch {
	case d.variable == gaps && d.observed > d.expected:
		return "; the arrivals come in bursts, or their rate changes with time"
	case d.variable == gaps && feature.Correlated.In(in.sys):
		return "; they lack the bursts of the model's arrival process"
	case d.observed > 0.3:
		return "; a draw may be used more than once"
	}
	return ""
}
