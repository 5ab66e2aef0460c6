package sweep

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/cases"
	"aigsh/engine/internal/prove/sat"
)

// stuckPairs lists what the sinks compare, and then the nodes that have one label, and so seem equal.
func stuckPairs(net *aig.Network, labels []uint64) [][2]aig.ID {
	const mostPairs = 4096
	pairs, later := compared(net, mostPairs/4), map[uint64]aig.ID{}
	for id := aig.ID(net.Len() - 1); net.IsAnd(id) && len(pairs) < mostPairs; id-- {
		if other, known := later[labels[id]]; known && labels[id] != 0 {
			pairs = append(pairs, [2]aig.ID{id, other})
		}
		later[labels[id]] = id
	}
	return pairs
}

// compared lists the operands of up to so many XORs that lie right behind the sinks.
func compared(net *aig.Network, most int) (pairs [][2]aig.ID) {
	const nearLevels = 4
	near := make([]int8, net.Len())
	for _, sink := range net.Sinks() {
		near[sink.Node()] = nearLevels
	}
	for id := aig.ID(net.Len() - 1); net.IsAnd(id) && len(pairs) < most; id-- {
		if near[id] == 0 {
			continue
		}
		if mux, ok := sat.RecognizeMux(net, id); ok && mux.WhenOne == mux.WhenZero.Not() {
			pairs = append(pairs, [2]aig.ID{mux.Select.Node(), mux.WhenOne.Node()})
			continue
		}
		x, y := net.Fanins(id)
		near[x.Node()], near[y.Node()] = max(near[x.Node()], near[id]-1), max(near[y.Node()], near[id]-1)
	}
	return pairs
}

// withJointsApart returns a bridged circuit in order of depth, and labels that keep its joints from being merged with other nodes.
func withJointsApart(bridged *cases.Bridged) (*aig.Network, []uint64) {
	net, moved := sortBy(bridged.Network, bridged.Levels())
	labels := make([]uint64, net.Len())
	for _, joint := range bridged.Joints {
		labels[joint.Map(moved).Node()] = 1
	}
	labels[0] = 0
	return net, labels
}

// byCubes proves net in each product of sources apart, where plain sweeping finds the masks gone.
func (q *query) byCubes(net *aig.Network, cubes [][]aig.Lit) Answer {
	for _, cube := range cubes {
		inner := &query{ctx: q.ctx, conflicts: q.conflicts, isInCube: true}
		answer := inner.satisfy(cases.Within(net, cube))
		q.conflicts = inner.conflicts
		switch answer.Verdict {
		case sat.Satisfiable:
			for _, l := range cube {
				answer.Witness.Sources[l.Node()-1] = !l.Inverted()
			}
			return answer
		case sat.Undecided:
			return Answer{Verdict: sat.Undecided, Open: openSinks(net)}
		}
	}
	return Answer{Verdict: sat.Unsatisfiable}
}
