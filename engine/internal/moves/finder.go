package moves

import (
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/vector"
)

const (
	maxCovers      = 32 // literals kept that cover a set
	maxOffers      = 48 // candidates priced in one step
	firstDescents  = 3  // literals tried as the top gate's fanin, in each phase
	laterDescents  = 1
	pairSeeds      = 12 // literals tried as one half of an OR at the top gate
	pairDescents   = 2
	pairPartners   = 8
	globalSeeds    = 6
	globalDescents = 2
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

// term is a literal, or the OR of two.
type term struct {
	a, b     ref // equal for a literal
	inverted bool
	removes  int // minterms of the other side on which it is 0
	rank     float64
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
	chain  []term // the terms peeled off so far, outermost first
	offers int
	levels [maxDepth]level
	counts []uint32 // scratch
}

const maxDepth = 8

// level is the memory of one depth of the search.
type level struct {
	sides [2]side
	terms []term
}

func (f *finder) run(m *Mover, table divisors, on, off []uint64) {
	f.m, f.divisors, f.chain, f.offers = m, table, f.chain[:0], 0
	f.counts = slices.Grow(f.counts[:0], len(table.nodes))[:len(table.nodes)]
	sides := &f.levels[0].sides
	sides[0].set, sides[1].set = on, off
	for value := range sides {
		if sides[value].size = vector.Ones(sides[value].set); sides[value].size == 0 {
			m.propose(aig.Lit(value))
			return
		}
		f.findCovers(&sides[value])
	}
	f.offerLiterals(&sides[0], &sides[1])
	f.search(&sides[0], &sides[1], m.gateBudget())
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
		if found[kept] = r; f.nodes[r>>1] != 0 {
			kept++
		}
	}
	s.covers = found[:kept]
}

// count returns how many minterms of a set each of the literals is 0 on, and
// the sum of those. The slice lasts until the next call.
func (f *finder) count(literals []ref, set []uint64) (misses []uint32, total uint64) {
	misses = f.counts[:len(literals)]
	f.m.work += int64(len(literals) * (workPerLiteral + workPerCountedWord*f.words))
	vector.Misses(set, f.rows, literals, misses)
	for _, n := range misses {
		total += uint64(n)
	}
	return misses, total
}

// lottery picks some of a long list of literals, each with a chance in
// proportion to the minterms that it removes, by systematic sampling.
type lottery struct{ stride, ahead int64 }

func (f *finder) newLottery(total uint64, winners int) lottery {
	stride := int64(total)/int64(winners) + 1
	return lottery{stride, 1 + int64(f.m.rng.IntN(int(stride)))}
}

func (l *lottery) wins(tickets uint32) bool {
	if l.ahead -= int64(tickets); l.ahead > 0 {
		return false
	}
	l.ahead = max(1, l.ahead+l.stride)
	return true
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

// literalTerms lists the literals that cover keep but do not suffice alone,
// those that remove most of drop first.
func (f *finder) literalTerms(keep, drop *side, inverted bool) []term {
	terms := f.levels[len(f.chain)].terms[:0]
	misses, total := f.count(keep.covers, drop.set)
	all, lots := len(misses) <= maxCovers, f.newLottery(total, maxCovers)
	for i, r := range keep.covers {
		removes := int(misses[i])
		if removes == 0 || removes == drop.size || !all && !lots.wins(misses[i]) {
			continue
		}
		at := len(terms)
		for terms = append(terms, term{}); at > 0 && terms[at-1].removes < removes; at-- {
			terms[at] = terms[at-1]
		}
		terms[at] = term{a: r, b: r, inverted: inverted, removes: removes}
	}
	f.levels[len(f.chain)].terms = terms
	return terms
}

// offerPairs offers each AND of two literals that is 0 all over drop.
func (f *finder) offerPairs(terms []term, drop *side) {
	for i, first := range terms {
		if 2*first.removes < drop.size {
			return
		}
		rowA, maskA := f.row(first.a)
	seconds:
		for _, second := range terms[i+1:] {
			if first.removes+second.removes < drop.size {
				break
			}
			rowB, maskB := f.row(second.a)
			for k, word := range drop.set {
				if word&(rowA[k]^maskA)&(rowB[k]^maskB) != 0 {
					continue seconds
				}
			}
			f.chain = append(f.chain, first)
			f.offer(second.a)
			if f.chain = f.chain[:len(f.chain)-1]; f.offers >= maxOffers {
				return
			}
		}
	}
}

// pairTerms lists ORs of two literals that cover keep where neither does alone.
func (f *finder) pairTerms(keep, drop *side, inverted bool) []term {
	depth := len(f.chain)
	terms, rest := f.levels[depth].terms[:0], f.scratchSide(depth+1)
	for range f.seeds {
		a := f.guess()
		if f.nodes[a>>1] == 0 {
			continue
		}
		if rest.size = f.restrict(rest.set, keep.set, a^1, a^1); rest.size == 0 || rest.size == keep.size {
			continue
		}
		f.findCovers(rest)
		f.restrict(rest.set, drop.set, a^1, a^1)
		misses, total := f.count(rest.covers, rest.set)
		lots := f.newLottery(total, pairPartners)
		for i, b := range rest.covers {
			if removes := int(misses[i]); removes < drop.size && lots.wins(misses[i]) && !contains(keep.covers, b) {
				terms = append(terms, term{a: a, b: b, inverted: inverted, removes: removes})
			}
		}
	}
	f.levels[depth].terms = terms
	return terms
}

func contains(sorted []ref, r ref) bool {
	_, found := slices.BinarySearch(sorted, r)
	return found
}

// guess returns a random literal.
func (f *finder) guess() ref {
	draw := ref(f.m.rng.IntN(2 * len(f.nodes)))
	if f.near != nil {
		return ref(f.near[f.m.rng.IntN(len(f.near))])<<1 | draw&1
	}
	return draw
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
