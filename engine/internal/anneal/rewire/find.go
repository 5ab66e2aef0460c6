package rewire

import (
	"math/bits"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
)

const (
	mostGates = 3
	mostPairs = 16 // offered at a time
	topDraws  = 4  // literals of each phase that compete to be a formula's next term
	// So often the first term is a fanin of the root, so that only the other fanin is built anew.
	ownFaninShare = 0.5
)

// A term is the AND of a literal and the rest of a formula.
type term struct {
	lit      lit
	inverted lit // 1 if the AND is
}

// A formula is a chain of terms, the outermost first, around a last literal.
type formula struct {
	terms [mostGates]term
	gates int
	last  lit
}

// A side is a set of vectors, with the literals that are 1 on all of them.
type side struct {
	set    []uint64
	empty  bool
	covers []lit
}

// A sieve has a word for each literal that covers one side: its values on up to 64 vectors of the other.
// Two literals whose words overlap cannot make an AND that is 0 all over that.
type sieve struct {
	lits   []lit
	prints []uint64
	all    uint64
}

// finder searches for formulas that are 1 on one side and 0 on the other, by peeling off
// terms. It finds all of one gate, and follows one random term towards larger ones.
type finder struct {
	levels [mostGates]struct {
		sides  [2]side
		found  [2][]lit
		prints [2][]uint64
	}
	chain, best formula
	// Any formula that costs at most bound is as likely to be taken; slack is how far that lies above the cheapest.
	bound, slack, ties int
}

func newFinder(nodes, words int) (f finder) {
	for i := range f.levels {
		for value := range 2 {
			level := &f.levels[i]
			level.sides[value].set, level.found[value], level.prints[value] = make([]uint64, words), make([]lit, nodes), make([]uint64, nodes)
		}
	}
	return f
}

// cover completes a side of the present level from its set.
func (m *mover) cover(value int) *side {
	level := &m.levels[m.chain.gates]
	s, found, n := &level.sides[value], level.found[value], 0
	if s.empty = vector.Ones(s.set) == 0; s.empty {
		return s
	}
	for _, l := range found[:vector.Covers(s.set, m.sample.values, found)] {
		found[n] = l
		n += int((m.shadow[l>>1] - 1) >> 31)
	}
	s.covers = found[1:n] // the first is the constant
	m.work += len(found)*(1+m.sample.words/8) + workPerCover*n
	return s
}

// find looks for a formula to replace the root, whose going frees that many gates.
func (m *mover) find(freed int) bool {
	m.chain, m.ties, m.slack = formula{}, 0, 0
	if m.rng.Float64() < m.uphill {
		m.slack = 1
	}
	m.bound = freed + m.slack
	switch one, zero := m.cover(1), m.cover(0); {
	case one.empty:
		m.offer(lit(aig.False))
	case zero.empty:
		m.offer(lit(aig.True))
	default:
		m.search(one, zero)
	}
	return m.ties > 0
}

func (m *mover) push(t term) {
	m.chain.terms[m.chain.gates] = t
	m.chain.gates++
}

func (m *mover) pop() { m.chain.gates-- }

func (m *mover) affordsGates(n int) bool { return m.chain.gates+n <= min(m.bound, mostGates) }

// search offers formulas for the rest of the chain.
func (m *mover) search(one, zero *side) {
	sides := [2]*side{one, zero} // by whether the AND that covers it is inverted
	var sieves [2]sieve
	for phase, keep := range sides {
		if len(keep.covers) == 0 {
			continue
		}
		drop := sides[1-phase].set
		s := m.newSieve(keep.covers, drop, m.levels[m.chain.gates].prints[phase])
		left := s.all
		for i, print := range s.prints {
			if print == 0 && m.clears(drop, s.lits[i], s.lits[i]) {
				if s.prints[i] = s.all; phase == 0 {
					m.offer(s.lits[i])
				}
			}
			left &= s.prints[i]
		}
		if sieves[phase] = s; left == 0 && m.affordsGates(1) {
			m.offerPairs(&sieves[phase], drop, lit(phase))
		}
	}
	if !m.affordsGates(2) {
		return
	}
	t, ok := m.nextTerm(&sieves)
	if !ok {
		return
	}
	m.push(t)
	vector.And(m.levels[m.chain.gates].sides[0].set, sides[1-t.inverted].set, m.sample.row(t.lit), 0, mask(t.lit))
	if rest := m.cover(0); !rest.empty {
		m.search(sides[t.inverted], rest)
	}
	m.pop()
}

// nextTerm draws a fanin of the root, or a literal that does much of the work.
func (m *mover) nextTerm(sieves *[2]sieve) (t term, ok bool) {
	if m.chain.gates == 0 && m.rng.Float64() < ownFaninShare {
		return term{lit: m.fanins[m.root.Out][m.rng.IntN(2)]}, true
	}
	const scale, noise = 256, 16
	most := 0
	for phase := range sieves {
		s := &sieves[phase]
		for range min(topDraws, 2*len(s.lits)) {
			i := m.rng.IntN(len(s.lits))
			if score := scale * bits.OnesCount64(s.all&^s.prints[i]) / bits.OnesCount64(s.all) * (1 + m.rng.IntN(noise)); score > most {
				t, most = term{lit: s.lits[i], inverted: lit(phase)}, score
			}
		}
	}
	return t, most > 0
}

// newSieve takes its vectors from four words, each at the bits that the earlier ones leave.
func (m *mover) newSieve(lits []lit, drop, prints []uint64) sieve {
	var words [4]int
	var masks [4]uint64
	all, n := uint64(0), 0
	for k := 0; k < len(drop) && n < len(words); k++ {
		if fresh := drop[k] &^ all; fresh != 0 {
			words[n], masks[n], all, n = k, fresh, all|fresh, n+1
		}
	}
	values, width := m.sample.values, m.sample.words
	prints = prints[:len(lits)]
	for i, l := range lits {
		row := values[int(l>>1)*width:]
		prints[i] = (row[words[0]]&masks[0] | row[words[1]]&masks[1] | row[words[2]]&masks[2] | row[words[3]]&masks[3]) ^ mask(l)&all
	}
	return sieve{lits, prints, all}
}

// clears reports whether a AND b is 0 all over a set.
func (m *mover) clears(set []uint64, a, b lit) bool {
	x, y := m.sample.row(a)[:len(set)], m.sample.row(b)[:len(set)]
	m.work += workPerPair
	for k, word := range set {
		if word&(x[k]^mask(a))&(y[k]^mask(b)) != 0 {
			return false
		}
	}
	return true
}

// offerPairs offers ANDs of two literals that are 0 all over drop. One of the two must clear half of it.
func (m *mover) offerPairs(s *sieve, drop []uint64, inverted lit) {
	prints, half, offers := s.prints, bits.OnesCount64(s.all)/2, 0
	i := m.rng.IntN(len(prints))
	for range prints {
		if i++; i == len(prints) {
			i = 0
		}
		first := prints[i]
		if bits.OnesCount64(first) > half {
			continue
		}
		m.work += len(prints)
		for j, second := range prints {
			if first&second == 0 && (j > i || bits.OnesCount64(second) > half) && m.clears(drop, s.lits[i], s.lits[j]) {
				m.push(term{lit: s.lits[i], inverted: inverted})
				m.offer(s.lits[j])
				m.pop()
				offers++
			}
		}
		if offers > mostPairs {
			return
		}
	}
}

// repeats reports whether the chain around a last literal builds the root as it is.
func (m *mover) repeats(last lit) bool {
	c := &m.chain
	if c.gates == 0 || c.gates > 2 {
		return false
	}
	inner := c.terms[c.gates-1].lit
	isInner := func(node uint32) bool {
		return m.fanins[node] == [2]lit{inner, last} || m.fanins[node] == [2]lit{last, inner}
	}
	if c.gates == 1 {
		return isInner(m.root.Out)
	}
	beside := func(kept, other lit) bool {
		return c.terms[0].lit == kept && m.readers[other>>1] == 0 && isInner(other>>1)
	}
	return beside(m.root.A, m.root.B) || beside(m.root.B, m.root.A)
}

// offer prices the chain around a last literal.
func (m *mover) offer(last lit) {
	if m.repeats(last) {
		return
	}
	m.work += workPerOffer
	terms := m.chain.terms[:m.chain.gates]
	cost := m.chain.gates + m.hold(last)
	for _, t := range terms {
		cost += m.hold(t.lit)
	}
	m.release(last)
	for _, t := range terms {
		m.release(t.lit)
	}
	if cost > m.bound {
		return
	}
	if cost+m.slack < m.bound {
		m.bound, m.ties = cost+m.slack, 0
	}
	if m.ties++; m.rng.IntN(m.ties) == 0 {
		m.best, m.best.last = m.chain, last
	}
}
