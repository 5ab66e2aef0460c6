package activity

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
)

// Record runs net from reset, and returns its inputs, latches and outputs in each
// cycle, in that order. Recorded inputs are played in order, and start over at
// their end; other inputs are drawn. If ctx ends, it returns the cycles so far.
func (s *Stimulus) Record(ctx context.Context, net *aig.Network, cycles int, seed uint64) (*Trace, error) {
	b := s.profileFor(net.Ports()).without(net.LatchNames()).bind(net)
	m := b.model(net, true)
	lits := slices.Concat(m.sources[:net.LatchSource(len(net.Latches))], m.outputs)
	trace := m.record(slices.Concat(net.Inputs, net.LatchNames(), net.Outputs), lits, seed, func(cycle int, _ *Recorder) bool {
		return cycle < cycles && (cycle == 0 || ctx.Err() == nil)
	})
	return trace, ctx.Err()
}

// record follows some literals of one run, for as long as more asks for the next cycle.
func (m *model) record(names []string, lits []aig.Lit, seed uint64, more func(cycle int, _ *Recorder) bool) *Trace {
	rng := random.New(seed)
	r, recorder := m.start(1, &rng), NewHalvedRecorder(names, slices.Repeat([]bool{m.halved}, len(names)))
	middle := make([]bool, len(lits))
	for more(r.cycle, recorder) {
		r.advance(func() { r.read(lits, middle) })
		for i, lit := range lits {
			recorder.Set(i, r.machine.Word(lit, 0) != 0)
			if m.halved {
				recorder.SetMidway(i, middle[i])
			}
		}
		recorder.EndCycle()
	}
	return recorder.Finish()
}

// read takes the values of some literals from a run of one word.
func (r *run) read(lits []aig.Lit, values []bool) {
	for i, lit := range lits {
		values[i] = r.machine.Word(lit, 0) != 0
	}
}

// replay makes the stimulus one trace of all sources, in which those that the
// circuit drives have been filled in by running it on the recorded inputs.
func (s *Stimulus) replay(m *model) {
	longest := slices.MaxFunc(s.traces, func(a, b *Trace) int { return a.cycles - b.cycles })
	cycles := min(longest.cycles, max(replayWork/m.work(0), shortestRun))
	trace := m.record(s.boundary.SourceNames(), m.sources, replayedSeed, func(cycle int, recorder *Recorder) bool {
		if !longest.follows(cycle) {
			recorder.Skip()
		}
		return cycle < cycles
	})
	s.traces = []*Trace{trace}
	for column, signal := range trace.statistics() {
		if !m.halved {
			signal = signal.Feasible()
		}
		s.sources[column].entry = entry{signal, trace, column}
	}
}
