package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/parallel"
)

// At the default effort a start may trail the best by this share of the goal, and still be screened.
const recoverable = 0.36

// screenRestarts lets the circuit and its restarts each anneal briefly, since how a restart
// looks at first says little. It returns their walkers, the most promising first.
func (p *problem) screenRestarts(ctx context.Context, from candidate, steps float64, epoch int) []*walker {
	restarts := p.firstRestarts
	if epoch > 0 || restarts == nil {
		restarts = p.form.restarts(from, p.bounds, epoch)
	}
	starts := make([]*walker, len(restarts)+1)
	parallel.For(len(starts), func(i int) {
		start := from
		if i < len(restarts) {
			restarted := restarts[i](ctx)
			if restarted == nil {
				return
			}
			start = p.evaluate(restarted)
		}
		starts[i] = p.newWalker(start, epoch<<16|1<<15|i)
	})
	starts = p.contenders(slices.DeleteFunc(starts, func(w *walker) bool { return w == nil }), recoverable*math.Sqrt(anneal.Work(p.Effort)))
	if p.isSmall(from) && len(starts) > 1 && p.tuning.screeningShare > 0 {
		parallel.For(len(starts), func(i int) {
			const fewestRounds = 2
			starts[i].cool(ctx, p.coolingOf(starts[i].now, p.tuning.screeningShare*steps, fewestRounds), 0, 1)
		})
	}
	starts = append(starts, p.race(ctx, from, steps, epoch)...)
	slices.SortStableFunc(starts, func(a, b *walker) int { return p.comparePenalized(a.best, b.best) })
	return starts
}

// comparePenalized is compare for networks that have time left to meet their limits.
func (p *problem) comparePenalized(a, b candidate) int {
	return cmp.Or(cmp.Compare(p.penalized(a), p.penalized(b)), p.compare(a, b))
}

func (p *problem) penalized(c candidate) float64 {
	return c.figures[p.Goal] * (1 + float64(p.tuning.excessPenalty*c.excess))
}

// contenders drops the walkers that trail the best by more than that share of the goal. The one that is nearest to the limits stays.
func (p *problem) contenders(walkers []*walker, share float64) []*walker {
	safest := p.safest(walkers)
	leader := slices.MinFunc(walkers, func(a, b *walker) int { return p.comparePenalized(a.best, b.best) })
	return slices.DeleteFunc(walkers, func(w *walker) bool {
		return w != safest && w.best.figures[p.Goal] > (1+share)*leader.best.figures[p.Goal]
	})
}

// safest returns the walker that has been nearest to the limits, or the best within them.
func (p *problem) safest(walkers []*walker) *walker {
	return slices.MinFunc(walkers, func(a, b *walker) int { return p.compare(a.best, b.best) })
}
