package activity

import (
	"iter"

	"aigsh/engine/aig"
	"aigsh/engine/internal/random"
	"aigsh/engine/internal/sim"
	"aigsh/engine/internal/vector"
)

// Runs from reset are as long as a fixed amount of work allows.
const (
	runWork      = 1 << 24 // node evaluations
	sourceWork   = 8       // drawing a source, in node evaluations
	shortestRun  = 32      // cycles
	longestRun   = 4096
	warmUpShare  = 8       // a run is preceded by this fraction of itself
	replayWork   = 1 << 28 // node evaluations spent on completing a trace
	replayedSeed = 0x7e91a7
)

// pick copies some lanes of a batch's machine, in one cycle, to a word of the samples.
type pick struct {
	batch, word int
	lanes       uint64
}

// sampleRuns runs 64 copies of the circuit from reset for each batch, and
// takes its samples from all along the runs. Taking a whole word from one
// cycle would catch every copy of a free-running counter in the same state.
func (s *Stimulus) sampleRuns(samples Samples, seed uint64) {
	length := min(max(runWork/(s.net.Len()+sourceWork*len(s.sources)), shortestRun), longestRun)
	rng := random.New(seed)
	picks := planPicks(samples.Words, length, &rng)
	machine := sim.NewMachine(s.net, Batches)
	take := func(frame [][]uint64, cycle int) {
		if cycle < 0 || len(picks[cycle]) == 0 {
			return
		}
		for i, row := range frame {
			values := machine.Source(i)
			for _, p := range picks[cycle] {
				row[p.word] |= values[p.batch] & p.lanes
			}
		}
	}

	// Chains keep their own state, since the clock overwrites every latch.
	chains, drawn := s.chains(), make([][Batches]uint64, len(s.sources))
	drive := func(draw func(chain, uint64) uint64) {
		for i, chain := range chains {
			if !s.free[i] {
				for batch, now := range drawn[i] {
					drawn[i][batch] = draw(chain, now)
				}
				copy(machine.Source(i), drawn[i][:])
			}
		}
	}
	drive(func(c chain, _ uint64) uint64 { return c.first(&rng) })
	for cycle := -length / warmUpShare; cycle < length; cycle++ {
		take(samples.Before, cycle)
		machine.Run()
		machine.Clock()
		drive(func(c chain, now uint64) uint64 { return c.next(&rng, now) })
		take(samples.After, cycle)
	}
}

// planPicks lists, by cycle, which lanes to sample. Each word is cut into
// parts, and each part comes from its own stretch of the run.
func planPicks(words, length int, rng *random.Source) [][]pick {
	picks := make([][]pick, length)
	for batch := range Batches {
		from, to := batch*words/Batches, (batch+1)*words/Batches
		parts := 64
		for parts > 8 && (to-from)*parts > length {
			parts /= 2
		}
		width, stretches := 64/parts, (to-from)*parts
		for i := range stretches {
			cycle := (i*length + rng.IntN(length)) / stretches
			lanes := uint64(1<<width-1) << (i / (to - from) * width)
			picks[cycle] = append(picks[cycle], pick{batch, from + i%(to-from), lanes})
		}
	}
	return picks
}

func (s *Stimulus) chains() []chain {
	chains := make([]chain, len(s.sources))
	for i, source := range s.sources {
		chains[i] = newChain(source.Signal)
	}
	return chains
}

// replayed returns the stimulus as one trace of all sources, in which the free
// latches have been filled in by running the circuit on the recorded inputs.
func (s *Stimulus) replayed() *Stimulus {
	longest := s.longestTrace()
	cycles := min(longest.cycles, max(replayWork/s.net.Len(), shortestRun))
	names := make([]string, len(s.sources))
	for i := range names {
		names[i] = s.net.SourceName(i)
	}
	recorder := NewRecorder(names)
	for _, values := range s.run(s.net, s.free, cycles, replayedSeed) {
		for i, value := range values {
			recorder.Set(i, value)
		}
		recorder.EndCycle()
	}
	trace := recorder.Finish()
	if longest.every > 1 && trace.every == 1 {
		trace.window, trace.every = longest.window, longest.every
	}
	whole := &Stimulus{traces: []*Trace{trace}}
	for column, signal := range trace.statistics() {
		whole.sources = append(whole.sources, entry{signal.Feasible(), trace, column})
	}
	return whole
}

func (s *Stimulus) longestTrace() (longest *Trace) {
	for _, trace := range s.traces {
		if longest == nil || trace.cycles > longest.cycles {
			longest = trace
		}
	}
	return longest
}

// Run yields, cycle after cycle from reset, the value of each source of net,
// in a slice that it reuses. Recorded inputs are played in order, and start
// over at their end; other inputs are drawn. The circuit drives every latch.
func (s *Stimulus) Run(net *aig.Network, cycles int, seed uint64) iter.Seq2[int, []bool] {
	free := make([]bool, len(s.sources))
	for i := range net.Latches {
		free[net.LatchSource(i)] = true
	}
	return s.run(net, free, cycles, seed)
}

func (s *Stimulus) run(net *aig.Network, free []bool, cycles int, seed uint64) iter.Seq2[int, []bool] {
	return func(yield func(int, []bool) bool) {
		machine, rng, chains := sim.NewMachine(net, 1), random.New(seed), s.chains()
		values := make([]bool, len(s.sources))
		for cycle := range cycles {
			for i, source := range s.sources {
				switch {
				case free[i]:
					values[i] = machine.Source(i)[0] != 0
				case source.trace != nil:
					values[i] = source.trace.Value(cycle%source.trace.cycles, source.column)
				case cycle == 0:
					values[i] = chains[i].first(&rng)&1 != 0
				default:
					values[i] = chains[i].next(&rng, vector.Mask(values[i]))&1 != 0
				}
				machine.Source(i)[0] = vector.Mask(values[i])
			}
			if !yield(cycle, values) {
				return
			}
			if len(net.Latches) > 0 {
				machine.Run()
				machine.Clock()
			}
		}
	}
}
