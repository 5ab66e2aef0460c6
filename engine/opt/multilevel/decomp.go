package multilevel

import (
	"context"

	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/logic"
)

// Decompose splits nodes at their kernels, until no literal occurs twice in any
// node. A kernel's complement is put to use as well. For power, it splits only
// where that gains.
func Decompose(ctx context.Context, net *logic.Network, opt Options) (*logic.Network, Report, error) {
	return opt.apply(ctx, net, decompose)
}

func decompose(ctx context.Context, n *boolnet.Net) (added int) {
	for pending := n.Targets(); len(pending) > 0 && ctx.Err() == nil; pending = pending[1:] {
		v := pending[0]
		for n.IsNode(v) {
			f := n.Function(v)
			divisor := n.Factorer().Divisor(f.Sum)
			if divisor == nil {
				break
			}
			part := n.Add(boolnet.Function{Sum: divisor})
			rest, _ := newSubstitution(ctx, n, part).into(f.Sum)
			if n.ByPower() && n.Cost(rest)+n.Cost(divisor) >= n.Cost(f.Sum) {
				break
			}
			n.Set(v, boolnet.Function{Sum: rest, Inverted: f.Inverted})
			pending, added = append(pending, part), added+1
		}
	}
	n.DropUnused()
	if !n.IsAimed() {
		sweep(ctx, n)
	}
	return added
}

// Factor rewrites each node as its factored form, with a new node for each sum
// in brackets. For power, it pulls out the busiest literals first, and leaves
// a node alone where that gains nothing.
func Factor(ctx context.Context, net *logic.Network, opt Options) (*logic.Network, Report, error) {
	return opt.apply(ctx, net, func(ctx context.Context, n *boolnet.Net) (factored int) {
		for _, v := range n.Targets() {
			if !n.IsNode(v) || ctx.Err() != nil {
				continue
			}
			f := n.Function(v)
			tree := n.Factorer().Good(f.Sum)
			if sum, cost := unbracket(n, tree); tree.Literals() < f.Sum.Literals() && (!n.ByPower() || cost < n.Cost(f.Sum)) {
				n.Set(v, boolnet.Function{Sum: sum, Inverted: f.Inverted})
				factored++
			}
		}
		return factored
	})
}

// unbracket returns t as a sum of products, for which it makes a node of each
// inner sum. The cost is that of the result and of those nodes.
func unbracket(n *boolnet.Net, t sop.Tree) (_ sop.Sum, cost float64) {
	var cubes []sop.Cube
	for _, term := range operands(t, sop.Or) {
		var lits []sop.Lit
		for _, factor := range operands(term, sop.And) {
			if factor.Op != sop.Leaf {
				inner, innerCost := unbracket(n, factor)
				factor.Lit, cost = n.Add(boolnet.Function{Sum: inner}).Lit(), cost+innerCost
			}
			lits = append(lits, factor.Lit)
		}
		cube, _ := sop.NewCube(lits...)
		cubes, cost = append(cubes, cube), cost+n.Weight().Cube(cube)
	}
	return sop.NewSum(cubes...), cost
}

// operands returns the arguments of t taken as an op, which may be t alone.
func operands(t sop.Tree, op sop.Op) []sop.Tree {
	if t.Op == op {
		return t.Args
	}
	return []sop.Tree{t}
}
