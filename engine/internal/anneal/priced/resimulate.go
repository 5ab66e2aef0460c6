package priced

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
)

// resimulate brings the fanout cone of the open move up to date. It visits
// nodes by arrival time, and stops wherever a node's rows stay the same.
func (g *Graph) resimulate() {
	if g.samples.width+g.patterns.width == 0 {
		return
	}
	j := &g.journal
	g.visited.Clear()
	g.enqueueReaders(j.moved)
	for j.stale.Len() > 0 {
		id, _ := j.stale.Pop()
		kept := len(j.oldRows)
		samples, patterns := g.samples.row(id), g.patterns.row(id)
		j.oldRows = append(append(j.oldRows, samples...), patterns...)
		toggles, old := g.simulate(id), j.oldRows[kept:]
		if toggles == g.toggles[id] && vector.Differences(patterns, old[len(samples):]) == 0 && vector.Differences(samples, old) == 0 {
			j.oldRows = j.oldRows[:kept]
			continue
		}
		j.resimulated = append(j.resimulated, rowChange{id, g.toggles[id]})
		g.setToggles(id, toggles)
		g.enqueueReaders(g.readers[id])
	}
}

func (g *Graph) enqueueReaders(edges []Edge) {
	for _, e := range edges {
		if !e.IsSink() && g.visited.Add(e.Reader()) {
			g.journal.stale.Push(e.Reader(), g.timing.Arrival[e.Reader()])
		}
	}
}

// simulate computes an AND's rows from its fanins', and returns its toggles.
func (g *Graph) simulate(id aig.ID) int32 {
	x, y := g.Fanins(id)
	if g.propagates() {
		return g.propagate(id, x, y)
	}
	if p := &g.patterns; p.width > 0 {
		vector.And(p.row(id), p.row(x.Node()), p.row(y.Node()), x.Mask(), y.Mask())
	}
	return g.sampleAnd(id, x, y)
}

func (g *Graph) sampleAnd(id aig.ID, x, y aig.Lit) int32 {
	s := &g.samples
	if s.width == 0 {
		return 0
	}
	return int32(vector.AndToggles(s.row(id), s.row(x.Node()), s.row(y.Node()), x.Mask(), y.Mask()))
}

func (g *Graph) setToggles(id aig.ID, toggles int32) {
	g.switched += int64(g.burden(id, g.load[id])) * int64(toggles-g.toggles[id])
	g.toggles[id] = toggles
}
