package moves

import (
	"math"
	"math/bits"

	"aigsh/engine/aig"
)

// guard offers to AND a literal of the root with one that covers the patterns where it is needed. That
// is redundant, so no search for small formulas finds it, but it can quiet all that follows the root
// (Tiwari, Malik and Ashar, "Guarded evaluation", 1998).
func (m *Mover) guard(passed aig.Lit, needed *side) {
	const leastIdleShare = 0.1
	g, f := m.g, &m.finder
	idle := f.onesOf(passed, needed.set)
	if float64(idle.size) < leastIdleShare*float64(idle.size+needed.size) {
		return
	}
	stilled, _ := f.count(needed.covers, idle.set)
	perPattern := g.Activity(m.root) * float64(g.Fanout(m.root)+1) / float64(idle.size+needed.size)
	guard, most := aig.False, math.Inf(-1)
	for i, r := range needed.covers {
		if gain := float64(perPattern*float64(stilled[i])) - g.Activity(f.nodes[r>>1]); gain > most && stilled[i] > 0 {
			guard, most = f.lit(r), gain
		}
	}
	if guard == aig.False {
		return
	}
	x, y := g.Fanins(m.root)
	m.copiesRoot = true
	m.propose(m.gate(m.gate(x, y)^passed&1, guard) ^ passed&1)
	m.copiesRoot = false
	if !passed.Inverted() {
		m.propose(m.gate(m.and(x, guard), y))
		m.propose(m.gate(m.and(y, guard), x))
	}
}

// onesOf returns the patterns outside a set in which a literal of the whole graph is 1.
func (f *finder) onesOf(lit aig.Lit, except []uint64) *side {
	ones := f.scratchSide(1)
	ones.size = 0
	row, mask := f.row(ref(lit))
	for k, word := range row {
		ones.set[k] = (word ^ mask) &^ except[k]
		ones.size += bits.OnesCount64(ones.set[k])
	}
	return ones
}
