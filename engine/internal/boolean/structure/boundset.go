package structure

import (
	"cmp"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

const (
	mostBound     = 8 // inputs in a bound set
	mostShared    = 3 // of those, that the outer function reads too
	mostCodeBits  = 4
	setsKept      = 12      // of each size, to try for shared inputs
	mostTableRows = 1 << 18 // over all outputs
)

// A split writes functions as g(h(bound), shared, free), where h has fewer outputs than the
// bound inputs that are not shared (Ashenhurst, 1957; Curtis, 1962). All the functions share h.
type split struct {
	bound, shared varSet
	codeBits      int
	// classes numbers the rows of the bound inputs, alike where they leave the same functions of the free ones.
	classes []int
	cost    int // a guess at the gates
}

// findDecomposition finds functions that see some of their inputs through fewer signals.
func findDecomposition(p *part) *finding {
	if len(p.tables)<<p.inputs > mostTableRows {
		return nil
	}
	columns := lists.Map(p.tables, func(t truth.Table) column { return columnOf(1<<p.inputs, t.At) })
	splits := splitsOf(columns, p.inputs)
	if splits == nil {
		return nil
	}
	return &finding{lists.UpTo(len(columns)), func(s *sketch, inputs []aig.Lit) []aig.Lit { return s.drawSplit(columns, inputs, splits) }}
}

// decompose draws columns that have no don't-cares.
func (s *sketch) decompose(columns []column, inputs []aig.Lit) []aig.Lit {
	var support varSet
	for _, c := range columns {
		support |= c.support()
	}
	rows := support.rows()
	columns, inputs = lists.Map(columns, func(c column) column { return c.pick(rows) }), lists.Pick(inputs, support.members())
	if len(inputs) <= 2 {
		return s.expand(columns, inputs, false)
	}
	if splits := splitsOf(columns, len(inputs)); splits != nil {
		return s.drawSplit(columns, inputs, splits)
	}
	if len(columns) > 1 && len(inputs) > 4 && s.rng.Bool() {
		return lists.Map(columns, func(c column) aig.Lit { return s.decompose([]column{c}, inputs)[0] })
	}
	return s.expandWell(columns, inputs)
}

// drawSplit takes one of the splits, most likely an early one.
func (s *sketch) drawSplit(columns []column, inputs []aig.Lit, splits []split) []aig.Lit {
	chosen := 0
	for chosen < len(splits)-1 && s.rng.IntN(3) > 0 {
		chosen++
	}
	sp := splits[chosen]
	free := (1<<len(inputs) - 1) &^ sp.bound
	e := newEncoding(columns, sp, free)
	e.improve(&s.rng)
	code := s.decompose(e.inner(), lists.Pick(inputs, sp.bound.members()))
	return s.decompose(e.outer(), slices.Concat(lists.Pick(inputs, free.members()), code, lists.Pick(inputs, sp.shared.members())))
}

// splitsOf returns the most promising splits, the best first.
func splitsOf(columns []column, inputs int) (splits []split) {
	for _, sets := range boundSets(columns, inputs) {
		for _, set := range sets {
			// Any function splits where few inputs are free, but to no gain.
			if sp, ok := set.bestSplit(inputs, len(columns)); ok && (sp.cost < len(columns)<<inputs || sp.codeBits == 1 && sp.shared == 0) {
				splits = append(splits, sp)
			}
		}
	}
	slices.SortStableFunc(splits, func(a, b split) int { return a.cost - b.cost })
	return splits
}

// A boundSet is some inputs, with the class of each of their rows.
type boundSet struct {
	bound   varSet
	classes []int
	count   int
}

// boundSets returns, for each size, the sets with the fewest classes, if they have at most half as many as rows.
// It hashes what each row of a set leaves, from the hashes of a set with one more input.
func boundSets(columns []column, inputs int) (bySize [mostBound + 1][]boundSet) {
	hashes := lists.Map(lists.UpTo(inputs+1), func(size int) []uint64 { return make([]uint64, 1<<size) })
	for _, c := range columns {
		for row, value := range c {
			hashes[inputs][row] = random.Mix(hashes[inputs][row] + uint64(value+2))
		}
	}
	var visit func(set varSet, removable int)
	visit = func(set varSet, removable int) { // the inputs below removable are all in the set
		size := set.size()
		if size <= mostBound && size < inputs {
			kept, most := bySize[size], 1<<(size-1)
			if len(kept) == setsKept {
				most = kept[setsKept-1].count - 1
			}
			if classes, count := classify(hashes[size], most); classes != nil {
				at, _ := slices.BinarySearchFunc(kept, count+1, func(b boundSet, count int) int { return b.count - count })
				bySize[size] = slices.Insert(kept, at, boundSet{set, classes, count})[:min(len(kept)+1, setsKept)]
			}
		}
		for v := 0; v < removable && size > 2; v++ {
			if size-1-v > mostBound {
				continue
			}
			wide, narrow, below := hashes[size], hashes[size-1], 1<<v-1
			for row := range narrow {
				at := row + row&^below
				narrow[row] = (wide[at] ^ bits.RotateLeft64(wide[at+below+1], 29) + wide[at+below+1]) * 0x9E3779B97F4A7C15
			}
			visit(set&^(1<<v), v)
		}
	}
	visit(1<<inputs-1, inputs)
	return bySize
}

// classify numbers the hashes, or returns nil if there are more than most.
func classify(hashes []uint64, most int) (classes []int, count int) {
	const slotBits = mostBound + 1
	var slots, firsts [1 << slotBits]uint8 // a class plus one, and the first row of each class
	var found [1 << mostBound]int
	for row, hash := range hashes {
		at := hash >> (64 - slotBits)
		for slots[at] != 0 && hashes[firsts[at]] != hash {
			at = (at + 1) % (1 << slotBits)
		}
		if slots[at] == 0 {
			if count++; count > most {
				return nil, 0
			}
			slots[at], firsts[at] = uint8(count), uint8(row)
		}
		found[row] = int(slots[at]) - 1
	}
	return slices.Clone(found[:len(hashes)]), count
}

// bestSplit picks the inputs to share.
func (b boundSet) bestSplit(inputs, outputs int) (best split, ok bool) {
	size := b.bound.size()
	for shared := range varSet(1 << size) { // by place in the set
		private := size - shared.size()
		if shared.size() > mostShared || private < 2 {
			continue
		}
		most, privateRows := 0, ((1<<size - 1) &^ shared).rows()
		for _, base := range shared.rows() {
			var seen [1 << (mostBound - 1) / 64]uint64
			for _, row := range privateRows {
				seen[b.classes[base|row]/64] |= 1 << (b.classes[base|row] % 64)
			}
			if most = max(most, bits.OnesCount64(seen[0])+bits.OnesCount64(seen[1])); most > 1<<min(private-1, mostCodeBits) {
				break
			}
		}
		codeBits := bits.Len(uint(most - 1))
		if codeBits >= private || codeBits > mostCodeBits {
			continue
		}
		sp := split{b.bound, varSet(b.bound.rows()[shared]), codeBits, b.classes, codeBits<<size + outputs<<(inputs-private+codeBits)}
		if !ok || cmp.Or(sp.cost-best.cost, sp.shared.size()-best.shared.size()) < 0 {
			best, ok = sp, true
		}
	}
	return best, ok
}
