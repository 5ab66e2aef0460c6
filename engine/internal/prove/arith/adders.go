package arith

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/engine/internal/prove/cases"
	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

// A cut is up to three nodes that all paths to another pass through. They descend, and 0 fills it up.
type cut [3]aig.ID

const mostCuts = 16 // of one node

func (c cut) merged(other cut) (union cut, ok bool) {
	i, j := 0, 0
	at := func(c cut, i int) aig.ID {
		if i == len(c) {
			return 0
		}
		return c[i]
	}
	for k := range union {
		union[k] = max(at(c, i), at(other, j))
		if union[k] == at(c, i) && union[k] != 0 {
			i++
		}
		if union[k] == at(other, j) && union[k] != 0 {
			j++
		}
	}
	return union, at(c, i) == 0 && at(other, j) == 0
}

// An adder says that in[0] + in[1] + in[2] = sum + 2 carry. A half adder's last input is a constant.
type adder struct {
	in         [3]aig.Lit
	sum, carry aig.Lit
}

func (cell adder) hasOwnCarry() bool {
	return isSignal(cell.carry) && !slices.Contains(cell.in[:], cell.carry) && !slices.Contains(cell.in[:], cell.carry.Not())
}

// adders knows the XORs of a circuit, and the nodes that may be their carries.
type adders struct {
	net    *aig.Network
	values []signature // by node
	levels []int32
	seen   marks.Set[aig.ID]
	// same has, by node, its own literal, or that of a node or a constant which it merely repeats.
	same []aig.Lit
	// By node: the ways in which it is a sum, with no carry; those with one; and those in which it is the carry.
	// A carry is only a guess until isProved.
	parities, asSum, asCarry [][]adder
	carryless                map[aig.ID][]adder    // by input: the adders whose carry needs no gate
	majorities               map[aig.ID][3]aig.Lit // the inputs of each node that is one

	logic  *aig.Builder // net, and the carries as they should be
	solver *sat.Circuit
	proved map[[2]aig.Lit]bool
}

func findAdders(ctx context.Context, net *aig.Network) *adders {
	n := net.Len()
	a := &adders{
		net: net, levels: net.Levels(), values: simulate(net, cases.NewFinder(ctx, net), nil), same: make([]aig.Lit, n), proved: map[[2]aig.Lit]bool{},
		parities: make([][]adder, n), asSum: make([][]adder, n), asCarry: make([][]adder, n), carryless: map[aig.ID][]adder{}, majorities: map[aig.ID][3]aig.Lit{},
	}
	a.seen.Reset(n)
	a.logic = cases.CopyOf(net)
	a.solver = sat.NewCircuit(ctx, a.logic)
	cuts, byValue := make([][]cut, n), map[uint64][]aig.ID{}
	for id := aig.ID(1); int(id) < n; id++ {
		a.same[id] = id.Lit()
		if net.IsAnd(id) {
			cuts[id] = a.cutsOf(id, cuts)
		}
		if a.same[id] == id.Lit() {
			cuts[id] = append(cuts[id], cut{id})
			byValue[a.values[id].key()] = append(byValue[a.values[id].key()], id)
		}
	}
	for id := range net.Ands() {
		if a.values[id].key() == 0 {
			continue // the XOR of a miter would pass for a sum
		}
		for _, parity := range a.parities[id] {
			a.findCarries(parity, byValue)
		}
	}
	return a
}

// cutsOf also notes which of them make the node an XOR or a wire.
func (a *adders) cutsOf(id aig.ID, cuts [][]cut) (found []cut) {
	x, y := a.fanins(id)
	of := func(l aig.Lit) []cut {
		if l.Node() == 0 {
			return []cut{{}}
		}
		return cuts[l.Node()]
	}
	// The last cuts are those nearest to the node, and these must not be crowded out.
	for _, left := range slices.Backward(of(x)) {
		for _, right := range slices.Backward(of(y)) {
			if c, ok := left.merged(right); ok && len(found) < mostCuts && !slices.Contains(found, c) {
				found = append(found, c)
			}
		}
	}
	for _, c := range found {
		in := [3]aig.Lit{c[0].Lit(), c[1].Lit(), c[2].Lit()}
		for _, wire := range [...]aig.Lit{aig.False, in[0], in[1], in[2]} {
			if l, ok := a.equalTo(id, c, [3]aig.Lit{wire}); ok {
				a.same[id], a.parities[id] = wire.NotIf(l.Inverted()), nil
				return nil
			}
		}
		if sum, ok := a.equalTo(id, c, in); ok {
			a.parities[id] = append(a.parities[id], adder{in: in, sum: sum})
		}
		a.noteMajority(id, c)
	}
	slices.Reverse(found)
	return found
}

func (a *adders) fanins(id aig.ID) (x, y aig.Lit) {
	x, y = a.net.Fanins(id)
	return x.Map(a.same), y.Map(a.same)
}

// equalTo returns the literal of a node that is the XOR of some leaves of a cut, if there is one.
func (a *adders) equalTo(id aig.ID, c cut, leaves [3]aig.Lit) (aig.Lit, bool) {
	differs := a.values[id][0]
	for _, l := range leaves {
		differs ^= a.values[l.Node()][0]
	}
	if differs != 0 && ^differs != 0 {
		return 0, false
	}
	lit := id.Lit().NotIf(differs != 0)
	table, ok := a.tables(c, lit, leaves[0], leaves[1], leaves[2])
	return lit, ok && table[0] == table[1]^table[2]^table[3]
}

// tables returns the functions of some literals over a cut, unless one is not near above it.
func (a *adders) tables(c cut, lits ...aig.Lit) (tables []uint8, ok bool) {
	const mostSteps = 200
	steps := 0
	var table func(l aig.Lit) uint8
	table = func(l aig.Lit) uint8 {
		switch at := slices.Index(c[:], l.Node()); {
		case l.Node() == 0:
			return uint8(l.Mask())
		case at >= 0:
			return [...]uint8{0xaa, 0xcc, 0xf0}[at] ^ uint8(l.Mask())
		case !a.net.IsAnd(l.Node()) || steps > mostSteps:
			steps = mostSteps + 1
			return 0
		}
		steps++
		x, y := a.fanins(l.Node())
		return table(x)&table(y) ^ uint8(l.Mask())
	}
	for _, l := range lits {
		tables = append(tables, table(l))
	}
	return tables, steps <= mostSteps
}

// findCarries goes by simulation, so that the carry of a prefix adder is found as that of a ripple is.
func (a *adders) findCarries(parity adder, byValue map[uint64][]aig.ID) {
	const mostAlike = 12
	for phases := range 4 {
		first, second := phases&1 != 0, phases&2 != 0
		cell := adder{in: [3]aig.Lit{parity.in[0].NotIf(first), parity.in[1].NotIf(second), parity.in[2]}, sum: parity.sum.NotIf(first != second)}
		carry := majority(a.value(cell.in[0]), a.value(cell.in[1]), a.value(cell.in[2]))
		// Where the inputs depend on one another, the carry may need no gate.
		for _, wire := range [...]aig.Lit{cell.in[0], cell.in[1], aig.False, aig.True} {
			if a.value(wire) == carry {
				cell.carry = wire
				a.note(cell)
			}
		}
		alike := byValue[carry.key()]
		// Among very many, only those that follow the inputs closely stand a chance.
		from, _ := slices.BinarySearch(alike, cell.in[0].Node())
		from = max(0, min(from-mostAlike/3, len(alike)-mostAlike))
		for _, id := range alike[from:min(len(alike), from+mostAlike)] {
			cell.carry = id.Lit().NotIf(a.values[id] != carry)
			if id != cell.sum.Node() && cell.hasOwnCarry() {
				a.note(cell)
			}
		}
	}
}

func (a *adders) note(cell adder) {
	a.asSum[cell.sum.Node()] = append(a.asSum[cell.sum.Node()], cell)
	if cell.hasOwnCarry() {
		a.asCarry[cell.carry.Node()] = append(a.asCarry[cell.carry.Node()], cell)
		return
	}
	for _, in := range lists.Filter(cell.in[:], isSignal) {
		a.carryless[in.Node()] = append(a.carryless[in.Node()], cell)
	}
}

// isBehind reports whether any of some literals depends on a node.
func (a *adders) isBehind(id aig.ID, lits []aig.Lit) bool {
	a.seen.Clear()
	for open := slices.Clone(lits); len(open) > 0; open = open[1:] {
		at := open[0].Node()
		if at == id {
			return true
		}
		if a.levels[at] > a.levels[id] && a.seen.Add(at) {
			open = append(open, a.net.FaninTable()[at][:]...)
		}
	}
	return false
}

func (a *adders) value(l aig.Lit) signature { return a.values[l.Node()].xor(l.Mask()) }

// isProved reports whether the carry of an adder is what it seems.
func (a *adders) isProved(cell adder) bool {
	if a.isMajority(cell.carry, cell.in) {
		return true
	}
	const conflicts = 2000
	_, carry := addition.Full(a.logic, cell.in[0], cell.in[1], cell.in[2])
	return a.areEqual(carry, cell.carry, conflicts)
}

func (a *adders) areEqual(x, y aig.Lit, conflicts int) bool {
	const nearGates = 1500
	is, known := a.proved[[2]aig.Lit{x, y}]
	if !known {
		a.solver.Window = nearGates
		is = a.solver.Differ(conflicts, x, y) == sat.Unsatisfiable
		a.proved[[2]aig.Lit{x, y}] = is
	}
	return is
}
