package isolate

import (
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/internal/lists"
)

const (
	mostClauses, mostLiterals = 3, 4
	leastIdle                 = 0.05 // the share of the cycles that a clause must add to those in which its guard is 0
	mostRefutations           = 12
	mostGuards                = 3
)

// A guard is 1 whenever some logic is looked at. It is a product of sums of the circuit's signals.
type guard struct {
	lit, inLogic aig.Lit
	reads        []aig.Lit
	arrival      float64
}

// guardsOf returns guards for a node, each earlier and more often 1 than the one before.
func (c *cares) guardsOf(probe aig.ID) (guards []guard) {
	for before := math.Inf(1); len(guards) < mostGuards; {
		g, ok := c.guardOf(probe, before)
		if !ok {
			break
		}
		const pace = 0.7
		guards, before = append(guards, g), float64(pace*c.latest(g.reads))
	}
	return guards
}

func (c *cares) latest(lits []aig.Lit) (arrival float64) {
	for _, l := range lits {
		arrival = max(arrival, c.Arrival[l.Node()])
	}
	return arrival
}

// guardOf lets the rows propose clauses of signals that arrive before a time, and proves each.
func (c *cares) guardOf(probe aig.ID, before float64) (g guard, ok bool) {
	before = min(before, c.Arrival[probe])
	var signals []aig.Lit
	for id := aig.ID(1); int(id) < len(c.Fanouts); id++ {
		if c.Fanouts[id] > 1 && c.Arrival[id] < before {
			signals = append(signals, id.Lit(), id.Lit().Not())
		}
	}
	g.lit, g.inLogic = aig.True, aig.True
	for clauses, refuted := 0, 0; clauses < mostClauses && refuted < mostRefutations; {
		clause := c.propose(c.values(c.care[probe]), c.values(g.inLogic), signals)
		if clause == nil {
			break
		}
		sum := c.logic.OrAll(aig.MapAll(clause, c.own))
		proved, learned := c.never(sum.Not(), c.care[probe])
		if !proved && !learned {
			break
		}
		if learned {
			refuted++
			continue
		}
		clauses++
		g.lit, g.inLogic, g.reads = c.And(g.lit, c.OrAll(clause)), c.logic.And(g.inLogic, sum), append(g.reads, clause...)
	}
	g.arrival = c.latest(g.reads) + math.Ceil(float64(len(g.reads)-1)/2)
	return g, g.reads != nil
}

// propose returns a sum that is 1 in all of a set, and in as few of the open cycles as it can find.
func (c *cares) propose(set, open row, signals []aig.Lit) (best []aig.Lit) {
	// Of signals that close about as many cycles, the earlier is the better.
	const sharePerLevel, sharePerLiteral = 0.002, 0.01
	cost := func(clause ...aig.Lit) float64 {
		closed := open
		for _, l := range clause {
			closed = c.within(&closed, l.Not().Map(c.own))
		}
		if closed.share() < leastIdle {
			return math.Inf(1)
		}
		return float64(sharePerLevel*c.latest(clause)) + float64(sharePerLiteral*float64(len(clause))) - closed.share()
	}
	least := math.Inf(1)
	// Each sum is what the greedy choice has so far, and a signal that covers all the rest.
	var chosen []aig.Lit
	signals = lists.Filter(signals, func(l aig.Lit) bool { return !math.IsInf(cost(l), 1) })
	for len(chosen) < mostLiterals && len(signals) > 0 {
		for _, l := range signals {
			if !c.meets(&set, l.Not().Map(c.own)) && cost(append(chosen, l)...) < least {
				best = append(slices.Clone(chosen), l)
				least = cost(best...)
			}
		}
		if vector.Ones(set[:]) == 0 || open.share()-c.shareOfBoth(&open, &set) < leastIdle-least {
			break // no longer sum could do much better
		}
		next := c.cheapestCover(&set, &open, chosen, signals)
		chosen, set = append(chosen, next), c.within(&set, next.Not().Map(c.own))
	}
	return best
}

func (c *cares) shareOfBoth(a, b *row) float64 {
	var both row
	vector.And(both[:], a[:], b[:], 0, 0)
	return both.share()
}

// cheapestCover returns the signal that covers the most of a set for each cycle that it opens needlessly.
func (c *cares) cheapestCover(set, open *row, chosen, signals []aig.Lit) (best aig.Lit) {
	var idle row
	vector.And(idle[:], open[:], set[:], 0, vector.Mask(true))
	for _, l := range chosen {
		idle = c.within(&idle, l.Not().Map(c.own))
	}
	most := -1.0
	for _, l := range signals {
		covered, opened := c.within(set, l.Map(c.own)), c.within(&idle, l.Map(c.own))
		if worth := float64(vector.Ones(covered[:])) / (opened.share() + leastIdle); worth > most {
			best, most = l, worth
		}
	}
	return best
}
