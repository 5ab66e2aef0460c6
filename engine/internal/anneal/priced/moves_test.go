package priced_test

import (
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/moves"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/testkit"
)

// randomSubcircuit has few sources or too many for exhaustive patterns, and hard or soft timing.
func randomSubcircuit(seed uint64, rng *random.Source) priced.Subcircuit {
	net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 6 + 12*int(seed%2), Outputs: 6, Gates: 70})
	conditions := estimate.DefaultConditions()
	circuit := priced.Subcircuit{
		Net:      net,
		Samples:  priced.Rows(activity.Fair(net.NumSources()).Sample(4, seed)),
		Patterns: patterns.New(net.NumSources(), rng),
		Setting:  priced.WholeSetting(net, 1.1*estimate.AIGDelay(net, conditions)+conditions.InverterDelay),
		Delays:   priced.DelaysUnder(conditions),
		Weights:  anneal.Weights{Area: 0.2, Power: 1},
		AndRoom:  10, PowerRoom: 5,
	}
	if seed%3 == 0 {
		circuit.Burden = priced.Burden{Hidden: 4, Shared: 4}
	}
	if seed%4 > 1 {
		circuit.Delays.Softness, circuit.Weights.Delay = 0.5, 1
	}
	if seed%2 == 1 { // patterns that are all alike mislead the search, and so teach it
		for _, row := range circuit.Patterns.Rows {
			for word := range row {
				row[word] = -(row[word] & 1)
			}
		}
	}
	return circuit
}

// wildMove replaces a node by an AND of two that arrive earlier, whatever that does to the function.
func wildMove(g *priced.Graph, rng *random.Source) *priced.Move {
	m := &priced.Move{Root: g.Ands()[rng.IntN(len(g.Ands()))], UsesDontCares: true}
	earlier := slices.DeleteFunc(slices.Clone(g.Living()), func(id aig.ID) bool {
		return id == 0 || g.Timing().Arrival[id] >= g.Timing().Arrival[m.Root]
	})
	pick := func() aig.Lit { return earlier[rng.IntN(len(earlier))].Lit().NotIf(rng.Bool()) }
	m.Result = g.Gate(m, pick(), pick()).NotIf(rng.Bool())
	return m
}

func TestMovesKeepTheInvariantsAndCanBeTakenBack(t *testing.T) {
	var g priced.Graph // one for all subcircuits, as in a search
	taken := 0
	for seed := range uint64(12) {
		rng := random.New(seed)
		circuit := randomSubcircuit(seed, &rng)
		check := func(after string) {
			t.Helper()
			if err := g.Check(); err != nil {
				t.Fatalf("seed %d, after %s: %v", seed, after, err)
			}
		}
		g.Load(circuit)
		check("loading")
		startPower := g.Power()
		var mover moves.Mover
		mover.Start(&g, rng, 0.3)
		for step := 0; step < 150 && len(g.Ands()) > 0; step++ {
			if mover.RandomStep() {
				taken++
			}
			check("a step")
			if len(g.Ands()) == 0 {
				break
			}
			net, power, delay := g.Network(circuit.Net.Boundary), g.Power(), g.Delay()
			if delay > circuit.Sinks[0].Deadline+1e-6 || power > startPower+circuit.PowerRoom || float64(net.NumAnds()-circuit.Net.NumAnds()) > circuit.AndRoom {
				t.Fatalf("seed %d: %d ANDs, power %v and delay %v break a limit", seed, net.NumAnds(), power, delay)
			}
			g.Apply(wildMove(&g, &rng))
			g.Undo()
			check("undoing")
			if back := g.Network(circuit.Net.Boundary); !slices.Equal(back.FaninTable(), net.FaninTable()) || g.Power() != power || g.Delay() != delay {
				t.Fatalf("seed %d: a move that was taken back has left a trace", seed)
			}
		}
		testkit.AssertEquivalent(t, circuit.Net, g.Network(circuit.Net.Boundary))
	}
	if taken < 200 {
		t.Errorf("only %d moves were taken", taken)
	}
}
