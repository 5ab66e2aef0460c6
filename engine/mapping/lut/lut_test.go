package lut

import (
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
)

func mustRun(t *testing.T, net *aig.Network, opt Options) *logic.Network {
	t.Helper()
	tables, _, err := Run(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

func TestKeepsFunctionAndSize(t *testing.T) {
	for seed := range uint64(120) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 1 + int(seed%9), Outputs: 5, Latches: int(seed % 2), Gates: int(seed) * 2})
		opt := Options{Inputs: MinInputs + int(seed%5), Cost: estimate.Cost(seed % 3), Cuts: int(seed % 7)}
		tables := mustRun(t, net, opt)
		testkit.AssertEquivalent(t, net, tables)
		for _, node := range tables.Nodes {
			if len(node.Fanins) > opt.Inputs {
				t.Fatalf("seed %d: a table has %d inputs, want at most %d", seed, len(node.Fanins), opt.Inputs)
			}
		}
	}
}

func TestWideAndIsOptimal(t *testing.T) {
	b := aig.NewBuilder(16, 15)
	lits := b.Sources()
	for len(lits) > 1 {
		lits = append(lits[2:], b.And(lits[0], lits[1]))
	}
	tables := mustRun(t, b.Finish(ports.Anonymous(16, 1), lits), Options{Inputs: 4, Cost: estimate.Delay})
	if len(tables.Nodes) != 5 || tables.Depth() != 2 {
		t.Errorf("got %d tables in %d levels, want 5 in 2", len(tables.Nodes), tables.Depth())
	}
}

func TestEachCostWinsItsOwnMeasure(t *testing.T) {
	net := testkit.RandomAIG(1, testkit.Shape{Inputs: 30, Outputs: 30, Gates: 1500})
	small := mustRun(t, net, Options{Inputs: 4})
	fast := mustRun(t, net, Options{Inputs: 4, Cost: estimate.Delay})
	quiet := mustRun(t, net, Options{Inputs: 4, Cost: estimate.Power})
	pinToggles := func(tables *logic.Network) (sum float64) {
		toggles := estimate.LogicToggles(tables, activity.Fair(30))
		for _, node := range tables.Nodes {
			for _, fanin := range node.Fanins {
				sum += toggles[fanin]
			}
		}
		return sum
	}
	if len(small.Nodes) > len(fast.Nodes) || fast.Depth() >= small.Depth() || pinToggles(quiet) >= pinToggles(small) {
		t.Errorf("tables %d against %d, depth %d against %d, toggles %.1f against %.1f",
			len(small.Nodes), len(fast.Nodes), fast.Depth(), small.Depth(), pinToggles(quiet), pinToggles(small))
	}
}
