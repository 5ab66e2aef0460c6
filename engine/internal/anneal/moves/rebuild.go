package moves

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/npn"
	"aigsh/engine/internal/boolean/optimal"
	"aigsh/engine/internal/boolean/recipe"
	"aigsh/engine/internal/boolean/truth"
)

const (
	structuresTried = 8
	refactorLeaves  = 8
	maxCubes        = 16
)

// cut opens a window with at most that many leaves below the root, and
// returns the root's function of them.
func (m *Mover) cut(leaves int) truth.Table {
	w := &m.window
	w.open(m.g, m.root)
	w.descend(&m.rng, leaves)
	w.tabulate()
	return w.table(m.root)[:truth.Words(len(w.leaves))]
}

// rewrite tries optimal structures for the function of a cut of four leaves.
func (m *Mover) rewrite() {
	match := npn.Load().Match(npn.Func(m.cut(npn.Vars)[0]))
	var leaves [npn.Vars]aig.Lit
	for i := range leaves {
		if v, inverted := match.Input(i); v < len(m.window.leaves) {
			leaves[i] = m.window.leaves[v].Lit().NotIf(inverted)
		}
	}
	structures := optimal.For(match.Class)
	first := m.rng.IntN(len(structures))
	for i := range min(structuresTried, len(structures)) {
		m.propose(m.build(structures[(first+i)%len(structures)], leaves[:]).NotIf(match.InvertsOutput()))
	}
}

// refactor tries a factored form of the function of a larger cut.
func (m *Mover) refactor() {
	function := m.cut(3 + m.rng.IntN(refactorLeaves-2))
	var leaves [maxLeaves]aig.Lit
	for v, id := range m.window.leaves {
		leaves[v] = id.Lit()
	}
	if r, ok := m.factorer.Function(function, len(m.window.leaves), maxCubes); ok {
		m.propose(m.build(r, leaves[:r.Leaves]))
	}
}

// build drafts a recipe over these leaves, and returns its output.
func (m *Mover) build(r recipe.Recipe, leaves []aig.Lit) aig.Lit {
	m.lits = append(append(m.lits[:0], aig.False), leaves...)
	for _, gate := range r.Gates {
		m.lits = append(m.lits, m.and(recipe.Pick(m.lits, gate.A), recipe.Pick(m.lits, gate.B)))
	}
	return recipe.Pick(m.lits, r.Out)
}

const (
	fewestLeaves = 6
	mostLeaves   = 10
	climbShare   = 0.7 // of the windows, those that look for don't-cares
	maxNewGates  = 3
	// stakeShare is the part of a root's toggling that a move may hope to save.
	gainShare = 0.5
	// extraGates, times a random fraction, widens the budget of new gates.
	extraGates = 0.8
)

// resubstitute rebuilds the root from other nodes of a window around it.
func (m *Mover) resubstitute() {
	w := &m.window
	w.open(m.g, m.root)
	leaves := fewestLeaves + m.rng.IntN(mostLeaves-fewestLeaves+1)
	if m.rng.Float64() < climbShare {
		w.climb(3 + m.rng.IntN(leaves-3))
	}
	w.descend(&m.rng, leaves)
	w.tabulate()
	w.widen(&m.rng)
	m.draft.UsesDontCares = w.observe()
	m.finder.run(m, divisors{rows: w.rows, words: w.words, nodes: w.divisors, seeds: pairSeeds, descents: firstDescents}, w.on, w.off, m.gateBudget())
}

// gateBudget returns how many new gates a move might pay for.
func (m *Mover) gateBudget() int {
	_, delayGain := m.g.MostGain()
	toggling := m.g.Weights().Power * m.g.Activity(m.root) * float64(len(m.g.Readers(m.root)))
	gates := (m.allowance+delayGain+float64(gainShare*toggling))/m.gateCost + float64(len(m.g.Cone()))
	if m.g.Weights().Power > 0 {
		gates += float64(extraGates * m.rng.Float64())
	}
	return int(min(gates, float64(maxNewGates)))
}
