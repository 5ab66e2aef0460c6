package netlist

import (
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/ports"
)

// Parts is a netlist as a file lists it: ports, and instances of any kind in
// any order. Nets that the file joins by plain assignment are one Net.
type Parts struct {
	Name            string
	Inputs, Outputs []string
	Buses           []ports.Bus
	Library         *cells.Library

	NetNames              []string
	InputNets, OutputNets []Net
	Instances             []Instance
	Unknown               []Unknown
}

// Unknown is an instance of a cell that the library lacks.
type Unknown struct {
	Type, Name string
	Pins       []UnknownPin
}

// UnknownPin connects a pin of an Unknown, most significant bit first.
type UnknownPin struct {
	Name string // empty for a connection by position
	Nets []Net
}

// AddNet adds a net of that name.
func (p *Parts) AddNet(name string) Net { return addNet(&p.NetNames, name) }

// Assemble is like New, and works out the Boundary: a latch for each register,
// named after its output net, with its clock, gating, clear and preset.
//
// Unknown, opaque and tristate cells become black boxes. A box is taken to
// drive those of its nets that nothing else drives.
func Assemble(parts Parts) (*Netlist, error) {
	n := Netlist{
		Boundary: ports.Boundary{Name: parts.Name, Inputs: parts.Inputs, Outputs: parts.Outputs, Buses: parts.Buses},
		Library:  parts.Library, NetNames: parts.NetNames, InputNets: parts.InputNets, OutputNets: parts.OutputNets,
	}
	unknown := slices.Clone(parts.Unknown)
	for _, instance := range parts.Instances {
		switch instance.Cell.Kind {
		case cells.Combinational, cells.ClockGate:
			n.Gates = append(n.Gates, instance)
		case cells.FlipFlop, cells.Latch:
			n.Registers = append(n.Registers, instance)
			n.Latches = append(n.Latches, ports.Latch{Init: ports.Unknown})
		default:
			unknown = append(unknown, instance.asUnknown())
		}
	}
	driven := n.drivenNets()
	for _, box := range unknown {
		n.Boxes = append(n.Boxes, ports.Box{Type: box.Type, Name: box.Name})
		for _, pin := range box.Pins {
			for _, net := range pin.Nets {
				if net != Open && !driven[net] {
					driven[net] = true
					n.BoxOutputs, n.BoxOutputNets = append(n.BoxOutputs, n.NetNames[net]), append(n.BoxOutputNets, net)
				}
			}
		}
	}
	whole, err := New(n)
	if err != nil {
		return nil, err
	}
	describe := newDescriber(whole)
	describe.boxes(unknown)
	describe.latches()
	return whole, nil
}

func (instance *Instance) asUnknown() Unknown {
	box := Unknown{Type: instance.Cell.Name, Name: instance.Name}
	connect := func(pin string, net Net) {
		if net != Open {
			box.Pins = append(box.Pins, UnknownPin{Name: pin, Nets: []Net{net}})
		}
	}
	for i, net := range instance.In {
		connect(instance.Cell.Inputs[i].Name, net)
	}
	for i, net := range instance.Out {
		connect(instance.Cell.Outputs[i].Name, net)
	}
	return box
}

func (n *Netlist) drivenNets() []bool {
	driven := make([]bool, max(n.NumNets(), int(FirstNet)))
	driven[Zero], driven[One] = true, true
	for _, net := range n.InputNets {
		driven[net] = true
	}
	for instance := range n.Instances() {
		for _, net := range instance.Out {
			if net != Open {
				driven[net] = true
			}
		}
	}
	return driven
}
