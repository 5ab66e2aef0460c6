package priced

import "aigsh/engine/aig"

// Between two calls of UpdateTiming the graph's arrival times are upper bounds: a
// move spreads every increase at once, so deadlines are never broken, and
// leaves the decreases for later. Required and soft times only guide the
// search, and may be stale in either direction.

// tolerance absorbs the rounding of sums of delays.
const tolerance = 1e-9

// UpdateTiming makes all times exact.
func (g *Graph) UpdateTiming() {
	t := &g.timing
	t.Analyze(g.Sorted(), g.fanins, g.load, g.sinks, g.circuit.Setting)
	g.sinceTime = 0
	if t.Softness == 0 {
		return
	}
	perReader := g.circuit.Weights.Delay * t.Fanout
	for _, id := range g.ands {
		g.loadPrice[id] = perReader * g.Criticality(id)
	}
	for i, source := range g.circuit.Sources {
		if source.Driven {
			g.loadPrice[i+1] = perReader * g.Criticality(aig.ID(i+1))
		}
	}
}

// Timing returns the graph's times. The caller must not change them.
func (g *Graph) Timing() *Timing { return &g.timing }

// Criticality returns the share of the soft delay that passes through a node,
// from 0 to about 1; 0 without soft timing.
func (g *Graph) Criticality(id aig.ID) float64 {
	t := &g.timing
	if t.Softness == 0 {
		return 0
	}
	return t.share(t.SoftArrival[id] + t.SoftTail[id])
}

// EdgeTimes returns when an edge's reader needs its value, and the soft delay
// from there to the outputs.
func (g *Graph) EdgeTimes(e Edge) (required, softTail float64) {
	if e.IsSink() {
		sink := &g.circuit.Sinks[e.sink()]
		return sink.Deadline, sink.SoftTail
	}
	t, reader := &g.timing, e.Reader()
	delay := t.Gate(g.load[reader])
	if t.Softness > 0 {
		softTail = t.SoftTail[reader] + delay
	}
	return t.Required[reader] - delay, softTail
}

// arrivalOf computes an AND's arrival from its fanins and load.
func (g *Graph) arrivalOf(id aig.ID) float64 {
	t := &g.timing
	return later(t.AtPin(g.fanins[id][0]), t.AtPin(g.fanins[id][1])) + t.Gate(g.load[id])
}

// spreadArrivals raises the arrivals that the open move has delayed. It
// reports false as soon as a sink misses its deadline.
func (g *Graph) spreadArrivals() bool {
	j, t := &g.journal, &g.timing
	for _, id := range j.created {
		t.Arrival[id] = g.arrivalOf(id)
	}
	j.queue = j.queue[:0]
	for _, change := range j.edges {
		switch driver := g.Lit(change.edge).Node(); {
		case driver == 0:
			continue
		case driver >= g.firstAnd:
			j.queue = append(j.queue, driver)
		case g.overloaded(driver):
			return false
		}
		if !g.passOn(change.edge) {
			return false
		}
	}
	for next := 0; next < len(j.queue); next++ {
		id := j.queue[next]
		arrival := g.arrivalOf(id)
		if arrival <= t.Arrival[id]+tolerance {
			continue
		}
		j.arrivals = append(j.arrivals, arrivalChange{id, t.Arrival[id]})
		t.Arrival[id] = arrival
		for _, e := range g.readers[id] {
			if !g.passOn(e) {
				return false
			}
		}
	}
	return true
}

func (g *Graph) overloaded(source aig.ID) bool {
	most := g.circuit.Sources[source-1].MaxLoad
	return most != 0 && g.load[source] > most
}

// passOn queues an edge's reader for timing, or checks a sink's deadline.
func (g *Graph) passOn(e Edge) bool {
	if e.IsSink() {
		return g.timing.AtPin(g.sinks[e.sink()]) <= g.circuit.Sinks[e.sink()].Deadline+tolerance
	}
	g.journal.queue = append(g.journal.queue, e.Reader())
	return true
}

// guessTimes gives the nodes that a move created, and the node that took
// over the root's readers, plausible guiding times until the next UpdateTiming.
func (g *Graph) guessTimes(result aig.ID) {
	t, created := &g.timing, g.journal.created
	for i := len(created) - 1; i >= 0; i-- {
		g.timeFromReaders(created[i])
	}
	if len(created) == 0 && result != 0 {
		g.timeFromReaders(result)
	}
	if t.Softness == 0 {
		return
	}
	for _, id := range created {
		x, y := g.Fanins(id)
		t.SoftArrival[id] = t.SoftMax(t.softAtPin(x), t.softAtPin(y)) + t.Gate(g.load[id])
		g.loadPrice[id] = g.circuit.Weights.Delay * t.Fanout * g.Criticality(id)
	}
}

func (g *Graph) timeFromReaders(id aig.ID) {
	t := &g.timing
	demand := g.demandOf(g.readers[id], 0)
	t.Required[id] = demand.required
	if t.Softness > 0 {
		t.SoftTail[id] = demand.softTail
	}
}

// demand is what a set of edges asks of the node that drives them.
type demand struct{ required, softTail float64 }

// demandOf sums up the edges, with each one's inversion flipped if flip is 1.
func (g *Graph) demandOf(edges []Edge, flip aig.Lit) demand {
	t, total := &g.timing, demand{-never, never}
	for _, e := range edges {
		required, softTail := g.EdgeTimes(e)
		inversion := t.Inversion(g.Lit(e) ^ flip)
		total.required = earlier(total.required, required-inversion)
		if t.Softness > 0 {
			total.softTail = t.SoftMax(total.softTail, softTail+inversion)
		}
	}
	return total
}

// nodesPerUpdate sets how often all times are made exact: once in so
// many nodes' worth of commits, which keeps that work constant per move.
const nodesPerUpdate = 30
