package lutgraph

import (
	"slices"

	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/simulate/block"
)

const workPerBlock = 70

// Values holds what each node is on some vectors, and what it would be if the root changed.
type Values struct {
	graph       *Graph
	Blocks      int // for each node
	rows, tried []block.Block

	// Reached lists the tables after the root that read a node which the last trial changes, in order.
	Reached          []ID
	changed          []ID
	differs, pending marks.Set[ID]
	pins             block.Pins
}

// load takes rows by source, which repeat if they are shorter than a block.
func (v *Values) load(g *Graph, sources [][]uint64) {
	v.graph, v.Blocks = g, 0
	if len(sources) > 0 {
		v.Blocks = (len(sources[0]) + block.Words - 1) / block.Words
	}
	size := len(g.Nodes) * v.Blocks
	v.rows, v.tried = slices.Grow(v.rows[:0], size)[:size], slices.Grow(v.tried[:0], size)[:size]
	v.differs.Reset(len(g.Nodes))
	v.pending.Reset(len(g.Nodes))
	v.changed = v.changed[:0]
	for source, words := range sources {
		row := v.Row(ID(source))
		for word := range v.Blocks * block.Words {
			row[word/block.Words][word%block.Words] = words[word%len(words)]
		}
	}
	for _, id := range g.Order {
		v.evaluate(v.Row(id), &g.Nodes[id].Table, &g.Nodes[id].kernel)
	}
}

// Row returns the values of a node.
func (v *Values) Row(id ID) []block.Block { return v.rows[int(id)*v.Blocks:][:v.Blocks] }

// Rows returns the rows of all nodes, one after another.
func (v *Values) Rows() []block.Block { return v.rows }

func (v *Values) triedRow(id ID) []block.Block { return v.tried[int(id)*v.Blocks:][:v.Blocks] }

// Differs reports whether the last trial changes a node.
func (v *Values) Differs(id ID) bool { return v.differs.Has(id) }

func (v *Values) evaluate(row []block.Block, t *Table, kernel *block.Function) {
	for b := range row {
		for pin, in := range t.Inputs() {
			from := v.rows
			if v.differs.Has(in) {
				from = v.tried
			}
			v.pins[pin] = &from[int(in)*v.Blocks+b]
		}
		kernel.Eval(&row[b], &v.pins)
	}
	v.graph.Work += workPerBlock * int64(v.Blocks)
}

func (v *Values) begin() {
	v.differs.Clear()
	v.pending.Clear()
	v.changed, v.Reached = v.changed[:0], v.Reached[:0]
}

// passOn notes that a node has other values in the trial, for its readers to see.
func (v *Values) passOn(id ID) {
	v.differs.Add(id)
	v.changed = append(v.changed, id)
	for _, reader := range v.graph.Nodes[id].Readers {
		v.pending.Add(reader)
	}
}

// FindCare sets care to the vectors on which a change of the root may show at a sink.
// It looks through about that many tables, and takes all that gets further to show.
func (v *Values) FindCare(care []block.Block, budget int) {
	g := v.graph
	budget -= len(g.Nodes[g.root].Readers)
	isObserved := budget < 0 || g.Nodes[g.root].IsSink
	for b := range care {
		care[b] = block.Filled(isObserved)
	}
	if isObserved {
		return
	}
	v.begin()
	for b := range care {
		flipped := &v.triedRow(g.root)[b]
		for word, value := range &v.Row(g.root)[b] {
			flipped[word] = ^value
		}
	}
	v.passOn(g.root)
	for _, id := range g.fanout {
		if !v.pending.Has(id) {
			continue
		}
		n, row, tried := &g.Nodes[id], v.Row(id), v.triedRow(id)
		v.evaluate(tried, &n.Table, &n.kernel)
		if n.IsSink || len(n.Readers) > budget {
			for b := range care {
				addDifferences(&care[b], &row[b], &tried[b])
			}
		} else if differOutside(care, row, tried) {
			budget -= len(n.Readers)
			v.passOn(id)
		}
	}
}

func addDifferences(set, a, b *block.Block) {
	for word := range set {
		set[word] |= a[word] ^ b[word]
	}
}

func differOutside(set, a, b []block.Block) bool {
	for i := range set {
		for word, members := range &set[i] {
			if (a[i][word]^b[i][word])&^members != 0 {
				return true
			}
		}
	}
	return false
}

// Try works out the values after a change, as far as they differ.
func (v *Values) Try(c *Change) {
	g := v.graph
	c.compile(g)
	v.begin()
	if c.HasHelper {
		helper, _ := g.Spare()
		v.evaluate(v.Row(helper), &c.Helper, &c.kernels[1])
	}
	v.try(g.root, &c.Root, &c.kernels[0])
	if !v.Differs(g.root) {
		return
	}
	for _, id := range g.fanout {
		if v.pending.Has(id) {
			v.Reached = append(v.Reached, id)
			v.try(id, &g.Nodes[id].Table, &g.Nodes[id].kernel)
		}
	}
}

func (v *Values) try(id ID, t *Table, kernel *block.Function) {
	v.evaluate(v.triedRow(id), t, kernel)
	if !slices.Equal(v.triedRow(id), v.Row(id)) {
		v.passOn(id)
	}
}

func (v *Values) keep() {
	for _, id := range v.changed {
		copy(v.Row(id), v.triedRow(id))
	}
	v.begin()
}

// Refresh takes one vector anew from the rows of the sources.
func (v *Values) Refresh(sources [][]uint64, word int, bit uint64) {
	g := v.graph
	at := func(id ID) *uint64 { return &v.rows[int(id)*v.Blocks+word/block.Words][word%block.Words] }
	for source, row := range sources {
		*at(ID(source)) = row[word]
	}
	for _, id := range g.Order {
		n, minterm := &g.Nodes[id], 0
		for pin, in := range n.Inputs() {
			minterm |= int(min(1, *at(in)&bit)) << pin
		}
		*at(id) = *at(id)&^bit | -(uint64(n.Function)>>minterm&1)&bit
	}
	g.Work += workPerVisit * int64(len(g.Order))
}
