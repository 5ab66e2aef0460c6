package moves

import (
	"math"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/testkit"
)

// The tips here are far older than in a search, so that many no longer hold.
func TestOldTipsKeepTheFunctionAndTheMirrorKeepsUp(t *testing.T) {
	var g priced.Graph
	var m Mover
	var s Scout
	offered, taken := 0, 0
	for seed := range uint64(24) {
		rng, conditions := random.New(seed), estimate.DefaultConditions()
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 7 + 12*int(seed%2), Outputs: 8, Gates: 120}) // few enough for no proofs, or not
		circuit := priced.Subcircuit{
			Net: net, Samples: priced.Rows(activity.Fair(net.NumSources()).Sample(4, seed)), Patterns: patterns.New(net.NumSources(), &rng),
			Setting: priced.WholeSetting(net, 1.1*estimate.AIGDelay(net, conditions)), Delays: priced.DelaysUnder(conditions),
			Weights: anneal.Weights{Area: 0.2, Power: 1}, AndRoom: 20, PowerRoom: math.Inf(1),
		}
		g.Load(circuit)
		s.Load(circuit)
		m.Start(&g, rng, 1)
		s.follow(&m)
		var sent tips
		var told priced.News
		for range 10 {
			for range 30 {
				scouting{&s}.RandomStep()
				m.RandomStep()
			}
			scouting{&s}.Tell(&sent)
			offered, taken = offered+len(sent.moves), taken+leader{&m}.Hear(&sent)
			leader{&m}.Tell(&told)
			scouting{&s}.Hear(&told)
			own, words := g.Patterns()
			mirrored, _ := s.graph.Patterns()
			for _, id := range g.Ands() {
				if !s.graph.IsAnd(id) || s.graph.Activity(id) != g.Activity(id) || s.graph.Fanout(id) != g.Fanout(id) ||
					!slices.Equal(own[int(id)*words:][:words], mirrored[int(id)*words:][:words]) {
					t.Fatalf("seed %d: the mirror has another node %d", seed, id)
				}
			}
		}
		testkit.AssertEquivalent(t, net, g.Network(net.Boundary))
	}
	if taken < 100 || offered-taken < 100 {
		t.Errorf("%d tips of %d were taken", taken, offered)
	}
}
