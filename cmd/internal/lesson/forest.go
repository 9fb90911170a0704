package lesson

import (
	"context"
	"fmt"

	"github.com/sojourn/sojourn/model"
)

const meanLife = 100

func forest() Lesson {
	return Lesson{
		Name:  "forest",
		Title: "Why standing trees outlive their kind",
		Question: "Trees in an old forest live a hundred years on average. You tag every tree now standing, " +
			"and your heirs note its age at death. What average do they find?",
		Guesses: []Guess{
			{Answer: "A hundred years", Reply: "Only if every tree lives exactly that long. Otherwise your tags favour the long-lived."},
			{Answer: "Less: they are already old", Reply: "Their whole lives count, the years before the tag too. And having lasted is a good sign."},
			{Answer: "More than a hundred years", Reply: "A long life has more chances to include the day of your visit.", Right: true},
		},
		Explanation: []string{
			"A tree that lives twice as long is standing on twice as many days, so any one day's census holds too many of the " +
				"long-lived. How thickly the trees stand makes no difference.",
			"Yet you need not wait for them to die. Seedlings sprout at a steady rate, so the trees now aged eighty are the " +
				"survivors of those that sprouted eighty years ago. Divide the one number by the other, and you have the chance " +
				"of living past eighty. The histogram of ages has the shape of the survival curve.",
		},
		Equation: "chance of living past x = trees now aged x ÷ trees sprouting each year",
		Words: Words{
			Key:      "Each bar is the life of one tree. An inspector meets every tree then standing, and tints its bar.",
			Interval: "life", Intervals: "lives", Age: "lived", Residual: "to live", Miss: "no tree is standing", Unit: "years",
		},
		LawLabel: "Law of the lifetimes",
		Sliders: []Slider{
			variability(),
			{Key: loadKey, Label: "Load", Hint: "trees standing, on average", Min: 2, Max: 12, Step: 1, Start: 8},
		},
		Cases:   []Case{{"All alike", 0}, {"Varied", 0.5}, {"Most die young", 2}},
		Opening: 1,
		observe: observeStand,
	}
}

func observeStand(ctx context.Context, s Settings) (View, error) {
	system, visits, err := tracePoisson(s, meanLife, model.Unlimited)
	if err != nil {
		return View{}, err
	}
	stand := &survey{system: system, seed: s.Seed, customers: traced}
	lives := servicesOf(visits)
	lengths := newCensus(system.Service, lives)
	all := lengths.all("All trees that ever grow", "lifetime (years)")
	met := lengths.met("The trees now standing", "lifetime (years)", stand.ask("E(length)"))
	ages := lengths.ages("The ages of the trees now standing", "age (years)", stand.ask("E(age)"))
	left := stand.ask("E(residual)")
	survival := askCohorts(stand)
	if err := stand.run(ctx); err != nil {
		return View{}, err
	}
	percentPerTree := 100 / (system.ArrivalRate() * cohortYears)
	for _, cohort := range survival.Points {
		cohort.transform(func(trees float64) float64 { return trees * percentPerTree })
	}
	return View{
		Finding: fmt.Sprintf("The trees now standing will reach %s years on average. Trees in general reach %s.",
			met.Mean.FormulaText(), all.Mean.FormulaText()),
		Method: stand.method("trees"),
		Numbers: []Number{
			{"Average lifetime", "years", all.Mean},
			{"Lifetime of a standing tree", "years", met.Mean},
			{"Its age now", "years", ages.Mean},
			{"Its time still to live", "years", left},
		},
		Histograms: []Histogram{all, met, ages},
		Trends:     []Trend{survival},
		Timeline:   cutTimeline(lives, origin(visits), 8*meanLife),
	}, nil
}

const cohortYears = 10

// askCohorts asks how many trees are standing in each of some narrow bands of age.
func askCohorts(stand *survey) Trend {
	trend := Trend{
		Title: "Survival, read from the ages alone", XLabel: "age (years)", YLabel: "share still alive (%)",
		BaselineLabel: "the true lifetime law",
	}
	for age := 10.0; age <= 3*meanLife; age += 40 {
		trend.Points = append(trend.Points, TrendPoint{
			X: age, Baseline: 100 * stand.system.Service.Survival(age),
			Value: stand.ask(fmt.Sprintf("E(count(age>%g, age<=%g))", age-cohortYears/2, age+cohortYears/2)),
		})
	}
	return trend
}
