package espresso

import (
	"context"
	"math/bits"
	"slices"

	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// Primes returns all the primes of the function that is 0 on off and 1 elsewhere. It reports false past MaxPrimes.
func Primes(ctx context.Context, off logic.Cover) (logic.Cover, bool) {
	m := newMinimizer(ctx, Function{On: []logic.Cover{logic.NewCover(off.Vars())}, Off: []logic.Cover{off}}, Options{})
	primes, ok := m.allPrimes()
	return m.covers(primes)[0], ok
}

// allPrimes starts from the whole space and carves out the off-set, one term
// at a time, keeping the largest pieces. It reports false past MaxPrimes.
func (m *minimizer) allPrimes() ([]term, bool) {
	primes := []term{m.everything}
	for _, wall := range m.sortedBy(m.off, func(t term) int { return -ones(t) }) {
		primes = m.carve(primes, wall)
		if len(primes) > MaxPrimes || m.spent() {
			return nil, false
		}
	}
	return primes, true
}

// carve returns the largest terms within primes that avoid wall. A piece cut
// off along some input can lie only in a term that the same input, and no
// other, keeps off the wall.
func (m *minimizer) carve(primes []term, wall term) []term {
	var hit, kept []term
	rivals := make([][]term, m.inputs+1) // by that input; the last is for the outputs
	for _, p := range primes {
		if m.meets(p, wall) {
			hit = append(hit, p)
			continue
		}
		kept = append(kept, p)
		if v, alone := m.loneClash(p, wall); alone {
			rivals[v] = append(rivals[v], p)
		}
	}
	offer := func(piece term, v int) {
		m.work += len(rivals[v])
		if !slices.ContainsFunc(rivals[v], func(rival term) bool { return contains(rival, piece) }) {
			kept = append(kept, piece)
			if v == m.inputs {
				rivals[v] = append(rivals[v], piece)
			}
		}
	}
	var narrowed []term
	for _, p := range hit {
		for v, value := range m.in(wall).Literals() {
			if m.in(p).Get(v) == logic.Absent && !m.spent() {
				piece := slices.Clone(p)
				m.in(piece).Set(v, value^logic.Absent)
				offer(piece, v)
			}
		}
		piece := slices.Clone(p)
		for i := m.inWords; i < m.words; i++ {
			piece[i] &^= wall[i]
		}
		if m.feedsAny(piece) {
			narrowed = append(narrowed, piece)
		}
	}
	for _, piece := range m.sortedBy(narrowed, func(t term) int { return -ones(t) }) {
		offer(piece, m.inputs)
	}
	m.work += len(primes)
	return kept
}

// loneClash returns the input on which p and wall clash, or the number of
// inputs if there is none. It reports false if there are several.
func (s space) loneClash(p, wall term) (v int, alone bool) {
	v, count := s.inputs, 0
	for i := range s.inWords {
		if clash := clashes(p[i], wall[i]); clash != 0 {
			v, count = i*varsPerWord+bits.TrailingZeros64(clash)/2, count+bits.OnesCount64(clash)
		}
	}
	return v, count <= 1
}

// powerPrimes returns the implicants within primes that are cheaper than
// every larger one that leads to them. Where a cube's own switching has a
// price, one more literal can cost less than it saves by keeping the cube
// quiet (Iman and Pedram, DAC 1995). It stops at limit, and then reports false.
func (m *minimizer) powerPrimes(primes []term, limit int) (found []term, complete bool) {
	seen := newTermSet(primes)
	for next := 0; next < len(seen.terms); next++ {
		if len(seen.terms)-len(primes) > limit || m.spent() {
			return m.undominated(seen.terms, len(primes)), false
		}
		parent := seen.terms[next]
		price, own := m.price(parent), m.Switching(m.in(parent))
		child := slices.Clone(parent)
		for v := range m.inputs {
			if m.in(parent).Get(v) != logic.Absent || m.Weights[v] >= own {
				continue
			}
			for _, value := range bothPhases {
				m.in(child).Set(v, value)
				if m.price(child) < price {
					seen.add(slices.Clone(child))
				}
			}
			m.in(child).Set(v, logic.Absent)
		}
	}
	return m.undominated(seen.terms, len(primes)), true
}

// undominated returns the terms from first on that lie in no cheaper term.
func (m *minimizer) undominated(terms []term, first int) []term {
	prices := lists.Map(terms, m.price)
	var kept []term
	for i := first; i < len(terms); i++ {
		dominated := false
		for j := 0; j < len(terms) && !dominated; j++ {
			dominated = j != i && prices[j] <= prices[i] && contains(terms[j], terms[i])
		}
		if !dominated {
			kept = append(kept, terms[i])
		}
	}
	return kept
}
