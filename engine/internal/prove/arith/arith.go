// Package arith recovers sums from gates, and lets a proof cross from one tree of adders to another.
//
// An adder, a multiplier or a sum of products is a heap of weighted bits, and all trees of
// full adders that reduce one heap give the same word. Recover finds the heap behind a word
// by rewriting its value backwards through the adders (Ciesielski, Yu, Brown, Liu and Rossi,
// DAC 2015), for as long as that stays linear. Align reduces the heap again as some other
// logic seems to have done (Stoffel and Kunz, IEEE TCAD 2004), which gives sweeping the equal
// signals that it needs. Simulation only chooses there: any choice gives the same word.
package arith

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/internal/lists"
)

// A Sum is a word of up to 64 bits that is the sum of a heap, less what overflows.
type Sum struct {
	Outputs []aig.Lit   // the least significant first
	Columns [][]aig.Lit // the bits that weigh as much as each output; some may be True
	// Private lists the ANDs that only the outputs need.
	Private []aig.ID

	adders []adder
}

// IsPlain reports whether the sum is no more than two rows and a few bits.
func (s *Sum) IsPlain() bool {
	const few = 4
	return lists.Sum(s.Columns, func(column []aig.Lit) int { return max(0, lists.Count(column, isSignal)-2) }) <= few
}

func isSignal(l aig.Lit) bool { return l.Node() != 0 }

// Complement returns a heap whose sum has each bit inverted.
func Complement(columns [][]aig.Lit) [][]aig.Lit {
	constant := ^uint64(0)
	for i, column := range columns {
		constant -= uint64(lists.Count(column, func(l aig.Lit) bool { return l != aig.False })) << i
	}
	return lists.Map(lists.UpTo(len(columns)), func(i int) []aig.Lit {
		column := lists.Map(lists.Filter(columns[i], isSignal), aig.Lit.Not)
		if constant>>i&1 != 0 {
			column = append(column, aig.True)
		}
		return column
	})
}

// Operators are the arithmetic of a circuit, each list in the order of its top bits.
type Operators struct {
	Sums        []*Sum
	Comparisons []*Comparison
}

// Recover returns the operators of at least so many adders.
func Recover(ctx context.Context, net *aig.Network, leastAdders int) *Operators {
	const workPerNode = 100 // adders passed through
	a, fanouts := findAdders(ctx, net), net.FanoutCounts()
	var sums []*Sum
	passed := make([]bool, net.Len())
	for id, work := aig.ID(net.Len()-1), 0; net.IsAnd(id) && work < workPerNode*net.Len() && ctx.Err() == nil; id-- {
		if passed[id] || fanouts[id] == 0 || len(a.parities[id])+len(a.asCarry[id]) == 0 {
			continue
		}
		s := a.sumBelow(id.Lit())
		work += len(s.adders)
		if len(s.adders) >= leastAdders && len(s.Outputs) > 1 {
			s.Private, sums = private(net, fanouts, s.Columns, s.Outputs...), append(sums, s)
			for _, inner := range s.Private {
				passed[inner] = true
			}
		}
	}
	// Of those that overlap, the whole word has the most to itself.
	slices.SortStableFunc(sums, func(x, y *Sum) int { return cmp.Compare(len(y.Private), len(x.Private)) })
	taken := map[aig.ID]bool{}
	sums = lists.Filter(sums, func(s *Sum) bool {
		if len(s.Private) < 2*len(s.adders) || 2*lists.Count(s.Outputs, func(l aig.Lit) bool { return taken[l.Node()] }) >= len(s.Outputs) {
			return false
		}
		for _, id := range s.Private {
			taken[id] = true
		}
		return true
	})
	slices.SortFunc(sums, func(x, y *Sum) int { return cmp.Compare(slices.Max(x.Outputs), slices.Max(y.Outputs)) })
	return &Operators{sums, a.comparisons(fanouts, taken, leastAdders)}
}

// private leaves fanouts as it found them.
func private(net *aig.Network, fanouts []int32, columns [][]aig.Lit, outputs ...aig.Lit) (own []aig.ID) {
	isRim := map[aig.ID]bool{}
	for _, l := range slices.Concat(outputs, slices.Concat(columns...)) {
		isRim[l.Node()] = true
	}
	own = lists.Map(outputs, aig.Lit.Node)
	for next := 0; next < len(own); next++ {
		for _, l := range net.FaninTable()[own[next]] {
			if fanouts[l.Node()]--; fanouts[l.Node()] == 0 && net.IsAnd(l.Node()) && !isRim[l.Node()] {
				own = append(own, l.Node())
			}
		}
	}
	for _, id := range own {
		for _, l := range net.FaninTable()[id] {
			fanouts[l.Node()]++
		}
	}
	return own
}
