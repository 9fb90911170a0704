package api

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"time"

	"github.com/sojourn/sojourn/cmd/internal/config"
	"github.com/sojourn/sojourn/cmd/internal/examples"
	"github.com/sojourn/sojourn/cmd/internal/report"
	"github.com/sojourn/sojourn/compare"
)

// The limits on a run in the playground. Whoever calls Answer keeps the one on time.
const (
	MaxConfigBytes = 256 << 10
	RunTimeout     = time.Minute
	maxCustomers   = 20_000_000
	maxExperiments = 50
	maxRows        = 2000
)

// Limits puts them in words.
func Limits() string {
	return fmt.Sprintf("A run here takes up to %d experiments of %d million customers each, and %g seconds. It reads none of your files.",
		maxExperiments, maxCustomers/1_000_000, RunTimeout.Seconds())
}

// Starter is the config that the playground opens with.
//
//go:embed starter.yaml
var Starter string

// ChosenExample is the example that a query names, or else the starter.
func ChosenExample(query url.Values) (examples.Example, error) {
	if name := query.Get("example"); name != "" {
		return examples.Find(name)
	}
	return examples.Example{Path: "playground.yaml", Text: Starter}, nil
}

func example(query url.Values) Reply {
	chosen, err := ChosenExample(query)
	if err != nil {
		return Refusal(statusNotFound, err.Error())
	}
	return Reply{Name: chosen.Name, Text: chosen.Text}
}

func runConfig(ctx context.Context, query url.Values, text []byte) Reply {
	chosen, err := ChosenExample(query)
	if err != nil {
		return Refusal(statusNotFound, err.Error())
	}
	if len(text) > MaxConfigBytes {
		return Refusal(statusTooLarge, fmt.Sprintf(
			"The config is larger than the %d KiB allowed here. Save it to a file, and use `sojourn run`.", MaxConfigBytes>>10))
	}
	judged, err := judge(ctx, chosen.Path, text)
	if err != nil {
		return configErrors(err)
	}
	markup, err := judged.HTML()
	if err != nil {
		return Refusal(statusInternalError, err.Error())
	}
	return Reply{HTML: markup}
}

// configErrors lists what is wrong with a config. Finding that out is the playground's job, so the
// status is 200; any other would also put an error in the browser's console.
func configErrors(err error) Reply {
	if faults, ok := errors.AsType[config.Errors](err); ok {
		return Reply{Errors: faults}
	}
	return Refusal(statusOK, err.Error())
}

// judge runs a config as though it stood at that path among the built-in examples.
func judge(ctx context.Context, path string, text []byte) (report.Report, error) {
	experiments, err := load(ctx, path, text)
	if err != nil {
		return report.Report{}, err
	}
	capped := make([]bool, len(experiments))
	for i := range experiments {
		e := &experiments[i]
		capped[i] = e.Customers == 0 && e.MaxCustomers > maxCustomers
		e.MaxCustomers = min(e.MaxCustomers, maxCustomers)
	}
	results, err := compare.RunAll(ctx, config.Plain(experiments))
	if err != nil {
		return report.Report{}, err
	}
	for judged, i := range config.Runnable(experiments) {
		if capped[i] && compare.Overall(results[judged]) == compare.Inconclusive {
			experiments[i].Notes = append(slices.Clip(experiments[i].Notes), fmt.Sprintf(
				"the playground stops a run at %d million customers; `sojourn run` goes further", maxCustomers/1_000_000))
		}
	}
	return report.New(experiments, results), nil
}

func load(ctx context.Context, path string, text []byte) ([]config.Experiment, error) {
	loader := config.Loader{ReadFile: readBuiltIn, Limits: config.Limits{Experiments: maxExperiments, Rows: maxRows}}
	experiments, err := loader.Load(ctx, path, text)
	for _, e := range experiments {
		if e.Customers > maxCustomers {
			return nil, config.Errors{{Line: e.Line, Message: fmt.Sprintf(
				"this experiment asks for %d customers, and the playground allows %d million; lower `customers`, or use `sojourn run`",
				e.Customers, maxCustomers/1_000_000)}}
		}
	}
	return experiments, err
}

// readBuiltIn lets a config read the embedded examples, and no other file.
func readBuiltIn(path string) ([]byte, error) {
	content, err := examples.ReadFile(path)
	if err != nil {
		return nil, errors.New("the playground reads no files, only the data built into the chosen example; " +
			"list the numbers under `values`, or use `sojourn run`")
	}
	return content, nil
}
