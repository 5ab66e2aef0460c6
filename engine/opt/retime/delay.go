package retime

import (
	"context"
	"slices"
	"sort"

	"aigsh/engine/aig"
)

// fastest returns a retiming with the fewest levels, or with opt.Levels. It returns c if none has fewer than c.
func (opt Options) fastest(ctx context.Context, c *circuit) *circuit {
	for c.Depth() > max(opt.Levels, 1) && ctx.Err() == nil {
		faster := opt.faster(ctx, c.recounted())
		if faster.Depth() >= c.Depth() {
			break
		}
		c = faster
	}
	return c
}

// faster is fastest within mostSteps. Where registers turn out to have no values
// for a step backward, it lowers the bounds and plans again.
func (opt Options) faster(ctx context.Context, c *circuit) *circuit {
	const mostPlans = 8
	g, best, least := opt.newGraph(c), c, max(opt.Levels, 1)
	for range mostPlans {
		period := least + sort.Search(best.Depth()-least, func(i int) bool { return ctx.Err() == nil && g.lagsFor(least+i) != nil })
		if period >= best.Depth() {
			break
		}
		lags := g.lagsFor(period)
		moved := c.follow(ctx, lags)
		if moved.Depth() < best.Depth() {
			best = moved
		}
		for id, lag := range moved.lags {
			if lag < lags[id] {
				g.most[id] = max(lag, 0)
			}
		}
	}
	return best
}

// follow takes steps until each AND has its lag, as far as that can be done.
func (c *circuit) follow(ctx context.Context, lags []int8) *circuit {
	for _, way := range []direction{backward, forward} {
		for before := (*circuit)(nil); c != before; {
			before = c
			c = c.step(ctx, way, func(id aig.ID) bool { return int8(way)*(lags[c.origin[id]]-c.lags[c.origin[id]]) > 0 }, whole)
		}
	}
	return c
}

// An edge joins two ANDs, through so many registers.
type edge struct {
	from, to  aig.ID
	registers int
}

// graph is the circuit as Leiserson and Saxe see it. The bounds on each AND's lag
// stand for the ports, and for registers that are pinned or of other classes.
type graph struct {
	edges       []edge // by their second AND
	least, most []int8
}

func (opt Options) newGraph(c *circuit) *graph {
	g := &graph{least: make([]int8, c.Len()), most: make([]int8, c.Len())}
	for _, way := range opt.directions() {
		far := c
		for range mostSteps {
			crossed := far.reach(way, anyAnd)
			if crossed.isEmpty() {
				break
			}
			if way == forward {
				far = far.moveForward(crossed)
				g.least = far.lags
			} else {
				far = far.rimOf(crossed).move() // the values do not matter yet
				g.most = far.lags
			}
		}
	}
	for id := range c.Ands() {
		for _, fanin := range c.FaninTable()[id] {
			// Beyond this many, registers constrain no lags.
			e, enough := edge{from: fanin.Node(), to: id}, 2*mostSteps+1
			for latch, ok := c.register(e.from); ok && e.registers < enough; latch, ok = c.register(e.from) {
				e.from, e.registers = c.data(latch).Node(), e.registers+1
			}
			if c.IsAnd(e.from) {
				g.edges = append(g.edges, e)
			}
		}
	}
	return g
}

// lagsFor returns lags that leave at most so many levels between registers, or nil if there are none.
// They go backward only where they must, since that may find no values, and then forward only where they must.
//
// An AND's time counts levels, and a whole period less for each register passed. Its lag is the period that this falls in.
func (g *graph) lagsFor(period int) []int8 {
	const mostSweeps = 256
	lagOf := func(time int) int8 { return int8((time-1+mostSteps*period)/period - mostSteps) }
	times := make([]int, len(g.least))
	for id, lag := range g.least {
		times[id] = int(lag)*period + 1
	}
	for sweep, changed := 0, true; changed; sweep++ {
		changed = false
		for _, e := range g.edges {
			if earliest := times[e.from] + 1 - e.registers*period; earliest > times[e.to] {
				times[e.to], changed = earliest, true
				if lagOf(earliest) > g.most[e.to] || sweep == mostSweeps {
					return nil
				}
			}
		}
	}
	for id, time := range times {
		times[id] = (int(max(lagOf(time), 0)) + 1) * period
	}
	for changed := true; changed; {
		changed = false
		for _, e := range slices.Backward(g.edges) {
			if latest := times[e.to] - 1 + e.registers*period; latest < times[e.from] {
				times[e.from], changed = latest, true
			}
		}
	}
	lags := make([]int8, len(times))
	for id, time := range times {
		lags[id] = lagOf(time)
	}
	return lags
}
