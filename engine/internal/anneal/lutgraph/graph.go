package lutgraph

import (
	"slices"

	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/internal/lists"
)

// Node is a source or a table.
type Node struct {
	Table
	Readers []ID
	IsSink  bool
	Clock   clocking.Clock // on which it changes; NoClock in a circuit of only one

	kernel block.Function
	rank   int32 // its place in the order; -1 for a source or a free number
	load   int32 // its readers, as they would be after the change that is being priced
}

// Eval sets dst to the node's function of the pins.
func (n *Node) Eval(dst *block.Block, pins *block.Pins) { n.kernel.Eval(dst, pins) }

// Graph is a part of a circuit, open to changes.
type Graph struct {
	Nodes []Node
	// Order lists the tables, each after its inputs.
	Order []ID
	// Work counts what has been done, in about nanoseconds.
	Work int64

	part *Part
	free []ID
	isop truth.ISOP

	// The table in focus, and those that depend on it, in order.
	root    ID
	fanout  []ID
	follows marks.Set[ID]

	// Signatures tell functions apart. Samples count toggles, and have no blocks if power does not matter.
	Signatures, samples Values
	timing
	costs
}

// Load starts afresh on a part, with these patterns by source.
func (g *Graph) Load(part *Part, patterns [][]uint64) {
	const spareShare, spare = 8, 16
	nodes := part.Len() + len(part.Tables)/spareShare + spare
	g.part, g.Work = part, 0
	g.Nodes, g.Order, g.free = make([]Node, nodes), g.Order[:0], g.free[:0]
	g.follows.Reset(nodes)
	for id := range ID(nodes) {
		g.Nodes[id].rank = -1
		switch {
		case int(id) >= part.Len():
			g.free = append(g.free, id)
		case g.IsTable(id):
			g.Nodes[id].rank, g.Order = int32(len(g.Order)), append(g.Order, id)
			g.connect(id, part.table(id), block.CompileWord(&g.isop, part.table(id).Function))
		case part.Clocks != nil:
			g.Nodes[id].Clock = part.Clocks[id]
		}
	}
	for _, sink := range part.Sinks {
		g.Nodes[sink].IsSink = true
	}
	g.Signatures.load(g, patterns)
	g.samples.load(g, part.Samples)
	g.loadCosts()
	g.loadTiming()
	g.followClocks(g.Order)
}

// Sources returns the number of sources.
func (g *Graph) Sources() int { return g.part.Sources }

// IsTable reports whether a node is no source.
func (g *Graph) IsTable(id ID) bool { return int(id) >= g.part.Sources }

// IsLive reports whether a node is a table that is in use.
func (g *Graph) IsLive(id ID) bool { return g.Nodes[id].rank >= 0 }

// Spare returns the number that a new table would get, if there is one left.
func (g *Graph) Spare() (ID, bool) {
	if len(g.free) == 0 {
		return 0, false
	}
	return g.free[len(g.free)-1], true
}

// Focus makes a table the root of the next changes.
func (g *Graph) Focus(root ID) {
	g.root, g.fanout = root, g.fanout[:0]
	g.follows.Clear()
	g.follows.Add(root)
	pending := 1
	for _, id := range g.Order[g.Nodes[root].rank:] {
		if !g.follows.Has(id) {
			continue
		}
		g.fanout = append(g.fanout, id)
		for _, reader := range g.Nodes[id].Readers {
			if g.follows.Add(reader) {
				pending++
			}
		}
		pending--
		if pending == 0 {
			break
		}
	}
	g.fanout = g.fanout[1:]
	g.Work += workPerVisit * int64(len(g.fanout))
}

const workPerVisit = 15

// Follows reports whether a node is the root, or depends on it.
func (g *Graph) Follows(id ID) bool { return g.follows.Has(id) }

// Change is a new table for the root. If HasHelper, it reads the spare number, which gets the Helper.
type Change struct {
	Root, Helper Table
	HasHelper    bool

	kernels    [2]block.Function
	isCompiled bool
}

func (c *Change) compile(g *Graph) {
	const workPerKernel = 1200
	if c.isCompiled {
		return
	}
	c.isCompiled, c.kernels[0] = true, block.CompileWord(&g.isop, c.Root.Function)
	if c.HasHelper {
		c.kernels[1] = block.CompileWord(&g.isop, c.Helper.Function)
	}
	g.Work += workPerKernel
}

// Commit makes a change that Fits, and that was the last to be tried on the Signatures.
func (g *Graph) Commit(c *Change) {
	old := g.Nodes[g.root].Table
	helper, _ := g.Spare()
	g.Signatures.keep()
	g.keepCosts()
	if c.HasHelper {
		g.free = g.free[:len(g.free)-1]
		g.connect(helper, &c.Helper, c.kernels[1])
		g.Nodes[helper].rank, g.Order = 0, append(g.Order, helper)
	}
	g.connect(g.root, &c.Root, c.kernels[0])
	g.disconnect(g.root, &old)
	g.Order = slices.DeleteFunc(g.Order, func(id ID) bool { return !g.IsLive(id) || g.Follows(id) })
	firstChanged := max(0, len(g.Order)-1)
	g.Order = append(append(g.Order, g.root), g.fanout...)
	for rank, id := range g.Order {
		g.Nodes[id].rank = int32(rank)
	}
	g.followClocks(g.Order[firstChanged:])
	g.retime()
	g.Work += 4 * int64(len(g.Order))
}

func (g *Graph) connect(id ID, t *Table, kernel block.Function) {
	g.Nodes[id].Table, g.Nodes[id].kernel = *t, kernel
	for _, in := range t.Inputs() {
		g.Nodes[in].Readers = append(g.Nodes[in].Readers, id)
		g.Nodes[in].load++
	}
}

// disconnect takes a node's old table off its inputs, and frees the tables that only it needed.
func (g *Graph) disconnect(id ID, old *Table) {
	for _, in := range old.Inputs() {
		n := &g.Nodes[in]
		at := slices.Index(n.Readers, id)
		n.Readers = slices.Delete(n.Readers, at, at+1)
		n.load--
		if n.load == 0 && g.isRemovable(in) {
			n.rank, g.free = -1, append(g.free, in)
			g.disconnect(in, &n.Table)
		}
	}
}

func (g *Graph) isRemovable(id ID) bool { return g.IsTable(id) && !g.Nodes[id].IsSink }

// IsPrivate reports whether a node is a table that would go with its one reader.
func (g *Graph) IsPrivate(id ID) bool { return len(g.Nodes[id].Readers) == 1 && g.isRemovable(id) }

func (g *Graph) followClocks(tables []ID) {
	if g.part.Clocks == nil {
		return
	}
	for _, id := range tables {
		g.Nodes[id].Clock = g.clockOf(&g.Nodes[id].Table)
	}
}

func (g *Graph) clockOf(t *Table) (clock clocking.Clock) {
	for _, in := range t.Inputs() {
		clock = clock.With(g.Nodes[in].Clock)
	}
	return clock
}

// MayRead reports whether the root may read a node: that closes no loop, is in time, and brings no signal
// of another clock, from which a glitch could come at any time.
func (g *Graph) MayRead(id ID) bool {
	if g.Follows(id) || g.part.Timed && g.level[id] >= g.required[g.root] {
		return false
	}
	own := g.Nodes[g.root].Clock
	return g.part.Clocks == nil || own == clocking.Mixed || g.Nodes[id].Clock.Suits(own)
}

// Circuit returns the graph as it is now, with the sources and sinks of its part.
func (g *Graph) Circuit() *Circuit {
	c, moved := &Circuit{Sources: g.Sources()}, lists.UpTo(ID(len(g.Nodes)))
	for _, id := range g.Order {
		moved[id] = c.add(g.Nodes[id].Table, moved)
	}
	c.Sinks = lists.Pick(moved, g.part.Sinks)
	return c
}
