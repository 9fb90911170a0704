package model_test

import (
	"fmt"

	"github.com/sojourn/sojourn/model"
)

func ExampleParseQuantities() {
	fmt.Println(model.ParseQuantities("e[Age|n=1..2] @arrival"))
	fmt.Println(model.ParseQuantities("E(wiat)"))
	// Output:
	// [E(age | n=1) @arrival E(age | n=2) @arrival] <nil>
	// [] quantity "E(wiat)": unknown variable `wiat`; did you mean `wait`?
}
