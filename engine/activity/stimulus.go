package activity

import (
	"slices"
	"sync/atomic"

	"aigsh/engine/aig"
	"aigsh/engine/internal/random"
	"aigsh/engine/internal/vector"
)

// Stimulus draws values for the sources of one circuit. It is immutable, and
// stays valid for any network with the same boundary and function.
type Stimulus struct {
	shared atomic.Pointer[drawing] // the latest of SharedSample

	sources []entry // feasible
	traces  []*Trace

	// net, if set, is run from reset to find the values of the free latches.
	net  *aig.Network
	free []bool // by source
}

// Samples holds pairs of consecutive input vectors, a bit a pair.
type Samples struct {
	Words         int
	Before, After [][]uint64 // by source; each has Words words
}

// Batches is the number of equal runs of words into which Samples can be cut
// that are independent of each other, even when latches link cycle to cycle.
const Batches = 8

// Fair returns the stimulus in which every source is a fair coin.
func Fair(sources int) *Stimulus {
	return Independent(slices.Repeat([]Signal{Memoryless(0.5)}, sources))
}

// Independent returns the stimulus in which each source follows its own chain.
func Independent(signals []Signal) *Stimulus {
	s := &Stimulus{sources: make([]entry, len(signals))}
	for i, signal := range signals {
		s.sources[i].Signal = signal.Feasible()
	}
	return s
}

// Bind applies the profile to a circuit. Inputs that it does not name are
// fair coins. Latches that it does not name do what the circuit makes them do.
func (p *Profile) Bind(net *aig.Network) *Stimulus {
	s := Fair(net.NumSources())
	s.free = make([]bool, net.NumSources())
	for i := range s.sources {
		e, ok := p.entry(net.SourceName(i))
		switch {
		case ok:
			s.sources[i] = entry{e.Feasible(), e.trace, e.column}
			if e.trace != nil && !slices.Contains(s.traces, e.trace) {
				s.traces = append(s.traces, e.trace)
			}
		case i >= net.LatchSource(0) && i < net.LatchSource(len(net.Latches)):
			s.net, s.free[i] = net, true
		}
	}
	if s.net != nil && len(s.traces) > 0 {
		return s.replayed()
	}
	return s
}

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

// Sources returns the number of sources.
func (s *Stimulus) Sources() int { return len(s.sources) }

// Correlated reports whether sources depend on each other, through a trace or
// through latches. If so, Signals does not tell all about them.
func (s *Stimulus) Correlated() bool { return s.net != nil || len(s.traces) > 0 }

// Signals returns the statistics of each source taken alone.
func (s *Stimulus) Signals() []Signal {
	const words, seed = 256, 0x5167
	var samples Samples
	if s.net != nil {
		samples = s.Sample(words, seed)
	}
	signals := make([]Signal, len(s.sources))
	for i, source := range s.sources {
		signals[i] = source.Signal
		if s.net != nil && s.free[i] {
			before, after := samples.Before[i], samples.After[i]
			signals[i].Probability = float64(vector.Ones(before)+vector.Ones(after)) / (2 * 64 * words)
			signals[i].Toggles = float64(vector.Differences(before, after)) / (64 * words)
		}
	}
	return signals
}

// Sample draws 64 pairs of vectors for each word. A seed always gives the same.
func (s *Stimulus) Sample(words int, seed uint64) Samples {
	samples := newSamples(len(s.sources), words)
	if s.net != nil {
		s.sampleRuns(samples, seed)
		return samples
	}
	for i, source := range s.sources {
		if source.trace != nil {
			continue
		}
		rng, chain := random.New(seed, 0, uint64(i)), newChain(source.Signal)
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
	samples := Samples{words, make([][]uint64, sources), make([][]uint64, sources)}
	store := make([]uint64, 2*sources*words)
	for i := range sources {
		samples.Before[i] = store[2*i*words:][:words:words]
		samples.After[i] = store[(2*i+1)*words:][:words:words]
	}
	return samples
}

// sampleTrace fills the sources that a trace recorded. It takes one pair from
// each equal stretch of the trace, so a short trace is used evenly and whole.
func (s *Stimulus) sampleTrace(samples Samples, trace *Trace, rng random.Source) {
	cycles, pairs := make([]int, 64*samples.Words), max(trace.pairs(), 1)
	for i := range cycles {
		cycles[i] = trace.pair((i*pairs + rng.IntN(pairs)) / len(cycles))
	}
	random.Shuffle(&rng, cycles)

	readers := make([][]int, trace.stride) // the sources in each word of a row
	for i, source := range s.sources {
		if source.trace == trace {
			readers[source.column/64] = append(readers[source.column/64], i)
		}
	}
	var block [64]uint64
	for step, frame := range [][][]uint64{samples.Before, samples.After} {
		for w := range samples.Words {
			for part, sources := range readers {
				if len(sources) == 0 {
					continue
				}
				for lane, cycle := range cycles[64*w:][:64] {
					block[lane] = trace.row(min(cycle+step, trace.cycles-1))[part]
				}
				transpose(&block)
				for _, i := range sources {
					frame[i][w] = block[s.sources[i].column%64]
				}
			}
		}
	}
}
