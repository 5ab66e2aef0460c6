// Package priced is an editable AIG that knows its own area, switching power
// and delay. A move changes it in place, learns its exact cost, and can be
// taken back.
//
// Every node carries a row of simulated samples, so its toggle count is exact
// about reconvergence. Power is the sum, over all edges, of the toggles of
// the node that the edge reads; connecting one edge therefore changes it by
// one term.
package priced

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/ports"
)

// Edge is a place that reads a node: a fanin of an AND, or a sink.
type Edge int32

func faninEdge(reader aig.ID, side int) Edge { return Edge(int(reader)<<1 | side) }
func sinkEdge(sink int) Edge                 { return Edge(^sink) }

// IsSink reports whether the edge leaves the graph.
func (e Edge) IsSink() bool { return e < 0 }

// Reader returns the AND that owns an edge which is not a sink.
func (e Edge) Reader() aig.ID { return aig.ID(e >> 1) }

func (e Edge) sink() int { return int(^e) }

// Graph is the editable AIG. Its IDs are not in topological order. The zero
// Graph is ready for Load, and reuses its memory from one Load to the next.
type Graph struct {
	circuit  Subcircuit
	firstAnd aig.ID
	fanins   [][2]aig.Lit
	sinks    []aig.Lit
	readers  [][]Edge
	place    [][2]int32 // where each fanin edge stands among its node's readers
	sinkAt   []int32    // the same for the sinks
	load     []int32
	ands     []aig.ID // the living ANDs, in no order
	andAt    []int32  // where each stands in ands; -1 for other nodes
	free     []aig.ID
	living   []aig.ID // see Living

	samples, patterns table
	toggles           []int32
	switched          int64   // toggles times burden, summed over all nodes
	perToggle         float64 // the power of one sampled toggle

	maxAnds, maxPower float64

	timing     Timing
	loadPrice  []float64 // what one more reader of a node costs in delay
	sinceTime  int       // commits since the timing was last exact
	spareTimes []float64
	order      []aig.ID
	visited    marks.Set[aig.ID]

	focus   focus
	journal journal
	prover  prover

	hasMirror bool
	untold    Moves
}

// table holds one row of words for each node.
type table struct {
	words []uint64
	width int
}

func (t *table) row(id aig.ID) []uint64 {
	at := int(id) * t.width
	return t.words[at : at+t.width : at+t.width]
}

func (t *table) reset(sources [][]uint64, rows int) {
	t.width = 0
	if len(sources) > 0 {
		t.width = len(sources[0])
	}
	t.words = slices.Grow(t.words[:0], rows*t.width)[:rows*t.width]
	clear(t.row(0))
	for i, row := range sources {
		copy(t.row(aig.ID(i+1)), row)
	}
}

// Cap returns a bound on all IDs.
func (g *Graph) Cap() int { return len(g.fanins) }

// FirstAnd returns the ID that follows the last source.
func (g *Graph) FirstAnd() aig.ID { return g.firstAnd }

// Ands returns the living ANDs in no order. The next move changes the slice.
func (g *Graph) Ands() []aig.ID { return g.ands }

// Living returns a table that holds each source and living AND under its own
// ID, and 0 elsewhere. The next move changes it.
func (g *Graph) Living() []aig.ID { return g.living }

// IsAnd reports whether id is a living AND.
func (g *Graph) IsAnd(id aig.ID) bool { return g.andAt[id] >= 0 }

// Fanins returns the inputs of an AND, in no order.
func (g *Graph) Fanins(id aig.ID) (aig.Lit, aig.Lit) { return g.fanins[id][0], g.fanins[id][1] }

// Readers returns the edges that read a node. The next move changes the slice.
func (g *Graph) Readers(id aig.ID) []Edge { return g.readers[id] }

// Fanout returns how many pins read a node. A sink may stand for several.
func (g *Graph) Fanout(id aig.ID) int32 { return g.load[id] }

// Lit returns the literal that an edge reads.
func (g *Graph) Lit(e Edge) aig.Lit {
	if e.IsSink() {
		return g.sinks[e.sink()]
	}
	return g.fanins[e>>1][e&1]
}

// Sibling returns the other fanin of the AND that owns e.
func (g *Graph) Sibling(e Edge) aig.Lit { return g.fanins[e>>1][e&1^1] }

// Lookup returns an AND with these fanins, if there is one.
func (g *Graph) Lookup(x, y aig.Lit) (aig.ID, bool) {
	if len(g.readers[x.Node()]) > len(g.readers[y.Node()]) {
		x, y = y, x
	}
	for _, e := range g.readers[x.Node()] {
		if !e.IsSink() && g.Sibling(e) == y && g.Lit(e) == x {
			return e.Reader(), true
		}
	}
	return 0, false
}

// Weights returns the weights of the cost.
func (g *Graph) Weights() anneal.Weights { return g.circuit.Weights }

// Power returns the switching power on the samples.
func (g *Graph) Power() float64 { return float64(float64(g.switched) * g.perSwitch()) }

// Activity returns how often a node toggles in a cycle.
func (g *Graph) Activity(id aig.ID) float64 { return float64(float64(g.toggles[id]) * g.perToggle) }

// Samples returns a node's row of samples. The caller must not change it.
func (g *Graph) Samples(id aig.ID) []uint64 { return g.samples.row(id) }

// Patterns returns the responses of all nodes to the subcircuit's patterns, one row
// of that many words for each ID. Rows of dead nodes are stale.
func (g *Graph) Patterns() (rows []uint64, words int) { return g.patterns.words, g.patterns.width }

// Network returns the graph as it stands, under that boundary.
func (g *Graph) Network(boundary ports.Boundary) *aig.Network {
	b := aig.NewBuilder(int(g.firstAnd)-1, len(g.ands))
	moved := make([]aig.Lit, g.Cap())
	copy(moved[1:], b.Sources())
	for _, id := range g.Sorted() {
		x, y := g.Fanins(id)
		moved[id] = b.Append(x.Map(moved), y.Map(moved))
	}
	return b.FinishWhole(boundary, aig.MapAll(g.sinks, moved))
}

// Sorted returns the ANDs in depth-first order from the sinks, fanins first.
// The slice lasts until the next move.
func (g *Graph) Sorted() []aig.ID {
	g.visited.Clear()
	g.order = g.order[:0]
	stack := g.journal.queue[:0]
	unseen := func(lit aig.Lit) bool { return lit.Node() >= g.firstAnd && g.visited.Add(lit.Node()) }
	for _, sink := range g.sinks {
		if unseen(sink) {
			stack = append(stack, sink.Node())
		}
		for len(stack) > 0 {
			id := stack[len(stack)-1]
			switch x, y := g.Fanins(id); {
			case unseen(x):
				stack = append(stack, x.Node())
			case unseen(y):
				stack = append(stack, y.Node())
			default:
				g.order, stack = append(g.order, id), stack[:len(stack)-1]
			}
		}
	}
	g.journal.queue = stack
	return g.order
}
