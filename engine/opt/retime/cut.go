package retime

import (
	"context"
	"math"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/closure"
)

// prices weigh a step.
type prices struct {
	register func(t tap) float64     // of having one
	crossing func(id aig.ID) float64 // what is gained if an AND is crossed
}

var byCount = prices{func(tap) float64 { return 1 }, func(aig.ID) float64 { return 0 }}

// smallest takes the best step in each direction for as long as that saves registers,
// and leaves no path of more than so many levels.
func (opt Options) smallest(ctx context.Context, c *circuit, levels int) *circuit {
	for count := math.MaxInt; len(c.Latches) < count && ctx.Err() == nil; {
		count = len(c.Latches)
		c = c.merged()
		for _, way := range opt.directions() {
			if next := c.cheapestStep(ctx, way, levels, byCount); len(next.Latches) < len(c.Latches) {
				c = next
			}
		}
	}
	return c
}

func (c *circuit) cheapestStep(ctx context.Context, way direction, levels int, p prices) *circuit {
	lengths := c.lengthsIfCrossed(way)
	return c.step(ctx, way, func(id aig.ID) bool { return int(lengths[id]) <= levels }, func(within region) region {
		s := selection{Problem: closure.New(), circuit: c, within: within, prices: p, items: make([]closure.Item, c.Len())}
		if way == forward {
			s.addForward()
		} else {
			s.addBackward()
		}
		chosen := s.Solve(ctx)
		return c.reach(way, func(id aig.ID) bool { return chosen(s.items[id]) })
	})
}

// lengthsIfCrossed returns the longest path between registers that each AND would then end or begin.
func (c *circuit) lengthsIfCrossed(way direction) []int32 {
	lengths := make([]int32, c.Len())
	if way == forward {
		levels := c.Levels()
		for i := range c.Latches {
			lengths[c.output(i)] = levels[c.data(i).Node()]
		}
		for id := range c.Ands() {
			x, y := c.Fanins(id)
			lengths[id] = 1 + max(lengths[x.Node()], lengths[y.Node()])
		}
		return lengths
	}
	after := make([]int32, c.Len())
	c.addLevelsAfter(after)
	for i := range c.Latches {
		lengths[c.data(i).Node()] = max(lengths[c.data(i).Node()], after[c.output(i)])
	}
	c.addLevelsAfter(lengths)
	return lengths
}

// addLevelsAfter turns the levels that lie beyond the sinks into the longest path from each node, itself included.
func (c *circuit) addLevelsAfter(levels []int32) {
	for id := aig.ID(c.Len() - 1); c.IsAnd(id); id-- {
		levels[id]++
		for _, fanin := range c.FaninTable()[id] {
			levels[fanin.Node()] = max(levels[fanin.Node()], levels[id])
		}
	}
}

// selection has an item for each AND that a step may cross, and for the registers that then come or go.
type selection struct {
	*closure.Problem
	*circuit
	prices
	within region
	items  []closure.Item // by AND
}

func weight(price float64) int64 {
	const resolution = 1 << 12
	return int64(price * resolution)
}

// addForward charges each AND for a register, and gives that back if all its readers are crossed too.
func (s *selection) addForward() {
	needed, spared := s.readOutside(s.within), make([]closure.Item, s.Len())
	for id := range s.Ands() {
		class := s.within[id]
		if class == pinned {
			continue
		}
		s.items[id] = s.Add(weight(s.crossing(id)) - weight(s.prices.register(tap{id, class})))
		for _, fanin := range s.FaninTable()[id] {
			node := fanin.Node()
			if s.IsAnd(node) {
				s.Need(s.items[id], s.items[node])
			}
			if needed[node] {
				continue
			}
			if spared[node] == 0 {
				spared[node] = s.Add(weight(s.prices.register(tap{node, class})))
			}
			s.Need(spared[node], s.items[id])
		}
	}
}

// addBackward credits each AND with the register after it, and charges for one on each fanin that has none.
func (s *selection) addBackward() {
	isThere, registers := map[tap]bool{}, map[tap]closure.Item{}
	for i, class := range s.classes {
		isThere[tap{s.data(i).Node(), class}] = true
	}
	for id := range s.Ands() {
		class := s.within[id]
		if class == pinned {
			continue
		}
		s.items[id] = s.Add(weight(s.crossing(id)) + weight(s.prices.register(tap{id, class})))
		for _, fanin := range s.FaninTable()[id] {
			t := tap{fanin.Node(), class}
			if s.within[t.node] != pinned {
				s.Need(s.items[t.node], s.items[id])
			}
			if isThere[t] {
				continue
			}
			if registers[t] == 0 {
				registers[t] = s.Add(-weight(s.prices.register(t)))
			}
			s.Need(s.items[id], registers[t])
		}
	}
}
