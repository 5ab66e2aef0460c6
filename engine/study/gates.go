package study

import (
	"math"

	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
)

// cellsAsGates returns a netlist as a network with a node for each output of each
// cell, and the signal of each net. Its sinks are where the logic ends, and do
// not follow the boundary.
func cellsAsGates(n *netlist.Netlist) (*logic.Network, []logic.Signal) {
	net, signals := &logic.Network{Boundary: n.Boundary}, make([]logic.Signal, n.NumNets())
	signals[netlist.Zero], signals[netlist.One] = net.Add(logic.Node{}), net.Add(logic.Node{Inverted: true})
	for i, in := range n.InputNets {
		signals[in] = logic.Signal(i)
	}
	for i, out := range n.BoxOutputNets {
		signals[out] = logic.Signal(n.LatchSource(len(n.Latches)) + i)
	}
	for i, register := range n.Registers {
		for pin, out := range register.Out {
			if out != netlist.Open {
				signals[out] = net.Add(logic.Node{
					Fanins: []logic.Signal{logic.Signal(n.LatchSource(i))}, Cover: logic.CoverOf(1, "1"),
					Inverted: register.Cell.Outputs[pin].Inverted,
				})
			}
		}
	}
	covers := map[*cells.Output]logic.Cover{}
	for _, gate := range n.Gates {
		var fanins []logic.Signal
		for _, in := range gate.In {
			if in != netlist.Open {
				fanins = append(fanins, signals[in])
			}
		}
		if gate.Cell.Gating != nil {
			net.Sinks, fanins = append(net.Sinks, fanins...), nil
		}
		for pin, out := range gate.Out {
			output := &gate.Cell.Outputs[pin]
			if _, known := covers[output]; !known {
				covers[output] = coverOf(output.Function, len(fanins))
			}
			if out != netlist.Open {
				signals[out] = net.Add(logic.Node{Fanins: fanins, Cover: covers[output]})
			}
		}
	}
	for end := range n.Endpoints() {
		net.Sinks = append(net.Sinks, signals[end])
	}
	return net, signals
}

// coverOf returns 0 for the nil function of a clock gate.
func coverOf(function cells.Truth, inputs int) logic.Cover {
	if function == nil {
		return logic.NewCover(inputs)
	}
	cubes, _ := new(truth.ISOP).Cover(truth.Table(function), truth.Table(function), math.MaxInt)
	return sop.FromISOP(inputs, cubes)
}
