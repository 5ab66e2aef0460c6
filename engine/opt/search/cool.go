package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/parallel"
)

const (
	fewestRounds  = 6
	mostRounds    = 400
	steeredRounds = 40.0 // with fewer anneal.Rounds, steering is faster
	sampleWords   = 32

	selections = 8 // times that the walkers all go on from the best
	// For this many selections a walker that is over a limit may lead.
	lenientSelections = 3
)

// cooling is the plan of one run from hot to cold.
type cooling struct {
	rounds      int
	stepsARound float64
	skipped     float64                            // the share of the schedule that it leaves out, from the hot end
	announce    func(done float64, best candidate) // may be nil
}

func (p *problem) newCooling(start candidate, steps float64) cooling {
	rounds := int(steps / (p.tuning.stepsPerGateARound * float64(start.gates+1)))
	rounds = min(max(rounds, fewestRounds), mostRounds)
	c := cooling{rounds: rounds, stepsARound: steps / float64(rounds)}
	if enough := p.tuning.stepsToStartHot * float64(start.gates); steps < enough && !p.isSmall(start) {
		c.skipped = 1 - math.Sqrt(steps/enough)
	}
	return c
}

// cool runs one of that many equal stretches of a cooling. The last round of
// all takes no move that goes uphill.
func (w *walker) cool(ctx context.Context, c cooling, stretch, stretches int) {
	w.pace = min(quickPace, max(1, steeredRounds/float64(c.rounds)))
	for n := stretch * c.rounds / stretches; n < (stretch+1)*c.rounds/stretches && ctx.Err() == nil; n++ {
		done := float64(n) / float64(c.rounds-1)
		r := w.prepare(c.skipped+float64(done*(1-c.skipped)), sampleWords)
		r.StepsPerGate = c.stepsARound / float64(w.now.gates+1)
		if n == c.rounds-1 {
			r.Temperature = 0
		}
		w.advance(ctx, r)
		if c.announce != nil {
			c.announce(done, w.best)
		}
	}
	if stretch == stretches-1 && w.tuning.steersDelay {
		w.mend(ctx)
	}
}

// mend takes greedy sweeps while the walker is over a limit. Parts that each keep to their
// limits can together pass one by a little, and then all that they gained would be lost.
func (w *walker) mend(ctx context.Context) {
	const mostRounds = 4
	for i := 0; i < mostRounds && w.now.excess > 0 && ctx.Err() == nil; i++ {
		if w.late() {
			w.multiplier[estimate.Delay] = max(w.multiplier[estimate.Delay], delayStart)
		}
		r := w.prepare(1, sampleWords)
		r.Temperature, r.Sweeps = 0, 2
		w.advance(ctx, r)
	}
}

// coolPopulation cools the walkers side by side. Now and then they all go on from the
// best, as in "go with the winners" (Aldous and Vazirani, FOCS 1994).
func (p *problem) coolPopulation(ctx context.Context, walkers []*walker, c cooling) {
	for selection := 0; selection < selections && ctx.Err() == nil; selection++ {
		parallel.For(len(walkers), func(i int) {
			own := c
			if i > 0 {
				own.announce = nil
			}
			walkers[i].cool(ctx, own, selection, selections)
		})
		compare := p.compare
		if selection < lenientSelections {
			compare = p.comparePenalized
		}
		leader := slices.MinFunc(walkers, func(a, b *walker) int { return compare(a.now, b.now) })
		for _, w := range walkers {
			// A walker within the limits never follows one that is not.
			if leader.now.excess <= w.now.excess {
				w.follow(leader)
			}
		}
	}
}

const (
	// excessPenalty is what breaking a limit by 1% counts for in screening, in percent of the goal.
	excessPenalty = 2.0
	// At the default effort a start may trail the best by this share of the goal, and still be screened.
	recoverable = 0.36
)

// screenRestarts lets the circuit and its restarts each anneal briefly, since how a restart
// looks at first says little. It returns their walkers, the most promising first.
func (p *problem) screenRestarts(ctx context.Context, from candidate, steps float64, epoch int) []*walker {
	restarts := append(p.form.restarts(from, p.bounds, epoch), p.race(ctx, from, steps, epoch)...)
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
			starts[i].cool(ctx, p.newCooling(starts[i].now, p.tuning.screeningShare*steps), 0, 1)
		})
	}
	slices.SortStableFunc(starts, func(a, b *walker) int { return p.comparePenalized(a.best, b.best) })
	return starts
}

// comparePenalized is compare for networks that have time left to meet their limits.
func (p *problem) comparePenalized(a, b candidate) int {
	penalized := func(c candidate) float64 { return c.figures[p.Goal] * (1 + excessPenalty*c.excess) }
	return cmp.Or(cmp.Compare(penalized(a), penalized(b)), p.compare(a, b))
}

// contenders drops the walkers that trail the best by more than that share of the goal. The one that is nearest to the limits stays.
func (p *problem) contenders(walkers []*walker, share float64) []*walker {
	safest := slices.MinFunc(walkers, func(a, b *walker) int { return p.compare(a.best, b.best) })
	leader := slices.MinFunc(walkers, func(a, b *walker) int { return p.comparePenalized(a.best, b.best) })
	return slices.DeleteFunc(walkers, func(w *walker) bool {
		return w != safest && w.best.figures[p.Goal] > (1+share)*leader.best.figures[p.Goal]
	})
}
