package lutsearch

import (
	"fmt"
	"math"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/lutgraph"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

func randomTables(t *testing.T, seed uint64, sources, inputs int) *logic.Network {
	net := testkit.RandomAIG(seed, testkit.Shape{Inputs: sources, Outputs: 8, Gates: 20 + 4*sources})
	tables, _, err := lut.Run(t.Context(), net, lut.Options{Inputs: inputs})
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

// randomRound draws which figures have a price, and which a limit.
func randomRound(seed uint64, net *logic.Network) *anneal.Round {
	rng := random.New(seed)
	r := &anneal.Round{
		Random: rng, Parts: 1 + rng.IntN(3), StepsPerGate: 10, Temperature: 0.3 * float64(rng.IntN(3)),
		Patterns: new(*patterns.Set), Tally: new(anneal.Tally), Weights: anneal.Weights{Area: 1},
		AreaRoom: float64(rng.IntN(8)), PowerRoom: math.Inf(1), Deadline: math.Inf(1),
	}
	if rng.Bool() {
		r.Timed, r.Deadline, r.Weights.Delay = true, float64(net.Depth()+rng.IntN(3)), float64(5*rng.IntN(2))
	}
	if rng.Bool() {
		r.Samples, r.PowerRoom, r.Weights.Power = activity.Fair(net.NumSources()).Sample(block.Words, seed), 1, float64(rng.IntN(2))
	}
	return r
}

func TestEveryStepKeepsTheInvariants(t *testing.T) {
	var taken, withHelper int
	for seed := range uint64(40) {
		inputs := 2 + int(seed%5)
		net := randomTables(t, seed, 3+int(seed)/2, inputs)
		r := randomRound(seed, net)
		plan := lutgraph.Split(lutgraph.FromLogic(net), r, nil)
		var results []*lutgraph.Circuit
		for _, part := range plan.Parts {
			m := movers.Get()
			m.start(part, patterns.Sized(part.Sources, exhaustiveSources, block.Words, &r.Random), inputs, r.Random, r.Temperature)
			for step := 0; step < 150 && part.Sources > 0; step++ {
				if m.RandomStep() {
					taken++
					if m.change.HasHelper {
						withHelper++
					}
				}
				if err := m.graph.Check(); err != nil {
					t.Fatalf("seed %d, step %d: %v", seed, step, err)
				}
			}
			results = append(results, m.graph.Circuit())
			movers.Put(m)
		}
		testkit.AssertEquivalent(t, net, plan.Join(results).Logic(net.Boundary))
	}
	if taken < 1000 || withHelper < 50 {
		t.Errorf("only %d moves were taken, %d of them with two tables", taken, withHelper)
	}
}

func TestRoundKeepsFunctionWidthAndDepth(t *testing.T) {
	for seed := uint64(100); seed < 140; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			inputs := 2 + int(seed%5)
			net := randomTables(t, seed, 1+int(seed%40), inputs)
			r := randomRound(seed, net)
			got := Round(t.Context(), net, inputs, nil, r)
			testkit.AssertEquivalent(t, net, got)
			if !lut.Fits(got, inputs) || float64(got.Depth()) > r.Deadline {
				t.Errorf("a table has more than %d inputs, or the depth of %d is over %g", inputs, got.Depth(), r.Deadline)
			}
		})
	}
}

func TestNoPathComesFromAnotherClock(t *testing.T) {
	clocksOf := func(net *logic.Network, ofSources []clocking.Clock) []clocking.Clock {
		clocks := append([]clocking.Clock(nil), ofSources...)
		for _, node := range net.Nodes {
			clock := clocking.NoClock
			for _, fanin := range node.Fanins {
				clock = clock.With(clocks[fanin])
			}
			clocks = append(clocks, clock)
		}
		return lists.Pick(clocks, net.Sinks)
	}
	// y = a & b can also be had as y = z & a, with z = b & (a | c) and c of the other clock.
	net := &logic.Network{Boundary: ports.Anonymous(3, 2)}
	const a, b, c = 0, 1, 2
	net.Sinks = []logic.Signal{
		net.Add(logic.Node{Fanins: []logic.Signal{a, b}, Cover: logic.CoverOf(2, "11")}),
		net.Add(logic.Node{Fanins: []logic.Signal{a, b, c}, Cover: logic.CoverOf(3, "11-", "-11")}),
	}
	clocks := []clocking.Clock{1, 1, 2}
	for _, known := range [][]clocking.Clock{nil, clocks} {
		crossed := false
		for seed := range uint64(20) {
			r := randomRound(seed, net)
			r.Parts, r.Timed, r.Temperature = 1, false, 1
			crossed = crossed || clocksOf(Round(t.Context(), net, 3, known, r), clocks)[0] != 1
		}
		if crossed != (known == nil) {
			t.Errorf("given the clocks %v, a new path between them: %t", known, crossed)
		}
	}
}

func TestSwapMovesEachRow(t *testing.T) {
	rng := random.New(1)
	for range 200 {
		var s spec
		s.reset(lists.UpTo(id(mostLeaves)))
		row, u, v := rng.IntN(1<<mostLeaves), rng.IntN(mostLeaves), rng.IntN(mostLeaves)
		s.on[row/64] = 1 << (row % 64)
		s.swap(u, v)
		if row>>u&1 != row>>v&1 {
			row ^= 1<<u | 1<<v
		}
		if !truth.Table(s.on[:]).At(row) {
			t.Fatalf("swapping %d and %d did not lead to row %b", u, v, row)
		}
	}
}
