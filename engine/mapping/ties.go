package mapping

import (
	"errors"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/netlist"
)

// withTies returns n with a tie cell on each constant that it uses.
func withTies(n *netlist.Netlist, usable []*cells.Cell) (*netlist.Netlist, error) {
	draft := *n
	draft.NetNames, draft.Gates, draft.Registers = slices.Clone(n.NetNames), slices.Clone(n.Gates), slices.Clone(n.Registers)
	var ties []netlist.Instance
	var missing bool
	tied := map[netlist.Net]netlist.Net{}
	tie := func(nets []netlist.Net) []netlist.Net {
		nets = slices.Clone(nets)
		for i, net := range nets {
			if net != netlist.Zero && net != netlist.One {
				continue
			}
			if tied[net] == 0 {
				tied[net] = draft.AddNet("")
				instance, found := tieCell(usable, net == netlist.One, tied[net])
				ties, missing = append(ties, instance), missing || !found
			}
			nets[i] = tied[net]
		}
		return nets
	}
	draft.OutputNets, draft.ControlNets = tie(n.OutputNets), tie(n.ControlNets)
	for instance := range draft.Instances() {
		instance.In = tie(instance.In)
	}
	if missing {
		return nil, errors.New("the library has no usable tie cell; map without ties, or check dont_use")
	}
	draft.Gates = append(ties, draft.Gates...)
	return netlist.New(draft)
}

// tieCell returns the smallest cell that can hold a net at a value.
func tieCell(usable []*cells.Cell, value bool, net netlist.Net) (tie netlist.Instance, found bool) {
	for _, cell := range usable {
		if cell.Kind != cells.Combinational || len(cell.Inputs) > 0 || found && cell.Area >= tie.Cell.Area {
			continue
		}
		if i := slices.IndexFunc(cell.Outputs, func(o cells.Output) bool { return o.Function.At(0) == value }); i >= 0 {
			tie, found = netlist.Instance{Cell: cell, Out: slices.Repeat([]netlist.Net{netlist.Open}, len(cell.Outputs))}, true
			tie.Out[i] = net
		}
	}
	return tie, found
}
