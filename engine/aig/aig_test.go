package aig_test

import (
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
)

func TestAndFoldsAndShares(t *testing.T) {
	b := aig.NewBuilder(2, 0)
	x, y := b.Source(0), b.Source(1)
	first := b.Append(x, y)
	for _, c := range []struct{ got, want aig.Lit }{
		{b.And(x, aig.False), aig.False},
		{b.And(x, aig.True), x},
		{b.And(x, x), x},
		{b.And(x, x.Not()), aig.False},
		{b.And(y, x), first},
	} {
		if c.got != c.want {
			t.Errorf("got literal %d, want %d", c.got, c.want)
		}
	}
}

func TestFinishKeepsDuplicatesAndDropsUnusedNodes(t *testing.T) {
	b := aig.NewBuilder(2, 0)
	x, y := b.Source(0), b.Source(1)
	b.Xor(x, y)
	net := b.Finish(ports.Anonymous(2, 2), []aig.Lit{b.Append(x, y), b.Append(x, y)})
	if net.NumAnds() != 2 || net.Strash().NumAnds() != 1 {
		t.Errorf("%d ANDs, and %d after hashing; want 2 and 1", net.NumAnds(), net.Strash().NumAnds())
	}
}

func TestConversionsKeepTheFunction(t *testing.T) {
	for seed := range uint64(50) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 6, Outputs: 5, Latches: 2, Gates: 3 * int(seed)})
		testkit.AssertEquivalent(t, net, net.Strash())
		testkit.AssertEquivalent(t, net, convert.ToLogic(net))
	}
}

func TestPlainLatchesFoldEnableAndClear(t *testing.T) {
	boundary := ports.Boundary{
		Inputs:   []string{"d", "en", "rst"},
		Latches:  []ports.Latch{{Name: "q", Enable: "gate", Clear: "clear"}},
		Controls: []string{"gate", "clear"},
	}
	b := aig.NewBuilder(4, 0)
	plain := b.Finish(boundary, b.Sources()[:3]).WithPlainLatches()
	const d, en, rst, q = 0xAAAA, 0xCCCC, 0xF0F0, 0xFF00
	next := plain.Sinks()[0]
	got := plain.Eval([]uint64{d, en, rst, q})[next.Node()] ^ next.Mask()
	if want := uint64((d&en | q&^en) &^ rst); got != want || len(plain.Controls) != 0 {
		t.Errorf("next state %#x with controls %v, want %#x with none", got, plain.Controls, want)
	}
}

func TestNumberedPadsToTheLargestIndex(t *testing.T) {
	if got := ports.Numbered("x", 11); !slices.Equal(got[9:], []string{"x09", "x10"}) {
		t.Errorf("got %v", got)
	}
}
