package lutsearch

import "aigsh/engine/internal/boolean/truth"

const specWords = 1 << (mostLeaves - truth.WordVars)

// spec is a function of some signals, in which the rows that are neither on nor off are don't-cares.
type spec struct {
	leaves  []id
	on, off [specWords]uint64
}

func (s *spec) words() int { return truth.Words(len(s.leaves)) }

// reset starts a function of these leaves that is all don't-cares.
func (s *spec) reset(groups ...[]id) {
	s.leaves = s.leaves[:0]
	for _, group := range groups {
		s.leaves = append(s.leaves, group...)
	}
	clear(s.on[:s.words()])
	clear(s.off[:s.words()])
}

// repeat fills the first word from its first rows.
func (s *spec) repeat() {
	if vars := len(s.leaves); vars < truth.WordVars {
		s.on[0], s.off[0] = uint64(truth.Repeat(s.on[0], vars)), uint64(truth.Repeat(s.off[0], vars))
	}
}

// swap exchanges two leaves.
func (s *spec) swap(u, v int) {
	if u != v {
		s.leaves[u], s.leaves[v] = s.leaves[v], s.leaves[u]
		swapVars(s.on[:s.words()], min(u, v), max(u, v))
		swapVars(s.off[:s.words()], min(u, v), max(u, v))
	}
}

func swapVars(t []uint64, low, high int) {
	if high < truth.WordVars {
		for i, word := range t {
			t[i] = uint64(truth.Word(word).Swap(low, high))
		}
		return
	}
	far := 1 << (high - truth.WordVars)
	for i := range t {
		switch {
		case i&far != 0:
		case low < truth.WordVars:
			differ := (t[i]>>(1<<low) ^ t[i+far]) &^ uint64(truth.Var(low))
			t[i], t[i+far] = t[i]^differ<<(1<<low), t[i+far]^differ
		case i>>(low-truth.WordVars)&1 != 0:
			other := i + far - 1<<(low-truth.WordVars)
			t[i], t[other] = t[other], t[i]
		}
	}
}

// needs reports whether a row that is on and one that is off differ in that leaf alone.
func (s *spec) needs(v int) bool {
	for i := range s.words() {
		if v >= truth.WordVars {
			if s.on[i]&s.off[i^1<<(v-truth.WordVars)] != 0 {
				return true
			}
		} else if s.on[i]&uint64(truth.Word(s.off[i]).Flip(v)) != 0 {
			return true
		}
	}
	return false
}

// remove takes out a leaf that the function does not need. The last leaf takes its place.
func (s *spec) remove(v int) {
	last := len(s.leaves) - 1
	s.swap(v, last)
	s.leaves = s.leaves[:last]
	if last < truth.WordVars {
		s.on[0] |= uint64(truth.Word(s.on[0]).Flip(last))
		s.off[0] |= uint64(truth.Word(s.off[0]).Flip(last))
		return
	}
	for i := range s.words() {
		s.on[i] |= s.on[i+s.words()]
		s.off[i] |= s.off[i+s.words()]
	}
}

// column returns the function of the first few leaves, where the others have the values of that row.
func (s *spec) column(first, row int) (on, off truth.Word) {
	at := row << first
	return truth.Repeat(s.on[at/64]>>(at%64), first), truth.Repeat(s.off[at/64]>>(at%64), first)
}
