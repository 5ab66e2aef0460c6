package sim

import (
	"slices"
	"testing"

	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
)

// The inputs are by turns quiet and busy, so that the machine goes from following changes to computing all, and back.
func TestAMachineThatFollowsChangesHasAllValuesRight(t *testing.T) {
	const inputs, runs, stretch = 24, 600, 100
	for seed := range uint64(5) {
		net, rng := testkit.RandomAIG(seed, testkit.Shape{Inputs: inputs, Outputs: 8, Gates: 300}), random.New(seed)
		m, sources, pauses := NewMachine(net, 1), make([]uint64, inputs), 0
		for run := range runs {
			for range run / stretch % 2 * inputs {
				sources[rng.IntN(inputs)] = rng.Uint64()
			}
			sources[rng.IntN(inputs)] ^= uint64(run % 8 / 7)
			for i, word := range sources {
				m.Source(i)[0] = word
			}
			m.Run()
			if !slices.Equal(m.values[:m.net.Len()], m.net.Eval(sources)) {
				t.Fatalf("seed %d: run %d is wrong", seed, run)
			}
			pauses += min(1, m.changes.pause)
		}
		if pauses == 0 || pauses > runs-stretch {
			t.Errorf("seed %d: %d of %d runs computed all", seed, pauses, runs)
		}
	}
}
