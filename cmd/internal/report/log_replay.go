package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/cmd/internal/chart"
	"github.com/sojourn/sojourn/cmd/internal/replay"
	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/model"
)

type jsonReplay struct {
	Version   int               `json:"version"`
	Log       string            `json:"log"`
	Customers int               `json:"customers"`
	Load      float64           `json:"load"`
	Unit      string            `json:"unit,omitempty"`
	Finding   string            `json:"finding,omitempty"`
	Notes     []string          `json:"notes,omitempty"`
	Checks    []jsonReplayCheck `json:"checks"`
}

type jsonReplayCheck struct {
	Quantity    string   `json:"quantity"`
	Observed    *float64 `json:"observed,omitempty"`
	Replayed    *float64 `json:"replayed"`
	Independent *float64 `json:"independent"`
	Low         *float64 `json:"independent_low,omitempty"`
	High        *float64 `json:"independent_high,omitempty"`
	Reason      string   `json:"reason,omitempty"`
}

// NewReplay reports on the log of that name, whose times are in the unit, if that is known. The notes are those of reading it.
func NewReplay(name, unit string, result *replay.Result, notes []string) LogReport {
	sys := result.System
	r := LogReport{
		title: "Replay of " + name, summary: result.Finding, headings: []string{"quantity", "observed", "replayed", "independent"},
		records: [][]string{{"quantity", "observed", "replayed", "independent", "independent_low", "independent_high", "reason"}},
		charts:  []chart.Chart{timelineChart("replayed", chart.Blue, result.Replayed, unit)},
	}
	if result.Observed != nil {
		r.charts = slices.Insert(r.charts, 0, timelineChart("observed", chart.Ink, result.Observed, unit))
	}
	span := rounded(result.Span, settingDigits)
	if unit != "" {
		span += " " + unit
	}
	r.facts = []Fact{
		{"log", fmt.Sprintf("%s over %s: mean gap %s, mean service %s",
			numeral.Counted(result.Customers, "customer"), span, rounded(1/sys.ArrivalRate(), settingDigits), rounded(sys.MeanService(), settingDigits))},
		{"system", stationText(sys)},
	}
	r.addNotes(append(notes, result.Notes...)...)
	out := jsonReplay{jsonVersion, name, result.Customers, sys.Load(), unit, result.Finding, r.Notes, nil}
	for _, row := range result.Rows {
		check := jsonReplayCheck{Quantity: row.Quantity.String(), Observed: finiteOrNil(row.Observed), Replayed: finiteOrNil(row.Replayed), Reason: row.Reason}
		line := logLine{Name: check.Quantity, Cells: []string{logCell(row.Observed), logCell(row.Replayed), "-"}, Reason: row.Reason}
		if i := row.Independent; i != nil {
			if check.Independent, line.Cells[2] = finiteOrNil(i.Estimate), logCell(i.Estimate); i.Low < i.High {
				check.Low, check.High, line.Cells[2] = &i.Low, &i.High, EstimateText(*i)
			}
		}
		if math.IsNaN(row.Replayed) {
			check.Reason = "the replay has no sample of it"
			line.Reason = check.Reason
		}
		if !result.HasObserved {
			line.Cells = line.Cells[1:]
		}
		numbers := xslices.Map([]*float64{check.Observed, check.Replayed, check.Independent, check.Low, check.High}, csvNumber)
		r.records = append(r.records, slices.Concat([]string{csvText(check.Quantity)}, numbers, []string{csvText(check.Reason)}))
		out.Checks, r.grid = append(out.Checks, check), append(r.grid, line)
	}
	if !result.HasObserved {
		r.headings = slices.Delete(r.headings, 1, 2)
	}
	r.encode = func(encoder *json.Encoder) error { return encoder.Encode(out) }
	return r
}

func stationText(sys model.System) string {
	text := "unlimited servers"
	if sys.Servers != model.Unlimited {
		text = numeral.Counted(sys.Servers, "server") + ", " + sys.Discipline.String()
	}
	if sys.Capacity > 0 {
		text += ", capacity " + numeral.Grouped(sys.Capacity)
	}
	return text + ", load " + loadText(sys.Load())
}

func timelineChart(name string, style chart.Style, line replay.Timeline, unit string) chart.Chart {
	points := xslices.Map(line, func(s replay.Stretch) chart.Point {
		return chart.Point{X: s.From, Y: s.Mean, Low: s.Least, High: s.Most}
	})
	c := chart.Chart{
		Title:  "The queue over time, as " + name,
		X:      chart.Axis{Label: cmp.Or(unit, "time") + " since the first arrival", FromZero: true},
		Y:      chart.Axis{Label: "customers present", FromZero: true, Whole: true},
		Series: []chart.Series{{Kind: chart.Steps, Style: style, Points: points}},
	}
	if slices.ContainsFunc(line, func(s replay.Stretch) bool { return s.Least < s.Most }) {
		c.Note = fmt.Sprintf("The time is cut into %d equal parts. The line is the mean of each, and the band runs from the fewest present to the most, "+
			"so no peak is lost.", len(line)-1)
	}
	return c
}
