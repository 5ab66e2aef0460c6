package priced

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/prove/justify"
)

const (
	proofConflicts = 50
	maxChanged     = 150 // nodes whose function a move may change
	maxGuards      = 100
)

// prover checks the moves that were found on a sample of patterns.
//
// Simulation has shown which nodes a move changes. The prover asks only
// whether their unchanged readers, the guards, are unchanged for every input.
// That question is far smaller than the one about the sinks, and implies it.
//
// The solver holds the graph as last committed, a signal for each ID. The
// signals after those hold the changed nodes' new versions, and then the miter.
type prover struct {
	solver  *justify.Solver
	changed marks.Set[aig.ID]
	guarded marks.Set[aig.ID]
	guards  []justify.Var // each is 1 if a guard differs
	nearby  []justify.Var
	next    justify.Var // the first free signal
}

func (g *Graph) startProver() {
	p := &g.prover
	p.solver = nil
	if g.circuit.Patterns == nil || g.circuit.Patterns.Exhaustive {
		return
	}
	p.solver = justify.New(2*g.Cap() + 2*(maxChanged+maxGuards))
	p.changed.Reset(g.Cap())
	p.guarded.Reset(g.Cap())
	p.solver.Define(0, truth.False)
	for _, id := range g.ands {
		g.tellProver(id)
	}
}

// tellProver makes the solver's copy of an AND current.
func (g *Graph) tellProver(id aig.ID) {
	x, y := g.Fanins(id)
	g.prover.defineAnd(justify.Var(id), x, y)
}

func (p *prover) defineAnd(v justify.Var, x, y aig.Lit) {
	p.solver.Define(v, truth.Var(0).NotIf(x.Inverted())&truth.Var(1).NotIf(y.Inverted()), justify.Var(x.Node()), justify.Var(y.Node()))
}

// define adds a gate to the miter.
func (p *prover) define(function truth.Word, in ...justify.Var) justify.Var {
	p.solver.Define(p.next, function, in...)
	p.nearby = append(p.nearby, p.next)
	p.next++
	return p.next - 1
}

// prove asks whether the open move could change a sink. After Possible, the
// solver holds inputs for which it changes more than simulation showed.
func (g *Graph) prove(m *Move) justify.Verdict {
	p, j := &g.prover, &g.journal
	if len(j.resimulated) > maxChanged {
		return justify.Undecided
	}
	p.guards, p.nearby, p.next = p.guards[:0], p.nearby[:0], justify.Var(2*g.Cap())
	for _, id := range j.created {
		g.tellProver(id) // their IDs were free, so nothing committed reads them
		p.nearby = append(p.nearby, justify.Var(id))
	}
	result := g.resolve(m.Result)
	rootDiffers := p.define((truth.Var(0) ^ truth.Var(1)).NotIf(result.Inverted()), justify.Var(m.Root), justify.Var(result.Node()))
	goals := []justify.Var{rootDiffers}

	// Where the root's own change shows at a sink, or has too many readers to
	// follow, the move is right only if the root does not change at all.
	if !slices.ContainsFunc(j.moved, Edge.IsSink) && g.guard() {
		goals = append(goals, p.solver.Any(p.next, p.guards))
		for ; p.next <= goals[1]; p.next++ {
			p.nearby = append(p.nearby, p.next)
		}
	}
	return p.solver.Solve(proofConflicts, goals, p.nearby)
}

// guard builds the new versions of the changed nodes and of their readers. It
// reports false if there are too many.
func (g *Graph) guard() bool {
	p, j := &g.prover, &g.journal
	p.changed.Clear()
	p.guarded.Clear()
	for _, change := range j.resimulated {
		p.changed.Add(change.node)
	}
	guardReaders := func(edges []Edge) bool {
		for _, e := range edges {
			if e.IsSink() || len(p.guards) == maxGuards {
				return false
			}
			if id := e.Reader(); !p.changed.Has(id) && p.guarded.Add(id) {
				p.guards = append(p.guards, p.define(truth.Var(0)^truth.Var(1), justify.Var(id), g.newVersion(id)))
			}
		}
		return true
	}
	for _, change := range j.resimulated {
		g.newVersion(change.node)
		if !guardReaders(g.readers[change.node]) {
			return false
		}
	}
	return guardReaders(j.moved)
}

// newVersion defines what an AND is after the open move, given that no guard differs.
func (g *Graph) newVersion(id aig.ID) justify.Var {
	p := &g.prover
	fanins := g.fanins[id]
	for side, fanin := range fanins {
		if p.changed.Has(fanin.Node()) {
			fanins[side] += aig.ID(g.Cap()).Lit()
		}
	}
	v := justify.Var(g.Cap() + int(id))
	p.defineAnd(v, fanins[0], fanins[1])
	p.nearby = append(p.nearby, v, justify.Var(id))
	return v
}

// learnPattern puts the solver's example among the patterns, so that
// simulation does not make the same mistake again.
func (g *Graph) learnPattern() {
	word, bit := g.circuit.Patterns.Recycle()
	t := &g.patterns
	for id := aig.ID(1); id < g.firstAnd; id++ {
		if isOne, matters := g.prover.solver.Value(justify.Var(id)); matters {
			at := &g.circuit.Patterns.Rows[id-1][word]
			*at = *at&^bit | vector.Mask(isOne)&bit
			t.row(id)[word] = *at
		}
	}
	column := t.words[word:]
	for _, id := range g.Sorted() {
		x, y := g.Fanins(id)
		column[int(id)*t.width] = (column[int(x.Node())*t.width] ^ x.Mask()) & (column[int(y.Node())*t.width] ^ y.Mask())
	}
}
