package lesson

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
	"github.com/sojourn/sojourn/sim"
)

const meanService = 5

func queue() Lesson {
	return Lesson{
		Name:  "queue",
		Title: "Why the customer ahead is so slow",
		Question: "One clerk takes five minutes a customer on average. You walk in to find someone at the counter " +
			"and a long line behind. Does the long line mean that this customer is nearly done?",
		Guesses: []Guess{
			{Answer: "Yes: they have been there a while", Reply: "They have, and if services are much alike the end is near. If they are erratic, it is further off than ever."},
			{Answer: "The line tells you nothing", Reply: "True only of exponential service, which has no memory. Otherwise the line is a clue."},
			{Answer: "It depends on the service times", Reply: "The time left falls with the line for steady service, and rises for erratic service.", Right: true},
		},
		Explanation: []string{
			"A slow customer holds the counter for longer, so you are more likely to walk in on one. " +
				"The service in progress is longer than the average service, just as with the buses.",
			"The line is a rough clock: it grows while a service lasts, so a long line hints at an old service. " +
				"If services are much alike, an old one is nearly over. If most are quick and a few very slow, " +
				"an old one is probably one of the slow ones, with far to go.",
		},
		Equation: "service in progress = average service × (1 + variability)",
		Words: Words{
			Key:      "Each bar is one service, with a count of its inspectors. The shading above counts the people present.",
			Interval: "service", Intervals: "services", Age: "done", Residual: "left", Miss: "the clerk is idle", Unit: "minutes",
		},
		LawLabel: "Law of the service times",
		Sliders:  []Slider{variability(), utilisation(0.5)},
		Cases:    []Case{{"Steady", 0.2}, {"Memoryless", 1}, {"Erratic", 3}},
		Opening:  2,
		observe:  observeCounter,
	}
}

// poissonSystem has service of the chosen law, and Poisson arrivals that keep the chosen number of servers busy on average.
func poissonSystem(s Settings, mean float64, servers int) (model.System, error) {
	service, serviceErr := s.distribution(mean)
	gaps, gapsErr := dist.Exponential(s.Sliders[loadKey] / mean)
	return model.System{Arrivals: gaps, Service: service, Servers: servers}, cmp.Or(serviceErr, gapsErr)
}

func tracePoisson(s Settings, mean float64, servers int) (model.System, []sim.Visit, error) {
	system, err := poissonSystem(s, mean, servers)
	if err != nil {
		return model.System{}, nil, err
	}
	visits, err := sim.Trace(system, s.Seed, traced)
	return system, visits, err
}

func observeCounter(ctx context.Context, s Settings) (View, error) {
	system, visits, err := tracePoisson(s, meanService, 1)
	if err != nil {
		return View{}, err
	}
	counter := &survey{system: system, seed: s.Seed, customers: 2 * traced}
	services := servicesOf(visits)
	lengths := newCensus(system.Service, services)
	all := lengths.all("All services", "service (minutes)")
	met := lengths.met("The services that inspectors find", "service (minutes)", counter.ask("E(length)"))
	byLine := func(title, label, quantity string) Trend {
		return Trend{
			Title: title, XLabel: "people present, n", YLabel: label, BaselineLabel: "average over all lines",
			Points: counter.along(quantity, 6, 0),
		}
	}
	left := byLine("Time left, by the length of the line", "time left (minutes)", "E(residual | n=%d)")
	done := byLine("Time already spent, by the length of the line", "time spent (minutes)", "E(age | n=%d)")
	overall := counter.ask("E(residual)")
	if err := counter.run(ctx); err != nil {
		return View{}, err
	}
	left.Zoomed = true
	for i := range left.Points {
		left.Points[i].Baseline, done.Points[i].Baseline = overall.Formula, overall.Formula // Age and residual share one law.
	}
	nobodyWaiting, threeWaiting := left.Points[0].Value, left.Points[3].Value
	timeline := cutTimeline(services, origin(visits), 48*meanService)
	timeline.Crowd, _ = numberPresent(visits, origin(visits), timeline.Span)
	return View{
		Finding: fmt.Sprintf("Here a longer line means %s: %s minutes with nobody waiting, and %s with three waiting.",
			slope(left.Points), nobodyWaiting.FormulaText(), threeWaiting.FormulaText()),
		Method: counter.method("customers"),
		Numbers: []Number{
			{"Average service", "minutes", all.Mean},
			{"The service you walk in on", "minutes", met.Mean},
			{"Time left, nobody waiting", "minutes", nobodyWaiting},
			{"Time left, three waiting", "minutes", threeWaiting},
		},
		Histograms: []Histogram{all, met},
		Trends:     []Trend{left, done},
		Timeline:   timeline,
	}, nil
}

// slope describes how the mean time left changes along a trend. Under some laws it is not monotone.
func slope(points []TrendPoint) string {
	const visible = 0.01
	first, last := points[0].Formula, points[len(points)-1].Formula
	for _, p := range points {
		switch {
		case p.Formula < (1-visible)*min(first, last):
			return "less time left at first, and then more"
		case p.Formula > (1+visible)*max(first, last):
			return "more time left at first, and then less"
		}
	}
	return relate(last, first, "less time left", "the same time left", "more time left")
}
