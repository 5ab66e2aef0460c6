package sweep

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/cases"
	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

// split settles some sinks case by case, if there is a signal on one side of which much of
// net finds an equal. It returns net with those sinks made False, or net itself and perhaps a witness.
func (q *query) split(net *aig.Network, labels []uint64, scale int) (*aig.Network, *Witness) {
	// Each split may double the work, so at first only a large gain is worth it.
	const firstShare, leastTwins, mostNested = 16, 32, 8
	if net.NumAnds() < leastTwins || q.nested == mostNested {
		return net, nil
	}
	finder, lonely := cases.NewFinder(q.ctx, net), alone(labels)
	best, ok := finder.Best(nil, lonely, lonely, max(leastTwins, net.NumAnds()/firstShare/scale))
	if !ok {
		return net, nil
	}
	reads := make([]bool, net.Len())
	for _, l := range best.Twinned {
		reads[l.Node()] = true
	}
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		reads[id] = reads[id] || reads[x.Node()] || reads[y.Node()]
	}
	taken, left := make([]aig.Lit, net.NumSinks()), slices.Clone(net.Sinks())
	for i, sink := range left {
		if reads[sink.Node()] {
			taken[i], left[i] = sink, aig.False
		}
	}
	halves, ok := finder.Split(best.Lits[0], taken)
	if !ok {
		return net, nil
	}
	q.nested++
	defer func() { q.nested-- }()
	for _, half := range halves {
		switch answer := q.satisfy(half.Network); answer.Verdict {
		case sat.Satisfiable:
			return net, &Witness{answer.Witness.Sink, half.Vector(answer.Witness.Sources)}
		case sat.Undecided:
			return net, nil
		}
	}
	return net.WithSinks(net.Boundary, left), nil
}

// alone marks the nodes whose label no other has.
func alone(labels []uint64) []bool {
	counts := map[uint64]int{}
	for _, label := range labels {
		counts[label]++
	}
	return lists.Map(labels, func(label uint64) bool { return counts[label] == 1 })
}
