package cellsearch

import (
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/prove/justify"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/catalog"
)

// prover checks the moves that were found on a sample of patterns.
//
// The patterns show which gates a move changes. The prover asks only whether
// their unchanged readers, the guards, are unchanged for every input. The
// solver holds the graph as last kept, a signal for each node. The signals after
// those hold the changed nodes' new versions, and then the miter.
type prover struct {
	solver         *justify.Solver // nil if the patterns are exhaustive
	changed        marks.Set[id]
	guards, nearby []justify.Var
	refuted        bool // the solver holds an example that the patterns lack
}

func (s *signatures) startProver() {
	g := s.graph
	s.refuted = false
	if s.patterns.Exhaustive {
		return
	}
	const miterSignals = 2 * (mostFlipped + mostReaders + 1)
	s.solver = justify.New(2*len(g.Nodes) + miterSignals)
	s.changed.Reset(len(g.Nodes))
	s.solver.Define(justify.Var(cellgraph.Zero), truth.False)
	s.solver.Define(justify.Var(cellgraph.One), truth.True)
	for _, gate := range g.Gates() {
		s.define(gate, &g.Nodes[gate].Gate)
	}
}

func (s *signatures) define(node id, gate *cellgraph.Gate) {
	if s.solver == nil {
		return
	}
	var in [catalog.MaxPins]justify.Var
	for pin, from := range gate.Inputs() {
		in[pin] = justify.Var(from)
	}
	s.solver.Define(justify.Var(node), gate.Model.Function, in[:len(gate.Model.Pins)]...)
}

// newVersion returns the signal of what a node is after the move.
func (s *signatures) newVersion(node id) justify.Var { return justify.Var(len(s.rows) + int(node)) }

// prove reports whether no sink can tell the root of the last findCare from its
// replacement: the gate of the open edit on its new helpers, or else the wire.
func (s *signatures) prove(gate *cellgraph.Gate, helpers []id, wire id) bool {
	const workPerProof, workPerValue = 1500, 45
	if s.solver == nil {
		return true
	}
	s.guards, s.nearby = s.guards[:0], s.nearby[:0]
	s.changed.Clear()
	for _, helper := range helpers { // their numbers were free, so nothing kept reads them
		s.define(helper, &s.graph.Nodes[helper].Gate)
		s.renew(helper)
		s.nearby = append(s.nearby, justify.Var(helper))
	}
	var replacement block.Block
	if gate != nil {
		s.evaluate(&replacement, gate)
		s.defineNewVersion(s.root, gate)
	} else {
		replacement = s.rows[wire]
		s.solver.Define(s.newVersion(s.root), truth.Var(0), justify.Var(wire))
	}
	next := 2 * justify.Var(len(s.rows))
	differs := func(node id) justify.Var {
		s.solver.Define(next, truth.Var(0)^truth.Var(1), justify.Var(node), s.newVersion(node))
		s.nearby, next = append(s.nearby, next), next+1
		return next - 1
	}
	goals := []justify.Var{differs(s.root)}
	if len(s.flipped) > 0 {
		s.changed.Add(s.root)
		for i := range s.flipped {
			after := &s.flipped[i]
			if !slices.ContainsFunc(after.Inputs(), s.changed.Has) {
				continue
			}
			s.defineNewVersion(after.id, &after.Gate)
			if s.changes(after.id, &replacement) {
				s.changed.Add(after.id)
			} else {
				s.guards = append(s.guards, differs(after.id))
			}
		}
		goals = append(goals, s.solver.Any(next, s.guards))
	}
	verdict := s.solver.Solve(proofConflicts, goals, s.nearby)
	s.graph.Work += workPerProof + workPerValue*int64(s.solver.Steps())
	s.refuted = verdict == justify.Possible
	return verdict == justify.Impossible
}

func (s *signatures) defineNewVersion(node id, gate *cellgraph.Gate) {
	var in [catalog.MaxPins]justify.Var
	for pin, from := range gate.Inputs() {
		in[pin] = justify.Var(from)
		if s.changed.Has(from) {
			in[pin] = s.newVersion(from)
		}
	}
	s.solver.Define(s.newVersion(node), gate.Model.Function, in[:len(gate.Model.Pins)]...)
	s.nearby = append(s.nearby, justify.Var(node), s.newVersion(node))
}

// changes reports whether some pattern shows a flipped gate to change with the root.
func (s *signatures) changes(node id, replacement *block.Block) bool {
	var seen uint64
	for word, value := range replacement {
		seen |= (value ^ s.rows[s.root][word]) & (s.flippedRows[node][word] ^ s.rows[node][word])
	}
	return seen != 0
}

// learn puts the example that refuted the last move, if there was one, among the patterns.
func (s *signatures) learn() {
	if !s.refuted {
		return
	}
	s.refuted = false
	word, bit := s.patterns.Recycle()
	for source, row := range s.patterns.Rows {
		node := cellgraph.FirstSource + id(source)
		if isOne, matters := s.solver.Value(justify.Var(node)); matters {
			row[word] = row[word]&^bit | vector.Mask(isOne)&bit
		}
	}
	s.reloadSources()
}
