package lifetimes

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/cmd/internal/chart"
	"github.com/sojourn/sojourn/cmd/internal/report"
	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/suggest"
)

// Report is a Result as it is shown.
type Report struct {
	Result
	File, Column string
	// Notes tell what was skipped or assumed in reading the file.
	Notes  []string
	Points []Point
}

// Point is P(lifetime <= X).
type Point struct {
	X float64 `json:"x"`
	Interval
}

// Points returns the law at the given ages or, if there are none, at about ten round ones.
func (r Result) Points(at []float64) []Point {
	if len(at) == 0 {
		lastAge := r.lastAge()
		step := chart.RoundUp((lastAge - r.MinAge) / 16)
		for k := math.Floor(r.MinAge/step+1e-9) + 1; (k-0.5)*step < lastAge && len(at) < 20; k++ {
			x := numeral.Round(k*step, 10) // 0.3, not 0.30000000000000004.
			at = append(at, x)
		}
	}
	return xslices.Map(at, func(x float64) Point { return Point{x, r.CDF(x)} })
}

// lastAge is the age by which 99% are estimated to have died, or where the ages end if that is sooner.
func (r Result) lastAge() float64 {
	end := slices.IndexFunc(r.law.hazards, func(h Interval) bool { return h.Estimate > -math.Log(0.01) })
	if end < 0 {
		end = len(r.law.ages) - 1
	}
	return r.ageAt(r.law.ages[end])
}

// A Format is one way to write a Report.
type Format struct {
	Name  string
	Write func(io.Writer, Report) error
}

var formats = []Format{{report.Table, writeTable}, {"json", writeJSON}, {"csv", writeCSV}, {"html", writeHTML}}

// FormatNamed finds a format by its name, or by the extension of its files.
func FormatNamed(name string) (Format, error) {
	wanted := strings.NewReplacer("txt", report.Table, "html", "html", "htm", "html").Replace(strings.ToLower(name))
	var names []string
	for _, format := range formats {
		if format.Name == wanted {
			return format, nil
		}
		names = append(names, format.Name)
	}
	return Format{}, fmt.Errorf("lifetimes has no format `%s`; %s", name, suggest.Hint(name, names))
}

func writeJSON(w io.Writer, r Report) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Version      int      `json:"version"`
		Observations int64    `json:"observations"`
		MinAge       float64  `json:"min_age,omitempty"`
		Mean         Interval `json:"mean"`
		Points       []Point  `json:"points"`
		Warnings     []string `json:"warnings,omitempty"`
	}{1, r.Observations, r.MinAge, r.Mean, r.Points, r.Warnings})
}

func writeCSV(w io.Writer, r Report) error {
	full := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	record := func(quantity, x string, i Interval) []string {
		return []string{quantity, x, full(i.Estimate), full(i.Low), full(i.High)}
	}
	records := [][]string{{"quantity", "x", "estimate", "low", "high"}, record("E(lifetime"+r.Given()+")", "", r.Mean)}
	for _, p := range r.Points {
		records = append(records, record("P(lifetime<=x"+r.Given()+")", full(p.X), p.Interval))
	}
	return csv.NewWriter(w).WriteAll(records)
}

func writeTable(w io.Writer, r Report) error {
	var page strings.Builder
	paragraph := func(label, text string) {
		page.WriteString(report.Labelled(fmt.Sprintf("  %-10s", label), report.Visible(text), report.PageWidth))
	}
	page.WriteString(report.Visible(r.Title()) + "\n")
	paragraph("ages", r.AgesText())
	for _, note := range r.Notes {
		paragraph("note", note)
	}
	for _, warning := range r.Warnings {
		paragraph("warning", warning)
	}
	paragraph("mean", r.MeanText())
	width := 1
	for _, p := range r.Points {
		width = max(width, len(p.Age()))
	}
	quantity := "P(lifetime<=x" + r.Given() + ")"
	heading := fmt.Sprintf("%*s  %s  95%% interval", width, "x", quantity)
	fmt.Fprintf(&page, "\n  %s\n  %s\n", heading, strings.Repeat("─", len(heading)+2))
	for _, p := range r.Points {
		fmt.Fprintf(&page, "  %*s  %-*s  %s\n", width, p.Age(), len(quantity), p.Probability(), p.Range())
	}
	_, err := io.WriteString(w, page.String())
	return err
}

// Given is the condition of every quantity, as in " | lifetime>3", or "" if there is none.
func (r Result) Given() string {
	if r.MinAge == 0 {
		return ""
	}
	return " | lifetime>" + age(r.MinAge)
}

// Title names the report.
func (r Report) Title() string { return "Lifetimes from the ages in " + filepath.Base(r.File) }

// AgesText says what was read.
func (r Report) AgesText() string {
	return fmt.Sprintf("%d from column %s, %s", r.Observations, report.Visible(r.Column), r.Recording)
}

// MeanText gives the mean lifetime to the digits that its interval warrants.
func (r Report) MeanText() string {
	digits := 3
	if r.Mean.High-r.Mean.Low < 0.05*r.Mean.Estimate {
		digits++
	}
	low := r.Mean.Low
	if low < r.Mean.Estimate/1000 {
		low = 0
	}
	text := fmt.Sprintf("%s (95%% interval %s to %s)", numeral.Significant(r.Mean.Estimate, digits), numeral.Significant(low, digits), numeral.Significant(r.Mean.High, digits))
	if r.MinAge > 0 {
		text += ", given survival to age " + age(r.MinAge)
	}
	return text
}

// Age returns X as text.
func (p Point) Age() string { return numeral.Significant(p.X, 15) }

// Probability returns the estimate as text.
func (p Point) Probability() string { return fmt.Sprintf("%.3f", p.Estimate) }

// Range returns the interval as text, rounded outwards.
func (p Point) Range() string {
	return fmt.Sprintf("%.3f to %.3f", math.Floor(p.Low*1000)/1000, math.Ceil(p.High*1000)/1000)
}
