package gating

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/opt/internal/reach"
	"aigsh/internal/lists"
)

// assumeReachable finds pairs of values that registers never hold together after the start, as in a one-hot
// code, and lets every proof assume that. Not while the reset acts, though: it must work in any state.
func (c *circuit) assumeReachable(start reach.Start) {
	const conflicts = 100_000
	reset := c.AndAll(start.Reset)
	if len(start.Reset) == 0 {
		reset = aig.False
	}
	for _, pair := range reach.Exclusive(c.ctx, c.net, start, c.seemExclusive(start, reset), conflicts) {
		c.assumed = append(c.assumed, []aig.Lit{reset, pair[0].Not(), pair[1].Not()})
		for _, l := range pair {
			c.all[int(l.Node())-1-c.net.LatchSource(0)].exact = true
			c.confine(l.Node())
		}
	}
	c.forget()
}

// seemExclusive lists the pairs that no sampled cycle shows, among the registers with the most readers.
func (c *circuit) seemExclusive(start reach.Start, reset aig.Lit) (found []reach.Pair) {
	const mostRegisters, mostPairs = 160, 2000
	states := lists.Map(start.Tracked(c.net), func(latch int) aig.Lit { return c.all[latch].state })
	slices.SortStableFunc(states, func(a, b aig.Lit) int { return cmp.Compare(len(c.readers[b.Node()]), len(c.readers[a.Node()])) })
	running := c.values(reset.Not())
	seen := func(a, b aig.Lit) bool {
		both := c.within(&running, a)
		both = c.within(&both, b)
		return vector.Ones(both.sampled()[:]) > 0
	}
	var earlier []aig.Lit
	for _, state := range states[:min(len(states), mostRegisters)] {
		for _, l := range []aig.Lit{state, state.Not()} {
			for _, other := range earlier {
				// Two values that are merely rare are seldom a rule, unless they are of one word.
				if len(found) < mostPairs && !seen(l, other) && (seen(l, l) && seen(other, other) || c.areKin(l, other)) {
					found = append(found, reach.Pair{l, other})
				}
			}
			if !seen(l, l) {
				found = append(found, reach.Pair{l, l})
			}
		}
		earlier = append(earlier, state, state.Not())
	}
	return found
}

// areKin reports whether two states of registers are of one word, and both 1.
func (c *circuit) areKin(a, b aig.Lit) bool {
	latch := func(l aig.Lit) int { return int(l.Node()) - 1 - c.net.LatchSource(0) }
	return !a.Inverted() && !b.Inverted() && c.sameWord(latch(a), latch(b))
}
