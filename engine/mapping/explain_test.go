package mapping

import (
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/internal/lists"
)

// assertMakes checks on 64 vectors that a function of some literals is root.
func assertMakes(t *testing.T, net *aig.Network, root aig.Lit, function cells.Truth, inputs []aig.Lit) {
	t.Helper()
	rng, sources := random.New(1), make([]uint64, net.NumSources())
	for i := range sources {
		sources[i] = rng.Uint64()
	}
	values := net.Eval(sources)
	for vector := range 64 {
		bit := func(l aig.Lit) int { return int((values[l.Node()] ^ l.Mask()) >> vector & 1) }
		row := 0
		for i, input := range inputs {
			row |= bit(input) << i
		}
		if function.At(row) != (bit(root) == 1) {
			t.Fatalf("%x of %v is not %v", function, inputs, root)
		}
	}
}

func TestCutsAndOffersMakeTheirNodeAndTheCoverHoldsTheChosenOne(t *testing.T) {
	net := testkit.RandomAIG(3, testkit.Shape{Inputs: 6, Outputs: 3, Gates: 15})
	for node := range net.Ands() {
		found, _ := Cuts(t.Context(), net, node, 4, 50)
		for _, cut := range found {
			assertMakes(t, net, node.Lit(), cut.Function, lists.Map(cut.Leaves, aig.ID.Lit))
		}
		cover, offers, err := Explain(t.Context(), net, node, Options{Cost: estimate.Area})
		if err != nil || len(found) == 0 || len(offers) == 0 {
			t.Fatalf("node %d: %d cuts, %d offers, %v", node, len(found), len(offers), err)
		}
		for _, o := range offers {
			if o.Cell != nil {
				assertMakes(t, net, o.Root, o.Cell.Outputs[o.Output].Function, o.Inputs)
			}
		}
		used := lists.Filter(cover, func(m Match) bool { return m.Root.Node() == node })
		for _, m := range used {
			chosen := slices.IndexFunc(offers, func(o Offer) bool { return o.Root == m.Root && o.Chosen })
			if chosen < 0 || offers[chosen].Cell != m.Cell || !slices.Equal(offers[chosen].Inputs, m.Inputs) {
				t.Errorf("node %d: the cover has %v, which is not the chosen offer", node, m)
			}
		}
	}
}
