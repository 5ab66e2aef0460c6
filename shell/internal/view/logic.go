package view

import (
	"cmp"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

type logicForm struct{ net *logic.Network }

func (f logicForm) outline(g *Graph) {
	g.Order = lists.UpTo(f.net.Len())
	for i := range f.net.NumSources() {
		g.Nodes = append(g.Nodes, sourceNode(f.net.Ports(), i))
	}
	for _, n := range f.net.Nodes {
		node := Node{Name: n.Name, Kind: Sum}
		for _, fanin := range n.Fanins {
			node.Fanins = append(node.Fanins, Edge{From: int(fanin)})
		}
		g.Nodes = append(g.Nodes, node)
	}
	for i, signal := range f.net.Sinks {
		g.Sinks = append(g.Sinks, sinkAt(f.net.Ports(), i, Edge{From: int(signal)}))
		if i < len(f.net.Outputs) && g.Nodes[signal].Name == "" {
			g.Nodes[signal].Name = f.net.Outputs[i]
		}
	}
}

func (f logicForm) probe(boundary ports.Boundary) *aig.Network {
	probed := &logic.Network{Boundary: boundary, Nodes: f.net.Nodes}
	for signal := range logic.Signal(f.net.Len()) {
		probed.Sinks = append(probed.Sinks, signal)
	}
	return convert.ToAIG(probed)
}

func (f logicForm) time(g *Graph) {
	g.DelayUnit = "levels"
	g.setTimes(estimate.LogicTimes(f.net))
}

func (f logicForm) formula(g *Graph, node int, in notation) string {
	n := f.net.Driver(logic.Signal(node))
	products := make([]string, n.Cover.Len())
	for cube := range products {
		var literals []string
		for v, value := range n.Cover.Cube(cube).Literals() {
			literals = append(literals, in.edge(g, Edge{int(n.Fanins[v]), value == logic.Negative}))
		}
		products[cube] = cmp.Or(strings.Join(literals, in.and), "1")
	}
	sum := cmp.Or(strings.Join(products, in.or), "0")
	if n.Inverted {
		return in.not("(" + sum + ")")
	}
	return sum
}
