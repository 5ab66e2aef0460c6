package lut

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// network builds the tables of the present mapping. A node that is read only
// by inverted sinks gets only an inverted table.
func (m *mapper) network() *logic.Network {
	net := &logic.Network{Boundary: m.graph.Boundary}
	uses := make([]int32, 2*len(m.nodes)) // by literal
	for _, sink := range m.graph.Sinks() {
		uses[sink]++
	}
	signals := make([]logic.Signal, len(uses))
	var isop truth.ISOP
	for i := range m.nodes {
		id, n := aig.ID(i), &m.nodes[i]
		plain, function := id.Lit(), n.best.Function
		uses[plain] = n.refs - uses[plain.Not()]
		fanins := lists.Map(n.best.Leaves(), func(leaf aig.ID) logic.Signal { return signals[leaf.Lit()] })
		if id > 0 && !m.graph.IsAnd(id) {
			signals[plain], uses[plain] = logic.Signal(id-1), 0
			fanins, function = []logic.Signal{signals[plain]}, truth.Var(0)
		}
		for _, lit := range [...]aig.Lit{plain, plain.Not()} {
			if uses[lit] > 0 {
				signals[lit] = net.Add(sop.NodeOf(&isop, fanins, function.NotIf(lit.Inverted())))
			}
		}
	}
	net.Sinks = lists.Pick(signals, m.graph.Sinks())
	return net
}
