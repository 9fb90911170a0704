package config

import "cmp"

// The limits on a config. docs/limits.md explains each figure.
const (
	// MaxFileBytes bounds the size of a config.
	MaxFileBytes = 4 << 20

	maxExperiments  = 10_000
	maxRows         = 100_000
	maxValues       = 200_000
	maxDepth        = 32
	maxFormulaBytes = 4000
	maxFormulaNodes = 2000
	maxNameBytes    = 200
	maxNumberBytes  = 100
	maxErrors       = 50
)

// Limits bounds one file. A zero field stands for the documented limit.
type Limits struct {
	FileBytes int
	// Experiments counts each point of a sweep.
	Experiments int
	// Rows counts the checks of all experiments, each value of a range included.
	Rows int
}

func (l Limits) orDefaults() Limits {
	return Limits{cmp.Or(l.FileBytes, MaxFileBytes), cmp.Or(l.Experiments, maxExperiments), cmp.Or(l.Rows, maxRows)}
}
