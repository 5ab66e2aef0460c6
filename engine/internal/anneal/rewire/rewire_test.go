package rewire

import (
	"slices"
	"testing"

	"aigsh/engine/generate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/testkit"
)

// audit holds all that the graph keeps up to date to what it is afresh.
func (g *graph) audit(t *testing.T) {
	t.Helper()
	readers, placed := make([]int32, len(g.fanins)), map[uint32]bool{}
	for _, sink := range g.sinks {
		readers[sink>>1]++
	}
	for _, gate := range g.gates {
		for _, fanin := range []lit{gate.A, gate.B} {
			if readers[fanin>>1]++; fanin>>1 >= g.firstAnd && !placed[fanin>>1] {
				t.Fatalf("gate %d comes before its fanin", gate.Out)
			}
		}
		if placed[gate.Out] = true; g.fanins[gate.Out] != [2]lit{gate.A, gate.B} || g.readers[gate.Out] == 0 {
			t.Fatalf("gate %d has other fanins, or no reader", gate.Out)
		}
		for _, table := range append([]table{g.sample}, g.blocks...) {
			a, b := table.row(gate.A), table.row(gate.B)
			for k, word := range table.row(gate.Out << 1) {
				if word != (a[k]^mask(gate.A))&(b[k]^mask(gate.B)) {
					t.Fatalf("the values of gate %d are stale", gate.Out)
				}
			}
		}
	}
	if !slices.Equal(readers, g.readers) || len(g.free)+len(g.gates)+int(g.firstAnd) != len(g.fanins) {
		t.Fatal("readers or free nodes are miscounted")
	}
	for node, shadow := range g.shadow {
		if isFree := node >= int(g.firstAnd) && !placed[uint32(node)]; isFree != (shadow == unused) || shadow > unused {
			t.Fatalf("node %d has the shadow %d", node, shadow)
		}
	}
}

func TestEveryStepKeepsTheGraphAndTheFunction(t *testing.T) {
	moves := 0
	for seed := range uint64(42) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 1 + int(seed%13), Outputs: 1 + int(seed%5), Latches: int(seed % 2), Gates: 3 * int(seed)})
		if seed%14 == 13 {
			net = generate.Comparator(7) // wrong moves are rare on random vectors
		}
		rng := random.New(seed)
		m := newMover(net, patterns.New(net.NumSources(), &rng), rng)
		m.uphill = 0.5
		for range 300 {
			if m.RandomStep() {
				moves++
			}
			m.audit(t)
		}
		testkit.AssertEquivalent(t, net, m.network(m.gates, m.sinks))
		testkit.AssertEquivalent(t, net, m.network(m.smallest, m.smallestSinks))
	}
	if moves < 2000 {
		t.Errorf("only %d moves", moves)
	}
}

func TestHalvesTheTableOfAMultiplier(t *testing.T) {
	net := testkit.Table(4, 4, 1, func(x int) int { return x & 3 * (x >> 2) })
	var vectors *patterns.Set
	r := anneal.Round{Random: random.New(1), StepsPerGate: 100, Done: 0.5, Patterns: &vectors, Tally: new(anneal.Tally)}
	_, smallest := Round(t.Context(), net, &r)
	if testkit.AssertEquivalent(t, net, smallest); 2*smallest.NumAnds() > net.NumAnds() {
		t.Errorf("%d ANDs became %d", net.NumAnds(), smallest.NumAnds())
	}
}
