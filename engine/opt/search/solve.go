package search

import (
	"context"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/progress"
	"aigsh/internal/portable"
)

const (
	// Steps grow with this power of the circuit's size.
	sizeExponent = 0.5
	// Work beyond the default goes partly into longer epochs, and by this
	// power into more of them.
	epochExponent = 0.35
	// About this share of an epoch goes into restarts that map anew.
	remappingShare = 0.5

	quickRounds = 3
	quickPace   = 4.0
)

// solve searches from start, and returns the best that it meets. Each epoch
// restarts from the best so far in several ways, and then anneals the most promising.
func (p *problem) solve(ctx context.Context, start candidate) candidate {
	if p.Effort == 0 {
		return p.descendFromEach(ctx, start)
	}
	best := p.confirm(start)
	epochs := max(1, int(portable.Pow(anneal.Work(p.Effort), epochExponent)))
	steps := p.steps(start) / float64(epochs)
	screening := 0.0 // the share of an epoch's time, for the reports of progress
	if p.Remap {
		screening = remappingShare
	}
	for epoch := 0; epoch < epochs && ctx.Err() == nil; epoch++ {
		p.announce(ctx, float64(epoch)/float64(epochs), best)
		starts := p.screenRestarts(ctx, best, steps, epoch)
		walkers := p.populate(starts, epoch)
		plan := p.newCooling(walkers[0].now, steps)
		for _, w := range starts {
			best = p.least(best, w.best)
		}
		plan.announce = func(done float64, own candidate) {
			p.announce(ctx, (float64(epoch)+screening+float64((1-screening)*done))/float64(epochs), p.least(best, own))
		}
		plan.announce(0, best)
		p.coolPopulation(ctx, walkers, p.safest(starts), plan)
		for _, w := range walkers {
			best = p.least(best, w.best)
		}
	}
	return best
}

// descend takes only moves that do not go uphill.
func (p *problem) descend(ctx context.Context, start candidate) candidate {
	const repairRounds = 8
	w := p.newWalker(start, 0)
	w.pace = quickPace
	w.multiplier[estimate.Delay] *= quickPace
	for i := 0; (i < quickRounds || w.now.excess > 0 && i < repairRounds) && ctx.Err() == nil; i++ {
		r := w.prepare(1, p.tuning.quickWords)
		r.Temperature, r.Sweeps = 0, p.tuning.quickSweeps
		if p.Goal == estimate.Delay {
			r.Deadline = w.now.figures[estimate.Delay]
		}
		w.advance(ctx, r)
		p.announce(ctx, min(1, float64(i+1)/float64(quickRounds)), w.best)
	}
	return w.best
}

// steps returns how many moves a walker may try.
func (p *problem) steps(start candidate) float64 {
	h, gates := p.tuning, float64(start.gates)
	steps := h.typicalSteps * portable.Pow(gates/typicalGates, sizeExponent)
	return p.worth * anneal.Work(p.Effort) * min(max(steps, h.leastStepsPerGate*gates), h.mostStepsPerGate*gates)
}

func (p *problem) isSmall(c candidate) bool { return c.gates <= p.tuning.wholeGates }

func (p *problem) population(c candidate) int {
	switch {
	case !p.isSmall(c):
		return 1
	case p.Walkers > 0:
		return p.Walkers
	}
	return defaultWalkers
}

func (p *problem) partsOf(c candidate) int {
	if p.isSmall(c) {
		return 1
	}
	pair := 2 * p.tuning.partGates
	return 2 * ((c.gates + pair - 1) / pair)
}

func (p *problem) announce(ctx context.Context, done float64, best candidate) {
	progress.Report(ctx, progress.Update{Task: "annealing for " + p.Goal.String(), Done: done, Best: best.figures[p.Goal]})
}
