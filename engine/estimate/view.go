package estimate

import (
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/internal/simulate/sim"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// view shows a circuit of any form as an AIG with a probe on each of the
// circuit's own nodes, signals or nets, so that a method is written once.
type view struct {
	circuit ports.Circuit
	graph   *aig.Network
	lits    []aig.Lit // by probe
	names   []string  // empty for a constant
	loads   []float64 // nil for a netlist
}

func viewOf(circuit ports.Circuit) *view {
	v := &view{circuit: circuit}
	switch net := circuit.(type) {
	case *netlist.Netlist:
		v.graph, v.lits = convert.NetLiterals(net)
		v.names = probeNames(net)
	case *logic.Network:
		v.graph, v.lits = sim.Lower(net)
		v.loads, v.names = literalReaders(net), make([]string, net.Len())
		for i, node := range net.Nodes {
			v.names[net.NodeSignal(i)] = node.Name
		}
		v.nameAll(0)
	case *aig.Network:
		v.graph, v.names = net, make([]string, net.Len())
		for id, fanouts := range net.FanoutCounts() {
			v.lits, v.loads = append(v.lits, aig.ID(id).Lit()), append(v.loads, float64(fanouts))
		}
		v.nameAll(1)
	}
	return v
}

func probeNames(n *netlist.Netlist) []string {
	return append(make([]string, netlist.FirstNet), n.NetNames[netlist.FirstNet:]...)
}

// nameAll names the sources, which start at a probe, and numbers each later probe that has no name.
func (v *view) nameAll(firstSource int) {
	sources := v.circuit.Ports().SourceNames()
	pool := ident.PoolOf(sources, v.circuit.Ports().Outputs, v.names)
	for i := firstSource + copy(v.names[firstSource:], sources); i < len(v.names); i++ {
		if v.names[i] == "" {
			v.names[i] = pool.Node(i)
		}
	}
}
