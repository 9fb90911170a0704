package compare

import "github.com/sojourn/sojourn/internal/replicate"

// Option changes how a run is carried out, and never its result.
type Option func(*replicate.Settings)

// Workers sets how many replications run at once. The default, or 0, is one for each core.
func Workers(n int) Option {
	return func(s *replicate.Settings) { s.Workers = n }
}

// Progress says how far a run has come.
type Progress struct {
	// Experiment is an index into the experiments, and Round is 1 or 2.
	Experiment, Round int
	// Done and Planned count the customers of that round. Planned rises when the run grows.
	Done, Planned int64
}

// OnProgress has report called as replications end. Calls never overlap.
func OnProgress(report func(Progress)) Option {
	return func(s *replicate.Settings) {
		s.Progress = func(experiment, round int, done, planned int64) { report(Progress{experiment, round, done, planned}) }
	}
}
