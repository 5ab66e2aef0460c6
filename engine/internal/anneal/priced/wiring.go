package priced

import (
	"aigsh/engine/aig"
)

func (g *Graph) create(x, y aig.Lit) {
	id := g.free[len(g.free)-1]
	g.free = g.free[:len(g.free)-1]
	g.enlist(id)
	g.journal.created = append(g.journal.created, id)
	g.connect(faninEdge(id, 0), x)
	g.connect(faninEdge(id, 1), y)
	g.toggles[id] = g.simulate(id)
}

// release removes a node if nothing reads it, and then whatever only it read.
func (g *Graph) release(root aig.ID) {
	j := &g.journal
	j.queue = append(j.queue[:0], root)
	for len(j.queue) > 0 {
		id := j.queue[len(j.queue)-1]
		j.queue = j.queue[:len(j.queue)-1]
		if len(g.readers[id]) > 0 || !g.IsAnd(id) {
			continue
		}
		g.delist(id)
		j.removed = append(j.removed, id)
		for side, fanin := range g.fanins[id] {
			g.connect(faninEdge(id, side), aig.False)
			j.queue = append(j.queue, fanin.Node())
		}
	}
}

func (g *Graph) enlist(id aig.ID) {
	g.andAt[id] = int32(len(g.ands))
	g.ands = append(g.ands, id)
	for len(g.living) <= int(id) {
		g.living = append(g.living, 0)
	}
	g.living[id] = id
}

func (g *Graph) delist(id aig.ID) {
	at, last := g.andAt[id], g.ands[len(g.ands)-1]
	g.ands[at], g.andAt[last] = last, at
	g.ands, g.andAt[id] = g.ands[:len(g.ands)-1], -1
	g.living[id] = 0
}

// connect makes an edge read lit, and notes the change in the journal.
func (g *Graph) connect(e Edge, lit aig.Lit) {
	g.journal.edges = append(g.journal.edges, edgeChange{e, g.Lit(e)})
	g.rewire(e, lit)
}

// rewire makes an edge read lit. The constant keeps no list of readers, so an
// edge that reads it is as good as detached.
func (g *Graph) rewire(e Edge, lit aig.Lit) {
	old, weight := g.Lit(e).Node(), g.weightOf(e)
	if old != 0 {
		list, at := g.readers[old], *g.placeOf(e)
		last := list[len(list)-1]
		list[at], *g.placeOf(last) = last, at
		g.readers[old] = list[:len(list)-1]
		g.addLoad(old, -weight)
	}
	if driver := lit.Node(); driver != 0 {
		*g.placeOf(e) = int32(len(g.readers[driver]))
		g.readers[driver] = append(g.readers[driver], e)
		g.addLoad(driver, weight)
	}
	if e.IsSink() {
		g.sinks[e.sink()] = lit
	} else {
		g.fanins[e>>1][e&1] = lit
	}
}

func (g *Graph) placeOf(e Edge) *int32 {
	if e.IsSink() {
		return &g.sinkAt[e.sink()]
	}
	return &g.place[e>>1][e&1]
}

func (g *Graph) weightOf(e Edge) int32 {
	if e.IsSink() {
		return g.circuit.Sinks[e.sink()].Readers
	}
	return 1
}
