package lesson

import (
	"context"
	"fmt"
	"math"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/cmd/internal/chart"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
	"github.com/sojourn/sojourn/sim"
)

const meanConsultation = 10

// arrivals teaches PASTA: Poisson arrivals see time averages (Wolff 1982), and other arrivals need not.
func arrivals() Lesson {
	return Lesson{
		Name:  "arrivals",
		Title: "Why patients and passers-by disagree",
		Question: "At a clinic, each patient counts the people already there on arriving. A passer-by looks in " +
			"at random moments and counts too. Who sees the bigger crowd, on average?",
		Guesses: []Guess{
			{Answer: "Neither: it is the same clinic", Reply: "True when patients arrive purely at random, as a Poisson process. Book them, or bunch them, and the counts part."},
			{Answer: "The patients", Reply: "They do if they come in bunches. On regular appointments they see the smaller crowd."},
			{Answer: "It depends how patients arrive", Reply: "Patients on appointments see less than the passer-by, and patients in bunches see more.", Right: true},
		},
		Explanation: []string{
			"Patients do not look at random moments. On appointments, each comes just when the clinic has had a whole gap to drain. " +
				"In bunches, most come on the heels of others, while the passer-by tends to land in the long, quiet gaps. " +
				"Only Poisson arrivals are sure to see what the passer-by sees.",
			"Call it a rush while every doctor is busy. The first to wait in a rush needs only one doctor to finish. " +
				"If you are the fifth, the rush has lasted, and a rush that lasts has probably built a line: you wait longer.",
		},
		Equation: "wait of the first to wait = average consultation ÷ doctors",
		Words: Words{
			Key:      "Each bar is the gap between two arrivals, with a count of its inspectors. The shading above counts the patients present.",
			Interval: "gap", Intervals: "gaps", Age: "since the last arrival", Residual: "until the next", Unit: "minutes",
		},
		LawLabel: "Law of the gaps",
		Sliders: []Slider{
			variability(), utilisation(0.7),
			{Key: serversKey, Label: "Doctors", Hint: "consultations are exponential, ten minutes on average", Min: 1, Max: 5, Step: 1, Start: 2},
		},
		Cases:   []Case{{"Booked", 0}, {"Poisson", 1}, {"Bunched", 3}},
		Opening: 2,
		observe: observeClinic,
	}
}

func clinic(s Settings) (model.System, error) {
	doctors := s.Sliders[serversKey]
	gaps, err := s.distribution(meanConsultation / (doctors * s.Sliders[loadKey]))
	if err != nil {
		return model.System{}, err
	}
	consultation, err := dist.Exponential(1.0 / meanConsultation)
	return model.System{Arrivals: gaps, Service: consultation, Servers: int(doctors)}, err
}

// presentBins spans the usual numbers present, in at most about that many bins.
func presentBins(system model.System, most float64) (Bins, error) {
	mean, err := analytic.Solve(system, must.Get(model.ParseQuantity("E(n)")))
	if err != nil {
		return Bins{}, err
	}
	upper := 3*mean.Value + 4
	width := max(1, chart.RoundUp(upper/most))
	return Bins{Start: -0.5, Width: width, Count: int(math.Ceil(upper / width)), Whole: true}, nil
}

func observeClinic(ctx context.Context, s Settings) (View, error) {
	system, err := clinic(s)
	if err != nil {
		return View{}, err
	}
	bins, err := presentBins(system, 24)
	if err != nil {
		return View{}, err
	}
	clinicSurvey := &survey{system: system, seed: s.Seed, customers: 2 * traced}
	found := clinicSurvey.present("What arriving patients find", "patients present", bins, "@arrival")
	seen := clinicSurvey.present("What a passer-by sees", "patients present", bins, "")
	const place = "i-th to wait since the rush began"
	waits := Trend{
		Title: "The wait of the i-th to wait in a rush", XLabel: place, YLabel: "average wait (minutes)",
		BaselineLabel: "until one doctor is free", Points: clinicSurvey.along("E(wait | i=%d)", 6, meanConsultation/float64(system.Servers)),
	}
	present := Trend{
		Title: "The crowd that the i-th to wait finds", XLabel: place, YLabel: "patients present",
		BaselineLabel: "one for each doctor", Points: clinicSurvey.along("E(n | i=%d) @arrival", 6, float64(system.Servers)),
	}
	if err := clinicSurvey.run(ctx); err != nil {
		return View{}, err
	}
	timeline, err := clinicTimeline(system, s.Seed)
	return View{
		Finding: fmt.Sprintf("Here patients find %s the passer-by: %s people against %s.",
			relate(found.Mean.Formula, seen.Mean.Formula, "a smaller crowd than", "the same crowd as", "a bigger crowd than"),
			found.Mean.FormulaText(), seen.Mean.FormulaText()),
		Method: clinicSurvey.method("patients"),
		Numbers: []Number{
			{"Arriving patients find", "people", found.Mean},
			{"A passer-by sees", "people", seen.Mean},
			{"Wait of the first to wait", "minutes", waits.Points[0].Value},
			{"Wait of the fifth to wait", "minutes", waits.Points[4].Value},
		},
		Histograms: []Histogram{found, seen},
		Trends:     []Trend{waits, present},
		Timeline:   timeline,
	}, err
}

func clinicTimeline(system model.System, seed uint64) (Timeline, error) {
	visits, err := sim.Trace(system, seed, traced/10)
	if err != nil {
		return Timeline{}, err
	}
	timeline := cutTimeline(gapsOf(visits), origin(visits), 48*system.Arrivals.Mean())
	levels, found := numberPresent(visits, origin(visits), timeline.Span)
	timeline.Crowd, timeline.Found = levels, &found
	return timeline, nil
}
