package priced

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/heap"
	"aigsh/engine/internal/boolean/trivial"
)

// journal records the open move, so that Undo can take it back.
type journal struct {
	edges            []edgeChange
	created, removed []aig.ID
	arrivals         []arrivalChange
	resimulated      []rowChange
	oldRows          []uint64 // the samples and patterns of each in resimulated
	result           aig.ID

	queue []aig.ID          // scratch
	moved []Edge            // scratch
	stale heap.Heap[aig.ID] // scratch: the nodes to simulate again, by arrival
}

type edgeChange struct {
	edge Edge
	old  aig.Lit
}

type arrivalChange struct {
	node aig.ID
	old  float64
}

type rowChange struct {
	node       aig.ID
	oldToggles int32
}

func (j *journal) reset() {
	j.edges, j.created, j.removed = j.edges[:0], j.created[:0], j.removed[:0]
	j.arrivals, j.resimulated, j.oldRows = j.arrivals[:0], j.resimulated[:0], j.oldRows[:0]
}

// Apply opens a move: it makes the change, and returns the exact change in
// the cost of area and power. It reports false if a hard limit is broken.
// Either way Commit or Undo must follow.
func (g *Graph) Apply(m *Move) (cost float64, legal bool) {
	j := &g.journal
	if len(m.Gates) > len(g.free) {
		return 0, false
	}
	ands, switched := len(g.ands), g.switched
	j.moved = append(j.moved[:0], g.movedEdges(m)...)
	for _, gate := range m.Gates {
		g.create(g.resolve(gate[0]), g.resolve(gate[1]))
	}
	result := g.resolve(m.Result)
	j.result = result.Node()
	for _, e := range j.moved {
		g.connect(e, result^g.Lit(e)&1)
	}
	g.release(m.Root)
	for i := len(j.created) - 1; i >= 0; i-- {
		g.release(j.created[i])
	}
	if len(g.ands) > ands && float64(len(g.ands)) > g.maxAnds || !g.spreadArrivals() {
		return 0, false
	}
	if m.UsesDontCares || m.FromPatterns || g.propagates() {
		g.resimulate()
	}
	w := g.circuit.Weights
	cost = float64(w.Area*float64(len(g.ands)-ands)) + float64(w.Power*g.perSwitch()*float64(g.switched-switched))
	return cost, g.switched <= switched || g.Power() <= g.maxPower
}

// Result returns the node that the open move has put in place of its root.
func (g *Graph) Result() aig.ID { return g.journal.result }

func (g *Graph) movedEdges(m *Move) []Edge {
	if m.Only != nil {
		return m.Only
	}
	return g.readers[m.Root]
}

// resolve turns a literal of a move's gate into that of the node made for it.
func (g *Graph) resolve(lit aig.Lit) aig.Lit {
	if gate := int(lit.Node()) - g.Cap(); gate >= 0 {
		return g.journal.created[gate].Lit() ^ lit&1
	}
	return lit
}

// Commit keeps the open move, and folds the ANDs that it made trivial.
func (g *Graph) Commit() {
	j := &g.journal
	var foldable []aig.ID
	for {
		g.guessTimes(j.result)
		for _, e := range j.moved {
			if !e.IsSink() && g.isTrivial(e.Reader()) {
				foldable = append(foldable, e.Reader())
			}
		}
		slices.Sort(foldable) // a mirror has its readers in another order
		if g.prover.solver != nil {
			for _, change := range j.edges {
				if !change.edge.IsSink() {
					g.tellProver(change.edge.Reader())
				}
			}
		}
		g.free = append(g.free, j.removed...)
		j.reset()
		if !g.foldOne(&foldable) {
			break
		}
	}
	g.sinceTime++
	if g.sinceTime*nodesPerUpdate > len(g.ands) {
		g.UpdateTiming()
	}
}

func (g *Graph) isTrivial(id aig.ID) bool {
	x, y := g.Fanins(id)
	return g.IsAnd(id) && (x.Node() == 0 || y.Node() == 0 || x.Node() == y.Node())
}

// foldOne opens a move that removes one of the nodes, and reports whether it did.
func (g *Graph) foldOne(nodes *[]aig.ID) bool {
	for len(*nodes) > 0 {
		id := (*nodes)[len(*nodes)-1]
		*nodes = (*nodes)[:len(*nodes)-1]
		if !g.isTrivial(id) {
			continue
		}
		value, _ := trivial.And(g.Fanins(id))
		if _, legal := g.Apply(&Move{Root: id, Result: value}); legal {
			return true
		}
		g.Undo()
	}
	return false
}

// Undo takes the open move back.
func (g *Graph) Undo() {
	j := &g.journal
	saved := j.oldRows
	for _, change := range j.resimulated {
		saved = saved[copy(g.samples.row(change.node), saved):]
		saved = saved[copy(g.patterns.row(change.node), saved):]
		g.setToggles(change.node, change.oldToggles)
	}
	for _, change := range slices.Backward(j.arrivals) {
		g.timing.Arrival[change.node] = change.old
	}
	for _, change := range slices.Backward(j.edges) {
		g.rewire(change.edge, change.old)
	}
	for _, id := range j.removed {
		g.enlist(id)
	}
	for _, id := range slices.Backward(j.created) {
		g.delist(id)
		g.free = append(g.free, id)
	}
	j.reset()
}
