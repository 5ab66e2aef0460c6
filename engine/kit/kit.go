// Package kit is what a pass of your own is written with: an AIG that is edited in place, and that
// knows the price of a change before it is made. Cuts, simulation, SAT and BDDs all speak of its nodes.
//
// A pass drafts new logic with And, Or and Mux, asks for its Price, and may Replace a node by it.
// Nothing here checks that the new logic is right: Equal can, and so does the shell's "set verify on".
// docs/go.md has two worked examples.
//
// The graph is the one on which the search for power makes its moves.
package kit

import (
	"context"
	"iter"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/anneal/rules"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/progress"
)

// A Graph is an AIG that is open for editing. It starts with the IDs of its network. A node keeps
// its ID while it lives; after that a new node may take it. A Graph serves one goroutine.
type Graph struct {
	ctx    context.Context
	editor *rules.Editor
	live   *priced.Graph
	// Arrival times are always upper bounds. Only Price needs them exact.
	timesAreStale bool

	drafts  [][2]aig.Lit // the fanins of the IDs from live.Cap on
	drafted map[[2]aig.Lit]aig.Lit

	solver   *sat.Circuit
	diagrams diagrams
}

// Open returns an editable copy of net. A nil stimulus means fair inputs.
// Once ctx ends, Ands yields no more and Equal decides nothing hard.
func Open(ctx context.Context, net *aig.Network, stimulus *activity.Stimulus, conditions estimate.Conditions) *Graph {
	const seed = 0x6b6974
	editor := rules.Open(net, rules.Sampled.Inputs(net, stimulus, seed), conditions, rules.Free())
	g := &Graph{ctx: ctx, editor: editor, live: &editor.Graph, drafted: map[[2]aig.Lit]aig.Lit{}}
	g.solver = sat.NewCircuit(ctx, g)
	return g
}

// Network returns the graph as it stands, with IDs of its own.
func (g *Graph) Network() *aig.Network { return g.editor.Network() }

// Ands yields the ANDs that the graph has now, fanins first, less those that go before their turn.
// Drafts last until the next turn.
func (g *Graph) Ands() iter.Seq[aig.ID] {
	return func(yield func(aig.ID) bool) {
		order := slices.Clone(g.live.Sorted())
		for i, id := range order {
			g.dropDrafts()
			progress.Report(g.ctx, progress.Update{Done: float64(i) / float64(len(order))})
			if g.ctx.Err() != nil || g.IsAnd(id) && !yield(id) {
				return
			}
		}
	}
}

// IsAnd reports whether id is a living AND or a draft.
func (g *Graph) IsAnd(id aig.ID) bool {
	if g.isDraft(id) {
		return int(id) < g.live.Cap()+len(g.drafts)
	}
	return g.live.IsAnd(id)
}

// exists reports whether id is the constant, a source, a living AND or a draft.
func (g *Graph) exists(id aig.ID) bool { return id < g.live.FirstAnd() || g.IsAnd(id) }

// Fanins returns the two inputs of an AND.
func (g *Graph) Fanins(id aig.ID) (aig.Lit, aig.Lit) {
	if g.isDraft(id) {
		fanins := g.drafts[int(id)-g.live.Cap()]
		return fanins[0], fanins[1]
	}
	return g.live.Fanins(id)
}

// Readers returns the living ANDs that read a node, in ascending order.
func (g *Graph) Readers(id aig.ID) (readers []aig.ID) {
	if g.isDraft(id) {
		return nil
	}
	for _, edge := range g.live.Readers(id) {
		if !edge.IsSink() {
			readers = append(readers, edge.Reader())
		}
	}
	slices.Sort(readers)
	return slices.Compact(readers)
}

// Samples returns a literal's simulated values, 64 to a word. The first half holds those before a
// clock edge, and the second half those after it, as the stimulus draws them.
func (g *Graph) Samples(l aig.Lit) []uint64 {
	rows := map[aig.ID][]uint64{}
	row := func(id aig.ID) []uint64 {
		if g.isDraft(id) {
			return rows[id]
		}
		return g.live.Samples(id)
	}
	words := len(row(0))
	for _, id := range g.cone(l, g.isDraft) {
		a, b := g.Fanins(id)
		rows[id] = make([]uint64, words)
		vector.And(rows[id], row(a.Node()), row(b.Node()), a.Mask(), b.Mask())
	}
	values := make([]uint64, words)
	vector.And(values, row(l.Node()), row(l.Node()), l.Mask(), l.Mask())
	return values
}

// cone returns the ANDs that l reaches by way of those that are inside, fanins first.
func (g *Graph) cone(l aig.Lit, inside func(aig.ID) bool) (order []aig.ID) {
	seen := map[aig.ID]bool{}
	var path []aig.ID
	enter := func(l aig.Lit) bool {
		id := l.Node()
		if seen[id] || !g.IsAnd(id) || !inside(id) {
			return false
		}
		seen[id], path = true, append(path, id)
		return true
	}
	for enter(l); len(path) > 0; {
		id := path[len(path)-1]
		if a, b := g.Fanins(id); !enter(a) && !enter(b) {
			order, path = append(order, id), path[:len(path)-1]
		}
	}
	return order
}
