package convert

import (
	"aigsh/engine/aig"
	"aigsh/engine/logic"
)

func logicToAIG(net *logic.Network) *aig.Network {
	b := aig.NewBuilder(net.NumSources(), 2*len(net.Nodes))
	lits := b.Sources()
	var products, factors []aig.Lit
	for _, node := range net.Nodes {
		products = products[:0]
		for i := range node.Cover.Len() {
			factors = factors[:0]
			for v, value := range node.Cover.Cube(i).Literals() {
				factors = append(factors, lits[node.Fanins[v]].NotIf(value == logic.Negative))
			}
			products = append(products, b.AndAll(factors))
		}
		lits = append(lits, b.OrAll(products).NotIf(node.Inverted))
	}
	sinks := make([]aig.Lit, len(net.Sinks))
	for i, signal := range net.Sinks {
		sinks[i] = lits[signal]
	}
	return b.Finish(net.Boundary, sinks)
}
