package gating

import (
	"aigsh/engine/activity"
	"aigsh/engine/cells"
	"aigsh/engine/estimate"
	"aigsh/engine/netlist"
)

// prices are energies in pJ a cycle, and the times that a gate takes.
type prices struct {
	register float64 // for one that is clocked
	gate     float64 // for a clock gate that is clocked, open or not
	openGate float64 // and on top, while it is open
	toggle   float64 // of an AND, for each toggle
	node     float64 // of an AND that never toggles: its area counts too
	gateArea float64

	leadNS     float64 // from a gate's clock to that of what it drives
	registerNS float64 // of a cycle that registers take themselves: from the clock to the output, and for setup
}

func pricesOf(lib *cells.Library, cond estimate.Conditions) (p prices, ok bool) {
	const edges, nodesPerRegister, nodesInItsArea, pinsDriven = 2, 40, 6, 8
	usable := lib.Usable(cond.DontUse)
	flipFlop := cells.Smallest(usable, func(c *cells.Cell) bool { return c.Kind == cells.FlipFlop })
	gate := cells.Smallest(usable, func(c *cells.Cell) bool { return c.Gating != nil })
	if flipFlop == nil || gate == nil {
		return p, false
	}
	perPF := lib.Volts * lib.Volts / 2
	charge := func(cell *cells.Cell) float64 {
		return float64((cell.Inputs[netlist.ClockPin(cell)].CapacitancePF + cond.WireLoadPF) * perPF)
	}
	clock := func(cell *cells.Cell) float64 {
		return edges * (charge(cell) + cell.Inputs[netlist.ClockPin(cell)].Energy.At(cond.InputSlewNS, 0))
	}
	p.register, p.gate = clock(flipFlop), clock(gate)
	p.openGate = edges * gate.Outputs[0].Energy[gate.Gating.Clock].At(cond.InputSlewNS, cond.OutputLoadPF)
	p.toggle, p.node = 3*charge(flipFlop), p.register/nodesPerRegister // two pins, and as much again inside
	if flipFlop.Area > 0 {
		p.gateArea = nodesInItsArea * p.node * gate.Area / flipFlop.Area
	}
	loadPF := pinsDriven * (flipFlop.Inputs[netlist.ClockPin(flipFlop)].CapacitancePF + cond.WireLoadPF)
	p.leadNS, p.registerNS = riseDelay(gate, cond.InputSlewNS, loadPF), riseDelay(flipFlop, cond.InputSlewNS, loadPF/2)
	setupNS := 0.0
	for _, pin := range flipFlop.Inputs {
		setupNS = max(setupNS, pin.Setup[cells.Fall].At(cond.InputSlewNS, cond.InputSlewNS))
	}
	p.registerNS += setupNS
	return p, true
}

// riseDelay returns the time from a cell's clock until its output has risen.
func riseDelay(cell *cells.Cell, slewNS, loadPF float64) (ns float64) {
	for _, arc := range cell.Outputs[0].Arcs {
		if arc.From == netlist.ClockPin(cell) {
			ns = max(ns, arc.Delay[cells.Rise].At(slewNS, loadPF))
		}
	}
	return ns
}

// and prices an AND that is 1 with that probability.
func (p prices) and(probability float64) float64 {
	return p.node + float64(p.toggle*activity.Memoryless(probability).Toggles)
}

// comparison prices the XOR of a register's data and its state, which differ with that probability.
func (p prices) comparison(probability float64) float64 {
	const nodes = 3
	return float64(nodes * p.and(probability))
}

// gateWith prices a gate and the clock pins of its registers, by the shares of cycles in which it is clocked, and open.
func (p prices) gateWith(registers int, clocked, open float64) float64 {
	return p.gateArea + float64(clocked*p.gate) + float64(open*(p.openGate+float64(float64(registers)*p.register)))
}
