package report

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/internal/exhaustive"
	"github.com/sojourn/sojourn/internal/must"
)

// printedRow finds a formula, and after it an estimate, its half-width and their power of ten.
var printedRow = regexp.MustCompile(`(\d[\d.]*(?:e[-+]\d+)?)[^\d(]+\(?([\d.]+) ± ([\d.]+)(?:\)(e[-+]\d+))?`)

func TestNarrowAndTinyEstimatesCanBeReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	parse := func(text string) float64 { return must.Get(strconv.ParseFloat(text, 64)) }
	r := specimen(t)
	r.Entries[0].Rows = r.Entries[0].Rows[:1]
	for range exhaustive.Or(200, 50) {
		formula := []float64{1, 0.9999999, 0.995, 1 + 9*random.Float64()}[random.IntN(4)] * math.Pow10(random.IntN(34)-30)
		half := formula * math.Pow(10, -2-6*random.Float64())
		estimate := formula + half*random.NormFloat64()
		row := &r.Entries[0].Rows[0]
		row.Analytic, row.Simulated, row.Method = &formula, around(estimate, half), compare.Splitting
		for _, format := range []string{"txt", "md", "xml", "html"} {
			text := written(format, r)
			m := printedRow.FindStringSubmatch(text)
			if m == nil {
				t.Fatalf("no figures in\n%s", text)
			}
			// Two digits of the half-width round by at most a twentieth of it.
			if max(math.Abs(parse(m[1])-formula), math.Abs(parse(m[2]+m[4])-estimate), math.Abs(parse(m[3]+m[4])-half)) > 0.051*half {
				t.Errorf("%s has %q for %v beside %v ± %v", format, m[0], formula, estimate, half)
			}
		}
	}
}
