package search

import (
	"context"
	"slices"

	"aigsh/engine/estimate"
	"aigsh/engine/internal/base/parallel"
)

const (
	mostSelections = 8 // times that the walkers all go on from the best
	// For this many selections a walker that is over a limit may lead.
	lenientSelections = 3
)

// populate returns the walkers of an epoch: one for each of the best starts.
func (p *problem) populate(starts []*walker, epoch int) []*walker {
	const nearBest = 0.1
	walkers, starts := make([]*walker, p.population(starts[0].now)), p.contenders(slices.Clone(starts), nearBest)
	for i := range walkers {
		from := starts[i%len(starts)]
		walkers[i] = p.newWalker(from.best, epoch<<16|i)
		walkers[i].resume(from)
	}
	return walkers
}

// coolPopulation cools the walkers side by side. Now and then they all go on from the
// best, as in "go with the winners" (Aldous and Vazirani, FOCS 1994).
// If none has come as near to the limits as the reserve once lenience ends, the last goes on from that.
func (p *problem) coolPopulation(ctx context.Context, walkers []*walker, reserve *walker, c cooling) {
	selections, plannedSteps := min(mostSelections, c.rounds), c.stepsARound
	// A small netlist runs late on purpose. If there is only one walker, lenience lasts to the end.
	isJudgedLast := len(walkers) == 1 && p.tuning.steersDelay && p.isSmall(walkers[0].now)
	var yield yield
	for selection := 0; selection < selections && ctx.Err() == nil; selection++ {
		if selection == lenientSelections && !isJudgedLast && p.safest(walkers).best.excess > reserve.best.excess {
			walkers[len(walkers)-1].resume(reserve)
		}
		before := p.penalized(leaderOf(walkers, p.comparePenalized).now)
		parallel.For(len(walkers), func(i int) {
			own := c
			if i > 0 {
				own.announce = nil
			}
			walkers[i].cool(ctx, own, selection, selections)
		})
		leader := leaderOf(walkers, p.compare)
		if selection < lenientSelections {
			leader = leaderOf(walkers, p.comparePenalized)
		}
		for _, w := range walkers {
			// A walker within the limits never follows one that is not.
			if leader.now.excess <= w.now.excess {
				w.follow(leader)
			}
		}
		yield.note(before, p.penalized(leader.now), selections)
		c.stepsARound = plannedSteps * max(yield.worth(), leader.worthOfRecovery())
	}
	if w := walkers[0]; isJudgedLast && w.best.excess > reserve.best.excess {
		w.resume(reserve)
		c.stepsARound, c.announce = plannedSteps, nil
		w.cool(ctx, c, 0, 1)
	}
}

func leaderOf(walkers []*walker, compare func(a, b candidate) int) *walker {
	return slices.MinFunc(walkers, func(a, b *walker) int { return compare(a.now, b.now) })
}

// yield is the share of the goal that a whole cooling would gain at the rate of late.
type yield float64

// note takes in one of that many stretches.
func (y *yield) note(before, after float64, stretches int) {
	const memory = 0.6
	if *y *= memory; before > 0 {
		*y = max(*y, yield((1-after/before)*float64(stretches)))
	}
}

// worth returns the share of its planned steps that the next stretch gets: more while the gains flow, and few once they dry up.
func (y yield) worth() float64 {
	const usual, least, most = 0.2, 0.3, 2.2
	return min(most, max(least, float64(y)/usual))
}

// worthOfRecovery is the least share of its planned steps that a small netlist gets while delay is dear.
// It gains little then, but has the most to win back afterwards.
func (w *walker) worthOfRecovery() float64 {
	const perMultiplier, most = 0.6, 2
	if !w.tuning.steersDelay || w.Goal == estimate.Delay || !w.isSmall(w.now) {
		return 0
	}
	return min(most, perMultiplier*w.multiplier[estimate.Delay])
}
