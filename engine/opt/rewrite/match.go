package rewrite

import (
	"math/bits"

	"aigsh/engine/aig"
	"aigsh/engine/internal/cut"
	"aigsh/engine/internal/edit"
	"aigsh/engine/internal/npn"
	"aigsh/engine/internal/recipe"
)

// matcher tries the structures of the table on the cuts of each node.
type matcher struct {
	graph   *edit.Graph
	cuts    *cut.Sets
	classes *npn.Table
	forests [npn.Classes]*forest
	root    aig.ID

	// What the present cut makes of each slot of its forest.
	lits  [maxSlots]aig.Lit
	costs [maxSlots]uint8
	seen  [maxSlots]uint64 // the others hold if this is stamp
	stamp uint64
}

// missing is the literal, in either polarity, of a gate that the graph lacks.
const missing = ^aig.Lit(1)

// prohibitive is the cost of the root itself, which cannot be part of its replacement.
const prohibitive = 255

func newMatcher(graph *edit.Graph) edit.Visitor {
	return &matcher{graph: graph, cuts: cut.NewSets(graph), classes: npn.Load()}
}

func (m *matcher) Reset() { m.cuts.Reset() }

func (m *matcher) Visit(root aig.ID) {
	m.root = root
	a, b := m.graph.Fanins(root)
	cuts := m.cuts.Of(root)
	for i := 1; i < len(cuts); i++ {
		if leaves := cuts[i].Leaves(); len(leaves) != 2 || leaves[0] != a.Node() || leaves[1] != b.Node() {
			m.try(&cuts[i])
		}
	}
}

// try offers the structures of a cut's function that fit the budget.
func (m *matcher) try(c *cut.Small) {
	leaves := c.Leaves()
	m.graph.Focus(leaves)
	budget := m.graph.Budget()
	if budget < 0 {
		return
	}
	match := m.classes.Match(c.Function)
	f := m.forests[match.Class]
	if f == nil {
		f = forests()[match.Class]()
		m.forests[match.Class] = f
	}
	for i := range npn.Vars {
		m.lits[1+i] = aig.False
		if v, inverted := match.Input(i); v < len(leaves) {
			m.lits[1+i] = leaves[v].Lit().NotIf(inverted)
		}
	}
	m.stamp++
	for left := set(1)<<len(f.structures) - 1; left != 0; {
		i := bits.TrailingZeros64(uint64(left))
		fits, ruledOut := m.fit(f, i, budget)
		left &^= ruledOut | 1<<i
		if fits {
			m.offer(f.structures[i], match.InvertsOutput())
			budget = m.graph.Budget()
		}
	}
}

// fit reports whether structure i is within the budget, and which structures
// it has found on the way not to be.
func (m *matcher) fit(f *forest, i, budget int) (fits bool, ruledOut set) {
	spent := 0
	for _, slot := range f.members[i] {
		g := &f.gates[slot]
		if m.seen[slot] != m.stamp {
			m.seen[slot] = m.stamp
			m.lits[slot], m.costs[slot] = m.lookUp(g.Gate)
		}
		if m.costs[slot] == 0 {
			continue
		}
		if budget < budgets {
			ruledOut |= g.exceeds[budget]
		}
		spent += int(m.costs[slot])
		if spent > budget || ruledOut>>i&1 != 0 {
			return false, ruledOut
		}
	}
	return true, ruledOut
}

func (m *matcher) lookUp(g recipe.Gate) (lit aig.Lit, cost uint8) {
	a, b := recipe.Pick(m.lits[:], g.A), recipe.Pick(m.lits[:], g.B)
	if max(a, b) >= missing {
		return missing, 1
	}
	lit, exists := m.graph.Find(a, b)
	switch {
	case !exists:
		return missing, 1
	case lit.Node() == m.root:
		return missing, prohibitive
	case m.graph.Freed(lit.Node()):
		return lit, 1
	}
	return lit, 0
}

func (m *matcher) offer(structure recipe.Recipe, invert bool) {
	if invert {
		structure.Out = structure.Out.Not()
	}
	m.graph.Offer(structure, m.lits[1:firstGate])
}
