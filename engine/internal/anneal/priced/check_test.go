package priced

import (
	"cmp"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/prove/justify"
)

// Check returns the first broken invariant: of the structure, or of a figure that
// moves keep up to date, against that figure computed afresh. No move may be open.
func (g *Graph) Check() error {
	if err := g.checkStructure(); err != nil {
		return err
	}
	return cmp.Or(g.checkActivity(), g.checkTiming(), g.checkProver())
}

func (g *Graph) checkStructure() error {
	var edges []Edge
	ready := make([]bool, g.Cap())
	isReady := func(lit aig.Lit) bool { return lit.Node() < g.firstAnd || ready[lit.Node()] }
	order := g.Sorted()
	for _, id := range order {
		x, y := g.Fanins(id)
		if !g.IsAnd(id) || g.ands[g.andAt[id]] != id || g.living[id] != id || !isReady(x) || !isReady(y) {
			return fmt.Errorf("node %d is read, but is dead or on a loop", id)
		}
		ready[id] = true
		edges = append(edges, faninEdge(id, 0), faninEdge(id, 1))
	}
	if len(order) != len(g.ands) || int(g.firstAnd)+len(g.ands)+len(g.free) != g.Cap() {
		return fmt.Errorf("%d ANDs are read and %d alive, and %d IDs of %d are free", len(order), len(g.ands), len(g.free), g.Cap())
	}
	for sink := range g.sinks {
		edges = append(edges, sinkEdge(sink))
	}
	readers, load := make([]int, g.Cap()), make([]int32, g.Cap())
	for _, e := range edges {
		id, at := g.Lit(e).Node(), int(*g.placeOf(e))
		if id != 0 && (at >= len(g.readers[id]) || g.readers[id][at] != e) {
			return fmt.Errorf("edge %d is not among the readers of node %d", e, id)
		}
		readers[id]++
		load[id] += g.weightOf(e)
	}
	for id := 1; id < g.Cap(); id++ {
		if len(g.readers[id]) != readers[id] || g.load[id] != load[id] {
			return fmt.Errorf("node %d lists %d readers of load %d, but has %d of load %d", id, len(g.readers[id]), g.load[id], readers[id], load[id])
		}
	}
	return nil
}

func (g *Graph) checkActivity() error {
	var switched int64
	for _, id := range g.living {
		if g.IsAnd(id) && !(g.samples.holdsAnd(id, g.fanins[id]) && g.patterns.holdsAnd(id, g.fanins[id])) {
			return fmt.Errorf("the values of node %d are stale", id)
		}
		if fresh := vector.Toggles(g.samples.row(id)); int(g.toggles[id]) != fresh {
			return fmt.Errorf("node %d toggles %d times, not %d", id, fresh, g.toggles[id])
		}
		switched += int64(g.burden(id, g.load[id])) * int64(g.toggles[id])
	}
	if switched != g.switched {
		return fmt.Errorf("the edges toggle %d times, not %d", switched, g.switched)
	}
	return nil
}

func (t *table) holdsAnd(id aig.ID, in [2]aig.Lit) bool {
	fresh := make([]uint64, t.width)
	vector.And(fresh, t.row(in[0].Node()), t.row(in[1].Node()), in[0].Mask(), in[1].Mask())
	return slices.Equal(fresh, t.row(id))
}

// checkTiming wants arrivals to be upper bounds, and all times exact just after UpdateTiming.
func (g *Graph) checkTiming() error {
	var fresh Timing
	fresh.Prepare(g.circuit.Delays, g.Cap())
	fresh.Analyze(g.Sorted(), g.fanins, g.load, g.sinks, g.circuit.Setting)
	for _, id := range g.ands {
		arrival, required := g.timing.Arrival[id], g.timing.Required[id]
		if arrival < g.arrivalOf(id)-tolerance {
			return fmt.Errorf("node %d arrives at %v, sooner than its fanins allow", id, arrival)
		}
		if g.sinceTime == 0 && (arrival != fresh.Arrival[id] || required != fresh.Required[id]) {
			return fmt.Errorf("node %d arrives at %v and is required at %v, not %v and %v", id, fresh.Arrival[id], fresh.Required[id], arrival, required)
		}
	}
	if g.sinceTime*nodesPerUpdate > len(g.ands) {
		return fmt.Errorf("the times have not been exact for %d moves", g.sinceTime)
	}
	return nil
}

// checkProver asks the solver whether its copy of an AND can differ from the AND.
func (g *Graph) checkProver() error {
	p := &g.prover
	if p.solver == nil {
		return nil
	}
	for _, id := range g.ands {
		fresh, differs := justify.Var(2*g.Cap()), justify.Var(2*g.Cap()+1)
		p.defineAnd(fresh, g.fanins[id][0], g.fanins[id][1])
		p.solver.Define(differs, truth.Var(0)^truth.Var(1), fresh, justify.Var(id))
		if p.solver.Solve(proofConflicts, []justify.Var{differs}, []justify.Var{fresh, justify.Var(id)}) == justify.Possible {
			return fmt.Errorf("the prover's copy of node %d is stale", id)
		}
	}
	return nil
}
