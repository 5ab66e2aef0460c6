package engine_test

import (
	"testing"

	"aigsh/engine"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/mapping"
	"aigsh/engine/opt/balance"
)

func TestRefereeAdmitsWhatIsInTimeOrNoLater(t *testing.T) {
	chain := generate.And(64)
	tree, _, err := balance.Run(t.Context(), chain, balance.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, fastest, err := mapping.Run(t.Context(), tree, mapping.Options{Cost: estimate.Delay})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		clock       float64 // as a multiple of the tree's delay
		admitsChain bool
	}{{0.5, false}, {1.2, false}, {50, true}} {
		conditions := estimate.DefaultConditions()
		conditions.MaxDelayNS = c.clock * fastest.DelayNS
		referee := engine.New().WithOriginal(tree).WithLibrary(teaching.Library()).WithConditions(conditions).Referee(t.Context())
		if got := referee.Admits(tree, chain); got != c.admitsChain {
			t.Errorf("at %g times the tree's delay, the chain is admitted: %t", c.clock, got)
		}
		if !referee.Admits(chain, tree) {
			t.Errorf("at %g times its own delay, the tree is refused in the place of the chain", c.clock)
		}
	}
}
