package retime

import (
	"context"

	"aigsh/engine/aig"
)

// direction is the way that registers go in a step, as the change in the lag of each AND that they cross.
type direction int8

const (
	forward  direction = -1
	backward direction = 1
)

// mostSteps bounds how far a register goes at once. Round a loop with no input it could go for ever.
const mostSteps = 8

// region gives, by node, the class of the registers that cross an AND in one step. Other nodes are pinned.
type region []class

func (r region) isEmpty() bool {
	for _, class := range r {
		if class != pinned {
			return false
		}
	}
	return true
}

func anyAnd(aig.ID) bool { return true }

// reach returns the largest region that one step can cross, of the ANDs that are allowed.
func (c *circuit) reach(way direction, allowed func(aig.ID) bool) region {
	if way == backward {
		return c.behind(allowed)
	}
	r := make(region, c.Len())
	classOf := func(l aig.Lit) class {
		if latch, ok := c.register(l.Node()); ok {
			return c.classes[latch]
		}
		return r[l.Node()]
	}
	for id := range c.Ands() {
		if x, y := c.Fanins(id); classOf(x) == classOf(y) && allowed(id) {
			r[id] = classOf(x)
		}
	}
	return r
}

// step takes registers across the part that choose picks of the region that they can cross.
// It returns c if that is empty.
func (c *circuit) step(ctx context.Context, way direction, allowed func(aig.ID) bool, choose func(region) region) *circuit {
	if way == backward {
		return c.stepBack(ctx, allowed, choose)
	}
	if crossed := choose(c.reach(forward, allowed)); !crossed.isEmpty() {
		return c.moveForward(crossed)
	}
	return c
}

func whole(r region) region { return r }

func (c *circuit) farthest(ctx context.Context, way direction) *circuit {
	for range mostSteps {
		c = c.step(ctx, way, anyAnd, whole)
	}
	return c
}

// readOutside marks the nodes that a sink reads, or an AND outside the region.
func (c *circuit) readOutside(r region) []bool {
	read := make([]bool, c.Len())
	for _, sink := range c.Sinks() {
		read[sink.Node()] = true
	}
	for id := range c.Ands() {
		if r[id] == pinned {
			x, y := c.Fanins(id)
			read[x.Node()], read[y.Node()] = true, true
		}
	}
	return read
}

// moveForward puts the ANDs of a region in front of the registers that they read. Each that is still
// read outside gets a register, whose values are what the AND made of those of the old ones.
func (c *circuit) moveForward(crossed region) *circuit {
	read, stays := c.readOutside(crossed), make([]bool, len(c.Latches))
	sources, models := make([]uint64, c.NumSources()), make([]int, c.Len())
	for i, latch := range c.Latches {
		sources[c.LatchSource(i)], models[c.output(i)] = uint64(valuesOf(latch)), i
		stays[i] = read[c.output(i)] || c.classes[i] == pinned
	}
	starts := c.Eval(sources)
	var rim []aig.ID
	var added []newcomer
	for id := range c.Ands() {
		x, _ := c.Fanins(id)
		models[id] = models[x.Node()]
		if crossed[id] != pinned && read[id] {
			rim, added = append(rim, id), append(added, newcomer{models[id], values(starts[id])})
		}
	}

	r := c.rebuild(stays, added)
	for i, id := range rim {
		r.Image[id] = r.Added[i]
	}
	r.copyRest(crossed)
	early := make([]aig.Lit, c.Len()) // each node's value in the next cycle
	for i := range c.Latches {
		early[c.output(i)] = c.data(i).Map(r.Image)
	}
	for id := range c.Ands() {
		if crossed[id] != pinned {
			early[id] = r.copyAnd(id, int8(forward), func(fanin aig.ID) aig.Lit { return early[fanin] })
		}
	}
	data := make([]aig.Lit, len(rim))
	for i, id := range rim {
		data[i] = early[id]
	}
	return r.done(data)
}
