package lifetimes

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/sojourn/sojourn/cmd/internal/data"
	"github.com/sojourn/sojourn/internal/exhaustive"
)

func near(got, want, relative float64) bool { return math.Abs(got-want) <= relative*math.Abs(want) }

// expectedClasses returns the counts that a huge stand would have in classes of that width.
func (s species) expectedClasses(width, upTo float64) []data.Class {
	older := func(age float64) float64 {
		return 1e8 * (s.law.TailMoment(1, age) - age*s.law.Survival(age)) / meanLifetime
	}
	var classes []data.Class
	for low := 0.0; low < upTo; low += width {
		classes = append(classes, data.Class{Low: low, High: low + width, Count: math.Round(older(low) - older(low+width))})
	}
	return append(classes, data.Class{Low: upTo, High: math.Inf(1), Count: math.Round(older(upTo))})
}

func TestWithNoNoiseTheLawIsRecovered(t *testing.T) {
	for _, s := range []species{exponential, gamma2, weibull4} {
		for _, upTo := range []float64{40, 1000} {
			r := estimate(s.expectedClasses(2, upTo))
			if !near(r.Mean.Estimate, meanLifetime, 0.003) || r.Warnings != nil {
				t.Errorf("%s up to %g: mean %v, %q", s.name, upTo, r.Mean, r.Warnings)
			}
			for _, x := range []float64{5, 20, 39, 60, 100} {
				got, want := r.CDF(x), s.law.CDF(x)
				if x < upTo && math.Abs(got.Estimate-want) > 0.003 || x > upTo && !got.covers(want) {
					t.Errorf("%s up to %g: G(%g) is %v, want %g", s.name, upTo, x, got, want)
				}
			}
		}
	}
}

// wildAges are in order, and otherwise nothing like a steady state.
var wildAges = rapid.Custom(func(t *rapid.T) []data.Class {
	var classes []data.Class
	edge, ranges := rapid.SampledFrom([]float64{0, 1e-9, 1, 1900}).Draw(t, "youngest"), rapid.Bool().Draw(t, "in classes")
	for range rapid.IntRange(3, 25).Draw(t, "classes") {
		c := data.Class{Low: edge, High: edge, Count: float64(rapid.IntRange(4, 5000).Draw(t, "count"))}
		if edge += rapid.SampledFrom([]float64{0.01, 1, 1, 1, math.Pi, 10, 300}).Draw(t, "step"); ranges {
			c.High = edge
		}
		classes = append(classes, c)
	}
	if rapid.Bool().Draw(t, "open") {
		classes = append(classes, data.Class{Low: edge, High: math.Inf(1), Count: 7})
	}
	return classes
})

func TestAnyAgesGiveADistributionFunction(t *testing.T) {
	for seed := range exhaustive.Or(30, 8) {
		classes := wildAges.Example(seed)
		r, edge := estimate(classes), classes[len(classes)-1].Low
		if m := r.Mean; !(0 <= m.Low && m.Low <= m.Estimate && m.Estimate <= m.High && m.High < math.Inf(1)) {
			t.Fatalf("mean %v", m)
		}
		var previous Interval
		for x := edge * 1e-6; x < 10*edge; x *= 1.05 {
			g := r.CDF(x)
			if !(previous.Low <= g.Low && previous.Estimate <= g.Estimate && previous.High <= g.High && g.covers(g.Estimate) && g.High <= 1) {
				t.Fatalf("G(%g) is %v after %v", x, g, previous)
			}
			previous = g
		}
		if r.CDF(0) != (Interval{}) || r.CDF(math.MaxFloat64).Estimate != 1 || len(r.Points(nil)) == 0 {
			t.Fatalf("G runs from %v to %v", r.CDF(0), r.CDF(math.MaxFloat64))
		}
	}
}

func TestTheUnitOfTimeDoesNotMatter(t *testing.T) {
	ages := gamma2.stand(t, 1000, 1)
	want := estimate(exact.of(ages))
	for _, unit := range []float64{1e-9, 1e9} {
		got := estimate(exact.of(floats.ScaleTo(make([]float64, len(ages)), unit, ages)))
		if !near(got.Mean.Low, want.Mean.Low*unit, 1e-6) || !near(got.CDF(40*unit).High, want.CDF(40).High, 1e-6) {
			t.Errorf("in units of %g: %v, want %v", unit, got.Mean, want.Mean)
		}
	}
}

func TestRoundingIsInferred(t *testing.T) {
	ages := exponential.stand(t, 5000, 1)
	single := func(round func(float64) float64) []data.Class {
		return recording{record: func(age float64) (float64, float64) { return round(age), round(age) }}.of(ages)
	}
	want := estimate(classesOf(5).of(ages)).Mean.Estimate
	for name, round := range map[string]func(float64) float64{
		"down":    func(age float64) float64 { return 5 * math.Floor(age/5) },
		"up":      func(age float64) float64 { return 5 * math.Ceil(age/5) },
		"middles": func(age float64) float64 { return 5*math.Floor(age/5) + 2.5 },
	} {
		if got := estimate(single(round)); !near(got.Mean.Estimate, want, 1e-9) {
			t.Errorf("%s: mean %v %s, want %v", name, got.Mean.Estimate, got.Recording, want)
		}
	}
	nearest := single(func(age float64) float64 { return 5 * math.Round(age/5) })
	if got := estimate(nearest); !strings.Contains(got.Recording, ".5 to ") || got.Warnings != nil {
		t.Errorf("rounded to the nearest: %s, %q", got.Recording, got.Warnings)
	}
	if got, err := Estimate(nearest, Options{Rounding: Down}); err != nil || got.Warnings == nil {
		t.Errorf("a wrong rounding leaves too few at age 0, but: %q, %v", got.Warnings, err)
	}
	if _, err := Estimate(nearest, Options{Rounding: Up}); err == nil {
		t.Error("an age of 0 was taken as rounded up")
	}
}

func TestWarnings(t *testing.T) {
	steady := exponential.stand(t, 1000, 1)
	cohort := make([]float64, 60)
	for i := range cohort {
		cohort[i] = 55 + float64(i)/4
	}
	pulsed := exponential.expectedClasses(5, 200)
	for i := range pulsed {
		pulsed[i].Count = math.Round(pulsed[i].Count / 5000 * (0.9 + 0.2*float64(i%2)))
	}
	for name, c := range map[string]struct {
		classes []data.Class
		want    string
	}{
		"one cohort":        {exact.of(cohort), "not in steady state"},
		"recruitment ended": {wholeYears.of(slices.DeleteFunc(slices.Clone(steady), func(age float64) bool { return age < 10 })), "0 from age 0 to 10"},
		"a young stand":     {exact.of(weibull4.standAt(t, 25, 2000, 1)), "stop short near 2"},
		"young, in classes": {classesOf(5).of(weibull4.standAt(t, 25, 2000, 1)), "stop short near 25"},
		"mild pulses":       {pulsed, "widened by a factor of 2."}, // χ² is 0.1² of 20,000 ages, over 40 bins.
	} {
		if got := estimate(c.classes).Warnings; len(got) != 1 || !strings.Contains(got[0], c.want) {
			t.Errorf("%s: %q, want %q in it", name, got, c.want)
		}
	}
}

func TestAThinLastClassIsNoCliff(t *testing.T) {
	if r := estimate([]data.Class{{Low: 0, High: 25, Count: 100}, {Low: 25, High: 50, Count: 80}, {Low: 50, High: 75, Count: 20}}); r.Warnings != nil {
		t.Error(r.Warnings)
	}
}

func TestPastTheOldestAgeNearlyAllAreKnownToBeDead(t *testing.T) {
	r := estimate([]data.Class{{Low: 0, High: 10, Count: 500}, {Low: 10, High: 20, Count: 500}, {Low: 20, High: 30, Count: 500}})
	if g := r.CDF(40); g.Low < 0.95 || r.Mean.High > 32 {
		t.Errorf("G(40) is %v, and the mean %v", g, r.Mean)
	}
}

func TestUnusableAgesAreRefused(t *testing.T) {
	for want, ages := range map[string][]float64{
		"too few ages (3)":  {1, 2, 3},
		"a million times":   append(slices.Repeat([]float64{1}, 20), 2, 1e7),
		"different ages or": slices.Repeat([]float64{7}, 20),
	} {
		if _, err := Estimate(exact.of(ages), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", ages, err, want)
		}
	}
}

func TestTheJacobianMatchesDifferences(t *testing.T) {
	c := newCurve(newHistogram(classesOf(10).of(gamma2.stand(t, 500, 1))))
	theta, jacobian := c.fits()[0].theta, mat.NewDense(len(c.counts), c.size, nil)
	c.expected(theta, jacobian)
	const step = 1e-6
	for k := range theta {
		theta[k] += step
		above := c.expected(theta, nil)
		theta[k] -= 2 * step
		below := c.expected(theta, nil)
		theta[k] += step
		for bin := range above {
			if want := (above[bin] - below[bin]) / (2 * step); math.Abs(jacobian.At(bin, k)-want) > 1e-5 {
				t.Fatalf("bin %d by θ%d: %g, want %g", bin, k, jacobian.At(bin, k), want)
			}
		}
	}
}

func TestMakeDecreasing(t *testing.T) {
	values := []float64{3, 2, 6, 1, 2}
	poolAdjacentViolators(values, []float64{1, 1, 2, 3, 1})
	if want := []float64{4.25, 4.25, 4.25, 1.25, 1.25}; !floats.EqualApprox(values, want, 1e-12) {
		t.Errorf("got %v, want %v", values, want)
	}
}
