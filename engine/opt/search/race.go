package search

import (
	"context"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/opt/search/internal/redraw"
	"aigsh/internal/lists"
	"aigsh/internal/portable"
)

const (
	// Above this effort the search also looks for the structures that are slow to rule out.
	thoroughEffort = 1
	// So many drawings race at the default effort, and this power of the work as many at another.
	typicalEntrants, entrantsExponent = 8, 0.6
	mostEntrants                      = 256
	raceShare                         = 0.6 // of a walker's steps
)

// takeSurvey returns nil for any form but an AIG.
func takeSurvey(ctx context.Context, c candidate, thorough bool) *redraw.Survey {
	if net, isAIG := c.circuit.(*aig.Network); isAIG {
		return redraw.Take(ctx, net, thorough)
	}
	return nil
}

// drawings returns an AIG as it would be drawn by one who knew what it computes, in a few ways or in none.
func (p *problem) drawings(ctx context.Context, from candidate, count, epoch int) []candidate {
	if p.survey == nil { // later circuits are smaller, and no drawing would seem to stand a chance
		p.survey = takeSurvey(ctx, from, p.Effort > thoroughEffort)
	}
	if p.survey == nil {
		return nil
	}
	depthMatters := p.Goal == estimate.Delay || p.limited(estimate.Delay)
	return lists.Map(p.survey.Drawings(ctx, count, p.Seed+uint64(epoch)<<32, depthMatters), func(net *aig.Network) candidate { return p.evaluate(net) })
}

// race anneals the drawings in heats, of which the better half go on each time (Karnin,
// Koren and Somekh, ICML 2013). It returns the walkers of the last heat, if there are drawings.
func (p *problem) race(ctx context.Context, from candidate, steps float64, epoch int) (walkers []*walker) {
	count := min(max(1, int(typicalEntrants*portable.Pow(anneal.Work(p.Effort), entrantsExponent))), mostEntrants)
	for i, drawing := range p.drawings(ctx, from, count, epoch) {
		walkers = append(walkers, p.newWalker(drawing, epoch<<16|1<<14|i))
	}
	if !p.isSmall(from) && len(walkers) == 1 {
		return walkers
	}
	heats := max(1, bits.Len(uint(max(1, len(walkers))-1)))
	for heat := range heats {
		if heat > 0 {
			slices.SortStableFunc(walkers, func(a, b *walker) int { return p.comparePenalized(a.best, b.best) })
			walkers = walkers[:(len(walkers)+1)/2]
		}
		parallel.For(len(walkers), func(i int) {
			w := walkers[i]
			w.now = w.best
			w.cool(ctx, p.newCooling(w.now, steps*min(p.tuning.screeningShare, raceShare/float64(heats*len(walkers)))), 0, 1)
		})
	}
	return walkers
}

// descendFromEach descends from the circuit, and from a drawing of it that looks better.
func (p *problem) descendFromEach(ctx context.Context, start candidate) candidate {
	best := p.descend(ctx, start)
	for _, drawing := range p.drawings(ctx, start, 1, 0) {
		if drawing.figures[p.Goal] < start.figures[p.Goal] {
			best = p.least(best, p.descend(ctx, drawing))
		}
	}
	return best
}

// leap returns a drawing in place of a circuit that is so much larger that no work should go into it.
func (p *problem) leap(ctx context.Context, start candidate) candidate {
	const hopeless = 5
	for _, drawing := range p.drawings(ctx, start, 1, 0) {
		if hopeless*drawing.gates < start.gates {
			return p.better(start, drawing)
		}
	}
	return start
}
