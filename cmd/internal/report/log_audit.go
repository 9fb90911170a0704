package report

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/auditing"
	"github.com/sojourn/sojourn/internal/numeral"
)

type jsonAudit struct {
	Version   int              `json:"version"`
	Verdict   compare.Verdict  `json:"verdict"`
	Log       string           `json:"log"`
	System    string           `json:"system"`
	Customers int              `json:"customers"`
	Runs      int              `json:"runs"`
	Notes     []string         `json:"notes,omitempty"`
	Checks    []jsonAuditCheck `json:"checks"`
}

type jsonAuditCheck struct {
	Name    string          `json:"name"`
	Verdict compare.Verdict `json:"verdict"`
	Reason  string          `json:"reason"`
	Row     int             `json:"row,omitempty"`
	*jsonAuditFigures
}

type jsonAuditFigures struct {
	Observed    *float64 `json:"observed"`
	Low         *float64 `json:"low"`
	High        *float64 `json:"high"`
	Coverage    *float64 `json:"coverage"`
	SteadyState *float64 `json:"steady_state"`
	Needed      *int64   `json:"customers_needed"`
}

// NewAudit reports on the log of that name. The notes are those of reading it.
func NewAudit(name string, e config.Experiment, audit auditing.Report, notes []string) LogReport {
	r := LogReport{
		title: "Audit of " + name, verdict: audit.Verdict, summary: auditSummary(audit),
		headings: []string{"quantity", "observed", "a correct log", "steady state", "verdict"},
		records:  [][]string{{"name", "verdict", "reason", "row", "observed", "low", "high", "coverage", "steady_state", "customers_needed"}},
	}
	e.Notes = nil
	r.facts = append(Entry{Result: compare.Result{Experiment: e.Experiment}, Config: e}.Facts(), Fact{"log", fmt.Sprintf(
		"%s, held against %s of the model, seed %d", numeral.Counted(audit.Customers, "customer"), numeral.Counted(audit.Runs, "run"), e.Seed)})
	r.addNotes(append(notes, audit.Notes...)...)
	out := jsonAudit{jsonVersion, audit.Verdict, name, e.System.String(), audit.Customers, audit.Runs, r.Notes, nil}
	const fixedChecks = 3
	for i, c := range audit.Checks {
		line, check, figures := logLine{c.Name, []string{"-", "-", "-"}, c.Verdict, c.Reason}, jsonAuditCheck{c.Name, c.Verdict, c.Reason, c.Row, nil}, jsonAuditFigures{}
		if c.Figures != nil {
			steady := math.NaN()
			if c.SteadyState != nil {
				steady = *c.SteadyState
			}
			figures = jsonAuditFigures{finiteOrNil(c.Observed), finiteOrNil(c.Low), finiteOrNil(c.High), &c.Coverage, finiteOrNil(steady), nil}
			line.Cells = []string{logCell(c.Observed), fmt.Sprintf("%s to %s (%s%%)", logCell(c.Low), logCell(c.High), rounded(100*c.Coverage, 4)), logCell(steady)}
			if c.Needed > 0 {
				figures.Needed = &c.Needed
			}
			if c.Reason == auditing.Usual {
				line.Reason = ""
			}
		}
		if i < fixedChecks {
			r.verdicts = append(r.verdicts, line)
		} else {
			r.grid, check.jsonAuditFigures = append(r.grid, line), &figures
		}
		record := append([]string{csvText(c.Name), string(c.Verdict), csvText(c.Reason), ""},
			xslices.Map([]*float64{figures.Observed, figures.Low, figures.High, figures.Coverage, figures.SteadyState, nil}, csvNumber)...)
		if c.Row > 0 {
			record[3] = strconv.Itoa(c.Row)
		}
		if figures.Needed != nil {
			record[len(record)-1] = strconv.FormatInt(c.Needed, 10)
		}
		out.Checks, r.records = append(out.Checks, check), append(r.records, record)
	}
	r.encode = func(encoder *json.Encoder) error { return encoder.Encode(out) }
	return r
}

func auditSummary(audit auditing.Report) string {
	var causes, unjudged []string
	for _, c := range audit.Checks {
		cause := map[string]string{
			auditing.Order: "the queue breaks its rules", auditing.Arrivals: "the arrivals are not the model's", auditing.Service: "the service is not the model's",
		}[c.Name]
		if c.Verdict == compare.Fail && cause != "" {
			causes = append(causes, cause)
		} else if c.Verdict == compare.Inconclusive {
			unjudged = append(unjudged, c.Name)
		}
	}
	switch {
	case causes != nil:
		return "The log did not come from this model: " + strings.Join(causes, ", and ") + "."
	case audit.Verdict == compare.Fail:
		return "The log did not come from this model: no fault shows in the rules or the inputs, but a quantity is out of range."
	case unjudged != nil:
		return "Nothing contradicts the model, but this could not be judged: " + strings.Join(unjudged, ", ") + "."
	}
	return "The log could have come from this model."
}
