// Package logic is the Boolean network of SIS: each node is a sum of products
// over any number of fanins. A network of look-up tables is one too.
package logic

import "aigsh/engine/ports"

// Signal numbers the sources of a network, and then its nodes.
type Signal int32

// Node is one named function of earlier signals.
type Node struct {
	Name   string   // may be empty; writers then make one up
	Fanins []Signal // distinct; fanin i is variable i of the cover
	Cover  Cover
	// Inverted makes the node the complement of its cover, which then lists
	// the off-set.
	Inverted bool
}

// Network is a Boolean network in topological order. Passes treat it as a
// value: they never change one that they were given.
type Network struct {
	ports.Boundary
	Nodes []Node
	Sinks []Signal

	// DontCare, if not nil, has the same sources and sinks. Where one of its
	// sinks is 1, that sink of this network may take either value.
	DontCare *Network
}

// Len returns the number of signals.
func (n *Network) Len() int { return n.NumSources() + len(n.Nodes) }

// NodeSignal returns the signal that Nodes[i] drives.
func (n *Network) NodeSignal(i int) Signal { return Signal(n.NumSources() + i) }

// Driver returns the node that drives s, or nil if s is a source.
func (n *Network) Driver(s Signal) *Node {
	if i := int(s) - n.NumSources(); i >= 0 {
		return &n.Nodes[i]
	}
	return nil
}

// Add appends a node to a network under construction, whose boundary must
// already have all its sources.
func (n *Network) Add(node Node) Signal {
	n.Nodes = append(n.Nodes, node)
	return Signal(n.Len() - 1)
}

// Depth returns the number of nodes on the longest path to a sink.
func (n *Network) Depth() int {
	levels := make([]int, n.Len())
	for i, node := range n.Nodes {
		level := &levels[n.NodeSignal(i)]
		for _, fanin := range node.Fanins {
			*level = max(*level, levels[fanin]+1)
		}
	}
	depth := 0
	for _, sink := range n.Sinks {
		depth = max(depth, levels[sink])
	}
	return depth
}
