package kit

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/boolean/trivial"
)

// And returns a AND b: a literal of the graph if that has it, and otherwise a draft. Every method
// takes a draft as it takes a node. It lasts until the next Replace, or the next turn of Ands.
func (g *Graph) And(a, b aig.Lit) aig.Lit {
	if folded, folds := trivial.And(a, b); folds {
		return folded
	}
	if !g.isDraft(max(a, b).Node()) {
		if id, found := g.live.Lookup(a, b); found {
			return id.Lit()
		}
	}
	fanins := [2]aig.Lit{min(a, b), max(a, b)}
	if _, found := g.drafted[fanins]; !found {
		g.drafted[fanins] = g.live.Fresh(len(g.drafts))
		g.drafts = append(g.drafts, fanins)
	}
	return g.drafted[fanins]
}

// Or is like And, for a OR b.
func (g *Graph) Or(a, b aig.Lit) aig.Lit { return g.And(a.Not(), b.Not()).Not() }

// Mux is like And, for whenOne where sel is 1 and whenZero elsewhere.
func (g *Graph) Mux(sel, whenOne, whenZero aig.Lit) aig.Lit {
	switch {
	case whenOne == whenZero:
		return whenOne
	case whenOne == aig.True:
		return g.Or(sel, whenZero)
	case whenZero == aig.True:
		return g.Or(sel.Not(), whenOne)
	}
	return g.Or(g.And(sel, whenOne), g.And(sel.Not(), whenZero))
}

func (g *Graph) isDraft(id aig.ID) bool { return int(id) >= g.live.Cap() }

func (g *Graph) dropDrafts() {
	if len(g.drafts) > 0 {
		g.solver.Reset(g)
	}
	for i := range g.drafts {
		g.diagrams.forget(g.live.Fresh(i).Node())
	}
	g.drafts = g.drafts[:0]
	clear(g.drafted)
}

// A Price is what a change would add to the figures of the whole network. A gain is negative.
// Power is measured on the graph's Samples. ANDs that the change leaves trivial go too, for nothing.
type Price struct {
	Ands         int
	Power, Delay float64
}

// Price returns what Replace would change, or false if that would refuse.
func (g *Graph) Price(node aig.ID, with aig.Lit) (Price, bool) {
	move := g.move(node, with)
	if move == nil {
		return Price{}, false
	}
	if g.timesAreStale {
		g.live.UpdateTiming()
		g.timesAreStale = false
	}
	outcome, legal := g.live.Weigh(move, true)
	return Price(outcome), legal
}

// Replace has all that read an AND read another literal, and removes the logic that only the AND
// needed. It reports false, and changes nothing, if that would close a loop, if either node is
// gone, or if the graph would grow past one and a half times its first size.
func (g *Graph) Replace(node aig.ID, with aig.Lit) bool {
	move := g.move(node, with)
	if move == nil {
		return false
	}
	if _, legal := g.live.Apply(move); !legal {
		g.live.Undo()
		return false
	}
	g.live.Commit()
	g.timesAreStale = true
	g.dropDrafts()
	g.solver.Reset(g)
	for id := range g.diagrams.of {
		g.diagrams.forget(id)
	}
	return true
}

// move gathers the drafts that a replacement needs. It returns nil if there can be none.
func (g *Graph) move(node aig.ID, with aig.Lit) *priced.Move {
	if g.isDraft(node) || !g.IsAnd(node) || !g.exists(with.Node()) || g.reads(with, node) {
		return nil
	}
	move := &priced.Move{Root: node, UsesDontCares: true}
	gates := map[aig.ID]aig.Lit{}
	inMove := func(l aig.Lit) aig.Lit {
		if g.isDraft(l.Node()) {
			return gates[l.Node()].NotIf(l.Inverted())
		}
		return l
	}
	for _, id := range g.cone(with, g.isDraft) {
		a, b := g.Fanins(id)
		if !g.exists(a.Node()) || !g.exists(b.Node()) {
			return nil
		}
		gates[id] = g.live.Gate(move, inMove(a), inMove(b))
	}
	move.Result = inMove(with)
	return move
}

// reads reports whether l depends on a node. Nothing that arrives before the node can.
func (g *Graph) reads(l aig.Lit, node aig.ID) (found bool) {
	const rounding = 1e-3
	arrival := g.live.Timing().Arrival
	g.cone(l, func(id aig.ID) bool {
		found = found || id == node
		return !found && (g.isDraft(id) || arrival[id] >= arrival[node]-rounding)
	})
	return found
}
