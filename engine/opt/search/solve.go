package search

import (
	"context"
	"math"
	"slices"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/parallel"
	"aigsh/engine/progress"
)

// Tuning.
const (
	// At the default effort, each walker makes typicalSteps steps on a
	// network of typicalAnds; larger ones get more, but fewer for each node.
	typicalSteps      = 450000.0
	typicalAnds       = 1000.0
	sizeExponent      = 0.5
	leastStepsPerAnd  = 40.0
	mostStepsPerAnd   = 3000.0
	stepsPerAndARound = 4.0
	fewestRounds      = 6
	mostRounds        = 400
	contests          = 8 // times that the walkers all go on from the best

	// A network larger than this is annealed in parts, by a single walker.
	wholeAnds = 5000
	partAnds  = 2500

	sampleWords   = 32
	quickWords    = 8
	quickRounds   = 2
	quickSweeps   = 2
	quickPace     = 4.0
	steeredRounds = 40.0 // with fewer rounds, steering is faster
)

// solve searches from start, and returns the best that it meets.
func (p *problem) solve(ctx context.Context, start candidate) candidate {
	if p.Effort == 0 {
		return p.descend(ctx, start)
	}
	walkers := make([]*walker, p.population(start))
	for i := range walkers {
		walkers[i] = p.newWalker(start, i)
	}
	return p.cool(ctx, walkers, p.steps(start))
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

func (p *problem) population(start candidate) int {
	switch {
	case start.net.NumAnds() > wholeAnds:
		return 1
	case p.Walkers > 0:
		return p.Walkers
	}
	return defaultWalkers
}

func partsOf(ands int) int {
	if ands <= wholeAnds {
		return 1
	}
	return 2 * ((ands + 2*partAnds - 1) / (2 * partAnds))
}

// cool takes the walkers from hot to cold side by side, with that many steps
// each. Now and then they all go on from the best, as in "go with the
// winners" (Aldous and Vazirani, FOCS 1994).
func (p *problem) cool(ctx context.Context, walkers []*walker, steps float64) candidate {
	rounds := int(steps / (stepsPerAndARound * (walkers[0].now.figures[estimate.Area] + 1)))
	rounds = min(max(rounds, fewestRounds), mostRounds)
	for contest := 0; contest < contests && ctx.Err() == nil; contest++ {
		parallel.For(len(walkers), func(i int) {
			w := walkers[i]
			w.pace = min(quickPace, max(1, steeredRounds/float64(rounds)))
			for n := contest * rounds / contests; n < (contest+1)*rounds/contests && ctx.Err() == nil; n++ {
				done := float64(n) / float64(rounds-1)
				r := w.prepare(done, sampleWords)
				if r.stepsPerAnd = steps / float64(rounds) / (w.now.figures[estimate.Area] + 1); n == rounds-1 {
					r.temperature = 0
				}
				if w.advance(ctx, r); i == 0 {
					p.announce(ctx, done, w.best)
				}
			}
		})
		leader := slices.MinFunc(walkers, func(a, b *walker) int { return p.compare(a.now, b.now) })
		for _, w := range walkers {
			w.now, w.pressure = leader.now, leader.pressure
		}
	}
	return slices.MinFunc(walkers, func(a, b *walker) int { return p.compare(a.best, b.best) }).best
}

func (p *problem) announce(ctx context.Context, done float64, best candidate) {
	progress.Report(ctx, progress.Update{Task: "annealing for " + p.Goal.String(), Done: done, Best: best.figures[p.Goal]})
}
