package netlist

import (
	"slices"

	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Keep returns the netlist with the named instances made boxes, as if a file had
// marked them, and with them all else that Parts.Boxed asks for. If that is
// nothing new, it returns n.
func Keep(n *Netlist, instances []string) (*Netlist, error) {
	if len(instances)+len(n.Latches)+len(n.Boxes) == 0 {
		return n, nil
	}
	parts, wanted := n.parts(), ident.Set(instances)
	for i, instance := range parts.Instances {
		parts.Marks[i].Keep = parts.Marks[i].Keep || wanted[instance.Name]
	}
	if !slices.Contains(parts.Boxed()[:len(n.Registers)+len(n.Gates)], true) {
		return n, nil
	}
	return n.reassemble(parts)
}

// Merge returns n with one cell in place of each set of its Registers. The bits keep their first values.
func Merge(n *Netlist, sets [][]int, merged []Instance) (*Netlist, error) {
	parts, gone := n.parts(), map[int]bool{}
	for k, set := range sets {
		marks := Marks{Supplies: n.Supplies}
		for _, i := range set {
			marks.Init, gone[i] = append(marks.Init, n.Latches[i].Init), true
		}
		parts.Instances, parts.Marks = append(parts.Instances, merged[k]), append(parts.Marks, marks)
	}
	staying := slices.DeleteFunc(lists.UpTo(len(parts.Instances)), func(i int) bool { return gone[i] })
	parts.Instances, parts.Marks = lists.Pick(parts.Instances, staying), lists.Pick(parts.Marks, staying)
	return n.reassemble(parts)
}

// reassemble makes a netlist of n's parts, with what n knew besides them.
func (n *Netlist) reassemble(parts Parts) (*Netlist, error) {
	kept, err := Assemble(parts)
	if err != nil {
		return nil, err
	}
	kept.Header, kept.RealNames, kept.Supplies, kept.Source = n.Header, n.RealNames, n.Supplies, n.Source
	before := make(map[string]ports.Latch, len(n.Latches))
	for _, latch := range n.Latches {
		before[latch.Name] = latch
	}
	for i, latch := range kept.Latches {
		kept.Latches[i].Keep = before[latch.Name].Keep
	}
	return kept, nil
}

// parts takes a netlist apart again, with its instances in the order of AllInstances.
func (n *Netlist) parts() Parts {
	p := Parts{
		Name: n.Name, Inputs: n.Inputs, Outputs: n.Outputs, Buses: n.Buses, Inouts: n.Inouts, Library: n.Library,
		NetNames: slices.Clone(n.NetNames), InputNets: n.InputNets, OutputNets: n.OutputNets,
		Instances: slices.Concat(n.Registers, n.Gates, n.Kept),
	}
	for _, latch := range n.Latches {
		p.Marks = append(p.Marks, Marks{AsyncReg: latch.AsyncReg, Init: []ports.Init{latch.Init}, State: latch.Name, Supplies: n.Supplies})
	}
	for range n.Gates {
		p.Marks = append(p.Marks, Marks{Supplies: n.Supplies})
	}
	netOf, drivenByBox := n.boxNets(), ident.Set(slices.Concat(n.BoxOutputs, n.Inouts))
	for _, box := range n.Boxes {
		marks := Marks{Keep: box.Keep, Init: box.Init, Supplies: box.Supplies}
		if box.Cell != nil {
			p.Marks = append(p.Marks, marks)
			continue
		}
		unknown := Unknown{Type: box.Type, Name: box.Name, Marks: marks}
		for _, pin := range box.Pins {
			drives := slices.ContainsFunc(pin.Signals, func(signal string) bool { return drivenByBox[signal] })
			unknown.Pins = append(unknown.Pins, UnknownPin{Name: pin.Name, Nets: lists.Map(pin.Signals, netOf), Reads: !drives})
		}
		p.Unknown = append(p.Unknown, unknown)
	}
	return p
}
