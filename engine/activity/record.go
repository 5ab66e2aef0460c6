package activity

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sim"
	"aigsh/engine/internal/vector"
)

// Record runs net from reset as Run does, and returns its inputs, latches and
// outputs in each cycle, in that order. If ctx ends, it returns the cycles so far.
func (s *Stimulus) Record(ctx context.Context, net *aig.Network, cycles int, seed uint64) (*Trace, error) {
	sources := net.LatchSource(len(net.Latches))
	names := slices.Clone(net.Inputs)
	for _, latch := range net.Latches {
		names = append(names, latch.Name)
	}
	recorder, machine := NewRecorder(append(names, net.Outputs...)), sim.NewMachine(net, 1)
	for _, values := range s.Run(net, cycles, seed) {
		for i, value := range values {
			if machine.Source(i)[0] = vector.Mask(value); i < sources {
				recorder.Set(i, value)
			}
		}
		machine.Run()
		for i := range net.Outputs {
			recorder.Set(sources+i, machine.Sink(i, 0) != 0)
		}
		if recorder.EndCycle(); ctx.Err() != nil {
			break
		}
	}
	return recorder.Finish(), ctx.Err()
}
