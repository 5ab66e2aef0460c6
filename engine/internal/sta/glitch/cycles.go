package glitch

import (
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/timed"
	"aigsh/engine/netlist"
)

// InOrder returns the circuit for samples that are told apart. There a clock gate goes by
// its enable before the edge, so that its pulse falls in one cycle with the toggles that it causes.
func (c *Circuit) InOrder() *Circuit {
	ordered := *c
	ordered.inOrder = true
	return &ordered
}

// CycleMeter prices each sample on its own, where Simulate adds them up. Its
// mean over the samples is what the same prices make of Simulate's result.
type CycleMeter struct {
	run      *run
	togglePJ []float64 // by net
	pulsePJ  []float64 // by net: of a pulse that a clock gate lets through
	steadyPJ float64   // in every cycle
}

// CycleMeter returns a meter for samples that have Midway, if halved, or else for those without.
func (c *Circuit) CycleMeter(prices Prices, halved bool) *CycleMeter {
	m := &CycleMeter{run: c.newRun(), togglePJ: make([]float64, len(c.readers)), pulsePJ: make([]float64, len(c.readers))}
	m.run.halved = halved
	for net, energy := range prices.Nets {
		m.togglePJ[net] = energy.Total()
	}
	for i, open := range c.unconnected {
		m.togglePJ[open.net] += prices.Unconnected[i]
	}
	m.steadyPJ = float64(ClockToggles * prices.UnnamedClock.Total())
	m.chargeClocksToTheirOrigins(c, halved)
	return m
}

// chargeClocksToTheirOrigins does for one sample what runClocks does for their sum.
func (m *CycleMeter) chargeClocksToTheirOrigins(c *Circuit, halved bool) {
	clocks := c.netlist.ClockNets()
	take := func(net netlist.Net) float64 {
		pj := m.togglePJ[net]
		m.togglePJ[net] = 0
		return pj
	}
	for _, g := range slices.Backward(c.gates) {
		switch {
		case g.gating != nil && halved && g.gating.root == netlist.Open: // it pulses in both halves
			m.pulsePJ[g.out] = take(g.out)
		case g.gating != nil:
			m.pulsePJ[g.out] = ClockToggles * take(g.out)
		case g.repeats && int(g.out) < len(clocks) && clocks[g.out]:
			m.togglePJ[g.in[0]] += take(g.out)
		}
	}
	for _, net := range slices.Concat(c.netlist.InputNets, c.netlist.BoxOutputNets) {
		if clocks[net] && !halved {
			m.steadyPJ += float64(ClockToggles * take(net))
		}
	}
}

// Energies returns the pJ of each pair in whole blocks of samples. They are too low if ctx ends.
func (m *CycleMeter) Energies(ctx context.Context, samples activity.Samples) []float64 {
	energies := slices.Repeat([]float64{m.steadyPJ}, 64*samples.Words)
	samples, steps := samples.Steps()
	for index := range samples.Words / block.Words {
		m.run.watch = func(net netlist.Net, wave *timed.Wave) {
			for w := range block.Words {
				sums := energies[(index*block.Words+w)/steps*64:]
				if pj := m.pulsePJ[net]; pj != 0 {
					vector.Charge(sums, wave.Last()[w], pj)
				}
				for i := range wave.Ticks {
					vector.Charge(sums, wave.Values[i][w]^wave.Values[i+1][w], m.togglePJ[net])
				}
			}
		}
		m.run.simulate(ctx, samples, index)
	}
	return energies
}
