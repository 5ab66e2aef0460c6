package cellsearch

import (
	"math/bits"
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/catalog"
)

// A guard holds a gate still in patterns in which no sink sees it. It is redundant, so no
// search for a support finds it, but it can quiet all that follows (Tiwari, Malik and Ashar, 1998).
type guard struct {
	node id   // or None
	open bool // its value while it lets the gate through
	held bool // the gate's value while it does not
}

// findGuard returns the guard, of a few, that spares the root the most beyond its own toggles.
func (s *support) findGuard(root id, care *block.Block) guard {
	const leastIdleShare, mostWeighed = 0.2, 8
	g, rows := s.graph, s.signatures.rows
	best := guard{node: cellgraph.None, held: s.rng.Bool()}
	var needed, idle block.Block // where the root has the other value, and is seen or not
	for word, value := range &rows[root] {
		value ^= vector.Mask(best.held)
		needed[word], idle[word] = value&care[word], value&^care[word]
	}
	neededCount, idleCount := vector.Ones(needed[:]), vector.Ones(idle[:])
	if neededCount == 0 || float64(idleCount) < leastIdleShare*float64(neededCount+idleCount) {
		return best
	}
	s.root = root
	s.barred.Clear()
	probes := s.withSomeOf(needed, &idle)
	s.findFollowers(&probes, &needed)

	n, most := &g.Nodes[root], 0.0
	perPattern := n.Toggles() * (n.ReadersPJ + n.InsidePJ + n.GlitchPJ) / float64(neededCount+idleCount)
	for range min(mostWeighed, len(s.candidates)) {
		node := s.candidates[s.rng.IntN(len(s.candidates))]
		open, stilled := false, 0
		for word, value := range &rows[node] {
			open, stilled = open || value&needed[word] != 0, stilled+bits.OnesCount64(value&idle[word])
		}
		if open {
			stilled = idleCount - stilled
		}
		g.Work += workPerSplit
		if gain := float64(perPattern*float64(stilled)) - float64(g.Nodes[node].Toggles()*n.Model.Pins[0].EnergyPJ); gain > most {
			best.node, best.open, most = node, open, gain
		}
	}
	if best.node != cellgraph.None && !s.mayFeedRoot(best.node) {
		best.node = cellgraph.None
	}
	return best
}

// withSomeOf returns a set with a few random patterns of another.
func (s *support) withSomeOf(set block.Block, other *block.Block) block.Block {
	const few = 3
	start := s.rng.IntN(block.Words)
	for i, left := 0, few; i < block.Words && left > 0; i++ {
		if word := (start + i) % block.Words; other[word] != 0 {
			turn := s.rng.IntN(64)
			turned := bits.RotateLeft64(other[word], turn)
			set[word] |= bits.RotateLeft64(turned&-turned, -turn)
			left--
		}
	}
	return set
}

// addGuard makes the guard one more leaf, and reports whether there was room for it.
func (s *support) addGuard(guard guard) bool {
	if len(s.leaves) == 0 || len(s.leaves) == catalog.MaxPins || slices.Contains(s.leaves, guard.node) {
		return false
	}
	shut := truth.Var(len(s.leaves)).NotIf(guard.open)
	if guard.held {
		s.on, s.off = s.on|shut, s.off&^shut
	} else {
		s.on, s.off = s.on&^shut, s.off|shut
	}
	s.leaves = append(s.leaves, guard.node)
	return true
}
