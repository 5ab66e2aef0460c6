package engine_test

import (
	"context"
	"fmt"
	"log"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/mapping"
	"aigsh/engine/opt/search"
	"aigsh/engine/verify"
)

func Example() {
	ctx, conditions := context.Background(), estimate.DefaultConditions()
	adder := generate.Adder(4) // or format.Read, and convert.ToAIG
	rare := map[string]activity.Signal{"a[0]": activity.Memoryless(0.05)}
	stimulus := new(activity.Profile).With(rare).Bind(adder)

	quiet, _, err := search.AIG(ctx, adder, search.Options{Goal: estimate.Power, Effort: 1, Stimulus: stimulus, Conditions: conditions})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("quieter:", estimate.AIGPower(quiet, stimulus) < estimate.AIGPower(adder, stimulus))

	cells, _, err := mapping.Run(ctx, quiet, mapping.Options{Cost: estimate.Power, Stimulus: stimulus, Conditions: conditions})
	if err != nil {
		log.Fatal(err)
	}
	proof, err := verify.Equivalent(ctx, adder, cells, verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the same function:", proof.Verdict == verify.Proved)
	// Output:
	// quieter: true
	// the same function: true
}
