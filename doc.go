// Package sojourn is the root of a module that checks queueing formulas against simulation.
//
// Describe a system and a quantity with packages model and model/dist. Package analytic evaluates
// the formula, sim simulates, and compare judges the one against the other; compare/comparetest
// does that inside go test. The command is in cmd/sojourn.
package sojourn
