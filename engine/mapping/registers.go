package mapping

import (
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/mapping/internal/cover"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// framer chooses the registers and clock gates of a circuit.
type framer struct {
	frame
	net     *aig.Network
	logic   *aig.Builder // net's nodes under the same IDs, and any that registers add; nil if there are no latches
	opt     Options
	usable  []*cells.Cell
	named   map[string]aig.Lit // controls, and the sources that no control hides
	kinds   map[registerKind]*cells.Cell
	domains map[clockDomain]wire
	generic int // latches that got no cell of the library
}

// A clockDomain is a clock as it reaches some registers.
type clockDomain struct {
	clock, enable string
	inverted      bool
	falling       bool // the registers act on the falling edge of what reaches them
}

// newFrame returns the frame of a circuit, and its logic, which registers may have added to.
func newFrame(net *aig.Network, usable []*cells.Cell, opt Options) (*framer, *aig.Network, error) {
	f := &framer{
		net: net, opt: opt, usable: usable,
		named: map[string]aig.Lit{}, kinds: map[registerKind]*cells.Cell{}, domains: map[clockDomain]wire{},
	}
	f.boundary, f.library = net.Boundary, opt.Library
	f.sources = make([]cover.Source, net.NumSources())
	f.outputs = net.Sinks()[:len(net.Outputs)]
	for _, lit := range f.outputs {
		f.need(lit, 0)
	}
	if len(net.Latches)+len(net.Controls) == 0 {
		return f, net, nil
	}
	f.boundary, f.logic = net.Boundary.Clone(), aig.NewBuilder(net.NumSources(), net.NumAnds())
	for id := range net.Ands() {
		f.logic.Append(net.Fanins(id))
	}
	for i := range net.NumSources() {
		f.named[net.SourceName(i)] = net.Source(i)
	}
	for i, name := range net.Controls {
		f.named[name] = net.Sinks()[net.ControlSink(i)]
	}
	for i := range net.Latches {
		if err := f.addRegister(i); err != nil {
			return nil, nil, err
		}
	}
	f.addControls()
	sinks := make([]aig.Lit, len(f.sinks))
	for i, sink := range f.sinks {
		sinks[i] = sink.Lit
	}
	nameless := ports.Boundary{Inputs: make([]string, net.NumSources()), Outputs: make([]string, len(sinks))}
	return f, f.logic.FinishWhole(nameless, sinks), nil
}

func (f *framer) addRegister(i int) error {
	latch := &f.boundary.Latches[i]
	kind := kindOf(*latch)
	cell := f.registerCell(kind)
	storage, source := cell.Storage, f.net.LatchSource(i)
	domain := clockDomain{latch.Clock, latch.Enable, kind.low != storage.Clock.ActiveLow, storage.Clock.ActiveLow}
	if _, known := f.named[latch.Clock]; !known && latch.Clock != "" {
		return fmt.Errorf("latch %s has the clock %s, which nothing drives; make it an input", latch.Name, latch.Clock)
	}
	data := f.net.Sinks()[f.net.LatchSink(i)]
	clock, gated := f.clockOf(domain, kind.level)
	if !gated && latch.Enable != "" {
		data, latch.Enable = f.logic.Mux(f.named[latch.Enable], data, f.net.Source(source)), ""
	}

	inputs := make([]wire, len(cell.Inputs))
	inputs[storage.Clock.Pin] = clock
	inputs[storage.Data] = f.need(data, f.setup(&cell.Inputs[storage.Data]))
	force := func(pin cells.Control, when aig.Lit) {
		if pin.Present() {
			inputs[pin.Pin] = f.need(when.NotIf(pin.ActiveLow), 0)
		}
	}
	clears, presets := f.control(latch.Clear), f.control(latch.Preset)
	force(storage.Clear, clears)
	force(storage.Preset, f.logic.And(presets, clears.Not())) // cells differ on which wins

	output := max(0, slices.IndexFunc(cell.Outputs, func(o cells.Output) bool { return !o.Inverted }))
	f.registers = append(f.registers, clockedCell{cell, inputs, output})
	f.sources[source] = cover.Source{Inverted: cell.Outputs[output].Inverted, ArrivalNS: f.clockToOutput(cell, output), Driven: true}
	return nil
}

func (f *framer) control(name string) aig.Lit {
	if name == "" {
		return aig.False
	}
	return f.named[name]
}

// clockOf returns the clock of a domain, and whether that has passed a gate.
// Without a suitable cell, the enable is left to the caller.
func (f *framer) clockOf(d clockDomain, level bool) (clock wire, gated bool) {
	if level {
		d.enable = ""
	}
	if known, ok := f.domains[d]; ok {
		return known, known.kind == fromClockGate
	}
	if d.clock != "" {
		clock = f.need(f.named[d.clock].NotIf(d.inverted), 0)
	}
	if cell := f.clockGateCell(d.falling); cell != nil && d.enable != "" {
		gating, inputs := cell.Gating, make([]wire, len(cell.Inputs))
		for pin := range inputs {
			inputs[pin] = f.need(aig.False, 0)
		}
		inputs[gating.Clock] = clock
		inputs[gating.Enable] = f.need(f.named[d.enable], f.setup(&cell.Inputs[gating.Enable]))
		clock = wire{kind: fromClockGate, gate: len(f.clockGates)}
		f.clockGates = append(f.clockGates, clockedCell{cell: cell, inputs: inputs})
	}
	f.domains[d] = clock
	return clock, clock.kind == fromClockGate
}

// addControls gives a net to each control that is more than the enable, clear or
// preset of latches, and drops the enables that have become multiplexers.
func (f *framer) addControls() {
	wired, implied, formerEnable := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for i, latch := range f.boundary.Latches {
		wired[latch.Clock], formerEnable[f.net.Latches[i].Enable] = true, true
		implied[latch.Enable], implied[latch.Clear], implied[latch.Preset] = true, true, true
	}
	for _, box := range f.boundary.Boxes {
		for _, pin := range box.Pins {
			for _, signal := range pin.Signals {
				wired[signal] = true
			}
		}
	}
	f.boundary.Controls = nil
	for i, name := range f.net.Controls {
		switch {
		case wired[name] || !implied[name] && !formerEnable[name]:
			f.controls = append(f.controls, f.need(f.net.Sinks()[f.net.ControlSink(i)], 0))
		case implied[name]:
			f.controls = append(f.controls, wire{})
		default:
			continue
		}
		f.boundary.Controls = append(f.boundary.Controls, name)
	}
}

func (f *framer) setup(pin *cells.Pin) float64 {
	slew := f.opt.Conditions.InputSlewNS
	return max(pin.Setup[cells.Rise].At(slew, slew), pin.Setup[cells.Fall].At(slew, slew))
}

// clockToOutput is a register's delay under no load.
func (f *framer) clockToOutput(cell *cells.Cell, output int) float64 {
	delay := 0.0
	for _, arc := range cell.Outputs[output].Arcs {
		for _, table := range arc.Delay {
			if arc.From == netlist.ClockPin(cell) {
				delay = max(delay, table.At(f.opt.Conditions.InputSlewNS, 0))
			}
		}
	}
	return delay
}
