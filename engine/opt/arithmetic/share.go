package arithmetic

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/arith"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

// Share returns net with one adder for two of which a multiplexer takes one, and with two adders
// for one whose operands are multiplexed, wherever that burns less and is in time. One adder has
// fewer gates; two keep a busy select away from quiet operands.
func Share(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	return run(ctx, net, opt, func(b *trial.Bench, found *arith.Operators) {
		adders := lists.Filter(found.Sums, (*arith.Sum).IsPlain)
		for _, p := range findPairs(b, adders) {
			p.share(b)
		}
		for _, s := range adders {
			unshare(b, s)
		}
	})
}

// A choice is what multiplexers choose between: the outputs of two sums, or their complements.
type choice struct {
	on       aig.Lit
	sums     [2]*arith.Sum
	inverted [2]bool
}

type pair struct {
	choice
	columns []int
	outputs []aig.Lit
}

func findPairs(b *trial.Bench, sums []*arith.Sum) (pairs []*pair) {
	type place struct {
		sum    *arith.Sum
		column int
	}
	places := map[aig.ID]place{}
	for _, s := range sums {
		for column, l := range s.Outputs {
			places[l.Node()] = place{s, column}
		}
	}
	known := map[choice]*pair{}
	for _, id := range b.Ands {
		on, data, ok := b.Multiplexer(id.Lit())
		one, zero := places[data[0].Node()], places[data[1].Node()]
		if !ok || one.sum == nil || zero.sum == nil || one.sum == zero.sum || one.column != zero.column {
			continue
		}
		// The first sum is taken plain, and the output inverted if need be.
		first, second := data[0] != one.sum.Outputs[one.column], data[1] != zero.sum.Outputs[one.column]
		c := choice{on, [2]*arith.Sum{one.sum, zero.sum}, [2]bool{false, first != second}}
		if known[c] == nil {
			known[c] = &pair{choice: c}
			pairs = append(pairs, known[c])
		}
		known[c].columns, known[c].outputs = append(known[c].columns, one.column), append(known[c].outputs, id.Lit().NotIf(first))
	}
	return lists.Filter(pairs, func(p *pair) bool { return len(p.outputs) >= leastAdders })
}

func (p *pair) share(b *trial.Bench) {
	on, width := b.Now([]aig.Lit{p.on})[0], slices.Max(p.columns)+1
	var heaps [2][][]aig.Lit
	for k, s := range p.sums {
		heaps[k] = s.Columns[:width]
		if p.inverted[k] {
			heaps[k] = arith.Complement(heaps[k])
		}
	}
	columns := lists.Map(lists.UpTo(width), func(i int) []aig.Lit { return chosen(b, on, b.Now(heaps[0][i]), b.Now(heaps[1][i])) })
	rows, outputs := orders[0].compress(b, columns), b.Now(p.outputs)
	var best *trial.Version
	for _, due := range deadlinesOf(b, outputs) {
		times := slices.Repeat([]float64{slices.Max(due)}, width)
		for k, column := range p.columns {
			times[column] = min(times[column], due[k])
		}
		best = b.Try(trial.Replace(outputs, lists.Pick(add(b, rows, times), p.columns)), best)
	}
	b.Adopt(best, trial.Change{Kind: "shared adder", Inputs: len(slices.Concat(columns...)), Outputs: len(outputs)})
}

// chosen returns the bits of one column or of another. A signal that both have meets itself, and needs no multiplexer.
func chosen(b *trial.Bench, on aig.Lit, ones, zeros []aig.Lit) (column []aig.Lit) {
	var alone []aig.Lit
	for _, one := range ones {
		at := slices.IndexFunc(zeros, func(l aig.Lit) bool { return l.Node() == one.Node() })
		if at < 0 {
			alone = append(alone, one)
			continue
		}
		column, zeros = append(column, b.Mux(on, one, zeros[at])), slices.Delete(zeros, at, at+1)
	}
	n := max(len(alone), len(zeros))
	alone, zeros = append(alone, make([]aig.Lit, n)...), append(zeros, make([]aig.Lit, n)...)
	for i := range n {
		column = append(column, b.Mux(on, alone[i], zeros[i]))
	}
	return column
}

// unshare adds the operands of each side of the select that most of them have.
func unshare(b *trial.Bench, s *arith.Sum) {
	columns, outputs := lists.Map(s.Columns, b.Now), b.Now(s.Outputs)
	if slices.ContainsFunc(outputs, func(l aig.Lit) bool { return b.Fanouts[l.Node()] == 0 }) {
		return // it has been shared
	}
	votes, on := map[aig.Lit]int{}, aig.False
	for _, l := range slices.Concat(columns...) {
		if by, _, ok := b.Multiplexer(l); ok {
			if votes[by]++; votes[by] > votes[on] {
				on = by
			}
		}
	}
	if votes[on] < leastAdders {
		return
	}
	const muxLevels = 2
	var best *trial.Version
	for _, due := range deadlinesOf(b, outputs) {
		due = lists.Map(due, func(time float64) float64 { return time - muxLevels })
		var sums [2][]aig.Lit
		for side := range sums {
			operand := func(l aig.Lit) aig.Lit {
				if by, data, ok := b.Multiplexer(l); ok && by == on {
					return data[side]
				}
				return l
			}
			heap := lists.Map(columns, func(column []aig.Lit) []aig.Lit { return lists.Map(column, operand) })
			sums[side] = add(b, orders[0].compress(b, heap), due)
		}
		best = b.Try(trial.Replace(outputs, lists.Map(lists.UpTo(len(outputs)), func(i int) aig.Lit { return b.Mux(on, sums[0][i], sums[1][i]) })), best)
	}
	b.Adopt(best, trial.Change{Kind: "doubled adder", Inputs: len(slices.Concat(columns...)), Outputs: len(outputs)})
}
