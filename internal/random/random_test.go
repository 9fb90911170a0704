package random

import (
	"math"
	"testing"
)

func TestLayersCloseAtTheTop(t *testing.T) {
	for name, z := range map[string]*ziggurat{"exponential": &exponential, "normal": &normal} {
		area := func(i int) float64 { return z.step[i] * positions * (z.floor[i+1] - z.floor[i]) }
		if math.Abs(area(layers-1)/area(0)-1) > 1e-8 {
			t.Errorf("%s: top layer has area %g, bottom layer %g", name, area(layers-1), area(0))
		}
	}
}

func TestDrawsFollowTheirTails(t *testing.T) {
	normalSurvival := func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
	cases := map[string]struct {
		fill     func(*Stream, []float64)
		survival func(float64) float64
		points   []float64
	}{
		"exponential": {
			func(s *Stream, dst []float64) { s.FillExp(dst, 1) },
			func(x float64) float64 { return math.Exp(-x) },
			[]float64{0.001, 0.03, 0.5, 1, 3, 7, 9.2, 9.3, 11},
		},
		"normal": {(*Stream).FillNormal, normalSurvival, []float64{-3.8, -1, 0, 0.1, 2, 3.6, 4, 4.1, 4.3}},
		"unit": {
			func(s *Stream, dst []float64) {
				for i := range dst {
					dst[i] = s.Unit()
				}
			},
			func(x float64) float64 { return 1 - x },
			[]float64{0.001, 0.5, 0.999},
		},
	}
	draws := make([]float64, 4_000_000)
	for name, c := range cases {
		c.fill(New(1), draws)
		for _, x := range c.points {
			above := 0.0
			for _, draw := range draws {
				if draw > x {
					above++
				}
			}
			n, p := float64(len(draws)), c.survival(x)
			if z := (above - n*p) / math.Sqrt(n*p*(1-p)); math.Abs(z) > 4.5 {
				t.Errorf("%s: share above %g is off by %.1f standard errors", name, x, z)
			}
		}
	}
}

func TestBlocksEqualSingleDraws(t *testing.T) {
	blocks, singles := New(7), New(7)
	block := make([]float64, 5000)
	blocks.FillExp(block, 2)
	for i, x := range block {
		if want := 2 * singles.Exp(); x != want {
			t.Fatalf("exponential %d = %g, want %g", i, x, want)
		}
	}
	blocks.FillNormal(block)
	for i, x := range block {
		if want := singles.Normal(); x != want {
			t.Fatalf("normal %d = %g, want %g", i, x, want)
		}
	}
}

func TestEveryPartOfTheKeyNamesTheStream(t *testing.T) {
	seen := map[uint64]bool{}
	for _, key := range [][]uint64{{1}, {1, 0}, {0, 1}, {1, 0, 0}, {2, 0}} {
		first := New(key...).Uint64()
		if seen[first] || first != New(key...).Uint64() {
			t.Errorf("key %v does not name a stream of its own", key)
		}
		seen[first] = true
	}
}
