package lut

import (
	"errors"
	"testing"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/testkit"
)

func TestSumsKeepTheFunction(t *testing.T) {
	before, after := 0, 0
	for seed := range uint64(40) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 1 + int(seed%9), Outputs: 5, Latches: int(seed % 2), Gates: int(seed) * 3})
		opt := Options{Inputs: MinInputs + int(seed%5), Cost: estimate.Delay}
		balanced, err := Balance(t.Context(), net, opt)
		nodes, _, errOfRenode := Renode(t.Context(), net, opt)
		if err := errors.Join(err, errOfRenode); err != nil {
			t.Fatal(err)
		}
		testkit.AssertEquivalent(t, net, balanced)
		testkit.AssertEquivalent(t, net, nodes)
		before, after = before+net.Depth(), after+balanced.Depth()
	}
	if after >= before {
		t.Errorf("balancing took the levels from %d to %d", before, after)
	}
}
