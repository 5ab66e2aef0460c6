package activity_test

import (
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/ports"
)

// At alpha 0 nothing is left to chance, so an input's next value follows from the inputs that it watches.
func TestMarkovInputsFollowWhatTheyWatch(t *testing.T) {
	const inputs, k, cycles = 6, 2, 200
	for topology, watched := range map[activity.Topology]func(i int) (from, to int){
		activity.Bernoulli: func(int) (int, int) { return 0, 0 },
		activity.Chains:    func(i int) (int, int) { return i, i + 1 },
		activity.Cascade:   func(i int) (int, int) { return max(i-k, 0), i + 1 },
		activity.Clusters:  func(i int) (int, int) { return i / k * k, i/k*k + k },
		activity.Sparse:    func(int) (int, int) { return 0, inputs },
	} {
		for seed := range uint64(20) {
			trace := activity.Markov{Topology: topology, K: k}.Trace(ports.Numbered("x", inputs), cycles, seed)
			for i := range inputs {
				next := map[[inputs]bool]bool{}
				for cycle := range cycles - 1 {
					var state [inputs]bool
					for j, end := watched(i); j < end; j++ {
						state[j] = trace.Value(cycle, j)
					}
					value := trace.Value(cycle+1, i)
					if earlier, seen := next[state]; seen && earlier != value {
						t.Fatalf("%v, seed %d: input %d has two successors of %v", topology, seed, i, state)
					}
					next[state] = value
				}
			}
		}
	}
}

func TestMarkovInputsAreFairCoinsAtAlphaOne(t *testing.T) {
	const cycles = 10_000
	trace := activity.Markov{Topology: activity.Sparse, K: 2, Alpha: 1}.Trace(ports.Numbered("x", 4), cycles, 1)
	for i := range 4 {
		toggles := 0
		for cycle := range cycles - 1 {
			if trace.Value(cycle, i) != trace.Value(cycle+1, i) {
				toggles++
			}
		}
		if toggles < 4800 || toggles > 5200 {
			t.Errorf("input %d toggles %d times in %d cycles", i, toggles, cycles)
		}
	}
}
