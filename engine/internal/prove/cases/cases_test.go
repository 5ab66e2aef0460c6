package cases

import (
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/internal/testkit"
	"aigsh/internal/lists"
)

func valuesAt(net *aig.Network, vector []bool, lits ...aig.Lit) []bool {
	values := net.Eval(lists.Map(vector, func(is bool) uint64 { return aig.False.NotIf(is).Mask() }))
	return lists.Map(lits, func(l aig.Lit) bool { return holds(values, []aig.Lit{l}) != 0 })
}

func TestHalvesTogetherAreTheWhole(t *testing.T) {
	const inputs = 6
	splits := 0
	for seed := range uint64(30) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: inputs, Outputs: 4, Gates: 40})
		on, finder := aig.ID(1+int(seed)*7%(net.Len()-1)).Lit(), NewFinder(t.Context(), net)
		halves, ok := finder.Split(on, net.Sinks())
		if !ok {
			continue
		}
		splits++
		for _, half := range halves {
			if holds(finder.Sample([]aig.Lit{half.side}, Fair), []aig.Lit{half.side}) != ^uint64(0) {
				t.Fatalf("seed %d: a sample is outside its case", seed)
			}
			for row := range 1 << inputs {
				vector := lists.Map(lists.UpTo(inputs), func(i int) bool { return row>>i&1 != 0 })
				meant := half.Vector(slices.Clone(vector))
				if !valuesAt(net, meant, half.side)[0] || valuesAt(net, vector, half.side)[0] && !slices.Equal(meant, vector) {
					t.Fatalf("seed %d: %v stands for %v", seed, vector, meant)
				}
				if !slices.Equal(valuesAt(half.Network, vector, half.Sinks()...), valuesAt(net, meant, net.Sinks()...)) {
					t.Fatalf("seed %d: the half differs from the whole at %v", seed, vector)
				}
			}
		}
	}
	if splits < 20 {
		t.Errorf("only %d circuits were split", splits)
	}
}
