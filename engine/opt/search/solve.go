package search

import (
	"context"
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/progress"
)

// Tuning.
const (
	// At the default effort, each walker makes typicalSteps steps on a
	// network of typicalAnds; larger ones get more, but fewer for each node.
	typicalSteps     = 450000.0
	typicalAnds      = 1000.0
	sizeExponent     = 0.5
	leastStepsPerAnd = 40.0
	mostStepsPerAnd  = 3000.0
	// Work beyond the default goes partly into longer epochs, and by this
	// power into more of them.
	epochExponent = 0.35

	// A network larger than this is annealed in parts, by a single walker.
	wholeAnds = 5000
	partAnds  = 2500

	quickWords  = 8
	quickRounds = 2
	quickSweeps = 2
	quickPace   = 4.0
)

// solve searches from start, and returns the best that it meets. Each epoch
// jumps from the best so far, and then anneals the most promising landings.
func (p *problem) solve(ctx context.Context, start candidate) candidate {
	if p.Effort == 0 {
		return p.descend(ctx, start)
	}
	best := p.confirm(start)
	epochs := max(1, int(math.Pow(anneal.Work(p.Effort), epochExponent)))
	steps := p.steps(start) / float64(epochs)
	for epoch := 0; epoch < epochs && ctx.Err() == nil; epoch++ {
		p.announce(ctx, float64(epoch)/float64(epochs), best)
		entrants := p.heats(ctx, best, steps, epoch)
		walkers := p.field(entrants, epoch)
		plan := p.newCooling(walkers[0].now, steps)
		for _, w := range entrants {
			best = p.least(best, w.best)
		}
		plan.announce = func(done float64, own candidate) {
			p.announce(ctx, (float64(epoch)+done)/float64(epochs), p.least(best, own))
		}
		p.race(ctx, walkers, plan)
		for _, w := range walkers {
			best = p.least(best, w.best)
		}
	}
	return best
}

// field returns the walkers of an epoch: one for each of the best entrants.
// The last starts within the limits, if any entrant is.
func (p *problem) field(entrants []*walker, epoch int) []*walker {
	walkers := make([]*walker, p.population(entrants[0].now.net))
	for i := range walkers {
		from := entrants[i%len(entrants)]
		if i == len(walkers)-1 && entrants[0].best.excess > 0 {
			from = slices.MinFunc(entrants, func(a, b *walker) int { return p.compare(a.best, b.best) })
		}
		walkers[i] = p.newWalker(from.best, epoch<<16|i)
		walkers[i].follow(from)
		walkers[i].now = from.best
	}
	return walkers
}

// descend takes only moves that do not go uphill.
func (p *problem) descend(ctx context.Context, start candidate) candidate {
	const repairRounds = 8
	w := p.newWalker(start, 0)
	w.pace = quickPace
	w.pressure[estimate.Delay] *= quickPace
	for i := 0; (i < quickRounds || w.best.excess > 0 && i < repairRounds) && ctx.Err() == nil; i++ {
		r := w.prepare(1, quickWords)
		r.temperature, r.sweeps = 0, quickSweeps
		if p.Goal == estimate.Delay {
			r.deadline = w.now.figures[estimate.Delay]
		}
		w.advance(ctx, r)
		p.announce(ctx, min(1, float64(i+1)/float64(quickRounds)), w.best)
	}
	return w.best
}

// steps returns how many moves a walker may try.
func (p *problem) steps(start candidate) float64 {
	ands := start.figures[estimate.Area]
	steps := typicalSteps * math.Pow(ands/typicalAnds, sizeExponent)
	return anneal.Work(p.Effort) * min(max(steps, leastStepsPerAnd*ands), mostStepsPerAnd*ands)
}

func isSmall(net *aig.Network) bool { return net.NumAnds() <= wholeAnds }

func (p *problem) population(net *aig.Network) int {
	switch {
	case !isSmall(net):
		return 1
	case p.Walkers > 0:
		return p.Walkers
	}
	return defaultWalkers
}

func partsOf(net *aig.Network) int {
	if isSmall(net) {
		return 1
	}
	return 2 * ((net.NumAnds() + 2*partAnds - 1) / (2 * partAnds))
}

func (p *problem) announce(ctx context.Context, done float64, best candidate) {
	progress.Report(ctx, progress.Update{Task: "annealing for " + p.Goal.String(), Done: done, Best: best.figures[p.Goal]})
}
