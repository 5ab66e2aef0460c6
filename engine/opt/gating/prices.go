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
	enable   float64 // for each toggle at a gate's enable
	data     float64 // and at a register's data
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
	charge := func(pin *cells.Pin) float64 { return float64((pin.CapacitancePF + cond.WireLoadPF) * perPF) }
	toggle := func(pin *cells.Pin) float64 { return charge(pin) + pin.Energy.At(cond.InputSlewNS, 0) }
	clockPin := &flipFlop.Inputs[netlist.ClockPin(flipFlop)]
	p.register, p.gate = float64(edges*toggle(clockPin)), float64(edges*toggle(&gate.Inputs[gate.Gating.Clock]))
	p.enable = toggle(&gate.Inputs[gate.Gating.Enable])
	if flipFlop.Storage.Data != cells.NoPin {
		p.data = toggle(&flipFlop.Inputs[flipFlop.Storage.Data])
	}
	p.openGate = edges * gate.Outputs[0].Energy[gate.Gating.Clock].At(cond.InputSlewNS, cond.OutputLoadPF)
	p.toggle, p.node = 3*charge(clockPin), p.register/nodesPerRegister // two pins, and as much again inside
	if flipFlop.Area > 0 {
		p.gateArea = nodesInItsArea * p.node * gate.Area / flipFlop.Area
	}
	loadPF := pinsDriven * (clockPin.CapacitancePF + cond.WireLoadPF)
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

// and prices an AND whose pins toggle so often, on average.
func (p prices) and(toggles float64) float64 { return p.node + float64(p.toggle*toggles) }

// comparison prices the XOR of a register's data and its state, by the toggles of its three pins together.
func (p prices) comparison(toggles float64) float64 {
	const nodes = 3
	return float64(nodes*p.node) + float64(p.toggle*toggles)
}

// memory prices a register that is always clocked and drives an enable, if that is 1 with this probability.
func (p prices) memory(probability float64) float64 {
	return p.register + p.gateArea + float64(activity.Memoryless(probability).Toggles*(p.data+p.toggle+p.enable))
}

// gateWith prices a gate and the clock pins of its registers, by the shares of cycles in which it is clocked, and open.
func (p prices) gateWith(registers int, clocked, open float64) float64 {
	return p.gateArea + float64(clocked*p.gate) + float64(open*(p.openGate+float64(float64(registers)*p.register)))
}
