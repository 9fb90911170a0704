package lesson

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
	"github.com/sojourn/sojourn/sim"
)

const meanBusGap = 10

func bus() Lesson {
	return Lesson{
		Name:  "bus",
		Title: "Why the bus is always late",
		Question: "Buses come every ten minutes on average. You reach the stop at a random moment. " +
			"How long do you wait, on average?",
		Guesses: []Guess{
			{Answer: "Five minutes: half a gap", Reply: "Only if the buses run like clockwork. Any unevenness makes it longer."},
			{Answer: "Ten minutes: a whole gap", Reply: "True of buses that come purely at random, but not of all. It can be less, or far more."},
			{Answer: "It depends how evenly they come", Reply: "The average gap is not enough: the less even the gaps, the longer you wait.", Right: true},
		},
		Explanation: []string{
			"You do wait half a gap, but not half an average gap. A gap twice as long is twice as likely to be the one " +
				"you walk into, so the gaps that passengers meet are longer than the gaps that the bus company counts.",
			"This is the inspection paradox. Both sides are right: the company averages over buses, and you average over moments.",
		},
		Equation: "average wait = ½ × average gap × (1 + variability)",
		Words: Words{
			Key:      "Each bar is the gap between two buses, with a count of its inspectors.",
			Interval: "gap", Intervals: "gaps", Age: "since the last bus", Residual: "to wait", Unit: "minutes",
		},
		LawLabel: "Law of the gaps",
		Sliders:  []Slider{variability()},
		Cases:    []Case{{"Regular", 0}, {"Poisson", 1}, {"Bunched", 3}},
		Opening:  1,
		observe:  observeBuses,
	}
}

// busStop treats buses as the arrivals of a queue. Their brief stay plays no part in the lesson.
func busStop(s Settings, customers int64) (*survey, error) {
	gaps, err := s.distribution(meanBusGap)
	if err != nil {
		return nil, err
	}
	stay, err := dist.Exponential(1)
	return &survey{system: model.System{Arrivals: gaps, Service: stay, Servers: 1}, seed: s.Seed, customers: customers}, err
}

func observeBuses(ctx context.Context, s Settings) (View, error) {
	stop, err := busStop(s, traced)
	if err != nil {
		return View{}, err
	}
	visits, err := sim.Trace(stop.system, s.Seed, traced)
	if err != nil {
		return View{}, err
	}
	gaps := gapsOf(visits)
	lengths := newCensus(stop.system.Arrivals, gaps)
	all := lengths.all("All gaps", "gap (minutes)")
	met := lengths.met("The gaps that inspectors land in", "gap (minutes)", stop.ask("E(gap_length)"))
	wait := lengths.ages("The wait for the next bus", "wait (minutes)", stop.ask("E(gap_residual)"))
	since := stop.ask("E(gap_age)")
	if err := stop.run(ctx); err != nil {
		return View{}, err
	}
	trend, err := waitByVariability(ctx, s)
	return View{
		Finding: fmt.Sprintf("You wait %s minutes on average, because the gap you land in averages %s.",
			wait.Mean.FormulaText(), met.Mean.FormulaText()),
		Method: stop.method("buses"),
		Numbers: []Number{
			{"Average gap", "minutes", all.Mean},
			{"The gap you land in", "minutes", met.Mean},
			{"Time since the last bus", "minutes", since},
			{"Your wait", "minutes", wait.Mean},
		},
		Histograms: []Histogram{all, met, wait},
		Trends:     []Trend{trend},
		Timeline:   cutTimeline(gaps, origin(visits), 48*meanBusGap),
	}, err
}

// lastTrend is kept since the slider does not change it, and it is most of the lesson's work.
var lastTrend atomic.Pointer[keptTrend]

type keptTrend struct {
	law  string
	seed uint64
	Trend
}

func waitByVariability(ctx context.Context, s Settings) (Trend, error) {
	if last := lastTrend.Load(); last != nil && last.law == s.Law.Name && last.seed == s.Seed {
		return last.Trend, nil
	}
	trend := Trend{
		Title: "The less even the buses, the longer the wait", XLabel: "variability", YLabel: "average wait (minutes)",
		BaselineLabel: "half the average gap",
	}
	for scv := 0.0; scv <= variability().Max; scv++ {
		s.Sliders = map[string]float64{scvKey: scv}
		stop, err := busStop(s, traced/2)
		if err != nil {
			return Trend{}, err
		}
		trend.Points = append(trend.Points, TrendPoint{X: scv, Baseline: meanBusGap / 2, Value: stop.ask("E(gap_residual)")})
		if err := stop.run(ctx); err != nil {
			return Trend{}, err
		}
	}
	lastTrend.Store(&keptTrend{s.Law.Name, s.Seed, trend})
	return trend, nil
}
