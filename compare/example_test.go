package compare_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sojourn/sojourn/compare"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// The service that an inspector interrupts has more left than half the mean.
func ExampleRun() {
	gaps, _ := dist.Exponential(0.5)
	work, _ := dist.GammaFit(1, 2)
	residual, _ := model.ParseQuantity("E(residual)")

	result, err := compare.Run(context.Background(), compare.Experiment{
		System: model.System{Arrivals: gaps, Service: work, Servers: 1},
		Checks: []compare.Check{
			{Quantity: residual},
			{Quantity: residual, Claim: &compare.Claim{Value: work.Mean() / 2}},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Printf("%s = %.1f: %s\n", row.Check.Quantity, *row.Analytic, row.Verdict)
	}
	// Output:
	// E(residual) = 1.5: pass
	// E(residual) = 0.5: fail
}
