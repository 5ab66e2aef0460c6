// Package patterns holds the input vectors on which a search tells functions apart.
package patterns

import (
	"slices"

	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

const (
	exhaustiveSources = 10 // the most for which the patterns are all vectors
	patternWords      = 16
)

// Set is the vectors of one circuit.
type Set struct {
	Rows [][]uint64 // by source, a bit a vector
	// Exhaustive says that no vector is missing. Otherwise a move found on the
	// patterns needs a proof, and one that fails it leaves a new pattern behind.
	Exhaustive bool
	learned    int
	told       int // how many of those a clone has been told
}

// New returns every vector of that many sources or, if there are too
// many, random ones. Either way any few words are a fair sample.
func New(sources int, rng *random.Source) *Set {
	return Sized(sources, exhaustiveSources, patternWords, rng)
}

// Sized is New with all vectors up to another number of sources, and that many words of random ones beyond.
func Sized(sources, mostExhaustive, randomWords int, rng *random.Source) *Set {
	p := &Set{Rows: make([][]uint64, sources), Exhaustive: sources <= mostExhaustive}
	if !p.Exhaustive {
		for v := range p.Rows {
			for range randomWords {
				p.Rows[v] = append(p.Rows[v], rng.Uint64())
			}
		}
		return p
	}
	words := max(vector.MinSetWords, truth.Words(sources))
	vectors := lists.UpTo(64 * words)
	random.Shuffle(rng, vectors)
	for v := range p.Rows {
		p.Rows[v] = make([]uint64, words)
		for i, vector := range vectors {
			p.Rows[v][i/64] |= uint64(vector>>v&1) << (i % 64)
		}
	}
	return p
}

// Clone returns a copy that learns on its own.
func (p *Set) Clone() *Set {
	clone := *p
	clone.Rows = slices.Clone(p.Rows)
	for v, row := range p.Rows {
		clone.Rows[v] = slices.Clone(row)
	}
	return &clone
}

// Recycle returns the place of the pattern that has gone longest unchanged.
func (p *Set) Recycle() (word int, bit uint64) {
	p.learned++
	return p.placeOf(p.learned - 1)
}

func (p *Set) placeOf(lesson int) (word int, bit uint64) {
	words := len(p.Rows[0])
	at := lesson % (64 * words)
	return at % words, 1 << (at / words)
}

// Lessons are the words that a set has changed, for a clone of it.
type Lessons struct {
	places []int
	words  []uint64 // for each place, one for each source
}

// Tell sets lessons to what the set has learned since it was last asked.
func (p *Set) Tell(lessons *Lessons) {
	lessons.places, lessons.words = lessons.places[:0], lessons.words[:0]
	for p.told = max(p.told, p.learned-patternWords); p.told < p.learned; p.told++ {
		word, _ := p.placeOf(p.told)
		lessons.places = append(lessons.places, word)
		for _, row := range p.Rows {
			lessons.words = append(lessons.words, row[word])
		}
	}
}

// Hear takes up the lessons of the set that p is a clone of, and reports whether there were any.
func (p *Set) Hear(lessons *Lessons) bool {
	for i, word := range lessons.places {
		for source, row := range p.Rows {
			row[word] = lessons.words[i*len(p.Rows)+source]
		}
	}
	return len(lessons.places) > 0
}
