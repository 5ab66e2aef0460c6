package redraw_test

import (
	"math/bits"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/search/internal/redraw"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

func TestRedrawsThePiecesOfAWideCircuit(t *testing.T) {
	product := testkit.Table(10, 10, 1, func(x int) int { return x & 31 * (x >> 5) })
	sorter := testkit.Table(10, 10, 2, func(x int) int { return 1<<bits.OnesCount(uint(x)) - 1 })
	b := aig.NewBuilder(20, 0)
	left, right := aig.MapAll(product.Sinks(), b.Import(product, b.Sources()[:10])), aig.MapAll(sorter.Sinks(), b.Import(sorter, b.Sources()[10:]))
	sinks := lists.Map(lists.UpTo(10), func(i int) aig.Lit { return b.Xor(left[i], right[i]) })
	net := b.Finish(ports.Boundary{Inputs: ports.Numbered("x", 20), Outputs: ports.Numbered("y", 10)}, sinks)

	drawings := redraw.Take(t.Context(), net, false).Drawings(t.Context(), 2, 1, false)
	if len(drawings) != 1 {
		t.Fatalf("%d drawings", len(drawings))
	}
	if testkit.AssertEquivalent(t, net, drawings[0]); drawings[0].NumAnds() > 260 {
		t.Errorf("%d ANDs became %d", net.NumAnds(), drawings[0].NumAnds())
	}
}

func TestRedrawsATableThatOtherLogicAddresses(t *testing.T) {
	const bits, width = 10, 17
	table, b := testkit.Table(bits, bits, 1, func(x int) int { return x & 31 * (x >> 5) }), aig.NewBuilder(bits+width, 0)
	address := lists.Map(lists.UpTo(bits), func(i int) aig.Lit { return b.Xor(b.Source(i), b.AndAll(b.Sources()[i+1:][:width])) })
	net := b.Finish(ports.Boundary{Inputs: ports.Numbered("x", bits+width), Outputs: table.Outputs}, aig.MapAll(table.Sinks(), b.Import(table, address)))

	drawings := redraw.Take(t.Context(), net, false).Drawings(t.Context(), 1, 1, false)
	if len(drawings) != 1 {
		t.Fatalf("%d drawings", len(drawings))
	}
	if testkit.AssertEquivalent(t, net, drawings[0]); 3*drawings[0].NumAnds() > net.NumAnds() {
		t.Errorf("%d ANDs became %d", net.NumAnds(), drawings[0].NumAnds())
	}
}

func TestOffersShallowDrawingsIfDepthMatters(t *testing.T) {
	survey := redraw.Take(t.Context(), testkit.Table(9, 9, 1, func(x int) int { return 1<<bits.OnesCount(uint(x)) - 1 }), false)
	least := func(depthMatters bool) int {
		return slices.Min(lists.Map(survey.Drawings(t.Context(), 4, 1, depthMatters), (*aig.Network).Depth))
	}
	if least(true) >= least(false) {
		t.Errorf("%d levels, and %d if depth does not matter", least(true), least(false))
	}
}

func TestOffersNothingWhereThereIsNoGain(t *testing.T) {
	for _, net := range []*aig.Network{generate.ROM(7, 5, 1), generate.Adder(32), generate.And(0)} {
		if drawings := redraw.Take(t.Context(), net, true).Drawings(t.Context(), 2, 1, true); drawings != nil {
			t.Errorf("%s: %d ANDs became %d", net.Name, net.NumAnds(), drawings[0].NumAnds())
		}
	}
}
