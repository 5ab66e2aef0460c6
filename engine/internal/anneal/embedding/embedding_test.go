package embedding

import (
	"testing"

	"aigsh/internal/ident"
)

func TestARingGetsAGrayCode(t *testing.T) {
	for _, states := range []int{1, 2, 6, 8, 16} {
		g := make(Graph, states)
		for s := range states {
			g.Join(s, (s+1)%states, 1)
		}
		codes := g.Embed(Width(states), states-1, 1)
		if g.Length(codes) != g.weight() || len(ident.Set(codes)) != states || codes[states-1] != Spell([]int{0}, Width(states))[0] {
			t.Errorf("%d states: %v, of length %g", states, codes, g.Length(codes))
		}
	}
}
