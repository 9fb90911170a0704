package lesson

import (
	"context"
	"fmt"
	"math"

	"github.com/sojourn/sojourn/cmd/internal/chart"
	"github.com/sojourn/sojourn/cmd/internal/xslices"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/sim"
)

const meanJob = 5

// scheduling compares three disciplines in M/G/1. That srpt has the least mean sojourn is Schrage's theorem (1968).
func scheduling() Lesson {
	return Lesson{
		Name:  "scheduling",
		Title: "Whom to serve next",
		Question: "A computer runs jobs that need five minutes on average. One has been running for a long while " +
			"when a new one arrives. You know the size of neither. Which should run next, to get jobs done soonest on average?",
		Guesses: []Guess{
			{Answer: "The old one: it must be nearly done", Reply: "So it is if jobs are much alike. If they are erratic, it probably has more left than the new one."},
			{Answer: "Either: the work is the same", Reply: "The work is, but the waiting is not. Finishing the shorter job first holds up the longer one only a little."},
			{Answer: "It depends how the sizes vary", Reply: "Finish the old job if sizes are steady. If they are erratic, let the new one in.", Right: true},
		},
		Explanation: []string{
			"If most jobs are quick and a few are huge, one that has run for long has shown itself to be huge: it has more left " +
				"than a job that has not begun. Under first come, everyone waits behind it.",
			"Sharing gives each job present an equal part of the computer, so quick jobs slip past. It needs to know nothing, and " +
				"its average does not depend on the variability. If you do know the sizes, always run the job with the " +
				"shortest remaining work: no order has a lower average. Below, a job's delay is its stay less its own size.",
		},
		Equation: "delay under first come = ½ × delay under sharing × (1 + variability)",
		Words: Words{
			Key:      "The same jobs come to three computers, empty at first. Each bar is one job's stay, from its arrival until it is done.",
			Interval: "stay", Intervals: "stays", Unit: "minutes",
		},
		LawLabel: "Law of the job sizes",
		Sliders:  []Slider{variability(), utilisation(0.7)},
		Cases:    []Case{{"Steady", 0.2}, {"Memoryless", 1}, {"Erratic", 3}},
		Opening:  2,
		observe:  observeJobs,
	}
}

// computer is the survey of one discipline. Equal seeds give all of them the same jobs.
type computer struct {
	name string
	survey
}

func computers(s Settings) ([]*computer, error) {
	system, err := poissonSystem(s, meanJob, 1)
	under := func(name string, discipline model.Discipline) *computer {
		system.Discipline = discipline
		return &computer{name, survey{system: system, seed: s.Seed, customers: traced}}
	}
	return []*computer{under("first come", model.FCFS), under("sharing", model.PS), under("shortest remaining", model.SRPT)}, err
}

func observeJobs(ctx context.Context, s Settings) (View, error) {
	all, err := computers(s)
	if err != nil {
		return View{}, err
	}
	first, sharing, shortest := all[0], all[1], all[2]
	bins, err := presentBins(first.system, 16)
	if err != nil {
		return View{}, err
	}
	histograms := xslices.Map(all[:2], func(c *computer) Histogram {
		return c.present("Jobs present under "+c.name, "jobs present", bins, "")
	})
	stays := xslices.Map(all, func(c *computer) *Value { return c.ask("E(sojourn)") })
	bySize := askBySize(all)
	// Even if all jobs are alike, some run for this long.
	const minutesRun = 4
	left, afterFour := askSizesAbove(&shortest.survey), sharing.ask(fmt.Sprintf("E(size | size>%d)", minutesRun))
	for _, c := range all {
		if err := c.run(ctx); err != nil {
			return View{}, err
		}
	}
	for _, p := range left.Points {
		p.transform(func(size float64) float64 { return size - p.X })
	}
	afterFour.transform(func(size float64) float64 { return size - minutesRun })
	timeline, err := jobTimeline(all, s.Seed)
	return View{
		Finding: fmt.Sprintf("A job stays %s minutes on average under first come, %s under sharing, and %s under shortest remaining. "+
			"Here a longer run so far means %s.", stays[0].FormulaText(), stays[1].FormulaText(), stays[2].FormulaText(), slope(left.Points)),
		Method: first.method("jobs, the same under each order"),
		Numbers: []Number{
			{"Stay under first come", "minutes", stays[0]},
			{"Stay under sharing", "minutes", stays[1]},
			{"Stay under shortest remaining", "minutes", stays[2]},
			{"Left after running 4 minutes", "minutes", afterFour},
		},
		Histograms:  histograms,
		Trends:      []Trend{left},
		Comparisons: []Comparison{bySize},
		Timeline:    timeline,
	}, err
}

// leastShare is the least share of jobs that gets a point on a chart.
const leastShare = 0.01

// askSizesAbove asks for the mean size of the jobs that are still running after each of some times.
func askSizesAbove(jobs *survey) Trend {
	trend := Trend{
		Title: "Time left, by the time already run", XLabel: "minutes run so far", YLabel: "time left (minutes)",
		BaselineLabel: "a job that has not begun", Points: []TrendPoint{{Baseline: meanJob, Value: jobs.ask("E(size)")}},
	}
	sizes := jobs.system.Service
	step := chart.RoundUp(sizes.Quantile(1-leastShare) / 10)
	for run := step; sizes.Survival(run) >= leastShare; run += step {
		trend.Points = append(trend.Points, TrendPoint{X: run, Baseline: meanJob, Value: jobs.ask(fmt.Sprintf("E(size | size>%g)", run))})
	}
	return trend
}

// askBySize asks each computer for the mean stay in some bands of size.
func askBySize(all []*computer) Comparison {
	comparison := Comparison{
		Title: "Who gains, and who pays", XLabel: "size of the job (minutes)", YLabel: "average stay (minutes)",
		Curves: xslices.Map(all, func(c *computer) Curve { return Curve{Name: c.name} }),
	}
	sizes, edges := all[0].system.Service, []float64{0, 2, 5, 15, math.Inf(1)}
	for i, high := range edges[1:] {
		low := edges[i]
		name, band := fmt.Sprintf("%g-%g", low, high), fmt.Sprintf("size>%g, size<=%g", low, high)
		if math.IsInf(high, 1) {
			name, band = fmt.Sprintf("over %g", low), fmt.Sprintf("size>%g", low)
		}
		if sizes.Survival(low)-sizes.Survival(high) < leastShare {
			continue
		}
		comparison.Places = append(comparison.Places, name)
		for j, c := range all {
			comparison.Curves[j].Values = append(comparison.Curves[j].Values, c.ask("E(sojourn | "+band+")"))
		}
	}
	return comparison
}

// jobTimeline has a panel for each computer, from the first arrival on.
func jobTimeline(all []*computer, seed uint64) (Timeline, error) {
	const span, arrivals = 48 * meanJob, 200 // Far more than arrive in that time.
	timeline := Timeline{Span: span}
	for _, c := range all {
		visits, err := sim.Trace(c.system, seed, arrivals)
		if err != nil {
			return Timeline{}, err
		}
		stays := xslices.Map(visits, func(v sim.Visit) Interval { return Interval{Start: v.Arrival, End: v.Departure} })
		timeline.addPanel(c.name, cutTimeline(stays, visits[0].Arrival, span))
	}
	return timeline, nil
}
