package cellsearch

import (
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/clocking"
)

const (
	mostLeaves     = catalog.MaxPins + 2 // of a cut, before some are dropped
	mostExpansions = 7                   // of its leaves into their operands
	mostDivisors   = 2                   // that make up for those dropped

	// Chances.
	expandShared = 0.25 // that a leaf with other readers is expanded
	dropOne      = 0.75
	dropAnother  = 0.3
	sameLeaves   = 0.05 // that a gate is matched again on its own operands, which seldom gains

	workPerSplit     = 21
	workPerColumn    = 8
	workPerCandidate = 2
)

// support finds signals that determine a gate wherever it is observed, and the
// function of them that it has to be.
type support struct {
	graph      *cellgraph.Graph
	signatures *signatures
	rng        *random.Source
	clocks     []clocking.Clock // by source; nil if there is only one

	leaves  []id
	on, off truth.Word // over the leaves; rows in neither are don't-cares

	root             id
	classes, halves  []class
	sets             [2][1 << (catalog.MaxPins - 1)][2]block.Block // the memory of classes and halves, in turn
	barred, visited  marks.Set[id]
	candidates, kept []id
	stack            []id
}

// class is the observed patterns in which the leaves have one row of values.
type class struct {
	set  *block.Block
	row  uint8
	seen block.Seen // the values of the root
}

func (s *support) start(g *cellgraph.Graph, f *signatures, rng *random.Source) {
	s.graph, s.signatures, s.rng = g, f, rng
	s.barred.Reset(len(g.Nodes))
	s.visited.Reset(len(g.Nodes))
}

// operands returns the nodes that a gate's function reads.
func operands(n *cellgraph.Node) []id { return n.In[:len(n.Model.Cell.Inputs)] }

// find tries a few times, since the care set costs more than a try. Only the first has the guard.
func (s *support) find(root id, care *block.Block, first guard) bool {
	const moreTries, workPerTry = 1, 100
	s.root = root
	found := s.try(care, first)
	for i := 0; i < moreTries && !found; i++ {
		s.graph.Work += workPerTry
		found = s.try(care, guard{node: cellgraph.None})
	}
	return found
}

// try draws a cut of the root, drops some of its leaves, and looks in the whole
// graph for signals that make up for them. With a guard it adds that, and drops none.
func (s *support) try(care *block.Block, guard guard) bool {
	root := s.root
	differs := s.drawCut(root)
	s.barred.Clear()
	drop := 0
	for draw := s.rng.Float64(); draw < dropOne && guard.node == cellgraph.None; draw /= dropAnother {
		drop++
		if drop == mostLeaves {
			break
		}
	}
	if drop == 0 && !differs && guard.node == cellgraph.None && s.rng.Float64() > sameLeaves {
		return false
	}
	random.Shuffle(s.rng, s.leaves)
	cut := s.leaves[:max(0, min(len(s.leaves)-drop, catalog.MaxPins))]
	for _, leaf := range s.leaves {
		s.barred.Add(leaf)
	}
	s.leaves, s.classes = cut[:0], append(s.classes[:0], class{set: care, seen: block.SeenBoth})
	if len(cut) == 0 {
		low, _ := block.Split(&s.sets[1][0], care, &s.signatures.rows[cellgraph.Zero], &s.signatures.rows[root])
		s.classes[0].seen = low
	}
	for _, leaf := range cut {
		s.split(leaf)
	}
	for added := 0; slices.ContainsFunc(s.classes, class.mixed); added++ {
		if len(s.leaves) == catalog.MaxPins || added == mostDivisors {
			return false
		}
		divisor := s.divisor()
		if divisor == cellgraph.None {
			return false
		}
		s.barred.Add(divisor)
		s.split(divisor)
	}
	s.tabulate()
	return guard.node == cellgraph.None || s.addGuard(guard)
}

// wire returns the constant or the leaf that the function is, or None if it takes a cell.
func (s *support) wire() id {
	switch {
	case len(s.leaves) == 0 && s.on == truth.False:
		return cellgraph.Zero
	case len(s.leaves) == 0:
		return cellgraph.One
	case len(s.leaves) == 1 && s.on == truth.Var(0):
		return s.leaves[0]
	}
	return cellgraph.None
}

func (c class) mixed() bool { return c.seen == block.SeenBoth }

// drawCut sets the leaves to a random cut, which tends to take in the gates that only the root needs.
// It reports whether that is other than the root's own pins.
func (s *support) drawCut(root id) (differs bool) {
	g := s.graph
	s.leaves = s.leaves[:0]
	s.addOperands(root)
	differs = len(s.leaves) < len(operands(&g.Nodes[root])) // some are constant, or the same
	for range s.rng.IntN(mostExpansions + 1) {
		if len(s.leaves) == 0 {
			break
		}
		at := s.rng.IntN(len(s.leaves))
		leaf := s.leaves[at]
		n := &g.Nodes[leaf]
		if g.IsGate(leaf) && len(s.leaves)+len(operands(n)) <= mostLeaves+1 && (len(n.Readers) == 1 || s.rng.Float64() < expandShared) {
			s.leaves = slices.Delete(s.leaves, at, at+1)
			s.addOperands(leaf)
			differs = true
		}
	}
	return differs
}

func (s *support) addOperands(gate id) {
	for _, in := range operands(&s.graph.Nodes[gate]) {
		if in >= cellgraph.FirstSource && !slices.Contains(s.leaves, in) {
			s.leaves = append(s.leaves, in)
		}
	}
}

// split makes a node the next leaf.
func (s *support) split(leaf id) {
	rows, memory, bit := s.signatures.rows, &s.sets[len(s.leaves)&1], uint8(1)<<len(s.leaves)
	s.halves = s.halves[:0]
	for i, c := range s.classes {
		low, high := block.Split(&memory[i], c.set, &rows[leaf], &rows[s.root])
		if low != 0 {
			s.halves = append(s.halves, class{&memory[i][0], c.row, low})
		}
		if high != 0 {
			s.halves = append(s.halves, class{&memory[i][1], c.row | bit, high})
		}
	}
	s.graph.Work += workPerSplit * int64(len(s.classes))
	s.classes, s.halves, s.leaves = s.halves, s.classes, append(s.leaves, leaf)
}

// tabulate turns the classes into on and off, and drops the leaves that they do not need.
func (s *support) tabulate() {
	var on, off uint64
	for _, c := range s.classes {
		on, off = on|uint64(c.seen>>1)<<c.row, off|uint64(c.seen&1)<<c.row
	}
	s.on, s.off = truth.Repeat(on, len(s.leaves)), truth.Repeat(off, len(s.leaves))
	needed := uint(1)<<len(s.leaves) - 1
	for v := range s.leaves {
		if on, off := s.on.Cofactor0(v)|s.on.Cofactor1(v), s.off.Cofactor0(v)|s.off.Cofactor1(v); on&off == 0 {
			s.on, s.off, needed = on, off, needed&^(1<<v)
		}
	}
	s.on, s.off = s.on.Gather(needed), s.off.Gather(needed)
	kept := s.leaves[:0]
	for v, leaf := range s.leaves {
		if needed>>v&1 != 0 {
			kept = append(kept, leaf)
		}
	}
	s.leaves = kept
}
