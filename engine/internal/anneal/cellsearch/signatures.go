package cellsearch

import (
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/internal/sta/catalog"
)

const (
	// The don't-cares of a gate are sought through this many gates after it.
	mostFlipped    = 16
	mostReaders    = 10 // a net with more is taken to be always observed
	proofConflicts = 80
	workPerRow     = 38
)

// signatures knows what each node computes: as a row of bits on the patterns, to find moves,
// and gate by gate in a solver, to prove them.
type signatures struct {
	graph    *cellgraph.Graph
	patterns *patterns.Set
	rows     []block.Block // by node
	columns  columns
	pins     block.Pins
	proposed [catalog.MaxParts]block.Block // scratch
	queue    cellgraph.Queue

	// What inverting the root does to the gates after it.
	root        id
	flipped     []flippedGate
	flippedRows []block.Block // by node, for those that are affected
	affected    marks.Set[id]

	prover
}

type flippedGate struct {
	id id
	cellgraph.Gate
}

// reset makes room for a graph's nodes.
func (s *signatures) reset(g *cellgraph.Graph, vectors *patterns.Set) {
	nodes := len(g.Nodes)
	s.graph, s.patterns, s.solver = g, vectors, nil
	s.rows, s.flippedRows = slices.Grow(s.rows[:0], nodes)[:nodes], slices.Grow(s.flippedRows[:0], nodes)[:nodes]
	s.queue.Reset(g)
	s.affected.Reset(nodes)
}

func (s *signatures) start(g *cellgraph.Graph, vectors *patterns.Set) {
	s.reset(g, vectors)
	clear(s.rows)
	s.rows[cellgraph.Zero], s.rows[cellgraph.One] = block.Filled(false), block.Filled(true)
	s.startProver()
	for source, row := range vectors.Rows {
		s.rows[cellgraph.FirstSource+id(source)] = repeated(row)
	}
	for _, gate := range g.Sorted() {
		s.evaluate(&s.rows[gate], &g.Nodes[gate].Gate)
	}
	s.columns.fill(s.rows)
}

// mirror makes s a copy of other signatures, for a mirror of their graph. It can prove nothing.
func (s *signatures) mirror(g *cellgraph.Graph, of *signatures) {
	s.reset(g, of.patterns.Clone())
	copy(s.rows, of.rows)
	s.columns = columns{of.columns.width, append(s.columns.words[:0], of.columns.words...)}
}

// reloadSources catches up with a change of the patterns.
func (s *signatures) reloadSources() {
	for source, row := range s.patterns.Rows {
		if node := cellgraph.FirstSource + id(source); s.store(node, new(repeated(row))) {
			s.queue.PushReaders(node)
		}
	}
	s.propagate()
}

func repeated(row []uint64) (filled block.Block) {
	for word := 0; word < len(filled); word += len(row) {
		copy(filled[word:], row)
	}
	return filled
}

// renew brings a gate's row up to date, and reports whether it changed.
func (s *signatures) renew(gate id) bool {
	var row block.Block
	s.evaluate(&row, &s.graph.Nodes[gate].Gate)
	return s.store(gate, &row)
}

func (s *signatures) store(node id, row *block.Block) (changed bool) {
	if s.rows[node] == *row {
		return false
	}
	s.columns.change(node, &s.rows[node], row)
	s.rows[node] = *row
	return true
}

func (s *signatures) evaluate(out *block.Block, gate *cellgraph.Gate) {
	for pin, in := range gate.Inputs() {
		s.pins[pin] = &s.rows[in]
	}
	gate.Model.Kernel.Eval(out, &s.pins)
	s.graph.Work += workPerRow
}

// update catches up with an edit that has been kept.
func (s *signatures) update(edited []id) {
	g := s.graph
	for _, node := range edited {
		if g.IsGate(node) && g.Nodes[node].Model != nil {
			s.define(node, &g.Nodes[node].Gate)
			s.queue.Push(node)
		}
	}
	s.propagate()
}

// propagate renews the gates in the queue, and all that they change.
func (s *signatures) propagate() {
	for node := s.queue.Pop(); node != cellgraph.None; node = s.queue.Pop() {
		if s.graph.IsGate(node) && s.renew(node) {
			s.queue.PushReaders(node)
		}
	}
}

// findCare sets care to the patterns in which a change of the root may show at a
// sink. It looks through no more gates than the budget.
func (s *signatures) findCare(care *block.Block, root id, budget int) {
	g := s.graph
	s.root, s.flipped = root, s.flipped[:0]
	s.affected.Clear()
	s.affected.Add(root)
	*care = block.Filled(true)
	if budget == 0 || s.alwaysObserved(root) {
		return
	}
	for word, value := range &s.rows[root] {
		s.flippedRows[root][word], care[word] = ^value, 0
	}
	s.queue.PushReaders(root)
	for node := s.queue.Pop(); node != cellgraph.None; node = s.queue.Pop() {
		gate, row, flipped := &g.Nodes[node].Gate, &s.rows[node], &s.flippedRows[node]
		for pin, in := range gate.Inputs() {
			s.pins[pin] = &s.rows[in]
			if s.affected.Has(in) {
				s.pins[pin] = &s.flippedRows[in]
			}
		}
		gate.Model.Kernel.Eval(flipped, &s.pins)
		s.affected.Add(node)
		s.flipped = append(s.flipped, flippedGate{node, *gate})
		var unknown uint64
		for word := range care {
			unknown |= (flipped[word] ^ row[word]) &^ care[word]
		}
		budget -= len(g.Nodes[node].Readers)
		switch {
		case unknown == 0:
			budget += len(g.Nodes[node].Readers)
		case budget >= 0 && !s.alwaysObserved(node):
			s.queue.PushReaders(node)
		default:
			for word := range care {
				care[word] |= flipped[word] ^ row[word]
			}
		}
	}
	g.Work += workPerRow * int64(len(s.flipped))
}

// alwaysObserved reports whether every change of a node has to count as observed.
func (s *signatures) alwaysObserved(node id) bool {
	readers := s.graph.Nodes[node].Readers
	return len(readers) > mostReaders || slices.ContainsFunc(readers, func(e cellgraph.Edge) bool { return s.graph.IsSink(e.Reader()) })
}
