package gating

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/internal/lists"
)

const (
	largestCone       = 4000 // a register with more logic after it counts as always observed
	conditionsScanned = 400
	conditionNodes    = 24
	conditionsTried   = 4
	conditionsJoined  = 3
	leastIdleChange   = 0.002 // a care that excuses fewer changes is not worth a proof
	leastUnobserved   = 0.05
	registersPerTable = 256
)

// findCares looks, for each register, for a condition on other registers without
// which nothing looks at it. Its data then matters only if that condition is
// about to hold. What feeds such a register may in turn be unobserved, as in a pipeline.
//
// The registers of a condition keep their exact values. So by induction every
// register has its old value whenever its condition holds, and the outputs always do.
func (c *circuit) findCares() {
	c.markExact()
	pending := slices.Repeat([]bool{true}, len(c.all))
	for again, tried := true, 0; again; {
		again = false
		for i := range c.all {
			r := &c.all[i]
			if !pending[i] || !r.gateable || r.exact || r.care != aig.True || c.ctx.Err() != nil {
				continue
			}
			pending[i] = false
			tried++
			if tried%registersPerTable == 0 {
				c.forget()
			}
			if !c.findCare(r) {
				continue
			}
			for _, id := range c.nearest(largestCone, r.data) {
				if latch, ok := clocking.LatchOf(c.net, id); ok {
					pending[latch], again = true, true
				}
			}
		}
	}
}

// markExact finds the registers that feed a clock, a clear, a preset or another
// clock's register. There a stale value could show as a glitch, even if it is masked.
func (c *circuit) markExact() {
	feeds := make([]clocking.Clock, c.net.Len())
	feed := func(l aig.Lit, clock clocking.Clock) { feeds[l.Node()] = feeds[l.Node()].With(clock) }
	for i, pins := range clocking.PinsOf(c.net) {
		feed(pins.Data, c.all[i].clock)
		feed(pins.Enable, c.all[i].clock)
		for _, control := range [...]aig.Lit{pins.Clock, pins.Clear, pins.Preset} {
			feed(control, clocking.Mixed)
		}
	}
	for id := aig.ID(c.net.Len() - 1); c.net.IsAnd(id); id-- {
		x, y := c.net.Fanins(id)
		feed(x, feeds[id])
		feed(y, feeds[id])
	}
	for i := range c.all {
		r := &c.all[i]
		r.exact = r.exact || !feeds[r.state.Node()].Suits(r.clock)
	}
}

// coneAfter returns a source and the nodes that depend on it, ascending; nil if they are too many.
func (c *circuit) coneAfter(source aig.ID) []aig.ID {
	c.seen.Clear()
	cone := []aig.ID{source}
	for next := 0; next < len(cone); next++ {
		for _, reader := range c.readers[cone[next]] {
			if c.seen.Add(reader) {
				cone = append(cone, reader)
			}
		}
		if len(cone) > largestCone {
			return nil
		}
	}
	slices.Sort(cone)
	return cone
}

// careOf returns when a sink matters.
func (c *circuit) careOf(sink int) aig.Lit {
	if latch := sink - len(c.net.Outputs); latch >= 0 && latch < len(c.all) {
		return c.all[latch].care
	}
	return aig.True
}

// observation returns the states in which a sink other than its own data shows a
// register, and the signals that join its cone on the way.
func (c *circuit) observation(r *register, cone []aig.ID) (shown row, sides []aig.Lit) {
	c.flipped = slices.Grow(c.flipped[:0], len(cone))[:len(cone)]
	c.flipped[0] = c.values(r.state.Not())
	operand := func(l aig.Lit) []uint64 {
		if at, inside := slices.BinarySearch(cone, l.Node()); inside {
			return c.flipped[at][:]
		}
		sides = append(sides, l)
		return c.row(l)[:]
	}
	for at, id := range cone {
		if c.IsAnd(id) {
			x, y := c.Fanins(id)
			vector.And(c.flipped[at][:], operand(x), operand(y), x.Mask(), y.Mask())
		}
		for _, sink := range c.sinksOf[id] {
			if sink == c.net.LatchSink(r.latch) {
				continue
			}
			care, plain, other := c.values(c.careOf(sink)), c.row(id.Lit()), &c.flipped[at]
			for word := range shown {
				shown[word] |= care[word] & (plain[word] ^ other[word])
			}
			sides = append(sides, c.careOf(sink))
		}
	}
	slices.Reverse(sides) // what selects among results comes late
	return shown, sides
}

func (c *circuit) findCare(r *register) bool {
	cone := c.coneAfter(r.state.Node())
	if cone == nil {
		return false
	}
	shown, sides := c.observation(r, cone)
	if shown.probability() > 1-leastUnobserved {
		return false
	}
	var signals []aig.Lit
	for _, id := range c.nearest(conditionsScanned, sides...) {
		signals = append(signals, id.Lit(), id.Lit().Not())
	}
	conditions := lists.Filter(signals, func(l aig.Lit) bool { return !c.meets(&shown, l.Not()) && c.probability(l) < 1-leastUnobserved })
	slices.SortStableFunc(conditions, func(a, b aig.Lit) int { return cmp.Compare(c.probability(a), c.probability(b)) })
	tried := 0
	for i := 0; i < len(conditions) && tried < conditionsTried; i++ {
		if !c.foresees(conditions[i], r) {
			continue
		}
		if c.takeCare(r, cone, conditions[i]) {
			return true
		}
		tried++
	}
	for try := 0; try < conditionsTried && c.toggles(r.state) > leastUnobserved; try++ {
		union := c.cover(shown, signals, r)
		if union == nil {
			break
		}
		if c.takeCare(r, cone, union...) {
			return true
		}
		shown, _ = c.observation(r, cone) // with the counter-example
	}
	return false
}

// cover returns a few conditions of which one holds wherever a register is shown, as when it has several readers; or nil.
func (c *circuit) cover(shown row, signals []aig.Lit, r *register) (union []aig.Lit) {
	const doubt = 0.01
	hidden := c.values(aig.True)
	for shown != (row{}) {
		best, bestScore := aig.False, 0.0
		for _, l := range signals {
			covered, lost := c.within(&shown, l), c.within(&hidden, l)
			score := float64(vector.Ones(covered[:])) / (doubt + lost.probability())
			enough := vector.Ones(covered[:])*(conditionsJoined-len(union)) >= vector.Ones(shown[:])
			if score > bestScore && enough && hidden.probability()-lost.probability() > leastUnobserved && c.foresees(l, r) {
				best, bestScore = l, score
			}
		}
		if best == aig.False {
			return nil
		}
		union, shown, hidden = append(union, best), c.within(&shown, best.Not()), c.within(&hidden, best.Not())
	}
	return union
}

// foresees reports whether a gate of r could know a condition a cycle ahead.
func (c *circuit) foresees(condition aig.Lit, r *register) bool {
	next, latches := c.ahead(condition, r)
	return latches != nil && c.suits(next, r) && c.endsOnReset(condition, latches, r)
}

// takeCare gives a register its care, if it is proved that nothing looks at it while none of the conditions holds.
func (c *circuit) takeCare(r *register, cone []aig.ID, conditions ...aig.Lit) bool {
	care, read := aig.False, []int{}
	for _, condition := range conditions {
		next, latches := c.ahead(condition, r)
		care, read = c.Or(care, next), append(read, latches...)
	}
	if c.probability(c.And(care.Not(), c.Xor(r.data, r.state))) < leastIdleChange || !c.hides(c.OrAll(conditions), care, r, cone) {
		return false
	}
	for _, latch := range read {
		c.all[latch].exact = true
	}
	r.care = care
	return true
}

// ahead returns what a condition will be in the next cycle, and the latches
// that it reads; none unless those are few, exact, and clocked along with r.
func (c *circuit) ahead(condition aig.Lit, r *register) (next aig.Lit, latches []int) {
	nodes, changed := c.nearest(conditionNodes, condition), map[aig.ID]aig.Lit{}
	for _, id := range nodes {
		if latch, ok := clocking.LatchOf(c.net, id); ok && c.keepsStep(latch, r) {
			latches, changed[id] = append(latches, latch), c.all[latch].data
		} else if !c.IsAnd(id) {
			return aig.True, nil
		}
	}
	if len(nodes) == conditionNodes || len(latches) > clocking.ConditionLatches {
		return aig.True, nil
	}
	slices.Sort(nodes)
	c.substitute(nodes, changed)
	return follow(condition, changed), latches
}

// keepsStep reports whether a latch is another flip-flop on r's edge, with its exact value.
func (c *circuit) keepsStep(latch int, r *register) bool {
	own := c.net.Latches[latch]
	sameEdge := !own.Trigger.Transparent() && clocking.EdgeOf(own) == clocking.EdgeOf(c.net.Latches[r.latch])
	return sameEdge && latch != r.latch && c.all[latch].care == aig.True
}

// endsOnReset proves that clearing or presetting its latches, which needs no edge,
// can make a condition 0 but never 1. A reset that gives r its value as well may do either.
func (c *circuit) endsOnReset(condition aig.Lit, latches []int, r *register) bool {
	own := c.net.Latches[r.latch]
	nodes := c.nearest(conditionNodes, condition)
	slices.Sort(nodes)
	for _, latch := range latches {
		for value, control := range [...]string{c.net.Latches[latch].Clear, c.net.Latches[latch].Preset} {
			if control == "" || control == own.Clear || control == own.Preset {
				continue
			}
			forced := map[aig.ID]aig.Lit{c.all[latch].state.Node(): aig.False.NotIf(value == 1)}
			c.substitute(nodes, forced)
			if !c.never(condition.Not(), follow(condition, forced)) {
				return false
			}
		}
	}
	return true
}

// hides proves that without the condition no sink that matters depends on r.
func (c *circuit) hides(condition, care aig.Lit, r *register, cone []aig.ID) bool {
	flipped := map[aig.ID]aig.Lit{cone[0]: r.state.Not()}
	c.substitute(cone, flipped)
	for _, id := range cone {
		for _, sink := range c.sinksOf[id] {
			matters := c.careOf(sink)
			if sink == c.net.LatchSink(r.latch) {
				matters = care
			}
			if !c.never(condition.Not(), matters, c.Xor(id.Lit(), flipped[id])) {
				return false
			}
		}
	}
	return true
}
