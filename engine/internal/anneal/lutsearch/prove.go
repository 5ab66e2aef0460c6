package lutsearch

import (
	"aigsh/engine/internal/anneal/lutgraph"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/prove/justify"
	"aigsh/engine/internal/simulate/patterns"
)

const proofConflicts = 200

// prover checks the changes that were found on a sample of patterns.
//
// The patterns show which tables a change reaches and yet leaves as they are. It asks only whether
// those stay so for every input. The solver has three signals for each node: the node, its new
// version, and whether the two differ. Those after them join the differences.
type prover struct {
	patterns       *patterns.Set
	solver         *justify.Solver // nil if the patterns are exhaustive
	guards, nearby []justify.Var
}

const (
	present = iota
	changed
	difference
	joined
)

func (m *mover) signal(version int, node id) justify.Var {
	return justify.Var(version*len(m.graph.Nodes) + int(node))
}

func (m *mover) startProver(vectors *patterns.Set) {
	g := &m.graph
	m.patterns, m.solver = vectors, nil
	if vectors.Exhaustive {
		return
	}
	m.solver = justify.New((joined + 1) * len(g.Nodes))
	for _, table := range g.Order {
		m.define(present, table, &g.Nodes[table].Table)
	}
}

func (m *mover) define(version int, node id, t *lutgraph.Table) {
	var in [truth.WordVars]justify.Var
	for pin, from := range t.Inputs() {
		in[pin] = m.signal(present, from)
		if version == changed && m.graph.Signatures.Differs(from) {
			in[pin] = m.signal(changed, from)
		}
	}
	m.solver.Define(m.signal(version, node), t.Function, in[:t.Pins]...)
}

func (m *mover) defineHelper() {
	if m.change.HasHelper {
		helper, _ := m.graph.Spare()
		m.define(present, helper, &m.change.Helper)
	}
}

// defineChange tells the solver of a change that is kept.
func (m *mover) defineChange() {
	if m.solver != nil {
		m.defineHelper()
		m.define(present, m.root, &m.change.Root)
	}
}

// compare gives a node its new version, and returns the signal that says that the two differ.
func (m *mover) compare(node id, t *lutgraph.Table) justify.Var {
	m.define(changed, node, t)
	m.solver.Define(m.signal(difference, node), truth.Var(0)^truth.Var(1), m.signal(present, node), m.signal(changed, node))
	m.nearby = append(m.nearby, m.signal(present, node), m.signal(changed, node), m.signal(difference, node))
	return m.signal(difference, node)
}

// prove reports whether the change that was last tried keeps every sink as it is.
// If the solver finds inputs at which it may not, those join the patterns.
func (m *mover) prove() (isProved, hasLearnt bool) {
	const workPerProof, workPerStep = 500, 30
	if m.solver == nil {
		return true, false
	}
	g := &m.graph
	m.guards, m.nearby = m.guards[:0], m.nearby[:0]
	m.defineHelper()
	goals := append(make([]justify.Var, 0, 2), m.compare(m.root, &m.change.Root))
	for _, node := range g.Signatures.Reached {
		if differs := m.compare(node, &g.Nodes[node].Table); !g.Signatures.Differs(node) {
			m.guards = append(m.guards, differs)
		}
	}
	if len(m.guards) > 0 {
		goals = append(goals, m.solver.Any(m.signal(joined, 0), m.guards))
	}
	// New inputs are often readers of the old ones, whose values then follow with no search.
	for _, in := range m.change.Root.Inputs() {
		m.nearby = append(m.nearby, m.signal(present, in))
	}
	verdict := m.solver.Solve(proofConflicts, goals, m.nearby)
	g.Work += workPerProof + workPerStep*int64(m.solver.Steps())
	if verdict == justify.Possible {
		m.learn()
	}
	return verdict == justify.Impossible, verdict == justify.Possible
}

func (m *mover) learn() {
	word, bit := m.patterns.Recycle()
	for source, row := range m.patterns.Rows {
		if isOne, matters := m.solver.Value(m.signal(present, id(source))); matters {
			row[word] = row[word]&^bit | vector.Mask(isOne)&bit
		}
	}
	m.graph.Work += 4 * int64(len(m.patterns.Rows))
	m.graph.Signatures.Refresh(m.patterns.Rows, word, bit)
}
