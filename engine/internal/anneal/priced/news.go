package priced

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/patterns"
)

// A mirror is a graph that was loaded from the same subcircuit as another, and makes the same moves. Its nodes keep the same IDs.

// News is what a mirror has yet to hear.
type News struct {
	moves   Moves
	lessons patterns.Lessons
}

// Moves is a list of moves that reuses their memory.
type Moves []Move

// Add appends a copy of a move.
func (list *Moves) Add(m *Move) {
	*list = slices.Grow(*list, 1)[:len(*list)+1]
	last := &(*list)[len(*list)-1]
	last.Set(m)
	last.Only = slices.Clone(m.Only)
}

// KeepNews makes a graph that has just been loaded remember, for Tell, the moves that Try takes.
func (g *Graph) KeepNews() { g.hasMirror, g.untold = true, g.untold[:0] }

// Tell sets news to what has happened since it was last called.
func (g *Graph) Tell(news *News) {
	news.moves, g.untold = g.untold, news.moves[:0]
	g.circuit.Patterns.Tell(&news.lessons)
}

// Hear brings a mirror up to date, and returns how many moves that took.
func (g *Graph) Hear(news *News) int {
	for i := range news.moves {
		g.Apply(&news.moves[i])
		g.Commit()
	}
	if g.circuit.Patterns.Hear(&news.lessons) {
		g.reloadPatterns()
	}
	return len(news.moves)
}

// reloadPatterns simulates the subcircuit's patterns afresh.
func (g *Graph) reloadPatterns() {
	t := &g.patterns
	for source, row := range g.circuit.Patterns.Rows {
		copy(t.row(aig.ID(source+1)), row)
	}
	for _, id := range g.Sorted() {
		x, y := g.Fanins(id)
		vector.And(t.row(id), t.row(x.Node()), t.row(y.Node()), x.Mask(), y.Mask())
	}
}

// CanMake reports whether a move of all a root's readers, found on a mirror some moves ago, still
// has all its nodes and would close no loop. Try finds out whether it still keeps the function.
func (g *Graph) CanMake(m *Move) bool {
	stack := append(g.journal.queue[:0], m.Result.Node())
	for _, gate := range m.Gates {
		stack = append(stack, gate[0].Node(), gate[1].Node())
	}
	stack = slices.DeleteFunc(stack, func(id aig.ID) bool { return id < g.firstAnd || g.IsFresh(id.Lit()) })
	defer func() { g.journal.queue = stack }()
	if !g.IsAnd(m.Root) {
		return false
	}
	g.visited.Clear()
	for next := 0; next < len(stack); next++ {
		switch id := stack[next]; {
		case id == m.Root || id >= g.firstAnd && !g.IsAnd(id):
			return false
		case id >= g.firstAnd && g.timing.Arrival[id] > g.timing.Arrival[m.Root] && g.visited.Add(id):
			stack = append(stack, g.fanins[id][0].Node(), g.fanins[id][1].Node())
		}
	}
	return true
}

// changesASink reports whether simulation shows the open move to do so.
func (g *Graph) changesASink(m *Move) bool {
	j, t := &g.journal, &g.patterns
	if slices.ContainsFunc(j.moved, Edge.IsSink) {
		result := g.resolve(m.Result)
		for k, word := range t.row(m.Root) {
			if word != t.row(result.Node())[k]^result.Mask() {
				return true
			}
		}
	}
	return slices.ContainsFunc(j.resimulated, func(change rowChange) bool { return slices.ContainsFunc(g.readers[change.node], Edge.IsSink) })
}
