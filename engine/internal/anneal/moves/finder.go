package moves

import (
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
)

const (
	maxCovers      = 64 // literals kept that cover a set
	maxOffers      = 48 // candidates priced in one step
	firstDescents  = 3  // literals tried as the top gate's fanin, in each phase
	laterDescents  = 1
	pairSeeds      = 4 // literals tried as one half of an OR at the top gate
	pairDescents   = 2
	pairPartners   = 8
	globalSeeds    = 3
	globalDescents = 1
)

// divisors is a table of the signals from which a root may be rebuilt.
type divisors struct {
	rows            []uint64
	words           int
	nodes           []aig.ID // by slot; 0 bars the slot
	near            []aig.ID // if not nil, the slots most worth a guess
	seeds, descents int
}

// ref is a divisor's slot shifted left by one, with the low bit for inversion.
type ref = uint32

// side is a set of minterms, with the literals that are 1 on all of them.
type side struct {
	set    []uint64
	size   int
	covers []ref
}

// finder searches for small formulas that are 1 on one set and 0 on another.
//
// Any such formula is, up to inversion, term AND rest: the term must cover one
// set, and leaves the rest only that part of the other on which it is 1. So
// the search peels off terms, as in the resubstitution of Lee and De Micheli
// (IEEE Trans. CAD, 2023). It is complete for up to one gate; beyond that it
// follows a few random terms, since the search will come back many times.
type finder struct {
	m *Mover
	divisors
	chain    []term // the terms peeled off so far, outermost first
	offers   int
	levels   [maxDepth]level
	counts   []uint32 // scratch
	glimpses []uint64 // scratch
}

const maxDepth = 8

// level is the memory of one depth of the search.
type level struct {
	sides [2]side
	terms []term
}

func (f *finder) use(m *Mover, table divisors) {
	f.m, f.divisors, f.chain, f.offers = m, table, f.chain[:0], 0
	f.counts = slices.Grow(f.counts[:0], len(table.nodes))[:len(table.nodes)]
}

// run offers formulas of up to that many gates. It reports false if a constant will do.
func (f *finder) run(m *Mover, table divisors, on, off []uint64, gates int) bool {
	f.use(m, table)
	sides := &f.levels[0].sides
	sides[0].set, sides[1].set = on, off
	for value := range sides {
		sides[value].size = vector.Ones(sides[value].set)
		if sides[value].size == 0 {
			m.propose(aig.Lit(value))
			return false
		}
		f.findCovers(&sides[value])
	}
	f.offerLiterals(&sides[0], &sides[1])
	f.search(&sides[0], &sides[1], gates)
	return true
}

func (f *finder) row(r ref) (row []uint64, mask uint64) {
	return f.rows[int(r>>1)*f.words:][:f.words], -uint64(r & 1)
}

// findCovers lists the literals that cover a side, which must not be empty.
func (f *finder) findCovers(s *side) {
	found := slices.Grow(s.covers[:0], len(f.nodes))[:len(f.nodes)]
	kept := 0
	f.m.work += int64(len(f.nodes) * f.words)
	for _, r := range found[:vector.Covers(s.set, f.rows, found)] {
		found[kept] = r
		kept += int(min(1, f.nodes[r>>1]))
	}
	s.covers = found[:kept]
}

// offerLiterals offers each literal that is 1 on one side and 0 on the other.
func (f *finder) offerLiterals(one, zero *side) {
	others := zero.covers
	for _, r := range one.covers { // both lists are sorted
		for len(others) > 0 && others[0]>>1 < r>>1 {
			others = others[1:]
		}
		if len(others) > 0 && others[0] == r^1 {
			f.offer(r)
		}
	}
}

// search offers formulas of one to budget gates.
func (f *finder) search(one, zero *side, budget int) {
	if budget == 0 {
		return
	}
	if f.m.rng.Bool() {
		f.peel(one, zero, false, budget)
		f.peel(zero, one, true, budget)
	} else {
		f.peel(zero, one, true, budget)
		f.peel(one, zero, false, budget)
	}
}

// peel offers ANDs that are 1 on keep and 0 on drop.
func (f *finder) peel(keep, drop *side, inverted bool, budget int) {
	if f.offers >= maxOffers {
		return
	}
	terms := f.literalTerms(keep, drop, inverted)
	f.offerPairs(terms, drop)
	if budget == 1 {
		return
	}
	descents := laterDescents
	if len(f.chain) == 0 {
		descents = f.descents
	}
	f.descend(terms, descents, keep, drop, budget-1)
	if budget >= 3 {
		f.descend(f.pairTerms(keep, drop, inverted), pairDescents, keep, drop, budget-2)
	}
}

// offerPairs offers each AND of two literals that is 0 all over drop. It reorders the terms.
func (f *finder) offerPairs(terms []term, drop *side) {
	large := 0 // one of each pair must remove half
	for i := range terms {
		if 2*terms[i].removes >= drop.size {
			terms[i], terms[large] = terms[large], terms[i]
			large++
		}
	}
	if large == 0 {
		return
	}
	glimpses := f.glimpse(terms, drop.set)
	for i, first := range terms[:large] {
		for j := i + 1; j < len(glimpses); j++ {
			if glimpses[i]&glimpses[j] != 0 || first.removes+terms[j].removes < drop.size || !f.exclude(first.a, terms[j].a, drop.set) {
				continue
			}
			f.chain = append(f.chain, first)
			f.offer(terms[j].a)
			f.chain = f.chain[:len(f.chain)-1]
			if f.offers >= maxOffers {
				return
			}
		}
	}
}

// glimpse returns for each literal its values in some minterms of a set, in one word.
func (f *finder) glimpse(terms []term, set []uint64) []uint64 {
	const mostWords = 4
	var words [mostWords]int
	var taken [mostWords]uint64
	var all uint64
	for k, n := 0, 0; k < len(set) && n < mostWords; k++ {
		words[n], taken[n] = k, set[k]&^all
		all, n = all|set[k], n+int((taken[n]|-taken[n])>>63)
	}
	f.glimpses = slices.Grow(f.glimpses[:0], len(terms))[:len(terms)]
	for i := range terms {
		row, mask := f.row(terms[i].a)
		f.glimpses[i] = (row[words[0]]&taken[0] | row[words[1]]&taken[1] | row[words[2]]&taken[2] | row[words[3]]&taken[3]) ^ mask&all
	}
	return f.glimpses
}

// exclude reports whether two literals are nowhere in a set both 1.
func (f *finder) exclude(a, b ref, set []uint64) bool {
	rowA, maskA := f.row(a)
	rowB, maskB := f.row(b)
	var both uint64
	for k := 0; k < len(set) && both == 0; k += 4 {
		x, y, s := rowA[k:k+4], rowB[k:k+4], set[k:k+4]
		both = s[0]&(x[0]^maskA)&(y[0]^maskB) | s[1]&(x[1]^maskA)&(y[1]^maskB) | s[2]&(x[2]^maskA)&(y[2]^maskB) | s[3]&(x[3]^maskA)&(y[3]^maskB)
	}
	return both == 0
}

func (f *finder) scratchSide(depth int) *side {
	s := &f.levels[depth].sides[0]
	s.set = slices.Grow(s.set[:0], f.words)[:f.words]
	return s
}

// restrict sets dst to the part of set on which a OR b is 1, and returns its size.
func (f *finder) restrict(dst, set []uint64, a, b ref) (size int) {
	rowA, maskA := f.row(a)
	rowB, maskB := f.row(b)
	for k, word := range set {
		dst[k] = word & ((rowA[k] ^ maskA) | (rowB[k] ^ maskB))
		size += bits.OnesCount64(dst[k])
	}
	return size
}

// descend peels off a few of the terms, with a leaning to those that remove
// most, and searches for the rest within budget.
func (f *finder) descend(terms []term, count int, keep, drop *side, budget int) {
	for i := range terms {
		terms[i].rank = float64(terms[i].removes+drop.size/4+1) * f.m.rng.Float64()
	}
	for ; count > 0 && len(terms) > 0 && f.offers < maxOffers; count-- {
		best := 0
		for i := range terms {
			if terms[i].rank > terms[best].rank {
				best = i
			}
		}
		t := terms[best]
		terms[best], terms = terms[0], terms[1:]

		f.chain = append(f.chain, t)
		rest := f.scratchSide(len(f.chain))
		rest.size = f.restrict(rest.set, drop.set, t.a, t.b)
		f.findCovers(rest)
		if t.a != t.b { // offerPairs has seen to the other case
			f.offerLiterals(keep, rest)
		}
		f.search(keep, rest, budget)
		f.chain = f.chain[:len(f.chain)-1]
	}
}

// offer drafts the chain of terms around a last literal.
func (f *finder) offer(last ref) {
	m, result := f.m, f.lit(last)
	for _, t := range slices.Backward(f.chain) {
		fanin := f.lit(t.a)
		if t.a != t.b {
			fanin = m.gate(fanin.Not(), f.lit(t.b).Not()).Not()
		}
		result = m.gate(fanin, result).NotIf(t.inverted)
	}
	m.propose(result)
	f.offers++
}

func (f *finder) lit(r ref) aig.Lit { return f.nodes[r>>1].Lit() | aig.Lit(r&1) }
