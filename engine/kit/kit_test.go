package kit

import (
	"math"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

func open(t *testing.T, net *aig.Network) *Graph {
	return Open(t.Context(), net, nil, estimate.Conditions{})
}

func expansion(g *Graph, table uint64, leaves []aig.ID) aig.Lit {
	if len(leaves) == 0 {
		return aig.False.NotIf(table&1 == 1)
	}
	last := len(leaves) - 1
	return g.Mux(leaves[last].Lit(), expansion(g, table>>(1<<last), leaves[:last]), expansion(g, table, leaves[:last]))
}

func TestAllToolsAgreeWhileTheGraphChanges(t *testing.T) {
	replaced := 0
	for seed := range uint64(12) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 7, Outputs: 4, Latches: 2, Gates: 30})
		g, rng := open(t, net), random.New(seed)
		for node := range g.Ands() {
			cuts := g.Cuts(node, 2+int(seed%5))
			cut := cuts[rng.IntN(len(cuts))]
			draft := expansion(g, cut.Function, cut.Leaves)
			verdict, _ := g.Equal(node.Lit(), draft, 1e6)
			old, _ := g.BDD(node.Lit())
			now, err := g.BDD(draft)
			if verdict != verify.Proved || old != now || err != nil || !slices.Equal(g.Samples(node.Lit()), g.Samples(draft)) {
				t.Fatalf("seed %d: node %d is not its cut %v: %v, %v", seed, node, cut, verdict, err)
			}
			before, power := g.Network(), g.live.Power()
			price, ok := g.Price(node, draft)
			if g.Replace(node, draft) != ok {
				t.Fatalf("seed %d: Price says %v of node %d, and Replace does not", seed, ok, node)
			}
			after := g.Network()
			if ok && after.NumAnds() >= before.NumAnds()+price.Ands { // with fewer, some have folded
				delay := estimate.AIGDelay(after, estimate.Conditions{}) - estimate.AIGDelay(before, estimate.Conditions{})
				if after.NumAnds() != before.NumAnds()+price.Ands || math.Abs(g.live.Power()-power-price.Power) > 1e-9 || delay > price.Delay+1e-6 {
					t.Fatalf("seed %d: the price of node %d is not %+v", seed, node, price)
				}
				replaced++
			}
		}
		testkit.AssertEquivalent(t, net, g.Network())
	}
	if replaced < 50 {
		t.Errorf("only %d nodes were replaced", replaced)
	}
}

func TestWhatIsRefusedAndRefuted(t *testing.T) {
	b := aig.NewBuilder(3, 2)
	x, y, z := b.Source(0), b.Source(1), b.Source(2)
	inner := b.And(x, y)
	outer := b.And(inner, z.Not())
	g := open(t, b.Finish(ports.Anonymous(3, 1), []aig.Lit{outer}))

	if verdict, vector := g.Equal(outer, aig.False, 100); verdict != verify.Refuted || !slices.Equal(vector, []bool{true, true, false}) {
		t.Errorf("the output can be 1, but the answer is %v, %v", verdict, vector)
	}
	if readers := g.Readers(inner.Node()); !slices.Equal(readers, []aig.ID{outer.Node()}) {
		t.Errorf("the readers are %v", readers)
	}
	if cuts := g.Cuts(outer.Node(), 3); len(cuts) != 2 || uint8(cuts[1].Function) != 0x08 {
		t.Errorf("the cuts are %x", cuts)
	}
	if g.Replace(inner.Node(), g.Or(outer, x)) || g.Replace(inner.Node(), inner) || g.Replace(x.Node(), y) {
		t.Error("a loop was closed, or a source replaced")
	}
	if !g.Replace(outer.Node(), x) || g.IsAnd(inner.Node()) || g.Replace(inner.Node(), x) {
		t.Error("the inner node has outlived its only reader")
	}
	_, err := g.BDD(inner)
	if verdict, _ := g.Equal(inner, aig.False, 100); verdict != verify.Undecided || err == nil {
		t.Errorf("a node that is gone gives %v, and the error %v", verdict, err)
	}
}
