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
	"aigsh/engine/ports"
	"aigsh/internal/lists"
	"aigsh/internal/portable"
)

const (
	// Above this effort the search also looks for the structures that are slow to rule out.
	thoroughEffort = 1
	// So many drawings race at the default effort, and this power of the work as many at another.
	typicalEntrants, entrantsExponent = 8, 0.6
	raceShare                         = 0.6 // of a walker's steps
)

// drawings returns an AIG as it would be drawn by one who knew what it computes, in a few ways or in none.
func (p *problem) drawings(ctx context.Context, from candidate, epoch int) []candidate {
	net, isAIG := from.circuit.(*aig.Network)
	if !isAIG {
		return nil
	}
	if p.survey == nil { // later circuits are smaller, and no drawing would seem to stand a chance
		p.survey = redraw.Take(ctx, net, p.Effort > thoroughEffort)
	}
	count := max(1, int(typicalEntrants*portable.Pow(anneal.Work(p.Effort), entrantsExponent)))
	depthMatters := p.Goal == estimate.Delay || p.limited(estimate.Delay)
	return lists.Map(p.survey.Drawings(ctx, count, p.Seed+uint64(epoch)<<32, depthMatters), func(net *aig.Network) candidate { return p.evaluate(net) })
}

// race returns the restart that anneals the drawings in heats, of which the better half go on each
// time (Karnin, Koren and Somekh, ICML 2013), and gives the winner. It returns none if there are no drawings.
func (p *problem) race(ctx context.Context, from candidate, steps float64, epoch int) []func(context.Context) ports.Circuit {
	entrants := p.drawings(ctx, from, epoch)
	if len(entrants) == 0 {
		return nil
	}
	heats := bits.Len(uint(len(entrants) - 1))
	for heat := 0; len(entrants) > 1; heat++ {
		parallel.For(len(entrants), func(i int) {
			w := p.newWalker(entrants[i], epoch<<16|1<<14|heat<<10|i)
			w.cool(ctx, p.newCooling(w.now, raceShare*steps/float64(heats*len(entrants))), 0, 1)
			entrants[i] = w.best
		})
		slices.SortStableFunc(entrants, p.comparePenalized)
		entrants = entrants[:(len(entrants)+1)/2]
	}
	return []func(context.Context) ports.Circuit{func(context.Context) ports.Circuit { return entrants[0].circuit }}
}

// descendFromEach descends from the circuit, and from a drawing of it that looks better.
func (p *problem) descendFromEach(ctx context.Context, start candidate) candidate {
	best := p.descend(ctx, start)
	for _, drawing := range p.drawings(ctx, start, 0) {
		if drawing.figures[p.Goal] < start.figures[p.Goal] {
			best = p.least(best, p.descend(ctx, drawing))
		}
	}
	return best
}
