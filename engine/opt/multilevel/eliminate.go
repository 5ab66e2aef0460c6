package multilevel

import (
	"context"
	"math"
	"slices"

	"aigsh/engine/internal/boolean/espresso"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/logic"
)

// DefaultMaxCubes is the largest node that a pass makes unless told otherwise.
const DefaultMaxCubes = 200

// widestNode is the most fanins of a node that is minimized, or complemented by splitting.
const widestNode = 1024

// EliminateOptions tunes Eliminate.
type EliminateOptions struct {
	Options
	// Threshold is how many literals an elimination may add. At -1 it must save
	// some. For power, a literal is one of the average source.
	Threshold int
	MaxCubes  int // that a node may grow to; 0 for DefaultMaxCubes
}

// Eliminate collapses into its fanouts each node whose value, the cost that
// the network saves by having it, is no more than the threshold.
func Eliminate(ctx context.Context, net *logic.Network, opt EliminateOptions) (*logic.Network, Report, error) {
	if opt.MaxCubes == 0 {
		opt.MaxCubes = DefaultMaxCubes
	}
	return opt.apply(ctx, net, func(ctx context.Context, n *boolnet.Net) int {
		return eliminate(ctx, n, opt.Threshold, opt.MaxCubes)
	})
}

// eliminate raises the threshold in steps, so that cheap eliminations go first.
func eliminate(ctx context.Context, n *boolnet.Net, threshold, maxCubes int) (eliminated int) {
	e := eliminator{ctx: ctx, net: n, maxCubes: maxCubes, values: map[sop.Var]float64{}, costs: map[sop.Var]float64{}}
	unit := averageSourceWeight(n)
	for step := min(threshold, -1); ; step = min(threshold, 2*step+2) {
		for done := 1; done > 0; eliminated += done {
			done = e.pass(float64(float64(step+1)*unit) - tolerance)
		}
		if step == threshold || step > math.MaxInt32 {
			return eliminated
		}
	}
}

func averageSourceWeight(n *boolnet.Net) float64 {
	total := 0.0
	for v := range sop.Var(n.Sources()) {
		total += n.Weight().Lit(v.Lit())
	}
	return total / float64(max(1, n.Sources()))
}

type eliminator struct {
	ctx      context.Context
	net      *boolnet.Net
	maxCubes int
	// What is known of nodes near which nothing has changed since.
	values, costs map[sop.Var]float64
}

// pass eliminates the nodes worth less than limit.
func (e *eliminator) pass(limit float64) (eliminated int) {
	const longRun, manyFanins = 16, 32
	run := map[sop.Var]int{} // how many nodes in a row it has taken in
	for _, v := range e.net.Targets() {
		// Along a chain one node would gather all the rest, at a cost that rises with each.
		// Left to the next pass, large nodes join in pairs.
		if run[v] > longRun && len(e.net.Fanins(v)) > manyFanins {
			continue
		}
		if value, known := e.values[v]; known && value >= limit || len(e.net.Fanouts(v)) == 0 || e.ctx.Err() != nil {
			continue
		}
		readers := slices.Clone(e.net.Fanouts(v))
		sums, value := e.plan(v, readers)
		e.values[v] = value
		if value >= limit {
			continue
		}
		for i, reader := range readers {
			if e.net.IsNode(reader) && !slices.ContainsFunc(sums[i].Support(), e.gone) {
				e.rewrite(reader, sums[i])
				run[reader] = max(run[reader], run[v]+1)
			}
		}
		eliminated++
	}
	return eliminated
}

// gone reports whether v was dropped because a cube that read it became 0.
func (e *eliminator) gone(v sop.Var) bool { return int(v) >= e.net.Sources() && !e.net.IsNode(v) }

func (e *eliminator) rewrite(v sop.Var, sum sop.Sum) {
	before := e.net.Fanins(v)
	e.net.Set(v, boolnet.Function{Sum: sum, Inverted: e.net.Function(v).Inverted})
	delete(e.costs, v)
	for _, near := range slices.Concat(before, e.net.Fanins(v), []sop.Var{v}) {
		delete(e.values, near)
	}
}

// plan returns what each reader would become without v, and the value of v,
// which is infinite if a reader would grow too large.
func (e *eliminator) plan(v sop.Var, readers []sop.Var) (sums []sop.Sum, value float64) {
	f := e.net.Function(v)
	same := v.Lit().NotIf(f.Inverted) // the literal that equals f.Sum
	var opposite sop.Sum
	if slices.ContainsFunc(readers, func(r sop.Var) bool { return e.net.Function(r).Sum.Has(same.Not()) }) {
		var ok bool
		opposite, ok = complement(e.ctx, f.Sum, e.maxCubes)
		if !ok {
			return nil, math.Inf(1)
		}
	}
	if !e.net.DrivesSink(v) {
		value = -e.cost(v)
	}
	for _, reader := range readers {
		old := e.net.Function(reader).Sum
		plain, inverted, rest := cofactors(old, same)
		if len(plain)*len(f.Sum)+len(inverted)*len(opposite)+len(rest) > max(e.maxCubes, len(old)) {
			return nil, math.Inf(1)
		}
		sum := sop.NewSum(slices.Concat(plain.Times(f.Sum), inverted.Times(opposite), rest)...)
		sums, value = append(sums, sum), value+e.net.Cost(sum)-e.cost(reader)
	}
	return sums, value
}

func (e *eliminator) cost(v sop.Var) float64 {
	if _, known := e.costs[v]; !known {
		e.costs[v] = e.net.Cost(e.net.Function(v).Sum)
	}
	return e.costs[v]
}

// complement returns a sum for the complement of f, or false if that takes
// more than maxCubes cubes.
func complement(ctx context.Context, f sop.Sum, maxCubes int) (sop.Sum, bool) {
	support := f.Support()
	if len(support) == f.Literals() {
		return f.Tree().Not().Expand(maxCubes)
	}
	if len(support) > widestNode {
		return nil, false
	}
	cover, ok := espresso.Complement(ctx, maxCubes, f.Cover(support))
	return sop.FromColumns(cover, support), ok
}
