package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/cmd/internal/data"
	"github.com/sojourn/sojourn/cmd/internal/report"
	"github.com/sojourn/sojourn/cmd/internal/source"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/auditing"
	"github.com/sojourn/sojourn/model"
)

type auditFlags struct {
	logFlags
	tick float64
}

func newAuditCommand(a *app) *cobra.Command {
	var f auditFlags
	command := &cobra.Command{
		Use:   "audit LOG INPUT [QUANTITY...]",
		Short: "Ask whether a log could have come from a model",
		Long: `Ask whether a log could have come from a model: whether the queue keeps its rules, whether the arrivals
and the service are the model's, and whether each quantity is one that a correct log of that length gives.

` + logHelp + "\n\n" + inputHelp + `

Exit status: 0 nothing failed, 1 a check failed, 2 bad input or unwritable output, 130 interrupted.`,
		Example: `  sojourn audit log.csv M/M/2 --lambda 3 --mu 2
  sojourn audit calls.xlsx mine.yaml --arrival rang --start answered --end hung_up "p95(wait)"`,
		RunE: func(command *cobra.Command, args []string) error { return a.audit(command, args, &f) },
	}
	f.registerColumns(command)
	addModelFlags(command, "customers")
	command.Flags().Float64Var(&f.tick, "tick", 0, "the `length` to which the times were rounded (default: what they show)")
	f.registerRest(command)
	command.Flags().BoolVar(&f.strict, "strict", false, "exit with 1 unless every check passes")
	return command
}

func (a *app) audit(command *cobra.Command, args []string, f *auditFlags) error {
	if len(args) == 0 || len(args) == 1 && !command.Flags().Changed("arrivals") {
		return errors.New("name a log and then its model, as in `sojourn audit log.csv M/M/1 --load 0.8`")
	}
	if config.IsConfigName(args[0]) || config.LooksLikeKendall(args[0]) && !strings.Contains(args[0], ".") {
		return fmt.Errorf("`%s` is a model, and the log comes first, as in `sojourn audit log.csv %[1]s`", args[0])
	}
	if args[0] == "-" && slices.Contains(args[1:], "-") {
		return errors.New("the log and the model cannot both come from standard input; save one as a file")
	}
	if !(f.tick >= 0) || math.IsInf(f.tick, 1) {
		return fmt.Errorf("--tick is %g; give a length of time above 0, in the unit of the report", f.tick)
	}
	inputs := slices.DeleteFunc(slices.Clone(args[1:]), source.IsQuantity)
	named := slices.DeleteFunc(slices.Clone(args[1:]), func(arg string) bool { return !source.IsQuantity(arg) })
	e, files, err := a.loadModel(command, inputs, named)
	if err != nil {
		return err
	}
	o := auditing.Options{Seed: e.Seed, Step: f.tick}
	notes := e.Notes
	for _, check := range e.Checks {
		switch err := auditing.Admits(e.System, check.Quantity); {
		case e.DefaultChecks: // The usual checks of a run are not those of an audit.
		case err == nil:
			o.Quantities = append(o.Quantities, check.Quantity)
		case len(named) > 0:
			return fmt.Errorf("%s: %w", check.Quantity, err)
		case len(notes) == len(e.Notes):
			notes = append(notes, fmt.Sprintf("left out the checks that a log does not give, such as %s", check.Quantity))
		}
	}
	f.columns.NoService = true
	name, log, out, err := a.prepareLog(command, &f.logFlags, args[0], files)
	if err != nil {
		return err
	}
	if err := completeStarts(log, e.System); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	o.Workers, o.Outcomes, o.Classes = f.workers, log.HasOutcome && f.where == nil, log.Classes != nil && e.System.Classes != nil
	if o.Classes {
		if err := matchClasses(log, e.System); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	result, err := auditing.Run(command.Context(), e.System, log.Customers, o)
	if err == nil {
		err = result.AddSteadyState(command.Context())
	}
	if err == nil {
		err = a.deliverLog(out, report.NewAudit(name, e, result, append(notes, log.Notes...)))
	}
	if err == nil && (result.Verdict == compare.Fail || f.strict && result.Verdict != compare.Pass) {
		return errCheckFailed
	}
	return err
}

// completeStarts lets a log do without its starts if every service begins on arrival.
func completeStarts(log data.Log, sys model.System) error {
	switch {
	case !log.HasEnd:
		return errors.New("there is no column `end`; name the moments of departure with --end")
	case log.HasStart:
	case !auditing.StartsAtOnce(sys):
		return errors.New("there is no column `start`; name the moments at which service began with --start")
	default:
		for i := range log.Customers {
			log.Customers[i].Start = log.Customers[i].Arrival
		}
	}
	return nil
}

// matchClasses renumbers the log's classes as the model's. A label is a name or a position, and positions count
// from 0 if one of them is 0.
func matchClasses(log data.Log, sys model.System) error {
	fromZero := slices.Contains(log.Classes, "0") && sys.ClassOf(model.Quantity{Class: "0"}) < 0
	positions := make([]int, len(log.Classes))
	for i, label := range log.Classes {
		if position, err := strconv.Atoi(label); err == nil && fromZero {
			label = strconv.Itoa(position + 1)
		}
		positions[i] = sys.ClassOf(model.Quantity{Class: label})
	}
	for i := range log.Customers {
		c := &log.Customers[i]
		if positions[c.Class] < 0 {
			return fmt.Errorf("row %d: the model has no class `%.48s`; give a class's name, or its position from 1 to %d", c.Row, log.Classes[c.Class], len(sys.Classes))
		}
		c.Class = int16(positions[c.Class])
	}
	return nil
}
