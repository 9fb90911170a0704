// Package replicate divides a run into independent replications, and runs them on all cores.
//
// A replication is the sum, in order, of segments that take about a second each. A segment is a pure
// function of the plan and its position, so neither the worker count nor the sharding changes a run.
package replicate

import (
	"context"

	"github.com/sojourn/sojourn/internal/runkind"
	"github.com/sojourn/sojourn/internal/sums"
	"github.com/sojourn/sojourn/internal/warmup"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/sim"
)

// EngineVersion rises whenever equal plans stop giving equal sums.
const EngineVersion = 6

// FirstReducingEngine is the first version with variance reduction. Runs of earlier ones are plain.
const FirstReducingEngine = 3

// LeastReplications is the number of replications in all but long runs of fixed length.
const LeastReplications = 64

// Plan is one stretch of simulation.
type Plan struct {
	System     model.System
	Quantities []model.Quantity
	Seed       uint64
	// Round is 1, or 2 for the retest of suspects. Stage counts the times a run has grown.
	Round, Stage int
	Customers    int64
	Replications int
	// LeastWarmUp lengthens the warm-up of a run that was found not to have settled.
	LeastWarmUp int64
	// Plain turns variance reduction off.
	Plain bool
}

// Fixed returns the plan of one round of a run whose first round has the given length.
func Fixed(sys model.System, quantities []model.Quantity, seed uint64, customers int64, round int) Plan {
	plan := Plan{System: sys, Quantities: quantities, Seed: seed, Round: round, Customers: customers, Replications: LeastReplications}
	// Long runs have more replications, in numbers that divide evenly among usual numbers of machines.
	for _, replications := range []int{200, 1000, 2000} {
		if customers >= int64(replications)*10_000_000 {
			plan.Replications = replications
		}
	}
	if round == 2 {
		plan.Customers = SecondRound(customers)
	}
	return plan
}

// SecondRound is the length of a retest. Short runs get four times as much, since their skew is
// what raises false suspicions.
func SecondRound(customers int64) int64 { return max(customers, min(4*customers, 16_000_000)) }

// steadyState is a quantity that every system with a steady state admits.
var steadyState = model.Quantity{Terms: []model.Term{{Variable: model.N, Value: 1}}}

// Segments is the number of segments in each replication.
func (p Plan) Segments() int {
	longest := float64(1 << 24)
	// Each segment pays for a warm-up, so a system that settles slowly gets longer ones.
	if p.System.Admits(steadyState) == nil && !warmup.Regenerative(p.System) {
		longest = min(max(longest, 16*warmup.Settling(p.System)), 1<<28)
	}
	return int((p.Customers-1)/int64(p.Replications)/int64(longest)) + 1
}

// SegmentCustomers is the length of one segment. Together they come to Customers.
func (p Plan) SegmentCustomers(replication, segment int) int64 {
	return share(share(p.Customers, p.Replications, replication), p.Segments(), segment)
}

func share(total int64, parts, part int) int64 {
	if int64(part) < total%int64(parts) {
		return total/int64(parts) + 1
	}
	return total / int64(parts)
}

// Segment simulates one segment. Replications and segments count from 0.
func (p Plan) Segment(ctx context.Context, replication, segment int) (sums.Set, error) {
	start := warmup.Start{Crowded: warmup.StartsCrowded(replication), LeastWarmUp: p.LeastWarmUp}
	return sim.ReplicateBy(ctx, runkind.Design{Start: start, Plain: p.Plain}, p.System, p.Quantities, p.SegmentCustomers(replication, segment),
		p.Seed, uint64(p.Round), uint64(p.Stage), uint64(replication), uint64(segment))
}
