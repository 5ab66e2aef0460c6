package multilevel

import (
	"context"

	"aigsh/engine/internal/boolean/espresso"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/logic"
)

// nodeWork bounds the minimization of one node.
const nodeWork = 20_000_000

// Simplify minimizes each node by itself as a two-level function, in whichever
// phase is cheaper.
func Simplify(ctx context.Context, net *logic.Network, opt Options) (*logic.Network, Report, error) {
	return opt.apply(ctx, net, simplify)
}

func simplify(ctx context.Context, n *boolnet.Net) (changed int) {
	for _, v := range n.Targets() {
		if !n.IsNode(v) || ctx.Err() != nil {
			continue
		}
		if f, better := minimized(ctx, n, n.Function(v), logic.NewCover(len(n.Fanins(v)))); better {
			n.Set(v, f)
			changed++
		}
	}
	return changed
}

// minimized returns the cheapest expression found for old, given don't-cares
// over its fanins, and whether that is better than old.
func minimized(ctx context.Context, n *boolnet.Net, old boolnet.Function, free logic.Cover) (best boolnet.Function, better bool) {
	fanins := old.Sum.Support()
	if free.Len() == 0 && old.Sum.Literals() == len(fanins) {
		return old, false // each variable occurs once
	}
	if len(fanins) > widestNode {
		return old, false
	}
	opt := espresso.Options{MaxWork: nodeWork}
	for _, fanin := range fanins {
		opt.Weights = append(opt.Weights, n.Weight().Lit(fanin.Lit()))
	}
	best, bestCost := old, n.Cost(old.Sum)
	try := func(f espresso.Function, inverted bool) {
		result, _ := espresso.Minimize(ctx, f, opt) // valid even if ctx has ended
		sum := sop.FromColumns(result.Covers[0], fanins)
		if cost := n.Cost(sum); cost < bestCost-tolerance || cost <= bestCost && sum.Literals() < best.Sum.Literals() {
			best, bestCost, better = boolnet.Function{Sum: sum, Inverted: inverted}, cost, true
		}
	}
	on, frees := []logic.Cover{old.Sum.Cover(fanins)}, []logic.Cover{free}
	off, ok := espresso.Complement(ctx, max(DefaultMaxCubes, 2*len(old.Sum)), on[0], free)
	if !ok {
		try(espresso.Function{On: on, Free: frees}, old.Inverted)
		return best, better
	}
	try(espresso.Function{On: on, Free: frees, Off: []logic.Cover{off}}, old.Inverted)
	opposite := espresso.Function{On: []logic.Cover{off}, Free: frees}
	if free.Len() == 0 {
		opposite.Off = on
	}
	try(opposite, !old.Inverted)
	return best, better
}
