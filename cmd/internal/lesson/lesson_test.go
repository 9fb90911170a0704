package lesson

import (
	"fmt"
	"io"
	"math"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/analytic"
	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/sim"
)

func viewOf(t testing.TB, name, query string) View {
	t.Helper()
	l, err := Find(name)
	if err != nil {
		t.Fatal(err)
	}
	values, err := url.ParseQuery(query)
	if err != nil {
		t.Fatal(err)
	}
	settings, err := l.Parse(values)
	if err != nil {
		t.Fatal(err)
	}
	view, err := l.Run(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	return view
}

// wantAgreement checks all that a view draws. Three half-widths are about six standard errors.
func wantAgreement(t *testing.T, view View) {
	t.Helper()
	check := func(name string, v *Value) {
		if s := v.Simulated; s != nil && math.Abs(s.Estimate-v.Formula) > 1.5*(s.High-s.Low)+1e-6 {
			t.Errorf("%s: simulated %+v, formula %g", name, s, v.Formula)
		}
	}
	for _, number := range view.Numbers {
		if check(number.Label, number.Value); number.Simulated == nil {
			t.Errorf("%s was not simulated", number.Label)
		}
	}
	for _, trend := range view.Trends {
		for _, p := range trend.Points {
			check(fmt.Sprint(trend.Title, " at ", p.X), p.Value)
		}
	}
	for _, comparison := range view.Comparisons {
		for _, curve := range comparison.Curves {
			for i, value := range curve.Values {
				check(curve.Name+" at "+comparison.Places[i], value)
			}
		}
	}
	for _, h := range view.Histograms {
		for i := range h.Count + 1 {
			if simulated, formula := h.percent(i, i+1); math.Abs(simulated-formula) > 2 {
				t.Errorf("%s, bin %d: simulated %.1f%%, formula %.1f%%", h.Title, i, simulated, formula)
			}
		}
	}
}

// The prose of each lesson makes these claims. A NaN is a number with no simple closed form.
func TestLessonsTeachWhatIsTrue(t *testing.T) {
	other := math.NaN()
	for _, c := range []struct {
		name, query, finding string
		formulas             [4]float64
	}{
		{"bus", "scv=0", "You wait 5.00 minutes", [4]float64{10, 10, 5, 5}},
		{"bus", "", "You wait 10.00 minutes", [4]float64{10, 20, 10, 10}},
		{"bus", "scv=3&law=two-point", "You wait 20.00 minutes", [4]float64{10, 40, 20, 20}},
		{"queue", "scv=0", "less time left:", [4]float64{5, 5, 5/(1-math.Exp(-0.5)) - 5/0.5, other}},
		{"queue", "scv=0.2", "less time left:", [4]float64{5, 6, other, other}},
		{"queue", "scv=1", "the same time left", [4]float64{5, 10, 5, 5}},
		{"queue", "", "more time left:", [4]float64{5, 20, other, other}},
		{"queue", "scv=0.5&law=lognormal", "less time left at first, and then more", [4]float64{5, 7.5, other, other}},
		{"arrivals", "scv=0", "a smaller crowd", [4]float64{other, other, 5, other}},
		{"arrivals", "scv=1&servers=1&load=0.5", "the same crowd", [4]float64{1, 1, 10, other}},
		{"arrivals", "", "a bigger crowd", [4]float64{other, other, 5, other}},
		{"forest", "scv=0", "will reach 100.0 years", [4]float64{100, 100, 50, 50}},
		{"forest", "", "will reach 150.0 years", [4]float64{100, 150, 75, 75}},
		{"forest", "load=2&law=lognormal", "will reach 150.0 years", [4]float64{100, 150, 75, 75}},
		{"scheduling", "scv=0", "less time left.", [4]float64{5 + 35.0/6, 50.0 / 3, 5 + 35.0/6, 1}},
		{"scheduling", "scv=0.2", "less time left.", [4]float64{12, 50.0 / 3, other, other}},
		{"scheduling", "scv=1&load=0.5", "the same time left", [4]float64{10, 10, other, 5}},
		{"scheduling", "", "more time left.", [4]float64{5 + 70.0/3, 50.0 / 3, other, other}},
		{"scheduling", "law=two-point", "more time left at first, and then less", [4]float64{5 + 70.0/3, 50.0 / 3, other, 19.75}},
	} {
		t.Run(c.name+"?"+c.query, func(t *testing.T) {
			view := viewOf(t, c.name, c.query)
			if !strings.Contains(view.Finding, c.finding) {
				t.Errorf("the finding is %q, want %q in it", view.Finding, c.finding)
			}
			for i, want := range c.formulas {
				if got := view.Numbers[i]; math.Abs(got.Formula-want) > 1e-6*want {
					t.Errorf("%s is %g, want %g", got.Label, got.Formula, want)
				}
			}
			if first, fifth := view.Numbers[2].Formula, view.Numbers[3].Formula; c.name == "arrivals" && fifth <= first {
				t.Errorf("the fifth waits %g, and the first %g", fifth, first)
			}
			if n := view.Numbers; c.name == "scheduling" && n[2].Formula > (1+1e-6)*min(n[0].Formula, n[1].Formula) {
				t.Errorf("shortest remaining gives %g, more than %g or %g", n[2].Formula, n[0].Formula, n[1].Formula)
			}
			wantAgreement(t, view)
		})
	}
}

func TestAgesGiveTheLifetimeLaw(t *testing.T) {
	for _, p := range viewOf(t, "forest", "scv=1").Trends[0].Points {
		if want := 100 * math.Exp(-p.X/meanLife); math.Abs(p.Formula-want) > 1e-3*want || math.Abs(p.Baseline-want) > 1e-9 {
			t.Errorf("at age %g the ages give %g%% and the law %g%%, want %g%%", p.X, p.Formula, p.Baseline, want)
		}
	}
}

func TestCensusAgreesWithTheCatalog(t *testing.T) {
	for _, law := range Laws() {
		system := must.Get(poissonSystem(Settings{Law: law, Sliders: map[string]float64{scvKey: 2, loadKey: 0.5}}, meanService, 1))
		lengths := census{system.Service, []float64{1}}
		for variable, h := range map[string]Histogram{"length": lengths.met("", "", nil), "age": lengths.ages("", "", nil)} {
			for i := 0; i < h.Count; i += 3 {
				quantity := must.Get(model.ParseQuantity(fmt.Sprintf("P(%s<=%g)", variable, h.edge(i+1))))
				if got, want := h.cumulative[i].Formula, must.Get(analytic.Solve(system, quantity)).Value; math.Abs(got-want) > 1e-5 {
					t.Errorf("%s: %s is %g, want %g", law.Name, quantity, got, want)
				}
			}
		}
	}
}

func TestEveryOrderGetsTheSameJobs(t *testing.T) {
	// With equal sizes shortest remaining is first come, so only the same arrivals give the same figure.
	if n := viewOf(t, "scheduling", "scv=0").Numbers; math.Abs(n[0].Simulated.Estimate-n[2].Simulated.Estimate) > 1e-6 {
		t.Errorf("first come gives %v, and shortest remaining %v", n[0].Simulated, n[2].Simulated)
	}
	// No order idles or loses work, so with the same jobs all three computers are busy at the same times.
	timeline := viewOf(t, "scheduling", "").Timeline
	jobs := len(timeline.Intervals) / len(timeline.Panels)
	var emptied [3][]float64
	for panel := range emptied {
		stays, busyUntil := timeline.Intervals[panel*jobs:][:jobs], 0.0
		for i, stay := range stays {
			if math.Abs(stay.Start-timeline.Intervals[i].Start) > 1e-9 || stay.Lane < timeline.Panels[panel].FirstLane {
				t.Errorf("job %d of panel %d is %+v, and of the first %+v", i, panel, stay, timeline.Intervals[i])
			}
			if stay.Start > busyUntil {
				emptied[panel] = append(emptied[panel], busyUntil)
			}
			busyUntil = max(busyUntil, stay.End)
		}
		if len(emptied[panel]) == 0 || !floats.EqualApprox(emptied[panel], emptied[0], 1e-9) {
			t.Errorf("panel %d empties at %v, and the first at %v", panel, emptied[panel], emptied[0])
		}
	}
}

func TestTheKeptTrendFollowsLawAndSeed(t *testing.T) {
	trend := func(query string) compare.Interval { return *viewOf(t, "bus", query).Trends[0].Points[2].Simulated }
	first := trend("scv=1")
	if trend("scv=2") != first || trend("seed=2") == first || trend("") != first || trend("law=lognormal") == first {
		t.Error("the trend must change with the law and the seed, and with nothing else")
	}
}

func TestRareCasesShowNoEstimate(t *testing.T) {
	// A handful of these patients are the fifth to wait.
	numbers := viewOf(t, "arrivals", "scv=0&load=0.3").Numbers
	if first, fifth := numbers[2].SimulatedText(), numbers[3].SimulatedText(); !strings.Contains(first, "±") || fifth != "too rare" {
		t.Errorf("the first waits %s, and the fifth %s", first, fifth)
	}
}

// ends lists each law with the variability near either end, and the other sliders at their ends.
func ends(l Lesson) []string {
	var queries []string
	for _, law := range Laws() {
		low, high := "law="+law.Name+"&scv=0.05", "law="+law.Name+"&scv=4"
		for _, slider := range l.Sliders[1:] {
			low, high = fmt.Sprint(low, "&", slider.Key, "=", slider.Min), fmt.Sprint(high, "&", slider.Key, "=", slider.Max)
		}
		queries = append(queries, low, high)
	}
	return queries
}

func TestEveryEndOfTheControlsGivesAView(t *testing.T) {
	for row, l := range All() {
		for column, query := range ends(l) {
			if exhaustive.Skips(row, column, 3) {
				continue
			}
			view := viewOf(t, l.Name, query)
			shown := fmt.Sprint(view.Finding, view.Timeline.Intervals)
			for _, c := range view.Charts() {
				shown += fmt.Sprint(c)
			}
			if overlap := view.Timeline.Lanes > 1; overlap != (l.Name == "forest" || l.Name == "scheduling") {
				t.Errorf("%s?%s has %d lanes", l.Name, query, view.Timeline.Lanes)
			}
			if strings.Contains(shown, "NaN") || strings.Contains(shown, "Inf") {
				t.Errorf("%s?%s shows %s", l.Name, query, shown)
			}
		}
	}
}

func TestParse(t *testing.T) {
	for query, want := range map[string]string{
		"":                           "gamma map[load:0.7 scv:3 servers:2] 1",
		"scv=0.151&law=LogNormal":    "lognormal map[load:0.7 scv:0.15 servers:2] 1",
		"servers=2.6&seed=9&guess=1": "gamma map[load:0.7 scv:3 servers:3] 9",
		"scv=NaN":                    `scv is "NaN"; use a number from 0 to 4`,
		"load=1":                     `load is "1"; use a number from 0.3 to 0.9`,
		"seed=-1":                    `seed is "-1"; use a whole number from 0 to 4294967295`,
		"law=gama":                   "there is no law \"gama\"; did you mean `gamma`?",
	} {
		values, _ := url.ParseQuery(query)
		s, err := arrivals().Parse(values)
		got := fmt.Sprint(s.Law.Name, " ", s.Sliders, " ", s.Seed)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", query, got, want)
		}
	}
}

func TestTimeline(t *testing.T) {
	var visits []sim.Visit
	for _, stay := range [][2]float64{{1, 2}, {8, 13}, {10, 12}, {12, 25}, {14, 15}, {20, 21}} {
		visits = append(visits, sim.Visit{Arrival: stay[0], Start: stay[0], Departure: stay[1]})
	}
	want := Timeline{Span: 10, Lanes: 2, Intervals: []Interval{{-2, 3, 0}, {0, 2, 1}, {2, 15, 1}, {4, 5, 0}}}
	if got := cutTimeline(servicesOf(visits), 10, 10); !reflect.DeepEqual(got, want) {
		t.Errorf("the timeline is %v, want %v", got, want)
	}
	levels, found := numberPresent(visits, 10, 10)
	if want := []Level{{0, 1}, {0, 2}, {2, 1}, {2, 2}, {3, 1}, {4, 2}, {5, 1}}; !reflect.DeepEqual(levels, want) || found != 1 {
		t.Errorf("the crowd is %v and arrivals found %g, want %v and 1", levels, found, want)
	}
}

func TestPrint(t *testing.T) {
	for _, l := range All() {
		var out strings.Builder
		if err := l.Print(t.Context(), &out, 1); err != nil {
			t.Fatal(err)
		}
		for line := range strings.SplitSeq(out.String(), "\n") {
			if utf8.RuneCountInString(line) > 80 || strings.HasSuffix(line, " ") {
				t.Errorf("%s has the line %q", l.Name, line)
			}
		}
		wanted := []string{l.Guesses[0].Answer, l.Equation, "████", "The answer is"}
		for _, other := range All() {
			wanted = append(wanted, other.Title)
		}
		for _, want := range wanted {
			if !strings.Contains(out.String(), want) {
				t.Errorf("%s lacks %q", l.Name, want)
			}
		}
	}
}

func BenchmarkDemo(b *testing.B) {
	for _, l := range All() {
		b.Run(l.Name, func(b *testing.B) {
			for b.Loop() {
				if err := l.Print(b.Context(), io.Discard, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkUpdate(b *testing.B) {
	for _, l := range All() {
		for _, query := range ends(l) {
			b.Run(l.Name+"?"+query, func(b *testing.B) {
				for b.Loop() {
					for _, c := range viewOf(b, l.Name, query).Charts() {
						c.Figure()
					}
				}
			})
		}
	}
}
