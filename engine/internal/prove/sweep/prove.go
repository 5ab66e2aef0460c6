package sweep

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
)

const (
	// The most survivors of its class that a node is held against, and that
	// may leave it undecided.
	maxCandidates, maxUndecided = 512, 4

	windowGates, windowConflicts = 100, 100

	// A solver is started afresh when it holds this many nodes, whose clauses
	// would slow the queries that do not need them.
	maxLoaded = 20_000
)

// findEqual returns a literal of Graph that is proved equal to id's image.
func (s *sweeper) findEqual(id aig.ID) (aig.Lit, bool) {
	head := s.sim.classes.Head(id)
	if head == id {
		return 0, false
	}
	// Nearly always a lone candidate is right, and simulating costs more than proving.
	if head != 0 && s.next[head] == 0 && s.local.equal(s.image[id], s.candidate(id, head)) {
		return s.candidate(id, head), true
	}
	if s.isInDoubt[id] && s.effort.Patience > 0 && s.Undecided >= s.effort.Patience {
		return 0, false
	}
	if s.sim.worthFlushing() {
		s.refine()
		head = s.sim.classes.Head(id)
	}
	undecided := 0
	for other, tried := head, 0; other != id && tried < maxCandidates && undecided < maxUndecided; tried++ {
		if !s.withinAllowance(id) || s.sim.agree(id, other) {
			x, y := s.image[id], s.candidate(id, other)
			switch s.compare(id, x, y, undecided == 0) {
			case sat.Unsatisfiable:
				return y, true
			case sat.Satisfiable:
				s.sim.add(s.solver.Justify(x, y))
			default:
				s.isInDoubt[id] = true
				s.Undecided++
				undecided++
			}
		}
		other = s.next[other]
		if other == 0 {
			break
		}
	}
	return 0, false
}

// candidate returns other's image, inverted if id is suspected of being its complement.
func (s *sweeper) candidate(id, other aig.ID) aig.Lit {
	return s.image[other].NotIf(s.sim.phase[id] != s.sim.phase[other])
}

// compare asks whether x and y can differ, by the cheapest means that can tell.
func (s *sweeper) compare(id aig.ID, x, y aig.Lit, mayUseWholeCone bool) sat.Verdict {
	if s.local.equal(x, y) {
		return sat.Unsatisfiable
	}
	if s.solver.Loaded() > maxLoaded {
		s.solver.Reset(s.Graph)
	}
	s.solver.Window = windowGates
	verdict := s.solver.Differ(min(windowConflicts, s.effort.Conflicts), x, y)
	if verdict != sat.Undecided || !mayUseWholeCone || !s.withinAllowance(id) {
		return verdict
	}
	s.solver.Window = 0
	before := s.solver.Work()
	verdict = s.solver.Differ(s.effort.Conflicts, x, y)
	s.wholeConeWork += s.solver.Work() - before
	return verdict
}

// withinAllowance keeps the steps whose cost grows with a node's cone to a
// total that grows only with the number of nodes passed.
func (s *sweeper) withinAllowance(id aig.ID) bool {
	return (s.wholeConeWork+s.sim.work)/(int(id)+freeNodes) < s.effort.WorkPerNode && s.ctx.Err() == nil
}
