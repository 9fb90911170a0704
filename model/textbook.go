package model

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A shorthand is a quantity that textbooks name by one word. Its brackets hold only conditions.
type shorthand struct {
	name      string
	statistic Statistic
	variable  Variable
	others    []string
}

var shorthands = []shorthand{
	{"W", Mean, Sojourn, []string{"ws", "w_s"}},
	{"Wq", Mean, Wait, []string{"w_q"}},
	{"L", Mean, N, []string{"ls", "l_s"}},
	{"Lq", Mean, Queue, []string{"l_q"}},
	{"utilization", Utilization, Serving, []string{"utilisation"}},
	{"throughput", Throughput, Serving, nil},
}

func shorthandNames() []string {
	names := make([]string, len(shorthands))
	for i, s := range shorthands {
		names[i] = s.name
	}
	return names
}

func shorthandNamed(word string) (shorthand, bool) {
	for _, s := range shorthands {
		if strings.EqualFold(word, s.name) || slices.ContainsFunc(s.others, equalsFolded(word)) {
			return s, true
		}
	}
	return shorthand{}, false
}

func (s shorthand) terms() []Term {
	if s.statistic == Mean {
		return []Term{{Variable: s.variable, Value: 1}}
	}
	return []Term{{Variable: s.variable}}
}

// The textbook names of statistics. That of a percentile is followed by its level. `mean` is only a
// synonym: released results write it as E.
const medianName, percentileName = "median", "p"

var (
	bareConditions  = regexp.MustCompile(`^\s*(\w+)\s*[|∣](.*?)(@[\w\s=./+-]*)?$`)
	openConditions  = regexp.MustCompile(`^\s*(\w+)\s*[(\[{]\s*[|∣]?`)
	percentileShape = regexp.MustCompile(`^p(\d+(?:\.\d+)?)\b`)
)

// withConditionsInBrackets rewrites `Wq | wait>0` and `Wq(wait>0)` as `Wq(|wait>0)`, whose conditions read as any others do.
func withConditionsInBrackets(text string) string {
	for pattern, rewritten := range map[*regexp.Regexp]string{bareConditions: "$1(|$2)$3", openConditions: "$1(|"} {
		if found := pattern.FindStringSubmatch(text); found != nil {
			if _, known := shorthandNamed(found[1]); known {
				return pattern.ReplaceAllString(text, rewritten)
			}
		}
	}
	return text
}

// shorthand reads one, with its conditions, if one comes next.
func (p *parser) shorthand() bool {
	word := wordPattern.FindString(p.rest)
	s, found := shorthandNamed(word)
	if !found {
		return false
	}
	p.skip(len(word))
	p.q.Statistic, p.q.Terms, p.q.textbook = s.statistic, s.terms(), s.name
	if p.accept("(") {
		if after := (scanner{rest: strings.TrimSpace(strings.TrimPrefix(p.rest, "|"))}); after.accept(")") || after.atNumber() {
			p.fail(fmt.Errorf("the brackets of %s hold conditions, as in `%[1]s(class=1)`; for one time write `%[1]s @t=5`", s.name))
		}
		p.conditions()
	}
	return true
}

// refuseShorthand explains one that stands where a variable should. Those that can mean only one variable are its synonyms.
func (p *parser) refuseShorthand() {
	word := wordPattern.FindString(p.rest)
	switch s, found := shorthandNamed(word); {
	case !found || synonyms[word] != "":
	case s.variable == Sojourn:
		p.fail(errors.New("books differ on W as a variable; write `sojourn` for the time in the system, or `wait` for the time in the queue. " +
			"Their means are `W` and `Wq`, with no `E`"))
	default:
		p.fail(fmt.Errorf("%s is a quantity, not a variable; write `%[1]s` alone, or ask about `%s`", s.name, s.variable))
	}
}

// namedQuantile reads the start of `median(x` or `p99.9(x`, if one comes next.
func (p *parser) namedQuantile() bool {
	level := 0.5
	switch found := percentileShape.FindStringSubmatch(p.rest); {
	case found != nil:
		p.skip(len(found[0]))
		p.q.textbook, level = percentileName, levelOf(found[1])
		if !(level > 0 && level < 1) {
			p.fail(fmt.Errorf("there is no percentile %s; use one strictly between 0 and 100, as in `p99(wait)` or `p99.9(wait)`", found[1]))
		}
	case wordPattern.FindString(p.rest) == medianName:
		p.skip(len(medianName))
		p.q.textbook = medianName
	default:
		return false
	}
	if !p.accept("(") {
		p.failWanting("a variable in brackets, as in `p99(wait)` or `median(sojourn)`,")
	}
	term := p.variable()
	term.Value = level
	p.q.Statistic, p.q.Terms = Quantile, []Term{term}
	return true
}

// levelOf reads a percentage without dividing, so that p99.9 has just the level 0.999.
func levelOf(percent string) float64 {
	level, _ := strconv.ParseFloat(percent+"e-2", 64) // Digits always parse, if only to infinity.
	return level
}

// statisticWords begins with the statistics that take variables. The others are here to be suggested.
var statisticWords = slices.Concat(statisticNames[:Utilization], []string{"mean", medianName, "p99"}, shorthandNames())

// spelling returns the name of q's statistic, and its terms. A textbook name stands only while it still fits
// them, since callers make new quantities by changing the fields of a copy.
func (q Quantity) spelling() (name, terms string) {
	name, terms = q.Statistic.String(), joinTerms(q.Statistic, q.Terms)
	if len(q.Terms) != 1 {
		return name, terms
	}
	term := q.Terms[0]
	s, isShorthand := shorthandNamed(q.textbook)
	switch {
	case q.ofServers():
		return name, ""
	case q.Statistic == Mean && isShorthand && s.statistic == Mean && term.Variable == s.variable && term.Value == 1:
		return s.name, ""
	case q.Statistic == Quantile && q.textbook == medianName && term.Value == 0.5:
		return medianName, joinTerms(Law, q.Terms)
	case q.Statistic == Quantile && q.textbook == percentileName && term.Value > 0 && term.Value < 1:
		return percentileName + percentOf(term.Value), joinTerms(Law, q.Terms)
	}
	return name, terms
}

// percentOf moves the decimal point of a level between 0 and 1.
func percentOf(level float64) string {
	digits := strings.TrimPrefix(strconv.FormatFloat(level, 'f', -1, 64), "0.") + "0"
	return strings.TrimPrefix(digits[:2], "0") + strings.TrimRight("."+digits[2:], ".0")
}

// ofServers reports whether q is the utilization or the throughput.
func (q Quantity) ofServers() bool { return q.Statistic == Utilization || q.Statistic == Throughput }

func (q Quantity) serversFault() error {
	switch {
	case !q.ofServers():
	case !q.Uses(Serving):
		return fmt.Errorf("%s is about in_service, and takes no other variable", q.Statistic)
	case q.Statistic == Throughput && (q.Epoch != AtTime || len(q.Given)+len(q.Where) > 0):
		return errors.New("throughput is a count over a long time, so it takes no epoch, and no condition but a class; " +
			"for the state at one moment ask about `in_service`")
	case q.Subject() != Look:
		return fmt.Errorf("utilization is a state of the whole system, and cannot be selected by a variable of each %s; ask about `in_service`", q.Subject())
	}
	return nil
}

// utilizationFault reports why the servers of s have no one share that is busy, in the samples of q.
func (s System) utilizationFault(q Quantity) error {
	selected := len(q.Given)+len(q.Where) > 0
	shared := s.Discipline == PS || s.Discipline == FB
	switch {
	case q.Statistic != Utilization:
	case s.Servers == Unlimited:
		return errors.New("unlimited servers have no share that is busy; `E(in_service)` is the mean number busy")
	case s.Shifts != nil && (selected || q.Epoch != AtTime && q.Epoch != AtClock):
		return errors.New("the servers on duty differ among these samples; ask for `utilization` alone or at one time, or about `in_service`")
	case s.Shifts != nil && q.Epoch == AtClock && s.Shifts.At(q.Time) == 0:
		return fmt.Errorf("no server is on duty at t=%g; ask about `in_service`", q.Time)
	case s.SpeedByN != nil && q.Class != "":
		return errors.New("under `speed_by_n` a class has no share of the server's time; ask for its `throughput`")
	case shared && (s.Servers > 1 || q.Class != "") && (selected || q.Epoch != AtTime):
		return fmt.Errorf("under %s this is measured as the work done over a long time, so it takes no epoch, and no condition but a class; ask about `n`", s.Discipline)
	}
	return nil
}
