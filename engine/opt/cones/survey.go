package cones

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
)

// Range is how much the ANDs of a network switch in a cycle, by the trees that its cones
// are given: the columns of Lanik's Tables 3.6 and 3.7. A cone too wide for all its trees to be tried
// counts as it is in Most, and as it is paired in Least.
type Range struct {
	Cones               int // of three operands or more
	Now                 float64
	Most, Least, Paired float64
}

// Survey finds the Range of a network, and changes nothing.
func Survey(ctx context.Context, net *aig.Network, opt Options) (Range, error) {
	r := newRebuilder(net, opt)
	var found Range
	for id := range net.Ands() {
		if err := ctx.Err(); err != nil {
			return Range{}, err
		}
		rate := func(toggles int) float64 { return float64(toggles) / float64(32*len(r.rows.Row(id))) }
		found.Now += rate(vector.Toggles(r.rows.Row(id)))
		if r.inner[id] {
			continue
		}
		lits, now := r.coneOf(id)
		if len(lits) < leastOperands {
			continue
		}
		operands := r.operands(lits)
		most, paired := now, r.planner.Match(operands).Toggles
		least := paired
		if r.enumerates(operands) {
			most = r.planner.Worst(operands, !r.Unbalanced).Toggles
			least = r.bestTree(operands).Toggles
		}
		found.Cones++
		found.Most, found.Least, found.Paired = found.Most+rate(most-now), found.Least+rate(least-now), found.Paired+rate(paired-now)
	}
	found.Most, found.Least, found.Paired = found.Most+found.Now, found.Least+found.Now, found.Paired+found.Now
	return found, nil
}
