package gating

import (
	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
)

// Clocks sums up the clock of a circuit.
type Clocks struct {
	Gates, Gated int     // clock gates, and the registers behind them
	Edges        float64 // that reach registers and gates in a cycle
}

// Count measures the clock under a stimulus.
func Count(net *aig.Network, stimulus *activity.Stimulus) (clocks Clocks) {
	logic := aig.NewBuilder(net.NumSources(), net.NumAnds())
	controls := clocking.Controls(&net.Boundary, aig.MapAll(net.Sinks(), logic.Import(net, logic.Sources())))
	controls[""] = aig.True
	samples, counted := newTable(logic, stimulus.OrDefault(net)), map[string]bool{}
	for _, latch := range net.Latches {
		clocks.Edges += samples.probability(controls[latch.Enable])
		if latch.Enable != "" {
			clocks.Gated++
		}
		for _, enable := range net.GatesOf(latch) {
			if !counted[enable] {
				counted[enable] = true
				clocks.Edges += samples.probability(controls[net.Nested[enable].Outer])
			}
		}
	}
	clocks.Gates = len(counted)
	return clocks
}
