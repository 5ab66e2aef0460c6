package priced

import "aigsh/engine/aig"

// Under Subcircuit.Probabilities a node's row is one word: its chance of being
// 1, in fixed point. So the journal and resimulate serve as they do for samples.

// certain is the chance of what always happens.
const certain = 1 << 30

func (g *Graph) propagates() bool { return g.circuit.Probabilities != nil }

// loadProbabilities gives the sources their rows. Their toggles do not count.
func (g *Graph) loadProbabilities() {
	g.samples = table{zeroed(g.samples.words, len(g.toggles)), 1}
	for i, p := range g.circuit.Probabilities {
		g.samples.words[i+1] = uint64(p * certain)
	}
	clear(g.toggles)
	g.perToggle = 1.0 / certain
}

// propagate gives an AND the product p of its fanins' chances, and returns 2p(1-p).
func (g *Graph) propagate(id aig.ID, x, y aig.Lit) int32 {
	p := g.chance(x) * g.chance(y) / certain
	g.samples.words[id] = p
	return int32(2 * p * (certain - p) / certain)
}

func (g *Graph) chance(lit aig.Lit) uint64 {
	if lit.Inverted() {
		return certain - g.samples.words[lit.Node()]
	}
	return g.samples.words[lit.Node()]
}
