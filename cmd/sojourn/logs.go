package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/cmd/internal/atomicfile"
	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/cmd/internal/data"
	"github.com/sojourn/sojourn/cmd/internal/report"
)

// finiteRun is the varied key under which a config is loaded for one finite run. It is no key, so nothing
// varies, but the system then needs no steady state.
const finiteRun = "log"

const logHelp = `LOG is a table (CSV or .xlsx) with a customer to a row, in any order, or - for standard input. A column
that no flag names is read if it has the flag's own name.`

// logFlags say how to read a log, and where its report goes.
type logFlags struct {
	outputFlags
	workersFlag
	columns data.LogColumns
	request data.Request
	where   []string
}

func (f *logFlags) registerColumns(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.columns.Arrival, "arrival", "", "the `column` of the moments of arrival: its name, or its position from 1")
	flags.StringVar(&f.columns.Start, "start", "", "the `column` of the moments at which service first began")
	flags.StringVar(&f.columns.End, "end", "", "the `column` of the moments of departure")
	flags.StringVar(&f.columns.Class, "class", "", "the `column` of the classes")
	flags.StringVar(&f.columns.Outcome, "outcome", "", "the `column` that says served, lost or abandoned")
}

func (f *logFlags) registerRest(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.where, "where", nil, "keep only the rows that match `column=value`; may be repeated")
	flags.StringVar(&f.request.Unit, "unit", "", "the `unit` to convert dates and durations to (default seconds)")
	flags.StringVar(&f.request.RecordedIn, "recorded-in", "", "the `unit` of plain numbers, to convert them to --unit")
	flags.StringVar(&f.request.Sheet, "sheet", "", "the `name` of the workbook's sheet")
	flags.StringVar(&f.request.Decimal, "decimal", "", "the decimal `mark`, where the file leaves it open: point or comma")
	flags.StringVar(&f.request.DateOrder, "date-order", "", "the `order` of dates, where the file leaves it open: dmy, mdy or ymd")
	flags.StringVar(&f.format, "format", "", "the `format` of the report: "+strings.Join(report.LogFormats, ", "))
	flags.StringArrayVarP(&f.paths, "out", "o", nil, "also write the report to this `file`, in the format of its extension; may be repeated")
	f.workersFlag.register(command)
}

// prepareLog checks the flags and the destinations, and reads the log. It returns the log's name too.
func (a *app) prepareLog(command *cobra.Command, f *logFlags, path string, otherInputs []string) (name string, log data.Log, out output, err error) {
	if err = f.settleWorkers(command); err != nil {
		return "", log, out, err
	}
	if out, err = f.prepare(append(otherInputs, path)); err != nil {
		return "", log, out, err
	}
	for _, file := range out.everywhere() {
		if !slices.Contains(report.LogFormats, file.format.Name) {
			return "", log, out, fmt.Errorf("%s has no format `%s`; use one of %s", command.Name(), file.format.Name, strings.Join(report.LogFormats, ", "))
		}
	}
	f.request.AsFlags = true
	if f.request.Where, err = data.ParseConditions(f.where); err != nil {
		return "", log, out, err
	}
	// A log's memory is in a few large lists, so collecting early is cheap, and a long log then needs far less.
	usual := debug.SetGCPercent(20)
	var raw []byte
	if name = path; path == "-" {
		name = "standard input"
		raw, err = data.ReadAll(name, a.stdin)
	} else {
		raw, err = data.ReadFile(path)
	}
	if err == nil {
		log, err = data.ReadLog(name, raw, f.request, f.columns)
	}
	if len(log.Customers) < 100_000 { // So small a heap would be collected all the time.
		debug.SetGCPercent(usual)
	}
	return name, log, out, err
}

// everywhere lists the files, and standard output with no path.
func (o output) everywhere() []outputFile {
	return append([]outputFile{{format: o.screen}}, o.files...)
}

// deliverLog writes the report everywhere it can, even if one place fails.
func (a *app) deliverLog(out output, r report.LogReport) error {
	var faults []error
	for _, file := range out.files {
		var content bytes.Buffer
		err := r.Write(&content, file.format.Name)
		if err == nil {
			err = atomicfile.Write(file.path, content.Bytes())
		}
		faults = append(faults, err)
	}
	if r.Color = a.color; out.screen.Name != report.Table {
		for _, note := range r.Notes {
			a.say("note: " + note)
		}
	}
	return errors.Join(append(faults, r.Write(a.stdout, out.screen.Name))...)
}

// sizeFlags are override flags that only the commands on logs have.
var sizeFlags = []overrideFlag{
	{"servers", "the `number` of servers, or inf"},
	{"capacity", "the `number` of places, those in service included"},
}

// addModelFlags registers the flags that describe a system, and hides those that only a run has a use for.
func addModelFlags(command *cobra.Command, unused ...string) {
	addOverrideFlags(command)
	for _, flag := range sizeFlags {
		command.Flags().String(flag.name, "", flag.usage)
	}
	for _, name := range append(unused, "every", "max-customers", "tolerance", "plain") {
		command.Flags().Lookup(name).Hidden = true
	}
}

// loadModel reads the one system of a trace or an audit.
func (a *app) loadModel(command *cobra.Command, inputs, quantities []string) (config.Experiment, []string, error) {
	in, err := a.loadVarying(command.Context(), command, inputs, quantities, finiteRun)
	switch {
	case err != nil:
		return config.Experiment{}, nil, err
	case len(in.experiments) != 1:
		return config.Experiment{}, nil, fmt.Errorf("%s takes one system, and the input holds %d; name one config, and give each swept key a value with its flag",
			command.Name(), len(in.experiments))
	case in.experiments[0].GapsOnly:
		return config.Experiment{}, nil, fmt.Errorf("%s needs a `service`, and %s has none", command.Name(), cmp.Or(in.experiments[0].File, "the input"))
	}
	e := in.experiments[0]
	e.Notes = slices.DeleteFunc(e.Notes, func(note string) bool { return strings.HasPrefix(note, "`initial` has no effect") })
	return e, in.files, nil
}
