package priced

import "aigsh/engine/aig"

// Burden weighs the toggles of an AND as cells will bear them. The zero Burden counts each edge once.
type Burden struct {
	// In eighths of an edge: what an AND with one reader saves, since a cell often
	// hides it, and what one with several costs beyond their edges.
	Hidden, Shared int32
}

// EdgeBurden is the burden of one edge.
const EdgeBurden = 8

// Of returns the burden of an AND with that load. A source's is that of its edges alone.
func (b Burden) Of(load int32, isAnd bool) int32 {
	switch {
	case load == 0 || !isAnd:
		return EdgeBurden * load
	case load == 1:
		return EdgeBurden - b.Hidden
	}
	return EdgeBurden*load + b.Shared
}

func (g *Graph) burden(id aig.ID, load int32) int32 {
	return g.circuit.Burden.Of(load, id >= g.firstAnd)
}

// addLoad changes the load of a node, and the power with it.
func (g *Graph) addLoad(id aig.ID, more int32) {
	was := g.load[id]
	g.load[id] = was + more
	g.switched += int64(g.toggles[id]) * int64(g.burden(id, was+more)-g.burden(id, was))
}

// loadingPrice returns the cost in power of more load on a node.
func (g *Graph) loadingPrice(id aig.ID, load, more int32) float64 {
	return float64(g.circuit.Weights.Power * g.perSwitch() * float64(g.toggles[id]*(g.burden(id, load+more)-g.burden(id, load))))
}

// perSwitch returns the power of one unit of switched.
func (g *Graph) perSwitch() float64 { return float64(g.perToggle / EdgeBurden) }
