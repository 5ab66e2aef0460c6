package cellsearch

import (
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/clocking"
)

// divisor returns a signal that tells the root's values apart in all the mixed
// classes, or else in as many as it can. It may return None.
func (s *support) divisor() id {
	const draws = 3
	rows := s.signatures.rows
	first, start := true, s.rng.IntN(len(s.classes))
	for i := range s.classes {
		c := s.classes[(start+i)%len(s.classes)]
		if !c.mixed() {
			continue
		}
		if first {
			s.findFollowers(c.set, &rows[s.root])
			first = false
		} else {
			s.kept = block.Follow(append(s.kept[:0], s.candidates...), rows, c.set, &rows[s.root])
			if len(s.kept) > 0 {
				s.candidates, s.kept = s.kept, s.candidates
			}
		}
		if len(s.candidates) == 0 {
			return cellgraph.None
		}
	}
	for range min(draws, len(s.candidates)) {
		if candidate := s.cheapCandidate(); s.mayFeedRoot(candidate) {
			return candidate
		}
	}
	return cellgraph.None
}

// cheapCandidate returns the candidate, of a few, that the root could read at the least cost.
func (s *support) cheapCandidate() id {
	const rivals = 4
	best := s.candidates[s.rng.IntN(len(s.candidates))]
	if len(s.candidates) == 1 {
		return best
	}
	least := s.costOfReading(best)
	for range rivals {
		rival := s.candidates[s.rng.IntN(len(s.candidates))]
		if cost := s.costOfReading(rival); cost < least {
			best, least = rival, cost
		}
	}
	return best
}

func (s *support) costOfReading(node id) float64 {
	g := s.graph
	n, root := &g.Nodes[node], &g.Nodes[s.root]
	pin := &root.Model.Pins[0]
	pathNS := max(n.Soft[0], n.Soft[1]) + root.Model.DelayNS.At(root.LoadPF) + max(root.Tail[0], root.Tail[1])
	return float64(g.Weights.Power*g.FrequencyMHz*n.Toggles()*pin.EnergyPJ) + float64(n.LoadCost*pin.LoadPF) +
		float64(g.Weights.Delay*g.SoftnessNS*g.Share(pathNS))
}

// findFollowers makes the candidates all nodes that equal a signal all over a set, or its complement.
func (s *support) findFollowers(set, signal *block.Block) {
	columns := &s.signatures.columns
	s.candidates = columns.sift(s.candidates[:0], set, signal, s.rng.IntN(block.Words))
	s.graph.Work += workPerColumn*int64(columns.width) + workPerCandidate*int64(len(s.candidates))
	s.candidates = slices.DeleteFunc(block.Follow(s.candidates, s.signatures.rows, set, signal), s.unusable)
}

func (s *support) mayFeedRoot(node id) bool { return !s.dependsOnRoot(node) && !s.crossesClocks(node) }

func (s *support) unusable(node id) bool {
	return s.graph.IsFree(node) || s.barred.Has(node) || s.signatures.affected.Has(node)
}

// dependsOnRoot reports whether a node depends on the root.
func (s *support) dependsOnRoot(node id) bool {
	nodes := s.graph.Nodes
	s.visited.Clear()
	s.stack = append(s.stack[:0], node)
	for next := 0; next < len(s.stack); next++ {
		if s.signatures.affected.Has(s.stack[next]) {
			return true
		}
		if n := &nodes[s.stack[next]]; n.Level > nodes[s.root].Level {
			s.graph.Work += workPerSplit
			s.push(n.Inputs())
		}
	}
	return false
}

// crossesClocks reports whether a node would bring the root a signal of another clock. The function would
// not depend on that, but a glitch could come down the new path at any time, even to a clock gate's enable.
func (s *support) crossesClocks(node id) bool {
	if s.clocks == nil {
		return false
	}
	own := s.clockOf(s.root)
	return own != clocking.Mixed && !s.clockOf(node).Suits(own)
}

func (s *support) clockOf(node id) (clock clocking.Clock) {
	s.visited.Clear()
	s.stack = append(s.stack[:0], node)
	for next := 0; next < len(s.stack) && clock != clocking.Mixed; next++ {
		at := s.stack[next]
		s.graph.Work += workPerSplit
		if s.graph.IsGate(at) {
			s.push(s.graph.Nodes[at].Inputs())
		} else if at >= cellgraph.FirstSource {
			clock = clock.With(s.clocks[at-cellgraph.FirstSource])
		}
	}
	return clock
}

// push puts on the stack the nodes that have not been on it.
func (s *support) push(nodes []id) {
	for _, node := range nodes {
		if s.visited.Add(node) {
			s.stack = append(s.stack, node)
		}
	}
}
