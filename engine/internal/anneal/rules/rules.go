// Package rules holds the reordering rules of Mehrotra's thesis (University
// College Cork, 2013, ch. 5), and the orders in which the thesis applies them
// (ch. 6 and 8).
//
// It departs from the thesis in one way: unless the Measure says otherwise,
// toggles are counted on samples of the inputs.
package rules

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal/priced"
)

// Rule is one of the seven rules. Each applies at an inner node, d = a & b,
// and most rebuild the AND that reads it, e = d & c.
type Rule uint8

// The rules.
const (
	Rp1 Rule = iota // (a & b) & c becomes (a & c) & b
	Rp2             // the same, where a & c exists already
	Rp3             // (a & b) & (c & d) becomes (a & c) & (b & d)
	Rp4             // (a | b) & c becomes (a & c) | (b & c)
	Rd1             // Rp1 that puts the latest of the three on top
	Rd2             // one reader of the node gets a copy of its own
	Rd3             // Rd2, then Rd1 on the copy and, if it now can, on the original
)

// The sets of rules that the tools of the thesis use.
var (
	NeverGrowing = []Rule{Rp1, Rp2, Rp3}
	ForPower     = []Rule{Rp1, Rp2, Rp3, Rp4}
	ForDelay     = []Rule{Rd1, Rd2, Rd3}
)

// String returns the name that the thesis gives the rule.
func (r Rule) String() string {
	return [...]string{"Rp1", "Rp2", "Rp3", "Rp4", "Rd1", "Rd2", "Rd3"}[r]
}

// Condition says what a node must be like for the rule to apply.
func (r Rule) Condition() string {
	const inner = "an AND whose only reader is an AND that reads it plain"
	return [...]string{
		Rp1: inner,
		Rp2: inner + ", and the AND of that reader's other fanin with one of its own to exist already",
		Rp3: inner + ", and that reader's other fanin to be another such AND",
		Rp4: "an AND whose only reader is an AND that reads it inverted",
		Rd1: inner + ", with a fanin that arrives later than that reader's other one",
		Rd2: "an AND with two readers or more",
		Rd3: "an AND with two readers or more, and a fanin that arrives later than the other fanin of a plain reader",
	}[r]
}

// drafts returns each way in which a rule applies at a node.
func drafts(g *priced.Graph, rule Rule, node aig.ID) []*priced.Move {
	if !g.IsAnd(node) {
		return nil
	}
	readers := g.Readers(node)
	if shared := len(readers) > 1; shared != (rule == Rd2 || rule == Rd3) {
		return nil
	}
	switch rule {
	case Rd2:
		return duplications(g, node)
	case Rd3:
		var moves []*priced.Move
		for _, e := range mostUrgent(g, readers) {
			moves = append(moves, latestOnTop(g, e)...)
		}
		return moves
	case Rd1:
		return latestOnTop(g, readers[0])
	case Rp4:
		return distribution(g, readers[0])
	case Rp3:
		return exchanges(g, readers[0])
	}
	return swaps(g, readers[0], rule == Rp2)
}

// operands returns a, b and c of an edge from d = a & b to e = d & c, or
// reports false if the edge is a sink or has the other phase.
func operands(g *priced.Graph, e priced.Edge, inverted bool) (a, b, c aig.Lit, ok bool) {
	if e.IsSink() || g.Lit(e).Inverted() != inverted {
		return 0, 0, 0, false
	}
	a, b = g.Fanins(g.Lit(e).Node())
	c = g.Sibling(e)
	return a, b, c, c.Node() != a.Node() && c.Node() != b.Node() && c.Node() != g.Lit(e).Node()
}

// regrouped drafts the reader of an edge as (x & y) & top.
func regrouped(g *priced.Graph, e priced.Edge, x, y, top aig.Lit) *priced.Move {
	m := &priced.Move{Root: e.Reader()}
	m.Result = g.And(m, g.And(m, x, y), top)
	return m
}

func swaps(g *priced.Graph, e priced.Edge, ontoExisting bool) (moves []*priced.Move) {
	a, b, c, ok := operands(g, e, false)
	if !ok {
		return nil
	}
	for _, pair := range [...][2]aig.Lit{{a, b}, {b, a}} {
		if _, exists := g.Lookup(pair[0], c); exists == ontoExisting {
			moves = append(moves, regrouped(g, e, pair[0], c, pair[1]))
		}
	}
	return moves
}

func exchanges(g *priced.Graph, e priced.Edge) (moves []*priced.Move) {
	a, b, other, ok := operands(g, e, false)
	if !ok || other.Inverted() || !g.IsAnd(other.Node()) || len(g.Readers(other.Node())) > 1 {
		return nil
	}
	c, d := g.Fanins(other.Node())
	for _, pair := range [...][2]aig.Lit{{c, d}, {d, c}} {
		m := &priced.Move{Root: e.Reader()}
		m.Result = g.And(m, g.And(m, a, pair[0]), g.And(m, b, pair[1]))
		moves = append(moves, m)
	}
	return moves
}

func distribution(g *priced.Graph, e priced.Edge) []*priced.Move {
	a, b, c, ok := operands(g, e, true)
	if !ok {
		return nil
	}
	m := &priced.Move{Root: e.Reader()}
	m.Result = g.And(m, g.And(m, a.Not(), c).Not(), g.And(m, b.Not(), c).Not()).Not()
	return []*priced.Move{m}
}

func latestOnTop(g *priced.Graph, e priced.Edge) []*priced.Move {
	early, late, c, ok := operands(g, e, false)
	t := g.Timing()
	if t.AtPin(early) > t.AtPin(late) {
		early, late = late, early
	}
	if !ok || t.AtPin(late) <= t.AtPin(c) {
		return nil
	}
	return []*priced.Move{regrouped(g, e, early, c, late)}
}

func duplications(g *priced.Graph, node aig.ID) (moves []*priced.Move) {
	for _, e := range mostUrgent(g, g.Readers(node)) {
		m := &priced.Move{Root: node, Only: []priced.Edge{e}}
		x, y := g.Fanins(node)
		m.Result = g.Gate(m, x, y)
		moves = append(moves, m)
	}
	return moves
}

// mostUrgent returns the few readers that need their value first.
func mostUrgent(g *priced.Graph, readers []priced.Edge) []priced.Edge {
	const few = 4
	sorted := slices.Clone(readers)
	slices.SortFunc(sorted, func(a, b priced.Edge) int {
		first, _ := g.EdgeTimes(a)
		second, _ := g.EdgeTimes(b)
		return cmp.Or(cmp.Compare(first, second), cmp.Compare(a, b))
	})
	return sorted[:min(few, len(sorted))]
}
