package priced

import (
	"slices"

	"aigsh/engine/internal/random"
	"aigsh/engine/internal/truth"
	"aigsh/engine/internal/vector"
)

// Tuning.
const (
	exhaustiveSources = 10 // the most for which the patterns are all vectors
	patternWords      = 16
)

// Patterns are input vectors on which a search tells functions apart.
type Patterns struct {
	Rows [][]uint64 // by source, a bit a vector
	// Exhaustive says that no vector is missing. Otherwise a move found on the
	// patterns needs a proof, and one that fails it leaves a new pattern behind.
	Exhaustive bool
	learned    int
}

// NewPatterns returns every vector of that many sources or, if there are too
// many, random ones. Either way any few words are a fair sample.
func NewPatterns(sources int, rng *random.Source) *Patterns {
	p := &Patterns{Rows: make([][]uint64, sources), Exhaustive: sources <= exhaustiveSources}
	if !p.Exhaustive {
		for v := range p.Rows {
			for range patternWords {
				p.Rows[v] = append(p.Rows[v], rng.Uint64())
			}
		}
		return p
	}
	words := max(vector.MinSetWords, truth.Words(sources))
	vectors := make([]int, 64*words)
	for i := range vectors {
		vectors[i] = i
	}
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
func (p *Patterns) Clone() *Patterns {
	clone := *p
	clone.Rows = slices.Clone(p.Rows)
	for v, row := range p.Rows {
		clone.Rows[v] = slices.Clone(row)
	}
	return &clone
}

// recycle returns the place of the pattern that has gone longest unchanged.
func (p *Patterns) recycle() (word int, bit uint64) {
	at := p.learned % (64 * patternWords)
	p.learned++
	return at % patternWords, 1 << (at / patternWords)
}
