package activity

import (
	"cmp"
	"context"
	"iter"

	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/ports"
)

// A Playback is one run of a circuit from reset, with its cycles in the order of time.
type Playback struct {
	Trace  *Trace // the longest that gives a source; nil if all inputs are drawn
	Cycles int
	model  *model
	seed   uint64
}

// A Stretch is a part of a Playback. Its pair i leads into the cycle Cycles[i]; the pairs past those are zero.
type Stretch struct {
	Samples
	Cycles []int
}

// drawnCycles is the length of a Playback that neither the caller nor a trace decides.
const drawnCycles = 4096

// Play readies a run of that many cycles, or with 0 of the whole trace. Recorded
// sources are played in order, and start over at their end; other inputs are drawn.
func (s *Stimulus) Play(circuit ports.Circuit, cycles int, seed uint64) Playback {
	b := s.profileFor(circuit.Ports()).bind(circuit)
	p := Playback{model: b.model(circuit, false), seed: replayedSeed + seed}
	p.model.prune()
	for _, source := range b.sources {
		if source.trace != nil && source.trace.cycles > p.Cycles {
			p.Trace, p.Cycles = source.trace, source.trace.cycles
		}
	}
	p.Cycles = cmp.Or(cycles, p.Cycles, drawnCycles)
	return p
}

// Stretches runs the circuit until the cycles or ctx end, and yields that many words of
// pairs at a time. The first cycle, and one that follows a gap in the trace, have no pair.
func (p Playback) Stretches(ctx context.Context, words int) iter.Seq[Stretch] {
	return func(yield func(Stretch) bool) {
		rng, sources := random.New(p.seed), len(p.model.sources)
		r, stretch := p.model.start(1, &rng), p.newStretch(words)
		before, midway, after := make([]bool, sources), make([]bool, sources), make([]bool, sources)
		for cycle := 0; cycle < p.Cycles && ctx.Err() == nil; cycle++ {
			before, after = after, before
			r.advance(func() { r.read(p.model.sources, midway) })
			r.read(p.model.sources, after)
			if cycle == 0 || p.Trace != nil && !p.Trace.follows(cycle%p.Trace.cycles) {
				continue
			}
			stretch.add(cycle, before, midway, after)
			if len(stretch.Cycles) == 64*words {
				if !yield(stretch) {
					return
				}
				stretch = p.newStretch(words)
			}
		}
		if len(stretch.Cycles) > 0 {
			yield(stretch)
		}
	}
}

func (p Playback) newStretch(words int) Stretch {
	stretch := Stretch{Samples: newSamples(len(p.model.sources), words)}
	if p.model.halved {
		stretch.Midway = newFrame(len(p.model.sources), words)
	}
	return stretch
}

func (s *Stretch) add(cycle int, before, midway, after []bool) {
	set := func(frame [][]uint64, values []bool) {
		for i, row := range frame {
			setBit(row, len(s.Cycles), values[i])
		}
	}
	set(s.Before, before)
	set(s.Midway, midway)
	set(s.After, after)
	s.Cycles = append(s.Cycles, cycle)
}

// Only returns one word of samples, in which every pair is pair i.
func (s Stretch) Only(i int) Samples {
	spread := func(frame [][]uint64) (only [][]uint64) {
		for _, row := range frame {
			only = append(only, []uint64{vector.Mask(row[i/64]>>(i%64)&1 != 0)})
		}
		return only
	}
	return Samples{Words: 1, Before: spread(s.Before), After: spread(s.After), Midway: spread(s.Midway)}
}
