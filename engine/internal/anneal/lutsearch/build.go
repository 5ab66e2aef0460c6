package lutsearch

import (
	"math/bits"
	"slices"

	"aigsh/engine/internal/anneal/lutgraph"
	"aigsh/engine/internal/boolean/truth"
)

const (
	boundTries = 8

	// Chances.
	narrowBound = 0.3 // that a bound set may be smaller than a table
	randomFill  = 0.1 // that don't-cares are filled at random
	flatFill    = 0.6 // and that they all get one value
)

// builder makes tables of a function with don't-cares.
type builder struct {
	spec, small spec
	isop        truth.ISOP

	columns, groups []sides
}

// sides are two sets of rows on which a function must have opposite values.
type sides [2]truth.Word

// build looks for a change that fits, and that makes the root the function of spec.
func (m *mover) build(mayAdd bool) bool {
	s := &m.spec
	m.dropNeedless(s)
	if len(s.leaves) <= m.inputs {
		m.change = lutgraph.Change{Root: m.table(s)}
		isSame := m.isSame(&m.change.Root)
		if !isSame && m.graph.Fits(&m.change, m.allowance) {
			return true
		}
		// Taking a table apart gains nothing at once, but is the way to tables that others can share.
		if !isSame && m.freesTable || len(s.leaves) < 3 {
			return false
		}
	}
	return mayAdd && m.decompose(s)
}

func (m *mover) isSame(t *lutgraph.Table) bool {
	old := &m.graph.Nodes[m.root].Table
	isNew := func(in id) bool { return !slices.Contains(old.Inputs(), in) }
	return old.Pins == t.Pins && !slices.ContainsFunc(t.Inputs(), isNew) && over(t, old.Inputs()) == old.Function
}

// dropNeedless leaves no leaf that the function can do without.
func (m *mover) dropNeedless(s *spec) {
	m.graph.Work += 10 * int64(len(s.leaves))
	for len(s.leaves) > 0 {
		first, found := m.rng.IntN(len(s.leaves)), -1
		for i := 0; i < len(s.leaves) && found < 0; i++ {
			if v := (first + i) % len(s.leaves); !s.needs(v) {
				found = v
			}
		}
		if found < 0 {
			return
		}
		s.remove(found)
	}
}

// table fills the don't-cares of a function that fits one table. Those of a sample may be
// none at all, and there the simplest function is the likeliest to be right.
func (m *mover) table(s *spec) lutgraph.Table {
	on, off := truth.Word(s.on[0]), truth.Word(s.off[0])
	function, draw := on, m.rng.Float64()
	mayRoam := m.temperature > 0 && m.patterns.Exhaustive
	switch {
	case on == ^off:
	case mayRoam && draw < randomFill:
		function |= truth.Repeat(m.rng.Uint64(), len(s.leaves)) &^ off
	case mayRoam && draw < randomFill+flatFill:
		function |= truth.False.NotIf(m.rng.Bool()) &^ off
	case m.rng.Bool():
		function = m.simplest(on, off)
	default:
		function = ^m.simplest(off, on)
	}
	return lutgraph.NewTable(function, s.leaves)
}

func (m *mover) simplest(on, off truth.Word) (sum truth.Word) {
	const workPerCover = 500
	m.graph.Work += workPerCover
	for _, cube := range m.isop.CoverWord(on, ^off) {
		product := truth.True
		for v, inverted := range cube.All() {
			product &= truth.Var(v).NotIf(inverted)
		}
		sum |= product
	}
	return sum
}

// decompose looks for a bound set of leaves, of which the root needs to know only one function: the
// helper. The root also reads the other leaves, and those of the bound set that the two share.
func (m *mover) decompose(s *spec) bool {
	leaves := len(s.leaves)
	fewest, bound := max(2, leaves-m.inputs+1), min(m.inputs, leaves-1)
	if fewest > bound {
		return false
	}
	if leaves <= m.inputs || m.rng.Float64() < narrowBound {
		bound = fewest + m.rng.IntN(bound-fewest+1)
	}
	for try := range boundTries {
		u, v := m.rng.IntN(bound), bound+m.rng.IntN(leaves-bound)
		if try == 0 && len(m.dropped) > 0 {
			v = u // the new divisors are in the bound set as it is
		}
		s.swap(u, v)
		m.graph.Work += 20 + 8*int64(s.words())
		if shared, found := m.findShared(s, bound); found {
			m.splitOff(s, bound, shared)
			if m.graph.Fits(&m.change, m.allowance) {
				return true
			}
		}
		if leaves > m.inputs+1 && m.rng.Bool() {
			s.swap(u, v)
		}
	}
	return false
}

// findShared returns a set of the bound leaves such that, for each row of their values, one bit tells all that the rest does.
func (m *mover) findShared(s *spec, bound int) (shared uint, found bool) {
	free := len(s.leaves) - bound
	m.columns = m.columns[:0]
	for row := range 1 << free {
		if on, off := s.column(bound, row); on != 0 && off != 0 {
			m.columns = append(m.columns, sides{on, off})
		}
	}
	size, scramble := min(m.inputs-1-free, bound-2), uint(m.rng.IntN(1<<bound))
	for i := uint(0); i < 1<<bound && !found; i++ {
		shared = i ^ scramble
		if bits.OnesCount(shared) == size {
			_, found = m.colour(shared, truth.True)
		}
	}
	for rest := shared; found && rest != 0; rest &= rest - 1 {
		if _, isSpare := m.colour(shared&^(rest&-rest), truth.True); isSpare {
			shared &^= rest & -rest
		}
	}
	return shared, found
}

// colour returns the rows on which the helper can be 1 and 0, among the given ones, so that it tells the sides of each column apart.
func (m *mover) colour(shared uint, rows truth.Word) (helper sides, found bool) {
	if shared != 0 {
		v, rest := truth.Var(bits.TrailingZeros(shared)), shared&(shared-1)
		low, found := m.colour(rest, rows&^v)
		if !found {
			return helper, false
		}
		high, found := m.colour(rest, rows&v)
		return sides{low[0] | high[0], low[1] | high[1]}, found
	}
	m.graph.Work += 10 + 3*int64(len(m.columns))
	m.groups = m.groups[:0]
	for _, column := range m.columns {
		a, b := column[0]&rows, column[1]&rows
		if a == 0 || b == 0 {
			continue
		}
		kept := m.groups[:0]
		for _, group := range m.groups {
			alike, opposite := a&group[0]|b&group[1], a&group[1]|b&group[0]
			switch {
			case alike != 0 && opposite != 0:
				return helper, false
			case alike != 0:
				a, b = a|group[0], b|group[1]
			case opposite != 0:
				a, b = a|group[1], b|group[0]
			default:
				kept = append(kept, group)
			}
		}
		m.groups = append(kept, sides{a, b})
	}
	flips := m.rng.Uint64()
	for i, group := range m.groups {
		side := flips >> i & 1
		helper[0], helper[1] = helper[0]|group[side], helper[1]|group[1-side]
	}
	return helper, true
}

// splitOff sets the change to the two tables of a decomposition.
func (m *mover) splitOff(s *spec, bound int, shared uint) {
	const workPerDecomposition = 600
	m.graph.Work += workPerDecomposition
	helper, _ := m.colour(shared, truth.True)
	small := &m.small
	small.reset(s.leaves[:bound])
	small.on[0], small.off[0] = uint64(helper[0]), uint64(helper[1])
	m.dropNeedless(small)
	m.change = lutgraph.Change{Helper: m.table(small)}

	// The root's variables are the free leaves, the shared ones and the helper, each as a function of the bound set.
	spare, _ := m.graph.Spare()
	small.reset(s.leaves[bound:])
	var room [truth.WordVars]truth.Word
	reads := room[:0]
	for v, leaf := range s.leaves[:bound] {
		if shared>>v&1 != 0 {
			small.leaves, reads = append(small.leaves, leaf), append(reads, truth.Var(v))
		}
	}
	small.leaves, reads = append(small.leaves, spare), append(reads, over(&m.change.Helper, s.leaves[:bound]))
	free := len(s.leaves) - bound
	for values := range 1 << len(reads) {
		rows := truth.True
		for i, read := range reads {
			rows &= read.NotIf(values>>i&1 == 0)
		}
		for row := range 1 << free {
			on, off := s.column(bound, row)
			small.on[0] |= min(1, uint64(on&rows)) << (values<<free | row)
			small.off[0] |= min(1, uint64(off&rows)) << (values<<free | row)
		}
	}
	small.repeat()
	m.dropNeedless(small)
	m.change.Root = m.table(small)
	m.change.HasHelper = slices.Contains(m.change.Root.Inputs(), spare)
}

// over returns a table's function over leaves that include its inputs.
func over(t *lutgraph.Table, leaves []id) truth.Word {
	order, function := [truth.WordVars]id{-1, -1, -1, -1, -1, -1}, t.Function
	copy(order[:], t.Inputs())
	for v, leaf := range leaves {
		if at := slices.Index(order[:], leaf); at >= 0 && at != v {
			order[at], order[v], function = order[v], order[at], function.Swap(v, at)
		}
	}
	return function
}
