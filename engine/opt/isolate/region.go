package isolate

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

// A region is logic that nothing looks at while its guard is 0.
type region struct {
	bench  *trial.Bench
	guard  guard
	inside []bool          // by node
	masks  map[aig.ID]bool // the inputs to hold still, each with its value

	restsLow bool // no input may be held at 1
}

func (r *region) size() int { return lists.Count(r.inside, func(is bool) bool { return is }) }

// confineTo drops the nodes that are not marked, and reports whether there were any.
func (r *region) confineTo(marked []bool) bool {
	before := r.size()
	for id, is := range marked {
		r.inside[id] = r.inside[id] && is
	}
	return r.size() < before
}

// regionsUnder returns the ways to use a guard that promise a gain: one that keeps the
// circuit's depth, and one that takes all the time that there is. They are not proved.
func (c *cares) regionsUnder(g guard) (regions []*region) {
	// The guard drives many masks, and each of those many gates.
	const usualMasks, usualFanout = 32, 4
	masked := g.arrival + trial.Spread(usualMasks) + 1 + trial.Spread(usualFanout)
	idle, size := c.idleUnder(g, func(...aig.Lit) bool { return true }), 0
	for _, strict := range [...]bool{true, false} {
		r := &region{bench: c.Bench, guard: g, inside: slices.Clone(idle)}
		r.confineTo(lists.Map(c.Required(strict), func(required float64) bool { return masked+1 <= required }))
		if r.size() > size && r.chooseMasks() {
			regions = append(regions, r)
		}
		size = r.size()
	}
	return regions
}

// idleUnder marks the ANDs that are not looked at while a guard is 0, and that it does not depend on.
// never is asked about each edge that leaves them, unless the rows have the answer.
func (c *cares) idleUnder(g guard, never func(lits ...aig.Lit) bool) []bool {
	idle, needed := make([]bool, len(c.Fanouts)), make([]bool, len(c.Fanouts))
	for _, l := range g.reads {
		needed[l.Node()] = true
	}
	closed := c.values(g.inLogic.Not())
	for _, id := range c.Ands {
		idle[id] = !needed[id] && !c.meets(&closed, c.care[id])
	}
	for i, sink := range c.Sinks {
		idle[sink.Node()] = idle[sink.Node()] && never(g.inLogic.Not(), c.sinks[i])
	}
	for _, id := range slices.Backward(c.Ands) {
		for _, e := range c.edges(id) {
			needed[e.from] = needed[e.from] || needed[id]
			idle[e.from] = idle[e.from] && !needed[e.from] && (idle[id] || never(g.inLogic.Not(), e.open, c.care[id]))
		}
	}
	return idle
}

// isProvedHidden is never, but first tries to do without the last literal, whose cone is the largest.
func (c *cares) isProvedHidden(lits ...aig.Lit) bool {
	for _, lits := range [...][]aig.Lit{lits[:len(lits)-1], lits} {
		all := c.values(aig.True)
		for _, l := range lits {
			all = c.within(&all, l)
		}
		if all != (row{}) {
			continue
		}
		if proved, _ := c.never(lits...); proved {
			return true
		}
	}
	return false
}

// chooseMasks picks the inputs that are quieter behind a mask by more than it costs,
// and reports whether together they promise a gain that is worth a trial.
func (r *region) chooseMasks() bool {
	const leastGain, maskPins, maskArea = 0.003, 0.7, 0.05
	b := r.bench
	// The power of a gate is put down to its fanins, by how much each toggles.
	caused := make([]float64, len(r.inside))
	for _, id := range slices.Backward(b.Ands) {
		x, y := b.Fanins(id)
		if both := b.Toggles(x) + b.Toggles(y); r.inside[id] && both > 0 {
			perToggle := (caused[id] + b.NodeUW(id)) / both
			caused[x.Node()] += float64(perToggle * b.Toggles(x))
			caused[y.Node()] += float64(perToggle * b.Toggles(y))
		}
	}
	r.masks = map[aig.ID]bool{}
	gain := 0.0
	for id, power := range caused {
		in := aig.ID(id).Lit()
		cost := float64(b.ToggleUW() * (float64(maskPins*(b.Toggles(in)+b.Toggles(r.guard.lit))) + maskArea))
		if r.inside[id] || power <= cost {
			continue
		}
		low, high := b.Toggles(r.mask(in, false)), b.Toggles(r.mask(in, true))
		// Operands that all rest at 0 stop more of the logic behind them.
		const preferLow = 0.8
		rest, left := high < preferLow*low && !r.restsLow, low
		if rest {
			left = high
		}
		if saved := float64(power*(1-left/b.Toggles(in))) - cost; saved > 0 {
			r.masks[in.Node()] = rest
			gain += saved
		}
	}
	return gain > leastGain*b.PowerUW
}

func (r *region) mask(in aig.Lit, rest bool) aig.Lit {
	return r.bench.And(in.NotIf(rest), r.guard.lit).NotIf(rest)
}

func (r *region) edit(id aig.ID, moved []aig.Lit) (aig.Lit, bool) {
	if !r.inside[id] {
		return 0, false
	}
	input := func(l aig.Lit) aig.Lit {
		if rest, masked := r.masks[l.Node()]; masked {
			return r.mask(moved[l.Node()], rest).NotIf(l.Inverted())
		}
		return l.Map(moved)
	}
	x, y := r.bench.Fanins(id)
	return r.bench.And(input(x), input(y)), true
}
