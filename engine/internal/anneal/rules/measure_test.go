package rules

import (
	"math"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/internal/testkit"
)

func TestPropagatedPowerStaysThatOfTheWholeNetwork(t *testing.T) {
	taken := 0
	for seed := range uint64(10) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 8, Outputs: 4, Gates: 100})
		inputs := Propagated.Inputs(net, activity.Independent(activity.Uniform.Signals(8, 1, seed)), seed)
		e := OpenUntimed(net, inputs)
		for _, node := range slices.Clone(e.Graph.Sorted()) {
			if choices := e.Choices(node, ForPower...); len(choices) > 0 {
				e.Take(choices[len(choices)-1])
				taken++
			}
			if kept, fresh := e.Graph.Power(), inputs.Power(e.Network()); math.Abs(kept-fresh) > noChange {
				t.Fatalf("seed %d: the editor has %g, and the network %g", seed, kept, fresh)
			}
		}
	}
	if taken == 0 {
		t.Error("no rule was applied")
	}
}
