package netlist

import (
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// describer fills in the Boundary of a netlist whose cells are all in place.
type describer struct {
	*Netlist
	controls map[controlKey]string
	sources  map[Net]string // the inputs and box outputs
	fromBox  map[Net]bool
	wiring   *wiring
	names    *ident.Pool
}

// controlKey tells controls apart: a net, and what is made of it.
type controlKey struct {
	net    Net
	suffix string
}

const (
	asItIs    = ""
	asLow     = "_low"
	asHigh    = "_high"
	asEnabled = "_enable"
	asOwn     = "_own"
)

func newDescriber(n *Netlist, w *wiring) *describer {
	d := &describer{Netlist: n, controls: map[controlKey]string{}, sources: map[Net]string{}, fromBox: map[Net]bool{}, wiring: w}
	for i, net := range n.InputNets {
		d.sources[net] = n.Inputs[i]
	}
	for i, net := range n.BoxOutputNets {
		n.BoxOutputs[i] = n.NetNames[net]
		d.sources[net], d.fromBox[net] = n.BoxOutputs[i], true
	}
	if len(n.Registers)+len(n.Boxes) > 0 {
		d.names = ident.PoolOf(n.NetNames, n.Inputs, n.Outputs)
	}
	return d
}

// control returns the name of a control, which it adds if it is new.
func (d *describer) control(net Net, suffix string) string {
	key := controlKey{net, suffix}
	if name, known := d.controls[key]; known {
		return name
	}
	name := d.NetNames[net]
	switch {
	case net < FirstNet:
		name = d.names.Fresh([...]string{"const0", "const1"}[net] + suffix)
	case suffix != asItIs:
		name = d.names.Fresh(name + suffix)
	case d.fromBox[net]: // the name alone gives the direction of a box's pin
		name = d.names.Fresh(name + "_in")
	}
	if suffix != asItIs {
		net = Open
	}
	d.controls[key] = name
	d.Controls, d.ControlNets = append(d.Controls, name), append(d.ControlNets, net)
	return name
}

func (d *describer) boxes(all []box) {
	inouts := ident.Set(d.Inouts)
	for i, box := range all {
		for _, pin := range box.pins {
			connected := ports.BoxPin{Name: pin.Name}
			for _, net := range pin.Nets {
				if !pin.Reads && (d.fromBox[net] || inouts[d.sources[net]]) {
					connected.Signals = append(connected.Signals, d.sources[net])
				} else if net != Open {
					connected.Signals = append(connected.Signals, d.control(net, asItIs))
				}
			}
			d.Boxes[i].Pins = append(d.Boxes[i].Pins, connected)
		}
	}
}

func (d *describer) latches() {
	for i, path := range d.ClockPaths() {
		register, latch := &d.Registers[i], &d.Latches[i]
		latch.Instance = register.Name
		switch net := register.StateNet(); {
		case latch.Name != "":
		case net != Open:
			latch.Name = d.NetNames[net]
		default:
			latch.Name = d.names.Fresh(register.Name + "_state")
		}
		storage := register.Cell.Storage
		if path.Root != Open {
			latch.Trigger = ports.TriggerOf(register.Cell.Kind == cells.Latch, storage.Clock.ActiveLow != path.Inverted)
			latch.Clock = d.sources[path.Root]
			if latch.Clock == "" {
				latch.Clock = d.control(path.Root, asItIs)
			}
		}
		latch.Enable = d.enable(path.Gates)
		latch.Clear, latch.Preset = d.force(register, storage.Clear), d.force(register, storage.Preset)
	}
}

// enable returns the control of a chain of clock gates, given nearest first; none for no gate.
func (d *describer) enable(gates []int) (enable string) {
	for _, gate := range slices.Backward(gates) {
		outer, gated := enable, d.Gates[gate].Out[0]
		enable = d.control(gated, asEnabled)
		if outer == "" {
			continue
		}
		if d.Nested == nil {
			d.Nested = map[string]ports.Nesting{}
		}
		d.Nested[enable] = ports.Nesting{Outer: outer, Own: d.control(gated, asOwn)}
	}
	return enable
}

// force returns the control of an asynchronous pin, unless it can never act.
func (d *describer) force(register *Instance, pin cells.Control) string {
	switch {
	case !d.wiring.canAct(register, pin):
		return ""
	case pin.ActiveLow:
		return d.control(register.In[pin.Pin], asLow)
	}
	return d.control(register.In[pin.Pin], asHigh)
}
