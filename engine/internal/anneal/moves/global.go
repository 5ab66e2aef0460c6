package moves

import (
	"math"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/base/vector"
)

// nearNodes is how many nodes below a root are the likeliest divisors.
const nearNodes = 16

// global finds a root's don't-cares and divisors in the whole graph, from the
// graph's patterns in place of a window's truth tables.
type global struct {
	cone    marks.Set[aig.ID] // the root's fanout cone
	order   []aig.ID          // that cone, readers first
	stack   []visit
	flipped []uint64 // by ID: the response of the cone with the root inverted
	nodes   []aig.ID
	near    []aig.ID
	on, off []uint64
	needs   []uint64 // by reader of the root: where a guard must let it through
	served  []priced.Edge
}

type visit struct {
	node aig.ID
	next int // among its readers
}

func (s *global) reset(g *priced.Graph) {
	rows, words := g.Patterns()
	s.cone.Reset(g.Cap())
	s.flipped = slices.Grow(s.flipped[:0], len(rows))[:len(rows)]
	s.nodes = slices.Grow(s.nodes[:0], g.Cap())
	s.on, s.off = make([]uint64, words), make([]uint64, words)
}

// resubstituteGlobally rebuilds the root from any nodes that do not depend on
// it, and needs it right only where some sink can tell.
func (m *Mover) resubstituteGlobally() {
	const fullBudgetShare = 0.07 // a gate less is far quicker to search for
	g, s := m.g, &m.global
	s.collectCone(g, m.root)
	m.draft.UsesDontCares, m.draft.FromPatterns = s.observe(g, m.root, nil), true
	s.collectDivisors(g, m.root, g.Timing().Required[m.root])
	m.work += int64(workPerConeNode * len(s.order))
	canQuiet := m.draft.UsesDontCares && g.Weights().Power > 0
	if canQuiet {
		g.Echo(m.root, s.echo(g))
	}
	gates := m.gateBudget()
	if gates > 1 && m.rng.Float64() >= fullBudgetShare {
		gates--
	}
	rows, words := g.Patterns()
	table := divisors{rows: rows, words: words, nodes: s.nodes, near: s.near, seeds: globalSeeds, descents: globalDescents}
	if m.finder.run(m, table, s.on, s.off, gates) && canQuiet {
		for value := range aig.Lit(2) {
			m.guard(m.root.Lit()|value, &m.finder.levels[0].sides[value])
		}
	}
}

func (s *global) collectCone(g *priced.Graph, root aig.ID) {
	s.cone.Clear()
	s.cone.Add(root)
	s.order, s.stack = s.order[:0], append(s.stack[:0], visit{node: root})
	for len(s.stack) > 0 {
		top := &s.stack[len(s.stack)-1]
		readers := g.Readers(top.node)
		if top.next == len(readers) {
			s.order, s.stack = append(s.order, top.node), s.stack[:len(s.stack)-1]
			continue
		}
		e := readers[top.next]
		top.next++
		if !e.IsSink() && s.cone.Add(e.Reader()) {
			s.stack = append(s.stack, visit{node: e.Reader()})
		}
	}
}

// observe is window.observe for the whole graph. If only is not nil, no other readers see the root change.
func (s *global) observe(g *priced.Graph, root aig.ID, only []priced.Edge) (hasDontCares bool) {
	rows, words := g.Patterns()
	plain := func(id aig.ID) []uint64 { return rows[int(id)*words:][:words] }
	flipped := func(id aig.ID) []uint64 {
		if s.cone.Has(id) {
			return s.flipped[int(id)*words:][:words]
		}
		return plain(id)
	}
	isSpared := func(reader aig.ID) bool {
		return only != nil && !slices.ContainsFunc(only, func(e priced.Edge) bool { return e.Reader() == reader })
	}
	care := s.off
	clear(care)
	for _, id := range slices.Backward(s.order) {
		row := flipped(id)
		switch x, y := g.Fanins(id); {
		case id == root:
			vector.And(row, plain(id), plain(id), ^uint64(0), ^uint64(0))
		case x.Node() == root && isSpared(id):
			vector.And(row, plain(root), flipped(y.Node()), x.Mask(), y.Mask())
		case y.Node() == root && isSpared(id):
			vector.And(row, flipped(x.Node()), plain(root), x.Mask(), y.Mask())
		default:
			vector.And(row, flipped(x.Node()), flipped(y.Node()), x.Mask(), y.Mask())
		}
		if (only == nil || id != root) && slices.ContainsFunc(g.Readers(id), priced.Edge.IsSink) {
			for k, word := range plain(id) {
				care[k] |= word ^ row[k]
			}
		}
	}
	return splitCare(care, plain(root), s.on, s.off)
}

func (s *global) collectDivisors(g *priced.Graph, root aig.ID, required float64) {
	living := g.Living()
	s.nodes = s.nodes[:len(living)]
	nodes, arrivals := s.nodes, g.Timing().Arrival[:len(living)]
	for i, id := range living {
		isLate := int64(math.Float64bits(required-arrivals[i])) >> 63
		nodes[i] = id &^ aig.ID(isLate)
	}
	for _, id := range s.order {
		nodes[id] = 0
	}
	s.near = append(s.near[:0], root)
	for next := 0; next < len(s.near) && len(s.near) < nearNodes; next++ {
		if id := s.near[next]; g.IsAnd(id) {
			x, y := g.Fanins(id)
			s.near = append(s.near, x.Node(), y.Node())
		}
	}
	s.near = s.near[1:]
}

// echo follows observe. It guesses how many edges after the root's own toggle with it where no sink does.
func (s *global) echo(g *priced.Graph) float64 {
	const alone = 0.9 // the share of those that would not toggle anyway
	rows, words := g.Patterns()
	free := [2]uint64{^(s.on[0] | s.off[0]), ^(s.on[1] | s.off[1])}
	edges := 0
	for _, id := range s.order[:len(s.order)-1] {
		at := int(id) * words
		edges += int(g.Fanout(id)) * (bits.OnesCount64((rows[at]^s.flipped[at])&free[0]) + bits.OnesCount64((rows[at+1]^s.flipped[at+1])&free[1]))
	}
	return alone * float64(edges) / float64(bits.OnesCount64(free[0])+bits.OnesCount64(free[1])+1)
}
