// Package cut finds cuts of the nodes of an edit.Graph: sets of nodes, called
// leaves, whose values fix the node's own. Sets enumerates the small ones with
// their functions, and Cone grows a single large one.
package cut

import (
	"math/bits"

	"aigsh/engine/aig"
	"aigsh/engine/internal/edit"
	"aigsh/engine/internal/npn"
	"aigsh/engine/internal/truth"
)

// maxCuts is the most small cuts that a node keeps, its trivial one included.
const maxCuts = 16

// Small is a cut of at most four leaves, on all of which the node depends.
type Small struct {
	leaves    [npn.Vars]aig.ID // ascending
	signature uint64           // a bit for each leaf, by its ID modulo 64
	Function  npn.Func
	size      uint8
}

// Leaves returns the leaves, in the order of the function's variables.
func (c *Small) Leaves() []aig.ID { return c.leaves[:c.size] }

// Sets holds the small cuts of the nodes of one window.
type Sets struct {
	graph *edit.Graph
	cuts  []Small
	spans []span // by ID; empty until asked for
}

type span struct{ start, end int32 }

// NewSets returns empty sets for a graph.
func NewSets(graph *edit.Graph) *Sets { return &Sets{graph: graph} }

// Reset forgets all cuts.
func (s *Sets) Reset() { s.cuts, s.spans = s.cuts[:0], s.spans[:0] }

// Of returns the cuts of a node whose fanins are settled. The first is the
// node itself. Nodes should be asked for fanins first, which keeps recursion shallow.
func (s *Sets) Of(id aig.ID) []Small {
	if int(id) >= len(s.spans) {
		s.spans = append(s.spans, make([]span, s.graph.Len()-len(s.spans))...)
	}
	if s.spans[id].end == 0 {
		s.enumerate(id)
	}
	return s.cuts[s.spans[id].start:s.spans[id].end]
}

func (s *Sets) enumerate(id aig.ID) {
	var left, right []Small
	a, b := s.graph.Fanins(id)
	if s.graph.IsAnd(id) {
		left, right = s.Of(a.Node()), s.Of(b.Node())
	}
	start := len(s.cuts)
	s.cuts = append(s.cuts, Small{leaves: [npn.Vars]aig.ID{id}, signature: sign(id), Function: npn.Func(truth.Var(0)), size: 1})
	for i := range left {
		for j := range right {
			x, y := &left[i], &right[j]
			if bits.OnesCount64(x.signature|y.signature) > npn.Vars {
				continue
			}
			var c Small
			if inX, inY, ok := c.unite(x, y); ok {
				c.Function = (spread(x.Function, inX) ^ npn.Func(a.Mask())) & (spread(y.Function, inY) ^ npn.Func(b.Mask()))
				c.dropIdleLeaves()
				s.insert(start+1, &c)
			}
		}
	}
	s.spans[id] = span{int32(start), int32(len(s.cuts))}
}

func sign(id aig.ID) uint64 { return 1 << (id % 64) }

// unite gives c the leaves of x and y, and returns the places that each one's took.
func (c *Small) unite(x, y *Small) (inX, inY uint, ok bool) {
	for i, j := uint8(0), uint8(0); i < x.size || j < y.size; c.size++ {
		if c.size == npn.Vars {
			return 0, 0, false
		}
		p, q := ^aig.ID(0), ^aig.ID(0)
		if i < x.size {
			p = x.leaves[i%npn.Vars]
		}
		if j < y.size {
			q = y.leaves[j%npn.Vars]
		}
		c.leaves[c.size] = min(p, q)
		fromX, fromY := bit(p <= q), bit(q <= p)
		i, inX = i+fromX, inX|uint(fromX)<<c.size
		j, inY = j+fromY, inY|uint(fromY)<<c.size
	}
	c.signature = x.signature | y.signature
	return inX, inY, true
}

func bit(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

// spreads holds truth.Word.Spread for the functions of up to three variables.
var spreads = func() (table [1<<npn.Vars - 1][1 << 8]npn.Func) {
	for places := range table {
		for f := range table[places] {
			table[places][f] = npn.Func(truth.Repeat(uint64(f), 3).Spread(uint(places)))
		}
	}
	return table
}()

func spread(f npn.Func, places uint) npn.Func {
	if places >= uint(len(spreads)) {
		return f
	}
	return spreads[places][uint8(f)]
}

// dropIdleLeaves removes the leaves that the function does not depend on.
func (c *Small) dropIdleLeaves() {
	f := c.Function.Word()
	support := uint(bit(f.DependsOn(0)) | bit(f.DependsOn(1))<<1 | bit(f.DependsOn(2))<<2 | bit(f.DependsOn(3))<<3)
	if support == 1<<c.size-1 {
		return
	}
	kept := Small{Function: npn.Func(f.Gather(support))}
	for v, leaf := range c.Leaves() {
		if support>>v&1 != 0 {
			kept.leaves[kept.size] = leaf
			kept.signature |= sign(leaf)
			kept.size++
		}
	}
	*c = kept
}

// within reports whether every leaf of c is a leaf of other.
func (c *Small) within(other *Small) bool {
	if c.signature&^other.signature != 0 {
		return false
	}
	for _, leaf := range c.Leaves() {
		if l := &other.leaves; leaf != l[0] && leaf != l[1] && leaf != l[2] && leaf != l[3] {
			return false
		}
	}
	return true
}

// insert adds c to the cuts from start on, where none may be within another.
func (s *Sets) insert(start int, c *Small) {
	for i := start; i < len(s.cuts); i++ {
		if s.cuts[i].within(c) {
			return
		}
		if last := len(s.cuts) - 1; c.within(&s.cuts[i]) {
			s.cuts[i], s.cuts = s.cuts[last], s.cuts[:last]
			i--
		}
	}
	if len(s.cuts)-start < maxCuts-1 {
		s.cuts = append(s.cuts, *c)
	}
}
