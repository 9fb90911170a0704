package replicate

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/internal/sums"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// Shards of one engine version must merge to a single run's bytes, so a change that moves these
// sums must raise EngineVersion. Then record the new total beside the old.
func TestEngineVersionNamesTheseSums(t *testing.T) {
	totalOfVersion := map[int]float64{1: 2700137.6007, 2: 2697018.27418, 3: 2700859.51376, 4: 2716246.75271, 5: 2716246.75271, 6: 2716246.75271}

	gaps, gapsErr := dist.HyperexponentialFit(1, 2)
	total := 0.0
	for _, servers := range []int{1, 12, model.Unlimited} {
		service, serviceErr := dist.GammaFit(0.7*float64(min(servers, 12)), 0.5)
		plan := Fixed(model.System{Arrivals: gaps, Service: service, Servers: servers}, nil, 1, 640_000, 1)
		for _, text := range []string{"E(wait)", "E(n)", "E(age)", "E(age) @arrival", "E(max_age)", "E(n) @t=3", "E(walk | i=2)"} {
			q, err := model.ParseQuantity(text)
			if err := errors.Join(gapsErr, serviceErr, err); err != nil {
				t.Fatal(err)
			}
			plan.Quantities = append(plan.Quantities, q)
		}
		set, err := plan.Segment(t.Context(), 5, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range set.Rows {
			total += row.Sum[sums.X]
		}
		for _, controls := range set.Controls {
			for _, sum := range slices.Concat(controls.Sum[:], controls.ByLevel.Weights) {
				total += math.Abs(sum)
			}
		}
	}
	// The last digits follow the processor.
	if want := totalOfVersion[EngineVersion]; math.Abs(total-want) > 1e-9*want {
		t.Errorf("the sums total %.12g, but engine version %d gives %.12g", total, EngineVersion, want)
	}
}
