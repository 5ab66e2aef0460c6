package view

import (
	"slices"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/function"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

type netlistForm struct {
	net     *netlist.Netlist
	drivers []int32
}

func newNetlistForm(net *netlist.Netlist) netlistForm { return netlistForm{net, net.Drivers()} }

func (f netlistForm) outline(g *Graph) {
	g.Nodes = make([]Node, f.net.NumNets())
	add := func(kind Kind, nets, fanins []netlist.Net) {
		for _, net := range nets {
			if net != netlist.Open {
				g.Nodes[net] = Node{Name: f.net.NetNames[net], Kind: kind, Fanins: edgesFrom(fanins)}
				g.Order = append(g.Order, int(net))
			}
		}
	}
	add(Constant, []netlist.Net{netlist.Zero, netlist.One}, nil)
	g.Nodes[netlist.Zero].Name, g.Nodes[netlist.One].Name = "0", "1"
	add(Input, f.net.InputNets, nil)
	add(Input, f.net.BoxOutputNets, nil)
	for _, register := range f.net.Registers {
		add(Latch, register.Out, nil)
	}
	for _, gate := range f.net.Gates {
		add(Cell, gate.Out, gate.In)
	}
	f.addSinks(g)
}

func edgesFrom(nets []netlist.Net) []Edge {
	var edges []Edge
	for _, net := range nets {
		if net != netlist.Open {
			edges = append(edges, Edge{From: int(net)})
		}
	}
	return edges
}

func (f netlistForm) addSinks(g *Graph) {
	add := func(name string, isOutput bool, net netlist.Net) {
		if net != netlist.Open {
			g.Sinks = append(g.Sinks, Sink{name, isOutput, Edge{From: int(net)}})
		}
	}
	for i, net := range f.net.OutputNets {
		add(f.net.Outputs[i], true, net)
	}
	for _, register := range f.net.Registers {
		for pin, net := range register.In {
			add(register.Name+"/"+register.Cell.Inputs[pin].Name, false, net)
		}
	}
	for i, net := range f.net.ControlNets {
		isClock := slices.ContainsFunc(f.net.Latches, func(l ports.Latch) bool { return l.Clock == f.net.Controls[i] })
		if !isClock {
			add(f.net.Controls[i], false, net)
		}
	}
}

func (f netlistForm) probe(boundary ports.Boundary) *aig.Network {
	probed := *f.net
	probed.Outputs, probed.OutputNets = boundary.Outputs, nil
	for net := range netlist.Net(f.net.NumNets()) {
		probed.OutputNets = append(probed.OutputNets, net)
	}
	return convert.ToAIG(&probed)
}

func (f netlistForm) time(g *Graph) {
	g.DelayUnit, g.PowerUnit = "ns", "uW"
	for i, net := range estimate.NetSlacks(f.net, g.design.Conditions()) {
		g.Nodes[i].Arrival, g.Nodes[i].Slack = net.ArrivalNS, net.SlackNS
	}
	paths := estimate.NetlistTiming(f.net, g.design.Conditions(), 1).Paths
	if len(paths) == 0 {
		return
	}
	for _, stage := range paths[0].Stages {
		g.Path = append(g.Path, slices.Index(f.net.NetNames, stage.Net))
	}
	last := g.Path[len(g.Path)-1]
	g.PathSink = slices.IndexFunc(g.Sinks, func(s Sink) bool { return s.From == last && s.Name == paths[0].Endpoint })
	if g.PathSink < 0 {
		g.PathSink = slices.IndexFunc(g.Sinks, func(s Sink) bool { return s.From == last })
	}
}

func (f netlistForm) formula(g *Graph, node int, _ notation) string {
	gate := f.net.Gates[f.drivers[node]]
	inputs := lists.Map(g.Nodes[node].Fanins, g.EdgeName)
	formula := gate.Cell.Name + "(" + strings.Join(inputs, ", ") + ")"
	if len(gate.Out) > 1 {
		formula += "." + gate.Cell.Outputs[slices.Index(gate.Out, netlist.Net(node))].Name
	}
	return formula
}

// CellName returns the library cell that drives a node, or nothing if none does.
func (g *Graph) CellName(node int) string {
	if f, ok := g.form.(netlistForm); ok && g.Nodes[node].Kind == Cell {
		return f.net.Gates[f.drivers[node]].Cell.Name
	}
	return ""
}

// CellEquation writes what a cell computes at a node from its fanins, and counts the literals of that.
func (g *Graph) CellEquation(node int) (text string, literals int) {
	f := g.form.(netlistForm)
	gate := f.net.Gates[f.drivers[node]]
	table := gate.Cell.Outputs[slices.Index(gate.Out, netlist.Net(node))].Function
	if table == nil { // a clock gate
		return g.Formula(node), 0
	}
	return function.Formula(table, lists.Map(g.Nodes[node].Fanins, g.EdgeName))
}
