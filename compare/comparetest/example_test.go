package comparetest_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/sojourn/sojourn/compare/comparetest"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

func ExampleCheck() {
	t := printingTest{} // In a test, this is its *testing.T.
	meanWait := func(load float64) float64 { return load / (2 * (1 - load)) }

	gaps, _ := dist.Exponential(0.7)
	work, _ := dist.Deterministic(1)
	sys := model.System{Arrivals: gaps, Service: work, Servers: 1}
	comparetest.Check(t, sys, "E(wait)", meanWait(0.7))
	comparetest.Check(t, sys, "E(sojourn)", meanWait(0.7))
	// Output: E(sojourn) in M/D/1: fail
}

type printingTest struct{ testing.TB }

func (printingTest) Helper()                  {}
func (printingTest) Context() context.Context { return context.Background() }
func (printingTest) Errorf(format string, args ...any) {
	fmt.Printf("%.25s\n", fmt.Sprintf(format, args...))
}
