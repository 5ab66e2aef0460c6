package view

import (
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

type aigForm struct{ net *aig.Network }

func edgeOf(l aig.Lit) Edge { return Edge{From: int(l.Node()), Inverted: l.Inverted()} }

func (f aigForm) outline(g *Graph) {
	g.Nodes, g.Order = make([]Node, f.net.Len()), lists.UpTo(f.net.Len())
	g.Nodes[0] = Node{Name: "0", Kind: Constant}
	for i := range f.net.NumSources() {
		g.Nodes[f.net.Source(i).Node()] = sourceNode(f.net.Ports(), i)
	}
	for id := range f.net.Ands() {
		a, b := f.net.Fanins(id)
		g.Nodes[id] = Node{Kind: And, Fanins: []Edge{edgeOf(a), edgeOf(b)}}
	}
	for i, l := range f.net.Sinks() {
		g.Sinks = append(g.Sinks, sinkAt(f.net.Ports(), i, edgeOf(l)))
	}
}

func (f aigForm) probe(boundary ports.Boundary) *aig.Network {
	b := aig.NewBuilder(f.net.NumSources(), f.net.NumAnds())
	return b.Finish(boundary, b.Import(f.net, b.Sources()))
}

func (f aigForm) time(g *Graph) { g.setTimes(estimate.AIGTimes(f.net, g.design.Conditions())) }

func (aigForm) formula(g *Graph, node int, n notation) string {
	fanins := g.Nodes[node].Fanins
	return n.edge(g, fanins[0]) + n.and + n.edge(g, fanins[1])
}
