package estimate

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/cells"
	"aigsh/engine/internal/sta/glitch"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/netlist"
)

// meter measures the power of one netlist, at the corner that is for power.
type meter struct {
	netlist  *netlist.Netlist
	analysis *timing.Analysis
	delays   glitch.Delays
	cond     Conditions
}

// newMeter uses an annotation, which may be nil, only if it is n's.
func newMeter(n *netlist.Netlist, cond Conditions, annotated *netlist.Delays) *meter {
	cond = cond.OrDefault()
	if annotated != nil && annotated.Of != n {
		annotated = nil
	}
	if cond.PowerLibrary != nil {
		n, annotated = atCorner(n, cond.PowerLibrary, annotated)
	}
	analysis := analyze(n, cond)
	m := &meter{n, analysis, analysis.PinDelay, cond}
	if annotated != nil {
		m.delays = func(instance *netlist.Instance, output, pin int) float64 {
			return annotated.Apply(netlist.Path{Instance: instance, Input: pin, Output: output}, analysis.PinDelay(instance, output, pin))
		}
	}
	return m
}

func (m *meter) simulate(stim *activity.Stimulus, opt Options) (result glitch.Result, samples int) {
	return simulateTimed(context.Background(), m.netlist, m.delays, stim, opt)
}

func (m *meter) prices(result glitch.Result) glitch.Prices {
	return glitch.Price(m.netlist, m.analysis, result, m.cond.EstimatesClockTree())
}

func (m *meter) breakdown(result glitch.Result) Breakdown {
	return m.breakdownAt(result, m.prices(result))
}

// breakdownAt turns activity into power. A pJ at one MHz is a µW.
func (m *meter) breakdownAt(result glitch.Result, prices glitch.Prices) Breakdown {
	mhz := m.cond.FrequencyMHz
	b := Breakdown{Nets: make([]NetPower, len(result.Nets)), MacrosUW: float64(prices.MacrosPJ * mhz)}
	add := func(a glitch.Activity, energy glitch.Energy, clock bool) (switching, internal float64) {
		rate := a.Toggles * mhz
		switching, internal = float64(rate*energy.Switching), float64(rate*energy.Internal())
		b.SwitchingUW += switching
		b.InternalUW += internal
		b.ClockTreeUW += float64(rate * energy.Tree)
		b.GlitchUW += float64((a.Toggles - a.Settled) * mhz * energy.Total())
		if clock {
			b.ClockUW += switching + internal
		}
		return switching, internal
	}
	add(glitch.Activity{Settled: glitch.ClockToggles, Toggles: glitch.ClockToggles}, prices.UnnamedClock, true)
	for i, a := range result.Nets {
		net := NetPower{Probability: a.Probability, Toggles: a.Toggles, Settled: a.Settled, LoadPF: m.analysis.Nets[i].LoadPF, Clock: m.analysis.Clocks[i]}
		net.SwitchingUW, net.InternalUW = add(a, prices.Nets[i], net.Clock)
		b.Nets[i] = net
	}
	for i, open := range result.Unconnected {
		_, internal := add(open.Activity, glitch.Energy{Driver: prices.Unconnected[i]}, open.Instance.Cell.Gating != nil)
		if stores(open.Instance.Cell) {
			b.RegistersUW += internal
		}
	}
	for instance := range m.netlist.AllInstances() {
		b.addCell(instance)
	}
	b.TotalUW = b.SwitchingUW + b.InternalUW + b.LeakageUW
	b.LogicUW = max(0, b.TotalUW-b.ClockUW-b.RegistersUW)
	return b
}

func stores(cell *cells.Cell) bool { return cell.StoredBits() > 0 }

// addCell counts an instance's leakage, and a register's outputs.
func (b *Breakdown) addCell(instance *netlist.Instance) {
	cell, drivesClock := instance.Cell, false
	b.LeakageUW += cell.LeakageUW
	for _, out := range instance.Out {
		switch {
		case out == netlist.Open:
		case b.Nets[out].Clock:
			drivesClock = true
		case stores(cell):
			b.RegistersUW += b.Nets[out].SwitchingUW + b.Nets[out].InternalUW
		}
	}
	switch {
	case stores(cell):
		b.RegistersUW += cell.LeakageUW
	case drivesClock:
		b.ClockUW += cell.LeakageUW
	}
	if glitch.IsMacro(cell) {
		b.MacrosUW += cell.LeakageUW
	}
}

// toggleCosts returns the µW of one toggle a cycle on each net outside the clock network.
func (m *meter) toggleCosts(result glitch.Result) []float64 {
	costs := make([]float64, len(result.Nets))
	for i, energy := range m.prices(result).Nets {
		if !m.analysis.Clocks[i] {
			costs[i] = energy.Total() * m.cond.FrequencyMHz
		}
	}
	return costs
}
