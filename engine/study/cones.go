package study

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/internal/aigedit/andtree"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/recipe"
	"aigsh/engine/ports"
)

// The sizes in Lanik's Algorithm 6. His sequences have 10,000 cycles.
const (
	coneInputs     = 16
	sequenceWords  = 157
	arbitraryTrees = 20
)

// Reduction is how much less a tree switches than an arbitrary one.
type Reduction struct {
	Share     float64
	PerGate   float64 // in toggles a gate a cycle
	Arbitrary float64 // all that an arbitrary tree switches, in the same unit
}

// ConeOptions tunes ConeReduction.
type ConeOptions struct {
	Class  activity.Markov
	Models int // how many to draw of the class
	Seed   uint64
	// Apart reads each input at its own time, far from the others'. It then behaves
	// as before when taken alone, but is no longer correlated with them.
	Apart bool
}

// ConeReduction repeats Lanik's Algorithm 6 for one class of inputs to an AND of 16. For each
// model it pairs the inputs level by level on one sequence, and on another
// compares that tree with balanced trees drawn at random. It returns the mean.
func ConeReduction(ctx context.Context, opt ConeOptions) (mean Reduction, err error) {
	reductions := make([]Reduction, opt.Models)
	parallel.For(opt.Models, func(i int) {
		if ctx.Err() == nil {
			reductions[i] = opt.reduceOne(random.New(opt.Seed, uint64(i)))
		}
	})
	for _, r := range reductions {
		mean.Share += r.Share / float64(opt.Models)
		mean.PerGate += r.PerGate / float64(opt.Models)
		mean.Arbitrary += r.Arbitrary / float64(opt.Models)
	}
	return mean, ctx.Err()
}

func (opt ConeOptions) reduceOne(rng random.Source) Reduction {
	const cycles, farApart = 64 * sequenceWords, 101
	lag := 0
	if opt.Apart {
		lag = farApart
	}
	trace := opt.Class.Trace(ports.Numbered("x", coneInputs), 2*cycles+coneInputs*lag+1, rng.Uint64())
	training, judging := operandsOf(trace, 0, lag), operandsOf(trace, cycles, lag)
	paired, arbitrary := toggles(new(andtree.Planner).Match(training).Recipe, judging), 0.0
	for range arbitraryTrees {
		random.Shuffle(&rng, judging)
		arbitrary += toggles(balancedTree(), judging) / arbitraryTrees
	}
	if arbitrary == 0 {
		return Reduction{}
	}
	const gateCycles = cycles * (coneInputs - 1)
	return Reduction{Share: 1 - paired/arbitrary, PerGate: (arbitrary - paired) / gateCycles, Arbitrary: arbitrary / gateCycles}
}

// operandsOf returns the sequence that starts at a cycle of the trace, with each input lagging the last.
func operandsOf(trace *activity.Trace, first, lag int) []andtree.Operand {
	operands := make([]andtree.Operand, coneInputs)
	for i := range operands {
		bit := func(cycle int) uint64 {
			if trace.Value(first+i*lag+cycle, i) {
				return 1
			}
			return 0
		}
		row := make([]uint64, 2*sequenceWords)
		for w := range sequenceWords {
			for lane := range 64 {
				row[w] |= bit(64*w+lane) << lane
			}
			row[sequenceWords+w] = row[w]>>1 | bit(64*w+64)<<63
		}
		operands[i].Row = row
	}
	return operands
}

func balancedTree() (tree recipe.Recipe) {
	tree.Reset(coneInputs)
	var queue []recipe.Ref
	for i := range coneInputs {
		queue = append(queue, recipe.Leaf(i))
	}
	for len(queue) > 1 {
		queue = append(queue[2:], tree.And(queue[0], queue[1]))
	}
	return tree
}

// toggles sums those of a tree's gates.
func toggles(tree recipe.Recipe, operands []andtree.Operand) (sum float64) {
	rows := make([][]uint64, 1) // by slot
	for _, operand := range operands {
		rows = append(rows, operand.Row)
	}
	for _, gate := range tree.Gates {
		row := make([]uint64, 2*sequenceWords)
		sum += float64(vector.AndToggles(row, rows[gate.A.Slot()], rows[gate.B.Slot()], 0, 0))
		rows = append(rows, row)
	}
	return sum
}
