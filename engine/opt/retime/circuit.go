package retime

import (
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// class numbers the classes of registers from 1.
type class int32

const pinned class = 0

// circuit is a network between two steps. It never changes, and its ANDs are those that it started with.
type circuit struct {
	*aig.Network
	classes []class  // by latch
	isNew   []bool   // by latch; such a one has the name of a register that it came from
	origin  []aig.ID // by AND: its node at the start of the count of lags
	lags    []int8   // by origin: the registers that have crossed it backward, less those that have forward
}

func newCircuit(net *aig.Network, movable []bool) *circuit {
	c := &circuit{Network: net, classes: make([]class, len(net.Latches)), isNew: make([]bool, len(net.Latches))}
	numbers, readers := map[clocking.Class]class{}, net.FanoutCounts()
	for i, pins := range clocking.PinsOf(net) {
		if !movable[i] || readers[c.output(i)] == 0 {
			continue
		}
		key := clocking.ClassOf(net.Latches[i], pins)
		if numbers[key] == pinned {
			numbers[key] = class(len(numbers) + 1)
		}
		c.classes[i] = numbers[key]
	}
	c.pinRings()
	return c.recounted()
}

// recounted returns c with the count of lags started afresh.
func (c circuit) recounted() *circuit {
	c.origin, c.lags = lists.UpTo(aig.ID(c.Len())), make([]int8, c.Len())
	return &c
}

func (c *circuit) output(latch int) aig.ID { return c.Source(c.LatchSource(latch)).Node() }

func (c *circuit) data(latch int) aig.Lit { return c.Sinks()[c.LatchSink(latch)] }

// register returns the latch whose output a node is, if that may move.
func (c *circuit) register(id aig.ID) (int, bool) {
	latch, isLatch := clocking.LatchOf(c.Network, id)
	return latch, isLatch && c.classes[latch] != pinned
}

// pinRings pins one register of each loop that has no logic, so that every chain of registers has a start.
func (c *circuit) pinRings() {
	walk := make([]int, len(c.Latches))
	for first := range c.Latches {
		latch, ok := c.register(c.output(first))
		for ; ok && walk[latch] == 0; latch, ok = c.register(c.data(latch).Node()) {
			walk[latch] = first + 1
		}
		if ok && walk[latch] == first+1 {
			c.classes[latch] = pinned
		}
	}
}

// values has a bit for a register's value at power-up, and one for its value while it is cleared or preset.
type values uint64

const (
	atPowerUp values = 1 << iota
	whenForced
)

// kindsOf returns the values that a latch has at all.
func kindsOf(latch ports.Latch) (kinds values) {
	if latch.Init.Known() {
		kinds |= atPowerUp
	}
	if latch.Clear != "" || latch.Preset != "" {
		kinds |= whenForced
	}
	return kinds
}

func valuesOf(latch ports.Latch) (v values) {
	if latch.Init == ports.One {
		v |= atPowerUp
	}
	if latch.Preset != "" {
		v |= whenForced
	}
	return v
}

// stored returns the values of a latch as those of the node that it reads.
func (c *circuit) stored(latch int) values {
	return (valuesOf(c.Latches[latch]) ^ values(c.data(latch).Mask())) & kindsOf(c.Latches[latch])
}

// A newcomer is a register that a step adds, of the class of a latch that was there.
type newcomer struct {
	model  int
	values values
}

// rebuilder makes the circuit after a step.
type rebuilder struct {
	*clocking.Relatcher
	before, after *circuit
}

func (c *circuit) rebuild(stays []bool, added []newcomer) rebuilder {
	after := &circuit{lags: slices.Clone(c.lags)}
	for i := range c.Latches {
		if stays[i] {
			after.classes, after.isNew = append(after.classes, c.classes[i]), append(after.isNew, c.isNew[i])
		}
	}
	latches := make([]ports.Latch, len(added))
	for i, n := range added {
		model := c.Latches[n.model]
		latches[i] = clocking.Like(model, model.Name, n.values&atPowerUp != 0, n.values&whenForced != 0)
		after.classes, after.isNew = append(after.classes, c.classes[n.model]), append(after.isNew, true)
	}
	r := clocking.Relatch(c.Network, stays, latches)
	after.origin = make([]aig.ID, r.Len())
	return rebuilder{r, c, after}
}

// copyAnd adds an AND of the old circuit, on what read makes of its fanins.
func (r rebuilder) copyAnd(id aig.ID, lag int8, read func(aig.ID) aig.Lit) aig.Lit {
	x, y := r.before.Fanins(id)
	r.after.origin = append(r.after.origin, r.before.origin[id])
	r.after.lags[r.before.origin[id]] += lag
	return r.Append(read(x.Node()).NotIf(x.Inverted()), read(y.Node()).NotIf(y.Inverted()))
}

// copyRest adds the ANDs that no register has crossed.
func (r rebuilder) copyRest(crossed region) {
	for id := range r.before.Ands() {
		if crossed[id] == pinned {
			r.Image[id] = r.copyAnd(id, 0, func(fanin aig.ID) aig.Lit { return r.Image[fanin] })
		}
	}
}

func (r rebuilder) done(data []aig.Lit) *circuit {
	r.after.Network = r.FinishWhole(r.Boundary, r.Sinks(data))
	return r.after
}

// merged returns c with one register in place of all that hold the same, or c if there are none such.
func (c *circuit) merged() *circuit {
	type content struct {
		node   aig.ID
		class  class
		values values
	}
	first, twin := map[content]int{}, lists.UpTo(len(c.Latches))
	for i, class := range c.classes {
		key := content{c.data(i).Node(), class, c.stored(i)}
		if j, seen := first[key]; seen && class != pinned {
			twin[i] = j
		} else {
			first[key] = i
		}
	}
	stays, named := make([]bool, len(twin)), *c
	named.isNew = slices.Clone(c.isNew)
	for i, j := range twin {
		stays[i] = i == j
		// Twins that power up at random are not the same register, so neither's name fits.
		named.isNew[j] = named.isNew[j] || i != j && !c.Latches[j].Init.Known()
	}
	if !slices.Contains(stays, false) {
		return c
	}
	r := named.rebuild(stays, nil)
	for i, j := range twin {
		r.Image[c.output(i)] = r.Image[c.output(j)].NotIf(c.data(i) != c.data(j))
	}
	r.copyRest(make(region, c.Len()))
	return r.done(nil)
}

// finish gives the new registers names that were not in use at the start, so that no prover takes them for old ones.
func (c *circuit) finish(start *ports.Boundary) *aig.Network {
	boundary, fresh, count := c.Clone(), clocking.Namer(start), 0
	for i, latch := range c.Latches {
		if c.isNew[i] {
			boundary.Latches[i].Name, boundary.Latches[i].Instance = fresh(fmt.Sprint(ident.Base(latch.Name), "_rt", count)), ""
			count++
		}
	}
	return clocking.DropIdleControls(c.WithBoundary(boundary))
}
