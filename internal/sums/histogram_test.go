package sums

import (
	"math"
	"reflect"
	"testing"
)

func TestBinsAreClosedOnTheRight(t *testing.T) {
	for _, x := range []float64{1e-300, 1e-9, 0.1, 1, 1.5, math.Nextafter(2, 3), 3e40} {
		if low, high := TimeEdges(TimeBin(x)); !(low < x && x <= high) || high/low > 1+1.0/128 {
			t.Errorf("%v falls in the bin from %v to %v", x, low, high)
		}
	}
}

func TestAddMergesBinsAndVotes(t *testing.T) {
	first := Histogram{[]int32{1, 5}, []float64{1, 4}, []Atom{{5, 0.3, 4}}}
	sum := first
	sum.Add(Histogram{[]int32{0, 5, 7}, []float64{2, 1, 3}, []Atom{{5, 0.3001, 1}, {7, 2, 3}}})
	want := Histogram{[]int32{0, 1, 5, 7}, []float64{2, 1, 5, 3}, []Atom{{5, 0.3, 3}, {7, 2, 3}}}
	if !reflect.DeepEqual(sum, want) || first.Weights[1] != 4 || first.Atoms[0].Lead != 4 {
		t.Errorf("got %v, want %v, and the first is now %v", sum, want, first)
	}
}
