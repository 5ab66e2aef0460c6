// Package wires carries the names of a circuit's inner signals over to an AIG, which has none.
package wires

import (
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// Of returns the logic of a circuit, on the same sources, with the name and the literal of each net or node.
// An AIG comes back as it is, with no wires.
func Of(circuit ports.Circuit) (net *aig.Network, names []string, lits []aig.Lit) {
	switch c := circuit.(type) {
	case *netlist.Netlist:
		net, lits = convert.NetLiterals(c)
		return net, c.NetNames, lits
	case *logic.Network:
		sinks := lists.Map(lists.UpTo(len(c.Nodes)), c.NodeSignal)
		net = convert.ToAIG(&logic.Network{Boundary: ports.Anonymous(c.NumSources(), len(sinks)), Nodes: c.Nodes, Sinks: sinks})
		return net, lists.Map(c.Nodes, func(n logic.Node) string { return n.Name }), net.Sinks()
	}
	return convert.ToAIG(circuit), nil, nil
}
