package predecode

import (
	"cmp"
	"maps"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/heap"
	"aigsh/engine/internal/boolean/trivial"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

const (
	mostSelects     = 7
	leastSeedFanout = 8
	leastChoices    = 4  // among which an output selects
	leastDataPins   = 16 // of all outputs together
	selectsTried    = 6
	selectorWork    = 3000 // cofactors, for each node of the circuit
)

// findSelectors looks for few signals, each value of which makes much logic into wires.
// That is a matter of function, so it does not count how the multiplexers have been rewritten.
func findSelectors(b *trial.Bench) (selectors []*selector) {
	c := &cofactors{Bench: b, readers: b.Readers(), taken: make([]bool, len(b.Fanouts))}
	seeds := lists.Filter(lists.UpTo(aig.ID(len(b.Fanouts)))[1:], func(id aig.ID) bool { return b.Fanouts[id] >= leastSeedFanout })
	slices.SortStableFunc(seeds, func(x, y aig.ID) int { return cmp.Compare(b.Fanouts[y], b.Fanouts[x]) })
	for _, seed := range seeds {
		if c.work > selectorWork*len(b.Ands) || b.Ctx.Err() != nil {
			break
		}
		if selects := c.grow(seed); selects != nil {
			c.spread(selects)
			selectors = append(selectors, c.selector(selects))
			for _, id := range c.nodes[len(selects):] {
				c.taken[id] = true
			}
		}
	}
	return selectors
}

type cofactors struct {
	*trial.Bench
	readers [][]aig.ID
	taken   []bool // by node: it is part of a selector
	work    int

	// nodes are the selects, and then the ANDs that each of their values makes a wire or a constant.
	nodes  []aig.ID
	wires  map[aig.ID][]aig.Lit // by node, and then by value
	fringe []aig.ID             // the other ANDs that read them
}

// spread works out nodes, wires and fringe.
func (c *cofactors) spread(selects []aig.ID) {
	c.nodes, c.fringe, c.wires = c.nodes[:0], c.fringe[:0], map[aig.ID][]aig.Lit{}
	var pending heap.Heap[aig.ID]
	add := func(id aig.ID, wires []aig.Lit) {
		c.nodes, c.wires[id] = append(c.nodes, id), wires
		for _, reader := range c.readers[id] {
			pending.Push(reader, float64(reader))
		}
	}
	values := lists.UpTo(1 << len(selects))
	for bit, id := range selects {
		add(id, lists.Map(values, func(value int) aig.Lit { return aig.False.NotIf(value>>bit&1 != 0) }))
	}
	for last := aig.ID(0); pending.Len() > 0; {
		id, _ := pending.Pop()
		if id == last || c.taken[id] || c.wires[id] != nil {
			continue
		}
		last = id
		if wires := c.wiresOf(id, len(values)); wires != nil {
			add(id, wires)
		} else {
			c.fringe = append(c.fringe, id)
		}
	}
}

func (c *cofactors) wiresOf(id aig.ID, values int) []aig.Lit {
	x, y := c.Fanins(id)
	under := func(l aig.Lit, wires []aig.Lit, value int) aig.Lit {
		if wires == nil {
			return l
		}
		return wires[value].NotIf(l.Inverted())
	}
	const perNode = 20
	c.work += perNode + values
	wires, ofX, ofY := make([]aig.Lit, values), c.wires[x.Node()], c.wires[y.Node()]
	for value := range wires {
		p, q := under(x, ofX, value), under(y, ofY, value)
		wire, ok := trivial.And(min(p, q), max(p, q))
		if !ok {
			return nil
		}
		wires[value] = wire
	}
	return wires
}

// grow adds to a seed the select that brings the most nodes, again and again, and returns the
// selects that served the most data pins, or nil if they are too few.
func (c *cofactors) grow(seed aig.ID) (best []aig.ID) {
	selects, most := []aig.ID{seed}, leastDataPins-1
	c.spread(selects)
	for range 2 * mostSelects {
		before, next, size := len(c.nodes), []aig.ID(nil), 0
		for _, id := range c.neighbours() {
			more := c.withoutComputed(append(slices.Clone(selects), id))
			if len(more) > mostSelects {
				continue
			}
			if c.spread(more); len(c.nodes) > size {
				next, size = more, len(c.nodes)
			}
		}
		if size <= before+1 {
			break
		}
		selects = next
		c.spread(selects)
		// A select that only a few of the outputs read would double the decoder for all.
		if worth := c.selector(selects).depthOfChoice(); worth > most+most/8 {
			best, most = selects, worth
		}
	}
	return best
}

// withoutComputed drops the selects that follow from the others, as the line of a decoder does.
func (c *cofactors) withoutComputed(selects []aig.ID) []aig.ID {
	var follows func(id aig.ID, depth int) bool
	follows = func(id aig.ID, depth int) bool {
		if !c.IsAnd(id) || depth == 0 {
			return false
		}
		x, y := c.Fanins(id)
		known := func(l aig.Lit) bool { return slices.Contains(selects, l.Node()) || follows(l.Node(), depth-1) }
		return known(x) && known(y)
	}
	return lists.Filter(selects, func(id aig.ID) bool { return !follows(id, mostSelects) })
}

// neighbours returns the signals that most often keep an AND from being a wire, and what those are made of.
func (c *cofactors) neighbours() []aig.ID {
	const depth = 2
	votes := map[aig.ID]int{}
	var vote func(id aig.ID, depth int)
	vote = func(id aig.ID, depth int) {
		if c.wires[id] == nil {
			votes[id]++
		}
		if x, y := c.Fanins(id); c.IsAnd(id) && depth > 0 && (c.wires[id] == nil || c.Fanouts[id] > 1) {
			vote(x.Node(), depth-1)
			vote(y.Node(), depth-1)
		}
	}
	for _, id := range c.fringe {
		x, y := c.Fanins(id)
		vote(x.Node(), depth)
		vote(y.Node(), depth)
	}
	found := slices.SortedFunc(maps.Keys(votes), func(x, y aig.ID) int {
		return cmp.Or(cmp.Compare(votes[y], votes[x]), cmp.Compare(c.Fanouts[y], c.Fanouts[x]), cmp.Compare(x, y))
	})
	return found[:min(len(found), selectsTried)]
}

// selector returns the nodes that something else reads, and that have enough to choose from.
func (c *cofactors) selector(selects []aig.ID) *selector {
	s := &selector{selects: lists.Map(selects, aig.ID.Lit), inner: slices.Clone(c.nodes[len(selects):])}
	for _, id := range c.nodes[len(selects):] {
		inner := lists.Count(c.readers[id], func(reader aig.ID) bool { return c.wires[reader] != nil })
		if inner < int(c.Fanouts[id]) && choices(c.wires[id]) >= leastChoices {
			s.outputs, s.data = append(s.outputs, id.Lit()), append(s.data, c.wires[id])
		}
	}
	return s
}
