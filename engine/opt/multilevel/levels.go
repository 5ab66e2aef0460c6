package multilevel

import (
	"context"
	"math"
	"slices"

	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
)

// levelsOf returns the most nodes on a path from a source to each variable.
func levelsOf(n *boolnet.Net) []int {
	levels := make([]int, n.Len())
	for _, v := range n.Nodes() {
		for _, fanin := range n.Fanins(v) {
			levels[v] = max(levels[v], levels[fanin]+1)
		}
	}
	return levels
}

// keepingDepth runs a pass that extracts divisors, and then multiplies them
// out again in each node where they would make the network deeper than it was.
func keepingDepth(ctx context.Context, n *boolnet.Net, extract func(*boolnet.Net) int) int {
	firstNew, depth := sop.Var(n.Len()), slices.Max(append(levelsOf(n), 0))
	extracted := extract(n)
	levels, due := levelsOf(n), slices.Repeat([]int{depth}, n.Len())
	e := eliminator{ctx: context.WithoutCancel(ctx), net: n, maxCubes: math.MaxInt32, costs: map[sop.Var]float64{}}
	for _, v := range slices.Backward(n.Nodes()) {
		isLate := func(fanin sop.Var) bool { return fanin >= firstNew && levels[fanin] >= due[v] }
		for n.IsNode(v) && slices.ContainsFunc(n.Fanins(v), isLate) {
			sums, _ := e.plan(n.Fanins(v)[slices.IndexFunc(n.Fanins(v), isLate)], []sop.Var{v})
			if sums == nil {
				break
			}
			e.rewrite(v, sums[0])
		}
		for _, fanin := range n.Fanins(v) {
			due[fanin] = min(due[fanin], due[v]-1)
		}
	}
	return extracted
}
