package convert

import (
	"aigsh/engine/aig"
	"aigsh/engine/logic"
)

// aigToLogic makes a node of each AND, and one of each constant or inverted
// literal that drives a sink.
func aigToLogic(net *aig.Network) *logic.Network {
	out := &logic.Network{Boundary: net.Boundary, Nodes: make([]logic.Node, 0, net.NumAnds())}
	for id := range net.Ands() {
		out.Add(product(net.Fanins(id)))
	}
	extra := map[aig.Lit]logic.Signal{}
	for _, lit := range net.Sinks() {
		signal := signalOf(lit)
		if lit.Inverted() || lit == aig.False {
			if _, made := extra[lit]; !made {
				extra[lit] = out.Add(product(aig.True, lit))
			}
			signal = extra[lit]
		}
		out.Sinks = append(out.Sinks, signal)
	}
	return out
}

// signalOf relies on both forms numbering alike, but for the AIG's constant.
func signalOf(lit aig.Lit) logic.Signal { return logic.Signal(lit.Node()) - 1 }

func product(x, y aig.Lit) logic.Node {
	if x == aig.False || y == aig.False || x == y.Not() {
		return logic.Node{}
	}
	if x == y {
		x = aig.True
	}
	var node logic.Node
	row := ""
	for _, lit := range [...]aig.Lit{x, y} {
		if lit != aig.True {
			node.Fanins = append(node.Fanins, signalOf(lit))
			row += string("10"[lit&1])
		}
	}
	node.Cover = logic.CoverOf(len(row), row)
	return node
}
