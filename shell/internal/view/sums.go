package view

import (
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/convert"
	"aigsh/engine/logic"
)

// Sums returns the circuit as a logic network, and the signals there of some nodes or ports. Each
// node carries the name that it has here, and so keeps it when others go.
func (g *Graph) Sums(names []string) (*logic.Network, []logic.Signal, error) {
	skipped := 0 // nodes here before the first signal there
	switch g.form.(type) {
	case netlistForm:
		return nil, nil, errors.New(`the circuit is made of cells; run "unmap" first`)
	case aigForm:
		skipped = 1
	}
	net := *convert.ToLogic(g.design.Circuit())
	net.Nodes = slices.Clone(net.Nodes)
	isOutput := make([]bool, net.Len())
	for _, signal := range net.Sinks[:len(net.Outputs)] {
		isOutput[signal] = true
	}
	for signal := net.NodeSignal(0); int(signal)+skipped < len(g.Nodes); signal++ {
		if !isOutput[signal] {
			net.Driver(signal).Name = g.Nodes[int(signal)+skipped].Name
		}
	}
	signals := make([]logic.Signal, len(names))
	for i, name := range names {
		edge, err := g.Find(name)
		if err != nil {
			return nil, nil, err
		}
		signals[i] = logic.Signal(edge.From - skipped)
		if edge.Inverted || signals[i] < 0 { // only a sink reads such an edge, and there it has a node
			sink := slices.IndexFunc(g.Sinks, func(s Sink) bool { return s.Edge == edge })
			if sink < 0 {
				return nil, nil, fmt.Errorf("%s is a constant; name a node, which print lists", name)
			}
			signals[i] = net.Sinks[sink]
		}
	}
	return &net, signals, nil
}

// SumNodes is Sums for names that must all be of nodes.
func (g *Graph) SumNodes(names []string) (*logic.Network, []logic.Signal, error) {
	net, signals, err := g.Sums(names)
	for i, signal := range signals {
		if net.Driver(signal) == nil {
			return nil, nil, fmt.Errorf("no logic drives %s; name a node, which print lists", names[i])
		}
	}
	return net, signals, err
}
