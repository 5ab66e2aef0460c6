package lut

import (
	"math"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/mapping/internal/cuts"
)

// sums are sums of products, made of trees of two-input ANDs. Area and depth count those.
type sums struct {
	isop  truth.ISOP
	known map[truth.Word]*sum
}

// A sum is the shorter cover of a function or of its complement.
type sum struct {
	cubes    []truth.Cube
	inverted bool
	ands     float32
}

func newSums() *sums { return &sums{known: map[truth.Word]*sum{}} }

func (s *sums) of(function truth.Word) *sum {
	const mostKnown = 1 << 18
	if found := s.known[function]; found != nil {
		return found
	}
	best := &sum{ands: math.MaxFloat32}
	for _, inverted := range [...]bool{false, true} {
		cubes, literals := s.isop.CoverWord(function.NotIf(inverted), function.NotIf(inverted)), 0
		for _, cube := range cubes {
			literals += cube.Literals()
		}
		if ands := float32(max(literals-1, 0)); ands < best.ands {
			*best = sum{slices.Clone(cubes), inverted, ands}
		}
	}
	if len(s.known) == mostKnown {
		clear(s.known)
	}
	s.known[function] = best
	return best
}

// An input at depth d takes up 2^d of the room in a tree, and a tree of depth d has
// room for 2^d (Kraft's inequality). Depths count from a floor, so that the room fits a word.
const span = 40

// rooms returns the room that each leaf takes, and the floor.
func rooms(c *cuts.Cut, nodes []node) (room [cuts.MaxSize]uint64, floor int32) {
	for _, leaf := range c.Leaves() {
		floor = max(floor, nodes[leaf].depth-span)
	}
	for i, leaf := range c.Leaves() {
		room[i] = 1 << max(nodes[leaf].depth-floor, 0)
	}
	return room, floor
}

// height returns the depth of the least tree with that much room.
func height(room uint64) int32 { return int32(bits.Len64(max(room, 1) - 1)) }

func (s *sums) measure(c *cuts.Cut, nodes []node) (depth int32, area float32) {
	form := s.of(c.Function)
	room, floor := rooms(c, nodes)
	var total uint64
	for _, cube := range form.cubes {
		var product uint64
		for v := range cube.All() {
			product += room[v]
		}
		total += 1 << height(product)
	}
	return floor + height(total), form.ands
}

func (s *sums) bound(c *cuts.Cut, nodes []node) (depth int32, area float32) {
	room, floor := rooms(c, nodes)
	var total uint64
	for _, taken := range room {
		total += taken
	}
	return floor + height(total), float32(len(c.Leaves()) - 1)
}

func (s *sums) level() float32                { return 1 }
func (s *sums) depthOf(delay float64) float64 { return delay }

// An operand is the root of a part of a sum's tree.
type operand[T any] struct {
	depth int32
	value T
}

// join makes a tree of the operands, of which there is at least one, always joining the two earliest.
func join[T any](operands []operand[T], and func(x, y T) T) operand[T] {
	for len(operands) > 1 {
		slices.SortStableFunc(operands, func(a, b operand[T]) int { return int(a.depth - b.depth) })
		operands[1] = operand[T]{operands[1].depth + 1, and(operands[0].value, operands[1].value)}
		operands = operands[1:]
	}
	return operands[0]
}

// tree makes the sum of a cut that is no constant.
func tree[T any](form *sum, literal func(v int, inverted bool) operand[T], and, or func(x, y T) T) operand[T] {
	products := make([]operand[T], len(form.cubes))
	for i, cube := range form.cubes {
		literals := make([]operand[T], 0, cuts.MaxSize)
		for v, inverted := range cube.All() {
			literals = append(literals, literal(v, inverted))
		}
		products[i] = join(literals, and)
	}
	return join(products, or)
}

func (s *sums) pinDelays(c *cuts.Cut, nodes []node) [cuts.MaxSize]int32 {
	type delays = [cuts.MaxSize]int32
	const none = math.MinInt32
	if len(c.Leaves()) == 0 {
		return delays{}
	}
	gate := func(x, y delays) delays {
		for i := range x {
			x[i] = max(x[i], y[i]) + 1
		}
		return x
	}
	return tree(s.of(c.Function), func(v int, _ bool) operand[delays] {
		own := delays{none, none, none, none, none, none}
		own[v] = 0
		return operand[delays]{nodes[c.Leaves()[v]].depth, own}
	}, gate, gate).value
}

// build makes the trees of the present mapping.
func (s *sums) build(m *mapper) *aig.Network {
	b := aig.NewBuilder(m.graph.NumSources(), m.graph.NumAnds())
	moved := make([]aig.Lit, len(m.nodes))
	copy(moved[1:], b.Sources())
	for id := range m.graph.Ands() {
		n := &m.nodes[id]
		leaves := n.best.Leaves()
		if n.refs == 0 || len(leaves) == 0 {
			moved[id] = aig.False.NotIf(n.best.Function.At(0))
			continue
		}
		form := s.of(n.best.Function)
		moved[id] = tree(form, func(v int, inverted bool) operand[aig.Lit] {
			return operand[aig.Lit]{m.nodes[leaves[v]].depth, moved[leaves[v]].NotIf(inverted)}
		}, b.And, b.Or).value.NotIf(form.inverted)
	}
	return b.Finish(m.graph.Boundary, aig.MapAll(m.graph.Sinks(), moved))
}
