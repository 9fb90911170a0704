// Package rarity decides which quantities are too rare for a plain run, and chooses the change of
// measure that makes each common. Its rough chances set only the variance; none enters an estimate.
// docs/background/rare-events.md describes the method.
package rarity

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/sojourn/sojourn/internal/feature"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/threshold"
	"github.com/sojourn/sojourn/internal/tilt"
	"github.com/sojourn/sojourn/internal/warmup"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// Aim names a run of importance sampling. Events of like rarity have the same aim, and share the run.
type Aim struct {
	Measure Measure
	// Floor is the lowest level recorded.
	Floor int
	// Top is the level, or the wait, that the run is made to reach.
	Top float64
}

// Key names the run's random streams.
func (a Aim) Key() []uint64 {
	return []uint64{uint64(a.Measure), uint64(a.Floor), math.Float64bits(a.Top)}
}

// Of returns the aim of a quantity, or false if a plain run is to measure it.
func Of(sys model.System, q model.Quantity) (Aim, bool) {
	e, ok := EventOf(sys, q)
	if !ok || !supports(sys) || sys.Admits(q) != nil {
		return Aim{}, false
	}
	memo := memoOf(sys)
	p := memo.profile()
	if p == nil {
		return Aim{}, false
	}
	aimAt := p.aimAtLevel
	if e.Measure == Waits {
		aimAt = p.aimAtWait
	}
	aim, rarity := aimAt(e)
	// Occurrences come in clusters that last as long as the queue, or the servers, take to forget.
	cluster := max(1, 2*warmup.Relaxation(sys), warmup.Busy(sys)/4)
	chance := math.Exp(-rarity)
	if chance > min(threshold.RareChance*cluster, threshold.RareChanceInClusters) || chance < threshold.RarestClimb {
		return Aim{}, false
	}
	plan := memo.plan(aim)
	if plan == nil || plan.Ramp == nil {
		return aim, plan != nil
	}
	// A trial costs a whole ramp, which must be less than a plain run takes to see the event.
	cost := float64(threshold.RampCost)
	if plan.Climb != nil { // Rejection slows a steep one, but a plain run gets only what it can settle.
		cost *= min(max(1, math.Exp(p.stepFrom(sys.Servers).logRatio)/3), 4*cluster)
	}
	return aim, chance < min(cluster/max(cost, 8*plan.Ramp.Spacing*sys.ArrivalRate()), threshold.RareChanceInClusters/2)
}

// PlanOf returns the change of measure for an aim that Of gave.
func PlanOf(sys model.System, aim Aim) *Plan { return memoOf(sys).plan(aim) }

func supports(sys model.System) bool {
	const supported = feature.SeveralServers | feature.UnlimitedServers | feature.Capacity |
		feature.LCFS | feature.RandomOrder | feature.RatesByN | feature.Initial
	if supported.Unsupported(sys) != 0 {
		return false
	}
	memoryless := dist.IsExponential(sys.Service)
	if sys.RatesByN != nil {
		return !warmup.MayBeMetastable(sys) && (memoryless || sys.Servers == 1 && warmup.Mode(sys) == 0)
	}
	// The order of draws that rounding loses would matter, unless the other law is smooth.
	tiny := func(d dist.Distribution) bool { return d.CDF(1e-9*d.Mean())-d.CDF(0) > 1e-4 }
	return (memoryless || !tiny(sys.Arrivals)) && (dist.IsExponential(sys.Arrivals) || !tiny(sys.Service))
}

// aimAtLevel returns the aim of an event and its rarity, which is 0 if there is no aim.
func (p *profile) aimAtLevel(e Event) (Aim, float64) {
	highest := p.highest(e.Measure)
	if e.From <= p.base || e.From > highest {
		return Aim{}, 0
	}
	// A climb passes every level on its way, so it serves a band of them. A ramp spreads its paths
	// over about a standard deviation.
	band := func(level int) float64 {
		if p.ramps() && !p.climbsTo(level) {
			return math.Floor(2*math.Sqrt(2*p.rarity(level))) - 1e3
		}
		return math.Floor(8 * math.Log(p.rarity(level)))
	}
	own := band(e.From)
	floor := p.base + 1 + sort.Search(e.From-p.base-1, func(i int) bool { return band(p.base+1+i) >= own })
	top := e.From + sort.Search(highest-e.From, func(i int) bool { return band(e.From+1+i) > own })
	rarity := p.rarity(e.From)
	if e.Measure == Time { // A level lasts until the next departure.
		rarity += max(0, math.Log(float64(p.busyAt(e.From))/(p.rateAt(e.From-1)*p.sys.MeanService())))
	}
	return Aim{e.Measure, floor, float64(top)}, rarity
}

// aimAtWait is aimAtLevel for a wait or a sojourn.
func (p *profile) aimAtWait(e Event) (Aim, float64) {
	servers := p.sys.Servers
	if p.highest(Time) <= servers+1 && p.sys.Capacity != servers+1 || p.highest(Time) <= servers {
		return Aim{}, 0
	}
	theta, waiting := p.stepFrom(servers).theta, p.rarity(servers+1)
	top, rarity := e.Bound, waiting+theta*e.Bound
	switch {
	case e.Power > 0:
		top = e.Power / theta
	case e.Sojourn:
		// A long sojourn is a wait and a service, in whatever shares are likeliest.
		const shares = 32
		rarity = -math.Log(p.sys.Service.Survival(e.Bound))
		least := math.Inf(1)
		for share := range shares + 1 {
			wait := e.Bound * float64(share) / shares
			if both := waiting + theta*wait - math.Log(p.sys.Service.Survival(e.Bound-wait)); both < least+2 {
				top, least = wait, min(least, both)
			}
		}
		rarity = min(rarity, least)
	}
	top = math.Exp(math.Ceil(8*math.Log(max(theta*top, 0.125)))/8) / theta
	// The aim names the random streams, so it must not follow the processor's last digits of theta.
	return Aim{Measure: Waits, Top: numeral.Round(top, 4)}, rarity
}

// ramps reports whether the way to a high level depends on how long those in service have been there.
func (p *profile) ramps() bool { return !p.memoryless && p.sys.Servers > 1 }

// climbsTo reports whether a level lies so far up the queue that services begin and end on the way.
// Short of that, the system is much like one with unlimited servers.
func (p *profile) climbsTo(level int) bool {
	return level-1 > p.sys.Servers && float64(level-1-p.sys.Servers) > (float64(p.sys.Servers)-warmup.Offered(p.sys))/2
}

func (p *profile) queues() bool { return p.most() > p.sys.Servers }

func (p *profile) lightTailed() bool { return tilt.LightTailed(p.sys.Service) }

// memo keeps what every replication of a system would otherwise work out again.
type memo struct {
	key     memoKey
	profile func() *profile
	guard   sync.Mutex
	plans   map[Aim]*Plan
}

type memoKey struct {
	gaps, service     dist.Distribution
	rates             string
	servers, capacity int
}

// recent holds the memos of the last few systems.
var recent struct {
	sync.Mutex
	memos []*memo
}

func memoOf(sys model.System) *memo {
	const kept = 3
	key := memoKey{sys.Arrivals, sys.Service, fmt.Sprint(sys.RatesByN), sys.Servers, sys.Capacity}
	recent.Lock()
	defer recent.Unlock()
	if i := slices.IndexFunc(recent.memos, func(m *memo) bool { return m.key == key }); i >= 0 {
		return recent.memos[i]
	}
	sys.RatesByN = slices.Clone(sys.RatesByN)
	m := &memo{key: key, profile: sync.OnceValue(func() *profile { return newProfile(sys) }), plans: map[Aim]*Plan{}}
	recent.memos = append([]*memo{m}, recent.memos[:min(len(recent.memos), kept-1)]...)
	return m
}

func (m *memo) plan(aim Aim) *Plan {
	m.guard.Lock()
	defer m.guard.Unlock()
	if _, known := m.plans[aim]; !known {
		m.plans[aim] = m.profile().newPlan(aim)
	}
	return m.plans[aim]
}
