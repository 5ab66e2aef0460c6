package search

import (
	"testing"

	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/mapping"
)

func TestANetlistThatStartsWholeStaysSoIfItsDraftIsLarger(t *testing.T) {
	draft := candidate{gates: netlistTuning.wholeGates + 1}
	for bits, isWhole := range map[int]bool{4: true, 40: false} {
		n, _, err := mapping.Run(t.Context(), generate.Multiplier(bits), mapping.Options{Draft: true})
		if err != nil {
			t.Fatal(err)
		}
		if parts := newProblem(n, Options{Goal: estimate.Power, Remap: true}).partsOf(draft); (parts == 1) != isWhole {
			t.Errorf("after a start of %d cells, %d are cut into %d parts", len(n.Gates), draft.gates, parts)
		}
	}
}
