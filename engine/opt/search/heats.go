package search

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/jump"
	"aigsh/engine/internal/parallel"
)

// Tuning.
const (
	trialShare = 0.12 // of a walker's steps, for each entrant of the heats
	// An entrant this much larger than the network it jumped from gets no trial.
	hopelessGrowth = 2.0
	// What breaking a limit by 1% counts for in the heats, in percent of the goal.
	excessPenalty = 2.0
)

// heats lets the network and its jumps each anneal briefly, since how a jump
// looks when it lands says little. It returns the entrants, the most promising first.
func (p *problem) heats(ctx context.Context, from candidate, steps float64, epoch int) []*walker {
	entrants := make([]*walker, 1+jump.Kinds)
	parallel.For(len(entrants), func(i int) {
		start, stream := from, epoch<<16|1<<15|i
		if kind := jump.Kind(i); kind < jump.Kinds {
			landed := jump.Run(ctx, from.net, kind, p.jumpOptions(uint64(epoch)))
			if landed == nil || float64(landed.NumAnds()) > hopelessGrowth*float64(from.net.NumAnds()) {
				return
			}
			start = p.judge(landed)
		}
		if entrants[i] = p.newWalker(start, stream); isSmall(from.net) {
			entrants[i].cool(ctx, p.newCooling(start, trialShare*steps), 0, 1)
		}
	})
	entrants = slices.DeleteFunc(entrants, func(w *walker) bool { return w == nil })
	slices.SortStableFunc(entrants, func(a, b *walker) int { return p.comparePromise(a.best, b.best) })
	return entrants
}

func (p *problem) jumpOptions(salt uint64) jump.Options {
	return jump.Options{Goal: p.Goal, Stimulus: p.Stimulus, Seed: p.Seed + salt, Work: anneal.Work(p.Effort)}
}

// comparePromise is compare for networks that have time left to meet their limits.
func (p *problem) comparePromise(a, b candidate) int {
	promise := func(c candidate) float64 { return c.figures[p.Goal] * (1 + excessPenalty*c.excess) }
	return cmp.Or(cmp.Compare(promise(a), promise(b)), p.compare(a, b))
}
