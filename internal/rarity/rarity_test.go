package rarity

import (
	"slices"
	"testing"

	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// With regular laws and several servers, a plain run is the quicker down to a chance of about 1e-4.
func TestSteepClimbsAreKeptForWhatAPlainRunCannotSettle(t *testing.T) {
	sys := model.System{Arrivals: must.Get(dist.GammaFit(1/3.2, 0.05)), Service: must.Get(dist.GammaFit(1, 0.05)), Servers: 4}
	for quantity, want := range map[string]bool{"P(queue>=2)": false, "P(queue>=3)": true, "P(queue>=6)": true} {
		if _, got := Of(sys, must.Get(model.ParseQuantity(quantity))); got != want {
			t.Errorf("%s goes to importance sampling: %t, want %t", quantity, got, want)
		}
	}
}

// Processors differ in the last digits of exp, and must still draw the same random numbers.
func TestRoundingDoesNotRenameTheStreams(t *testing.T) {
	key := func(rate float64) []uint64 {
		sys := model.System{Arrivals: must.Get(dist.Exponential(rate)), Service: must.Get(dist.Erlang(3, 3)), Servers: 1}
		aim, rare := Of(sys, must.Get(model.ParseQuantity("P(wait>17)")))
		if !rare {
			t.Fatal("the event is not rare")
		}
		return aim.Key()
	}
	if a, b := key(0.4), key(0.4*(1+1e-13)); !slices.Equal(a, b) {
		t.Errorf("the keys are %v and %v", a, b)
	}
}
