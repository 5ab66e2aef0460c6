package study

import (
	"context"
	"slices"

	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/engine/progress"
	"aigsh/internal/lists"
)

// alter moves a random set of a net's cubes into its on-set, or out of it. It reports false if none moved.
func (e *experiment) alter(target netlist.Net) (leaves []netlist.Net, function logic.Cover, moved bool) {
	const leastCubes = 3
	leaves, cubes := e.localCubes(target)
	if len(cubes[0])+len(cubes[1]) < leastCubes {
		return nil, function, false
	}
	var onSet []string
	from, chance := e.rng.IntN(2), e.rng.Float64()/2
	for value, ofValue := range cubes {
		for _, cube := range ofValue {
			moves := value == from && e.rng.Float64() < chance
			moved = moved || moves
			if moves != (value == 1) {
				onSet = append(onSet, cube)
			}
		}
	}
	return leaves, logic.CoverOf(len(leaves), onSet...), moved
}

// localCubes steps back from a net, level by level, until its decision tree has
// ten cubes or more. It returns them by the value that they give the net.
func (e *experiment) localCubes(target netlist.Net) (leaves []netlist.Net, cubes [2][]string) {
	const enoughCubes, mostLeaves = 10, 10
	leaves = []netlist.Net{target}
	for len(cubes[0])+len(cubes[1]) < enoughCubes {
		behind := e.stepBack(leaves)
		if len(behind) > mostLeaves || slices.Equal(behind, leaves) {
			break
		}
		leaves, cubes = behind, [2][]string{}
		table := make([]bool, 1<<len(leaves))
		for row := range table {
			table[row] = e.valueAt(target, leaves, row)
		}
		listPaths(table, "", &cubes)
	}
	return leaves, cubes
}

// stepBack replaces each net that logic drives by that gate's inputs.
func (e *experiment) stepBack(nets []netlist.Net) (behind []netlist.Net) {
	for _, net := range nets {
		driver := e.drivers[net]
		if driver == netlist.NoGate || e.netlist.Gates[driver].Cell.Gating != nil {
			behind = append(behind, net)
		} else {
			behind = append(behind, e.netlist.Gates[driver].In...)
		}
	}
	slices.Sort(behind)
	return slices.Compact(behind)
}

// valueAt evaluates a net where the leaves spell row, the first as its top bit.
func (e *experiment) valueAt(net netlist.Net, leaves []netlist.Net, row int) bool {
	if i := slices.Index(leaves, net); i >= 0 {
		return row>>(len(leaves)-1-i)&1 != 0
	}
	gate, pins := e.netlist.Gates[e.drivers[net]], 0
	for pin, in := range gate.In {
		if e.valueAt(in, leaves, row) {
			pins |= 1 << pin
		}
	}
	return gate.Cell.Outputs[slices.Index(gate.Out, net)].Function.At(pins)
}

// listPaths lists the paths of a truth table's BDD, by the value that they reach.
func listPaths(table []bool, path string, paths *[2][]string) {
	switch low, high := table[:len(table)/2], table[len(table)/2:]; {
	case !slices.Contains(table, true):
		paths[0] = append(paths[0], path)
	case !slices.Contains(table, false):
		paths[1] = append(paths[1], path)
	case slices.Equal(low, high):
		listPaths(low, path+"-", paths)
	default:
		listPaths(low, path+"0", paths)
		listPaths(high, path+"1", paths)
	}
}

// splice returns the netlist with a gate replaced by cells that compute function.
// It returns nil if that is a plain wire or a constant, which leaves no gate to look at.
func (e *experiment) splice(ctx context.Context, index int, leaves []netlist.Net, function logic.Cover) (*netlist.Netlist, error) {
	patch, err := e.mapFunction(ctx, len(leaves), function)
	if err != nil || patch.Drivers()[patch.OutputNets[0]] == netlist.NoGate {
		return nil, err
	}
	draft := *e.netlist
	draft.NetNames, draft.Registers = slices.Clone(draft.NetNames), slices.Clone(draft.Registers)
	draft.Gates = slices.Delete(slices.Clone(draft.Gates), index, index+1)
	nets := map[netlist.Net]netlist.Net{netlist.Open: netlist.Open, netlist.Zero: netlist.Zero, netlist.One: netlist.One}
	nets[patch.OutputNets[0]] = e.netlist.Gates[index].Out[0]
	for i, in := range patch.InputNets {
		nets[in] = leaves[i]
	}
	moved := func(net netlist.Net) netlist.Net {
		if _, known := nets[net]; !known {
			nets[net] = draft.AddNet("")
		}
		return nets[net]
	}
	for _, gate := range patch.Gates {
		draft.Gates = append(draft.Gates, netlist.Instance{Cell: gate.Cell, In: lists.Map(gate.In, moved), Out: lists.Map(gate.Out, moved)})
	}
	return netlist.New(draft)
}

func (e *experiment) mapFunction(ctx context.Context, inputs int, function logic.Cover) (*netlist.Netlist, error) {
	node := logic.Node{Cover: function}
	for i := range inputs {
		node.Fanins = append(node.Fanins, logic.Signal(i))
	}
	net := &logic.Network{Boundary: ports.Anonymous(inputs, 1)}
	net.Sinks = []logic.Signal{net.Add(node)}
	opt := mapping.Options{Library: e.netlist.Library, Conditions: estimate.Conditions{DontUse: e.Conditions.DontUse}}
	patch, _, err := mapping.Run(progress.With(ctx, nil), convert.ToAIG(net), opt)
	return patch, err
}
