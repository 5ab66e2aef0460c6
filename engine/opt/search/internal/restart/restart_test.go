package restart_test

import (
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/search/internal/restart"
)

func TestEveryKindKeepsTheFunction(t *testing.T) {
	for kind := range restart.Kinds {
		restarts := 0
		for seed := range uint64(36) {
			net := testkit.RandomAIG(seed, testkit.Shape{Inputs: int(seed % 12), Outputs: 5, Latches: int(seed % 3), Gates: 3 * int(seed)})
			opt := restart.Options{Goal: estimate.Cost(seed % 3), Stimulus: activity.Fair(net.NumSources()), Seed: seed, Work: 1}
			if landed := restart.Run(t.Context(), net, kind, opt); landed != nil {
				testkit.AssertEquivalent(t, net, landed)
				restarts++
			}
		}
		if restarts < 18 {
			t.Errorf("restart %d succeeded only %d times", kind, restarts)
		}
	}
}

func TestShannonGivesUpOnAMultiplier(t *testing.T) {
	if landed := restart.Run(t.Context(), generate.Multiplier(10), restart.Shannon, restart.Options{Work: 1}); landed != nil {
		t.Errorf("landed on %d ANDs", landed.NumAnds())
	}
}
