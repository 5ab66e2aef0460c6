// Package arithmetic builds adders, multipliers, sums of products and comparators anew,
// for the times at which their inputs arrive and for how those switch.
//
// All are recovered from the gates, by package arith, and so it does not matter whether
// the circuit came as RTL. A heap of bits is reduced by the three-dimensional method
// (Oklobdzija, Villeger and Liu, IEEE TC 1996), here with a simulation to choose among bits
// that arrive together. The last adder is a prefix graph, grown from a ripple where that
// is late (Zimmermann, IWLAS 1996). See docs/datapaths.md.
package arithmetic

import (
	"context"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/arith"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

// Options is the library, the conditions, the stimulus and the XPromise under which the passes work.
type Options = trial.Options

// Report lists what was rebuilt.
type Report = trial.Report

// leastAdders is the size below which a search's own moves find the best form.
const leastAdders = 4

// Run returns net with those sums and comparators rebuilt that then burn less, and are in time.
// If net is late, they are made faster even at a cost. If ctx ends first, it has those done so far.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	return run(ctx, net, opt, func(b *trial.Bench, found *arith.Operators) {
		if mayBeHastened(b, found) {
			b.HurryIfLate()
		}
		for _, s := range found.Sums {
			rebuildSum(b, s)
		}
		for _, c := range found.Comparisons {
			rebuildComparison(b, c, 0)
		}
	})
}

// Precompute returns net with comparators whose top bits mask the others whenever they alone
// decide, where that pays (Alidina, Monteiro, Devadas, Ghosh and Papaefthymiou, IEEE TVLSI 1994).
func Precompute(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	const mostPredictors = 4
	return run(ctx, net, opt, func(b *trial.Bench, found *arith.Operators) {
		for _, c := range found.Comparisons {
			rebuildComparison(b, c, mostPredictors)
		}
	})
}

func run(ctx context.Context, net *aig.Network, opt Options, improve func(*trial.Bench, *arith.Operators)) (*aig.Network, Report, error) {
	var found *arith.Operators // the same for each bench
	return trial.Run(ctx, net, opt, func(b *trial.Bench) {
		if found == nil {
			found = arith.Recover(ctx, b.FinishWhole(*b.Boundary, b.Sinks), leastAdders)
		}
		improve(b, found)
	})
}

// mayBeHastened reports whether some operator is slower than it need be, by a good part of the circuit's depth.
func mayBeHastened(b *trial.Bench, found *arith.Operators) bool {
	isSlow := func(columns [][]aig.Lit, outputs ...aig.Lit) bool {
		const share, levelsToHalve, levelsToDouble = 0.15, 6, 3
		latest := func(lits []aig.Lit) float64 { return slices.Max(append(lists.Map(lits, b.ArrivalOf), 0)) }
		height := slices.Max(lists.Map(columns, func(column []aig.Lit) int { return len(column) }))
		least := levelsToHalve*bits.Len(uint(height/3)) + levelsToDouble*bits.Len(uint(len(columns)))
		return latest(outputs)-latest(slices.Concat(columns...))-float64(least) > share*b.Depth
	}
	return slices.ContainsFunc(found.Sums, func(s *arith.Sum) bool { return isSlow(s.Columns, s.Outputs...) }) ||
		slices.ContainsFunc(found.Comparisons, func(c *arith.Comparison) bool { return isSlow(c.Columns, c.Output) })
}

// rebuildSum finds the quietest tree under one last adder, and then the best adder on that tree.
func rebuildSum(b *trial.Bench, s *arith.Sum) {
	if !b.IsWorthTrying(s.Private) {
		return
	}
	columns, outputs := lists.Map(s.Columns, b.Now), b.Now(s.Outputs)
	deadlines := deadlinesOf(b, outputs)
	trees := slices.CompactFunc(lists.Map(orders, func(o order) [][]aig.Lit { return o.compress(b, columns) }), func(x, y [][]aig.Lit) bool {
		return slices.EqualFunc(x, y, slices.Equal)
	})
	prices := lists.Map(trees, func(rows [][]aig.Lit) float64 { return b.OwnPrice(add(b, rows, deadlines[1])) })
	var best *trial.Version
	// The first tree is the fastest.
	for _, tree := range slices.Compact([]int{slices.Index(prices, slices.Min(prices)), 0}) {
		words := lists.Map(deadlines, func(due []float64) []aig.Lit { return add(b, trees[tree], due) })
		for _, word := range slices.CompactFunc(words, slices.Equal) {
			best = b.Try(trial.Replace(outputs, word), best)
		}
		if best != nil {
			break
		}
	}
	b.Adopt(best, trial.Change{Kind: "sum", Inputs: len(slices.Concat(columns...)), Outputs: len(outputs)})
}

// deadlinesOf returns some sets of times to build for: to take all that there is, to keep the circuit's depth, and to have some to spare.
func deadlinesOf(b *trial.Bench, outputs []aig.Lit) [][]float64 {
	const pace = 0.85
	at := func(required []float64, share float64) []float64 {
		return lists.Map(outputs, func(l aig.Lit) float64 { return float64(share * required[l.Node()]) })
	}
	strict := b.Required(true)
	return [][]float64{at(b.Required(false), 1), at(strict, 1), at(strict, pace)}
}

// rebuildComparison tries each number of top columns up to predictors as a mask for the others, or no mask if that is 0.
func rebuildComparison(b *trial.Bench, c *arith.Comparison, predictors int) {
	if !b.IsWorthTrying(c.Private) {
		return
	}
	output := b.Now([]aig.Lit{c.Output})
	var best *trial.Version
	for top := min(1, predictors); top <= min(predictors, len(c.Columns)/2); top++ {
		columns := lists.Map(c.Columns, b.Now)
		rest := len(columns) - top
		tie := b.AndAll(lists.Map(columns[rest:], func(pair []aig.Lit) aig.Lit { return b.Xor(pair[0], pair[1]) }))
		for i, pair := range columns[:rest] {
			columns[i] = []aig.Lit{b.And(pair[0], tie), b.And(pair[1], tie)}
		}
		for _, due := range deadlinesOf(b, output) {
			best = b.Try(trial.Replace(output, []aig.Lit{carryOut(b, columns, due[0])}), best)
		}
	}
	b.Adopt(best, trial.Change{Kind: "comparator", Inputs: 2 * len(c.Columns), Outputs: 1})
}
