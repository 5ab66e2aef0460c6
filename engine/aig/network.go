// Package aig is the And-Inverter Graph: a network of two-input ANDs whose
// edges may invert.
//
// A Network is an array in topological order. Node 0 is the constant, the
// sources follow, and then the ANDs, so one loop over the IDs visits every
// node after its fanins. A Network never changes; a Builder makes a new one.
package aig

import (
	"iter"

	"aigsh/engine/ports"
)

// Network is an immutable And-Inverter Graph.
type Network struct {
	ports.Boundary
	fanins   [][2]Lit // by ID; zero for the constant and the sources
	sinks    []Lit
	firstAnd ID
}

// Len returns the number of nodes, the constant and the sources included.
func (n *Network) Len() int { return len(n.fanins) }

// NumAnds returns the number of AND nodes.
func (n *Network) NumAnds() int { return len(n.fanins) - int(n.firstAnd) }

// FirstAnd returns the ID that follows the last source.
func (n *Network) FirstAnd() ID { return n.firstAnd }

// IsAnd reports whether id is an AND node.
func (n *Network) IsAnd(id ID) bool { return id >= n.firstAnd }

// Source returns the literal of source i, which is node i+1.
func (n *Network) Source(i int) Lit { return ID(i + 1).Lit() }

// Sinks returns the literal that drives each sink. The caller must not change it.
func (n *Network) Sinks() []Lit { return n.sinks }

// Fanins returns the two inputs of an AND node, the smaller first.
func (n *Network) Fanins(id ID) (Lit, Lit) {
	pair := n.fanins[id]
	return pair[0], pair[1]
}

// FaninTable returns the fanins of all nodes by ID, for loops too hot to
// call Fanins. The caller must not change it.
func (n *Network) FaninTable() [][2]Lit { return n.fanins }

// Ands yields the AND nodes in topological order.
func (n *Network) Ands() iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for id := n.firstAnd; int(id) < len(n.fanins); id++ {
			if !yield(id) {
				return
			}
		}
	}
}

// Levels returns each node's depth in ANDs.
func (n *Network) Levels() []int32 {
	levels := make([]int32, n.Len())
	for id := range n.Ands() {
		a, b := n.Fanins(id)
		levels[id] = 1 + max(levels[a.Node()], levels[b.Node()])
	}
	return levels
}

// Depth returns the level of the deepest sink.
func (n *Network) Depth() int {
	levels, depth := n.Levels(), int32(0)
	for _, sink := range n.sinks {
		depth = max(depth, levels[sink.Node()])
	}
	return int(depth)
}

// FanoutCounts returns how many ANDs and sinks read each node.
func (n *Network) FanoutCounts() []int32 {
	counts := make([]int32, n.Len())
	for _, pair := range n.fanins[n.firstAnd:] {
		counts[pair[0].Node()]++
		counts[pair[1].Node()]++
	}
	for _, sink := range n.sinks {
		counts[sink.Node()]++
	}
	return counts
}

// Cone marks, by ID, the roots and every node that they depend on.
func (n *Network) Cone(roots ...Lit) []bool {
	inside := make([]bool, n.Len())
	for _, root := range roots {
		inside[root.Node()] = true
	}
	for id := ID(n.Len() - 1); id >= n.firstAnd; id-- {
		if inside[id] {
			a, b := n.Fanins(id)
			inside[a.Node()], inside[b.Node()] = true, true
		}
	}
	return inside
}

// Eval returns the packed values of all nodes by ID, given one word of 64
// input vectors for each source.
func (n *Network) Eval(sources []uint64) []uint64 {
	values := make([]uint64, n.Len())
	copy(values[1:n.firstAnd], sources)
	for id := range n.Ands() {
		x, y := n.Fanins(id)
		values[id] = (values[x.Node()] ^ x.Mask()) & (values[y.Node()] ^ y.Mask())
	}
	return values
}

// WithBoundary returns the same logic under another boundary, which must
// have as many sources and sinks.
func (n *Network) WithBoundary(boundary ports.Boundary) *Network {
	return newNetwork(boundary, n.firstAnd, n.fanins, n.sinks)
}

func newNetwork(boundary ports.Boundary, firstAnd ID, fanins [][2]Lit, sinks []Lit) *Network {
	if boundary.NumSources() != int(firstAnd)-1 || boundary.NumSinks() != len(sinks) {
		panic("aig: the boundary does not fit the logic")
	}
	return &Network{Boundary: boundary, fanins: fanins, sinks: sinks, firstAnd: firstAnd}
}
