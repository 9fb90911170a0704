package replay

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/internal/logs"
	"github.com/sojourn/sojourn/internal/must"
	"github.com/sojourn/sojourn/internal/numeral"
	"github.com/sojourn/sojourn/internal/random"
	"github.com/sojourn/sojourn/model"
)

// leastRatio is the least effect of the order that is worth naming.
const leastRatio = 1.1

// congestion is the quantity by which the order of the customers is judged, and its name.
func (p *player) congestion() (model.Quantity, string) {
	text, name := "E(wait)", "the mean wait"
	switch s := p.Station; {
	case s.Capacity > 0:
		text, name = "E(lost)", "the share lost"
	case s.Servers == model.Unlimited:
		text, name = "Var(n)", "the variance of the number present"
	case s.SpeedByN != nil:
		text, name = "E(sojourn)", "the mean sojourn"
	}
	return must.Get(model.ParseQuantity(text)), name
}

func (p *player) delay(log logs.Log) float64 {
	q, _ := p.congestion()
	return logs.NewMeter(p.Station).Measure(log, []model.Quantity{q})[0]
}

// explain says whether the order of the customers matters. A steady-state value cannot tell, since a short log
// misses it in any order; so the same gaps and sizes are replayed in random orders, which is a permutation test.
// It leaves the customers shuffled, each size with its class.
func (p *player) explain(ctx context.Context, given logs.Log, replayed float64) (string, error) {
	const budget, fewest, most = 2_000_000, 3, 199
	source := rand.New(random.New(p.Seed, 1))
	shuffleSizes := func() {
		source.Shuffle(len(given), func(i, j int) {
			a, b := &given[i], &given[j]
			a.Size, a.Class, b.Size, b.Class = b.Size, b.Class, a.Size, a.Class
		})
	}
	// A gap past the limit, as a closed night is, stays in its place.
	var gaps []float64
	var movable []int32
	for i := 1; i < len(given); i++ {
		if gaps = append(gaps, given[i].Arrival-given[i-1].Arrival); gaps[i-1]*p.tick <= p.MaxGap {
			movable = append(movable, int32(i-1))
		}
	}
	space := func(gaps []float64) {
		for i, gap := range gaps {
			given[i+1].Arrival = given[i].Arrival + gap
		}
	}
	shuffleBoth := func() {
		shuffleSizes()
		source.Shuffle(len(movable), func(i, j int) { gaps[movable[i]], gaps[movable[j]] = gaps[movable[j]], gaps[movable[i]] })
		space(gaps)
	}
	shuffled := func(times int, shuffle func()) ([]float64, error) {
		var delays []float64
		for range times {
			shuffle()
			log, err := p.play(ctx, given)
			if err != nil {
				return nil, err
			}
			delays = append(delays, p.delay(log))
		}
		slices.Sort(delays)
		return delays, nil
	}
	times := min(most, max(fewest, budget/len(given)))
	original := slices.Clone(gaps)
	free, err := shuffled(times, shuffleBoth)
	if err != nil {
		return "", err
	}
	bursts := free
	if replayed > leastRatio*free[len(free)/2] {
		space(original)
		if bursts, err = shuffled(max(1, times/10), shuffleSizes); err != nil {
			return "", err
		}
	}
	return p.finding(replayed, bursts[len(bursts)/2], free), nil
}

// finding takes the congestion in the real order, with only the sizes shuffled, and with the gaps shuffled too.
func (p *player) finding(replayed, bursts float64, free []float64) string {
	_, name := p.congestion()
	low, usual, high := free[0], free[len(free)/2], free[len(free)-1]
	// With few shuffles, chance reaches well beyond them.
	reach := (high - low) * max(0, 20/float64(len(free))-0.1)
	figures := fmt.Sprintf("%s is %s in the real order, and %s when the same gaps and service times are shuffled", name, short(replayed), short(usual))
	switch {
	case replayed == 0 && high == 0:
		return ""
	case replayed > high+reach && replayed > leastRatio*usual && bursts-usual >= (replayed-usual)/2:
		return "Burstiness makes the difference: " + figures + ". The arrivals come in bursts, which independent draws do not have."
	case replayed > high+reach && replayed > leastRatio*usual && bursts > high+reach:
		return fmt.Sprintf("Burstiness makes the difference: %s. Bursts of arrivals alone give %s; the rest is because long services come together, or with the bursts.",
			figures, short(bursts))
	case replayed > high+reach && replayed > leastRatio*usual:
		return "Burstiness makes the difference: " + figures + ". The work comes in bursts: long services come together, or when arrivals are frequent."
	case replayed < low-reach && usual > leastRatio*replayed:
		return "The traffic is smoother than independent draws: " + figures + ". Long gaps and short ones take turns, or long services come with long gaps."
	}
	return fmt.Sprintf("The order makes no clear difference: %s (from %s to %s in %d shuffles).", figures, short(low), short(high), len(free))
}

func short(x float64) string { return numeral.Significant(x, 3) }
