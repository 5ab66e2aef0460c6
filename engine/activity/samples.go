package activity

import (
	"slices"

	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
)

// Samples holds pairs of consecutive input vectors, a bit a pair.
type Samples struct {
	Words         int
	Before, After [][]uint64 // by source; each has Words words

	// Midway holds the values in the first half of the later cycle, where a circuit acts on
	// more than one edge. Only then do its clocks show as they are. Otherwise it is nil.
	Midway [][]uint64
}

// Steps returns samples in which each pair spans one change of the sources, and
// how many of them make a cycle. With Midway, each word gives way to its two halves.
func (s Samples) Steps() (steps Samples, perCycle int) {
	if s.Midway == nil {
		return s, 1
	}
	steps = newSamples(len(s.Midway), 2*s.Words)
	for i, row := range s.Midway {
		for w, midway := range row {
			steps.Before[i][2*w], steps.After[i][2*w] = s.Before[i][w], midway
			steps.Before[i][2*w+1], steps.After[i][2*w+1] = midway, s.After[i][w]
		}
	}
	return steps, 2
}

// Row returns a copy of one source's words: those before the clock edge, and then those after.
func (s Samples) Row(source int) []uint64 { return slices.Concat(s.Before[source], s.After[source]) }

// Batches is the number of equal runs of words into which Samples can be cut
// that are independent of each other, even when latches link cycle to cycle.
const Batches = 8

type drawing struct {
	Samples
	seed uint64
}

// SharedSample is Sample for a caller that will not change the samples, and is
// likely to ask for the same again.
func (s *Stimulus) SharedSample(words int, seed uint64) Samples {
	kept := s.shared.Load()
	if kept == nil || kept.Words != words || kept.seed != seed {
		kept = &drawing{s.Sample(words, seed), seed}
		s.shared.Store(kept)
	}
	return kept.Samples
}

// Enough returns how many words of samples are worth drawing, up to most. Where
// one short trace gives every source, more would only repeat its cycles.
func (s *Stimulus) Enough(most int) int {
	const picksOfEachPair = 256
	drawn := func(source source) bool { return source.trace == nil }
	if s.model != nil || len(s.traces) != 1 || slices.ContainsFunc(s.sources, drawn) {
		return most
	}
	return min(most, max(s.traces[0].pairs()*picksOfEachPair/64, 16*Batches))
}

// Sample draws 64 pairs of vectors for each word. A seed always gives the same.
func (s *Stimulus) Sample(words int, seed uint64) Samples {
	samples := newSamples(len(s.sources), words)
	if s.halved {
		samples.Midway = newFrame(len(s.sources), words)
	}
	if s.model != nil {
		s.sampleRuns(samples, seed)
		return samples
	}
	for i, source := range s.sources {
		if source.trace != nil {
			continue
		}
		rng, chain := random.New(seed, 0, uint64(i)), newChain(source.Feasible())
		for w := range words {
			samples.Before[i][w] = chain.first(&rng)
			samples.After[i][w] = chain.next(&rng, samples.Before[i][w])
		}
	}
	for i, trace := range s.traces {
		s.sampleTrace(samples, trace, random.New(seed, 1, uint64(i)))
	}
	return samples
}

func newSamples(sources, words int) Samples {
	samples := Samples{Words: words, Before: make([][]uint64, sources), After: make([][]uint64, sources)}
	store := make([]uint64, 2*sources*words)
	for i := range sources {
		samples.Before[i] = store[2*i*words:][:words:words]
		samples.After[i] = store[(2*i+1)*words:][:words:words]
	}
	return samples
}

func newFrame(sources, words int) [][]uint64 {
	stride := words + words/512*8 // rows that lie whole pages apart would share one set of the cache
	frame, store := make([][]uint64, sources), make([]uint64, sources*stride)
	for i := range frame {
		frame[i] = store[i*stride:][:words:words]
	}
	return frame
}

// sampleTrace fills the sources that a trace recorded. It takes one pair from
// each equal stretch of the trace, so a short trace is used evenly and whole.
func (s *Stimulus) sampleTrace(samples Samples, trace *Trace, rng random.Source) {
	cycles, pairs := make([]int, 64*samples.Words), max(trace.pairs(), 1)
	for i := range cycles {
		cycles[i] = trace.pair((i*pairs + rng.IntN(pairs)) / len(cycles))
	}
	random.Shuffle(&rng, cycles)

	column := func(column int) int { return column }
	s.gather(samples.Before, trace, cycles, 0, column)
	s.gather(samples.After, trace, cycles, 1, column)
	if samples.Midway != nil {
		s.gather(samples.Midway, trace, cycles, 1, func(column int) int { return trace.midway[column] })
	}
}

// gather fills a frame from the rows that lie some cycles after those chosen.
func (s *Stimulus) gather(frame [][]uint64, trace *Trace, cycles []int, later int, bitOf func(column int) int) {
	type reader struct{ source, bit int }
	readers := make([][]reader, trace.stride) // of each word of a row
	for i, source := range s.sources {
		if source.trace == trace {
			bit := bitOf(source.column)
			readers[bit/64] = append(readers[bit/64], reader{i, bit % 64})
		}
	}
	var block [64]uint64
	for w := range len(cycles) / 64 {
		for part, ofPart := range readers {
			if len(ofPart) == 0 {
				continue
			}
			for lane, cycle := range cycles[64*w:][:64] {
				block[lane] = trace.row(min(cycle+later, trace.cycles-1))[part]
			}
			vector.Transpose(&block)
			for _, r := range ofPart {
				frame[r.source][w] = block[r.bit]
			}
		}
	}
}
