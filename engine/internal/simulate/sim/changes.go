package sim

import (
	"math/bits"
	"slices"

	"aigsh/engine/aig"
)

// changes simulates one word of a network again where its sources have changed. From one
// instant of a run to the next that is a small part, and between clock edges next to nothing.
type changes struct {
	net     *aig.Network
	sources []uint64 // as they were
	starts  []int32  // by node, in readers
	readers []aig.ID
	pending []uint64 // a bit for each node

	busy  int // nodes computed of late, beyond what would have been quicker
	pause int // runs for which it computes all
}

// newChanges takes the values of all nodes, which must be up to date.
func newChanges(net *aig.Network, values []uint64) *changes {
	c := &changes{
		net: net, sources: slices.Clone(values[:net.FirstAnd()]),
		starts: make([]int32, net.Len()+2), readers: make([]aig.ID, 2*net.NumAnds()), pending: make([]uint64, net.Len()/64+1),
	}
	for id := range net.Ands() {
		for _, l := range net.FaninTable()[id] {
			c.starts[l.Node()+2]++
		}
	}
	for i := 1; i < len(c.starts); i++ {
		c.starts[i] += c.starts[i-1]
	}
	for id := range net.Ands() {
		for _, l := range net.FaninTable()[id] {
			c.readers[c.starts[l.Node()+1]] = id
			c.starts[l.Node()+1]++
		}
	}
	return c
}

// update brings the values up to date. Where much changes it is quicker to compute all, and to look again later.
func (c *changes) update(t *Table) {
	const busyShare, busyRuns, mostBusy = 8, 64, 4
	if c.pause > 0 {
		c.pause--
		copy(c.sources, t.values)
		t.Run()
		return
	}
	c.busy = max(0, c.busy+c.spread(t.values)-c.net.NumAnds()/busyShare)
	if c.busy > mostBusy*c.net.NumAnds() {
		c.busy, c.pause = c.busy-c.net.NumAnds(), busyRuns
	}
}

// spread returns how many nodes it has computed.
func (c *changes) spread(values []uint64) (computed int) {
	pending, fanins := c.pending, c.net.FaninTable()
	wake := func(id int) {
		for _, reader := range c.readers[c.starts[id]:c.starts[id+1]] {
			pending[reader>>6] |= 1 << (reader & 63)
		}
	}
	for id, was := range c.sources {
		if values[id] != was {
			c.sources[id] = values[id]
			wake(id)
		}
	}
	for word := range pending {
		for pending[word] != 0 {
			id := 64*word + bits.TrailingZeros64(pending[word])
			pending[word] &= pending[word] - 1
			computed++
			x, y := fanins[id][0], fanins[id][1]
			if value := (values[x.Node()] ^ x.Mask()) & (values[y.Node()] ^ y.Mask()); value != values[id] {
				values[id] = value
				wake(id)
			}
		}
	}
	return computed
}
