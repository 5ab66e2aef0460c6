package clocking

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/decompose"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Opened is a circuit in which each box of known behaviour has become latches and
// logic. It has the inputs and outputs that it had; its first latches are those
// that it had; its boxes are the rest: macros, and cells that lie on a loop.
type Opened struct {
	*aig.Network

	// Sources has the literal of each source of the circuit as it was.
	Sources []aig.Lit
	// Buses lists the nets that tristate cells drive.
	Buses []Bus
}

// Bus is a net with tristate drivers. With neither High nor Low it floats, and with
// both it is undefined. Its literal is 1 for High, and otherwise 0 unless it is an
// inout port that floats, which has the value of its input.
type Bus struct {
	Name      string // an output or inout of that name is this net
	Source    int    // in the circuit as it was
	High, Low aig.Lit
}

// Open replaces the boxes whose behaviour is known. A clock gate becomes a latch
// and an AND; the bits of a register are named after the nets that show them.
func Open(net *aig.Network) *Opened { return open(net, false) }

// OpenForProof is Open, but a bus that floats or is undefined may read as anything:
// it then has the value of a source of its name, which is its input or a box output.
func OpenForProof(net *aig.Network) *Opened { return open(net, true) }

func open(net *aig.Network, freeBuses bool) *Opened {
	o := &opener{wiredBoxes: wireBoxes(net), freeBuses: freeBuses}
	if !slices.Contains(o.opens, true) {
		return &Opened{Network: net, Sources: aig.NewBuilder(net.NumSources(), 0).Sources()}
	}
	order := o.sort()
	o.start()
	for _, id := range order {
		o.build(id)
	}
	return o.finish()
}

// opener rebuilds a network with its boxes' logic in line.
type opener struct {
	*wiredBoxes
	b        *aig.Builder
	boundary ports.Boundary
	moved    []aig.Lit // by node of the network
	firstBit []int     // by box, its first latch
	names    *ident.Pool
	buses    []Bus

	freeBuses bool
}

// start makes the new boundary's sources.
func (o *opener) start() {
	net := o.net
	o.boundary = net.Clone()
	o.boundary.Boxes, o.boundary.BoxOutputs, o.boundary.Controls, o.boundary.Nested = nil, nil, nil, nil
	o.names = ident.PoolOf(net.SourceNames(), net.Outputs, net.Controls)
	o.firstBit = make([]int, len(net.Boxes))
	for i, box := range net.Boxes {
		o.firstBit[i] = len(o.boundary.Latches)
		if o.opens[i] {
			o.addLatches(i)
		} else {
			o.boundary.Boxes = append(o.boundary.Boxes, box)
		}
	}
	closed := o.closedOutputs()
	for _, source := range closed {
		o.boundary.BoxOutputs = append(o.boundary.BoxOutputs, net.SourceName(source))
	}
	o.b, o.moved = aig.NewBuilder(o.boundary.NumSources(), net.NumAnds()), make([]aig.Lit, net.Len())
	for i := range net.LatchSource(len(net.Latches)) {
		o.moved[net.Source(i).Node()] = o.b.Source(i)
	}
	for i, source := range closed {
		o.moved[net.Source(source).Node()] = o.b.Source(o.boundary.LatchSource(len(o.boundary.Latches)) + i)
	}
}

func (o *opener) closedOutputs() (sources []int) {
	for source := o.net.LatchSource(len(o.net.Latches)); source < o.net.NumSources(); source++ {
		id := o.net.Source(source).Node()
		if !o.isOpened(id) || o.freeBuses && o.isBus(id) {
			sources = append(sources, source)
		}
	}
	return sources
}

// addLatches adds what a box stores, without its controls yet.
func (o *opener) addLatches(i int) {
	box := &o.net.Boxes[i]
	if box.Cell.Gating != nil {
		o.boundary.Latches = append(o.boundary.Latches, ports.Latch{Name: o.names.Fresh(box.Name + "_held"), Init: ports.Unknown, Instance: box.Name})
	}
	for k, bit := range o.bits[i] {
		latch := ports.Latch{Init: ports.Unknown, Instance: box.Name, Keep: true}
		if k < len(box.Init) {
			latch.Init = box.Init[k]
		}
		for pin, output := range bit.Cell.Outputs {
			if !output.Inverted && latch.Name == "" && showsState(bit.Cell, pin) {
				latch.Name = o.outputs[i][bit.Outputs[pin]]
			}
		}
		if latch.Name == "" {
			latch.Name = o.names.Fresh(box.Name + "_state")
		}
		o.boundary.Latches = append(o.boundary.Latches, latch)
	}
}

// showsState reports whether an output follows the state even while clear and preset both act.
func showsState(cell *cells.Cell, output int) bool {
	return cell.ShowsWhileBoth(output) == stateWhileBoth(cell)
}

func stateWhileBoth(cell *cells.Cell) cells.Level {
	if slices.ContainsFunc(cell.Outputs, func(o cells.Output) bool { return !o.Inverted }) {
		return cell.Storage.Both[0]
	}
	return cell.Storage.Both[1]
}

func (o *opener) build(id aig.ID) {
	if o.net.IsAnd(id) {
		x, y := o.net.Fanins(id)
		o.moved[id] = o.b.And(x.Map(o.moved), y.Map(o.moved))
		return
	}
	switch {
	case !o.isOpened(id):
	case o.isBus(id):
		o.moved[id] = o.bus(id)
	default:
		o.moved[id] = o.output(o.drivers[id][0])
	}
}

// isBus reports whether a source that opens has tristate drivers.
func (o *opener) isBus(id aig.ID) bool {
	first := o.drivers[id][0]
	return o.net.Boxes[first.box].Cell.Outputs[first.pin].Floats != nil
}

func (o *opener) inputsOf(box int) []aig.Lit { return aig.MapAll(o.inputs[box], o.moved) }

func (o *opener) state(box, bit int) aig.Lit {
	return o.b.Source(o.boundary.LatchSource(o.firstBit[box] + bit))
}

// output returns what a box puts on a pin, while it drives it.
func (o *opener) output(d driver) aig.Lit {
	cell, inputs := o.net.Boxes[d.box].Cell, o.inputsOf(d.box)
	if gating := cell.Gating; gating != nil {
		passes := o.state(d.box, 0)
		if gating.LateTest {
			passes = o.b.Or(passes, inputs[gating.Test])
		}
		return o.b.And(inputs[gating.Clock].NotIf(gating.Falling), passes).NotIf(gating.Falling)
	}
	for k, bit := range o.bits[d.box] {
		pin := slices.Index(bit.Outputs, d.pin)
		if pin < 0 {
			continue
		}
		value := o.state(d.box, k)
		if !showsState(bit.Cell, pin) {
			clears, presets := forces(bit, inputs)
			shown := aig.False.NotIf(bit.Cell.ShowsWhileBoth(pin) == cells.Preset)
			value = o.b.Mux(o.b.And(clears, presets), shown, value)
		}
		return value.NotIf(bit.Cell.Outputs[pin].Inverted)
	}
	return decompose.Function(o.b, cell.Outputs[d.pin].Function, inputs)
}

func (o *opener) bus(id aig.ID) aig.Lit {
	source := int(id) - 1
	bus := Bus{Name: o.net.SourceName(source), Source: source}
	for _, d := range o.drivers[id] {
		drives := decompose.Function(o.b, o.net.Boxes[d.box].Cell.Outputs[d.pin].Floats, o.inputsOf(d.box)).Not()
		value := o.output(d)
		bus.High, bus.Low = o.b.Or(bus.High, o.b.And(drives, value)), o.b.Or(bus.Low, o.b.And(drives, value.Not()))
	}
	o.buses = append(o.buses, bus)
	if o.freeBuses {
		return o.b.Mux(o.b.Xor(bus.High, bus.Low), bus.High, o.moved[id])
	}
	if source < len(o.net.Inputs) {
		return o.b.Or(bus.High, o.b.And(bus.Low.Not(), o.b.Source(source)))
	}
	return bus.High
}

// forces returns when a bit's clear and its preset act.
func forces(bit cells.Slice, inputs []aig.Lit) (clears, presets aig.Lit) {
	active := func(control cells.Control) aig.Lit {
		if !control.Present() {
			return aig.False
		}
		return inputs[bit.Inputs[control.Pin]].NotIf(control.ActiveLow)
	}
	return active(bit.Cell.Storage.Clear), active(bit.Cell.Storage.Preset)
}

// finish connects the latches, old and new, and the boxes that are left.
func (o *opener) finish() *Opened {
	net := o.net
	sinks := aig.MapAll(net.Sinks(), o.moved)
	w := newRewirer(&o.boundary, o.b, o.names, sinks[:len(net.Outputs)])
	for i, pins := range PinsOf(net) {
		w.set(i, pins.Map(o.moved))
	}
	for i := range net.Boxes {
		if o.opens[i] {
			o.connect(w, i)
		}
	}
	for _, box := range o.boundary.Boxes {
		w.keepControls(box, o.signals, o.moved)
	}
	sources := aig.NewBuilder(net.NumSources(), 0).Sources()
	return &Opened{Network: w.finishWhole(), Sources: aig.MapAll(sources, o.moved), Buses: o.buses}
}

// connect gives the latches of a box their pins.
func (o *opener) connect(w *rewirer, box int) {
	inputs := o.inputsOf(box)
	if gating := o.net.Boxes[box].Cell.Gating; gating != nil {
		enable := inputs[gating.Enable]
		if gating.Test != cells.NoPin && !gating.LateTest {
			enable = o.b.Or(enable, inputs[gating.Test])
		}
		o.boundary.Latches[o.firstBit[box]].Trigger = ports.TriggerOf(true, !gating.Falling)
		w.set(o.firstBit[box], Pins{Data: enable, Clock: inputs[gating.Clock].NotIf(!gating.Falling), Named: true, Enable: aig.True})
	}
	for k, bit := range o.bits[box] {
		storage, state := bit.Cell.Storage, o.state(box, k)
		own := lists.Pick(inputs, bit.Inputs)
		pins := Pins{Data: decompose.Function(o.b, storage.Next, append(own, state)), Enable: aig.True}
		pins.Clock, pins.Named = own[storage.Clock.Pin].NotIf(storage.Clock.ActiveLow), !o.isOpen(box, bit.Inputs[storage.Clock.Pin])
		if pins.Named {
			o.boundary.Latches[o.firstBit[box]+k].Trigger = ports.TriggerOf(bit.Cell.Kind == cells.Latch, storage.Clock.ActiveLow)
		}
		clears, presets := forces(bit, inputs)
		pins.Clear, pins.Preset = clears, presets
		switch stateWhileBoth(bit.Cell) {
		case cells.Preset:
			pins.Clear = o.b.And(clears, presets.Not())
		case cells.Unchanged:
			pins.Clear, pins.Preset = o.b.And(clears, presets.Not()), o.b.And(presets, clears.Not())
			pins.Data = o.b.Mux(o.b.And(clears, presets), state, pins.Data)
		}
		w.set(o.firstBit[box]+k, pins)
	}
}
