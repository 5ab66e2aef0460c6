package cellsearch

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/anneal/cellregion"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/prove/justify"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
)

// A trial is one netlist, cut up for a round.
type trial struct {
	netlist    *netlist.Netlist
	catalog    *catalog.Catalog
	conditions estimate.Conditions
	round      anneal.Round
	plan       *cellregion.Plan
	parts      []cellgraph.Subcircuit
}

// newTrial varies the circuit, the number of parts, and whether glitches count and moves need proofs.
func newTrial(t *testing.T, seed uint64) *trial {
	net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 6 + 10*int(seed%2), Outputs: 6, Latches: int(seed % 3), Gates: 80})
	if seed%5 == 4 {
		net = generate.Multiplier(4) // for cells of several outputs
	}
	n, _, err := mapping.Run(t.Context(), net, mapping.Options{})
	if err != nil {
		t.Fatal(err)
	}
	tr := &trial{netlist: n, conditions: estimate.DefaultConditions()}
	tr.catalog = catalog.New(n.Library, nil, tr.conditions.Timing(n.Library))
	analysis, gates := timing.Analyze(n, tr.conditions.Timing(n.Library)), float64(len(n.Gates))
	tr.round = anneal.Round{
		Random: random.New(seed), Parts: 1 + int(seed/4%2), Temperature: 0.3, Patterns: new(*patterns.Set),
		Weights:  anneal.Weights{Area: gates / n.Area(), Delay: gates / analysis.DelayNS / 4},
		AreaRoom: n.Area() / 10, PowerRoom: math.Inf(1), Timed: true, Delay: analysis.DelayNS, Deadline: 1.05 * analysis.DelayNS,
	}
	fair := activity.Fair(n.NumSources())
	if seed%4 < 3 {
		tr.round.Weights.Power = gates / estimate.NetlistPower(n, fair, tr.conditions).TotalUW
	}
	tr.plan = cellregion.Split(n, tr.catalog, analysis, tr.round.Parts, &tr.round.Random)
	tr.parts = tr.plan.Subcircuits(fair.Sample(32, seed), tr.round.Deadline)
	return tr
}

func (tr *trial) load(m *mover, part *cellgraph.Subcircuit) {
	m.graph.Load(part, settingOf(&tr.round, tr.catalog, tr.conditions.FrequencyMHz, new(tr.conditions.Timing(tr.netlist.Library)), 1/float64(len(tr.parts))))
	m.start(&tr.round, tr.round.Random)
}

// check holds each gate's row of bits, its column, and the solver's copy of the gate, to the graph.
func (s *signatures) check() error {
	for _, gate := range s.graph.Gates() {
		var fresh block.Block
		s.evaluate(&fresh, &s.graph.Nodes[gate].Gate)
		if fresh != s.rows[gate] {
			return fmt.Errorf("the signature of node %d is stale", gate)
		}
		if pattern := int(gate) * 37 % block.Bits; fresh.At(pattern) != (s.columns.of(pattern)[gate/64]>>(gate%64)&1 != 0) {
			return fmt.Errorf("the column of pattern %d is stale at node %d", pattern, gate)
		}
		if s.solver == nil {
			continue
		}
		s.changed.Clear()
		s.nearby = s.nearby[:0]
		s.defineNewVersion(gate, &s.graph.Nodes[gate].Gate)
		differs := 2 * justify.Var(len(s.rows))
		s.solver.Define(differs, truth.Var(0)^truth.Var(1), justify.Var(gate), s.newVersion(gate))
		if s.solver.Solve(proofConflicts, []justify.Var{differs}, s.nearby) == justify.Possible {
			return fmt.Errorf("the solver's copy of node %d is stale", gate)
		}
	}
	return nil
}

// editWildly rebuilds a gate from any cells on any lower nodes, whatever that does to the function.
func (m *mover) editWildly() {
	g := &m.graph
	root := g.Gates()[m.rng.IntN(len(g.Gates()))]
	if !g.IsPlain(root) || !g.HasRoom(1) {
		return
	}
	lower := []id{cellgraph.FirstSource}
	for _, gate := range g.Gates() {
		if g.Nodes[gate].Level < g.Nodes[root].Level && !g.IsBody(gate) {
			lower = append(lower, gate)
		}
	}
	gate := g.Nodes[root].Gate
	for pin := range gate.Inputs() {
		gate.In[pin] = lower[m.rng.IntN(len(lower))]
	}
	if m.rng.Bool() {
		g.Replace(root, g.Add(gate))
	} else {
		g.Set(root, gate)
	}
	g.Fits(math.Inf(1))
}

// sinkArrivals returns when the path through each sink ends.
func sinkArrivals(g *cellgraph.Graph) (arrivals []float64) {
	for node := range id(len(g.Nodes)) {
		if g.IsSink(node) {
			arrivals = append(arrivals, g.Nodes[node].Arrival[0])
		}
	}
	return arrivals
}

// search takes random steps in one part, and after each makes a wild edit and takes it back.
func (tr *trial) search(t *testing.T, m *mover, part *cellgraph.Subcircuit) (taken int) {
	g := &m.graph
	check := func(after string) {
		t.Helper()
		if err := cmp.Or(g.Check(), m.signatures.check()); err != nil {
			t.Fatalf("after %s: %v", after, err)
		}
	}
	if err := part.Check(); err != nil {
		t.Fatal(err)
	}
	tr.load(m, part)
	check("loading")
	for step := 0; step < 300 && len(g.Gates()) > 0; step++ {
		before, arrivals := g.Result(), sinkArrivals(g)
		m.editWildly()
		g.Undo()
		check("undoing")
		if !reflect.DeepEqual(before, g.Result()) || !slices.Equal(arrivals, sinkArrivals(g)) {
			t.Fatal("an edit that was taken back has left a trace")
		}
		if m.RandomStep() {
			taken++
		}
		check("a step")
	}
	return taken
}

func TestMovesKeepTheInvariantsAndCanBeTakenBack(t *testing.T) {
	var m mover // one for all subcircuits, as in a search
	taken := 0
	for seed := range uint64(10) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tr := newTrial(t, seed)
			var results []cellgraph.Result
			for i := range tr.parts {
				taken += tr.search(t, &m, &tr.parts[i])
				results = append(results, m.graph.Result())
			}
			joined, err := tr.plan.Join(results)
			if err != nil {
				t.Fatal(err)
			}
			testkit.AssertEquivalent(t, tr.netlist, joined)

			// What the search saw of its surroundings must be what the whole timer reports.
			const tolerance = 0.01
			reported := timing.Analyze(joined, tr.conditions.Timing(tr.netlist.Library)).DelayNS
			if reported > tr.round.Deadline*(1+tolerance) || joined.Area() > tr.netlist.Area()+tr.round.AreaRoom+1e-6 {
				t.Errorf("a delay of %v ns and an area of %v break a limit", reported, joined.Area())
			}
			if seen := slices.Max(sinkArrivals(&m.graph)); len(tr.parts) == 1 && math.Abs(seen-reported) > tolerance*reported {
				t.Errorf("the search sees a delay of %v ns, and the timer reports %v", seen, reported)
			}
		})
	}
	if taken < 300 {
		t.Errorf("only %d moves were taken", taken)
	}
}

func TestSubcircuitsBearTheLoadsOfTheNetlist(t *testing.T) {
	for seed := range uint64(8) {
		tr := newTrial(t, seed)
		analysis := timing.Analyze(tr.netlist, tr.conditions.Timing(tr.netlist.Library))
		var want, got float64
		for _, gate := range tr.netlist.Gates {
			for _, net := range gate.Out {
				if net != netlist.Open {
					want += analysis.Nets[net].LoadPF
				}
			}
		}
		for i := range tr.parts {
			var g cellgraph.Graph
			g.Load(&tr.parts[i], settingOf(&tr.round, tr.catalog, tr.conditions.FrequencyMHz, new(tr.conditions.Timing(tr.netlist.Library)), 1))
			for _, gate := range g.Gates() {
				got += g.Nodes[gate].LoadPF
			}
		}
		if math.Abs(got-want) > 1e-9 {
			t.Errorf("seed %d: the gates drive %v pF in their subcircuits, and %v in the netlist", seed, got, want)
		}
	}
}
