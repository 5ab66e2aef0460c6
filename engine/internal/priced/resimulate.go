package priced

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/vector"
)

// resimulate brings the fanout cone of the open move up to date. It visits
// nodes by arrival time, and stops wherever a node's rows stay the same.
func (g *Graph) resimulate() {
	if g.samples.width+g.patterns.width == 0 {
		return
	}
	j := &g.journal
	j.queue = j.queue[:0]
	g.visited.Clear()
	g.enqueueReaders(j.moved)
	for len(j.queue) > 0 {
		id, kept := g.dequeue(), len(j.oldRows)
		samples, patterns := g.samples.row(id), g.patterns.row(id)
		j.oldRows = append(append(j.oldRows, samples...), patterns...)
		toggles, old := g.simulate(id), j.oldRows[kept:]
		if toggles == g.toggles[id] && vector.Differences(patterns, old[len(samples):]) == 0 && vector.Differences(samples, old) == 0 {
			j.oldRows = j.oldRows[:kept]
			continue
		}
		j.resimulated = append(j.resimulated, rowChange{id, g.toggles[id]})
		g.setToggles(id, toggles)
		g.enqueueReaders(g.readers[id])
	}
}

// enqueueReaders adds to the journal's queue, kept as a heap by arrival.
func (g *Graph) enqueueReaders(edges []Edge) {
	heap, arrival := g.journal.queue, g.timing.Arrival
	for _, e := range edges {
		if e.IsSink() || !g.visited.Add(e.Reader()) {
			continue
		}
		at := len(heap)
		heap = append(heap, e.Reader())
		for ; at > 0 && arrival[heap[(at-1)/2]] > arrival[heap[at]]; at = (at - 1) / 2 {
			heap[at], heap[(at-1)/2] = heap[(at-1)/2], heap[at]
		}
	}
	g.journal.queue = heap
}

func (g *Graph) dequeue() aig.ID {
	heap, arrival := g.journal.queue, g.timing.Arrival
	first, size := heap[0], len(heap)-1
	heap[0] = heap[size]
	for at, child := 0, 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && arrival[heap[child+1]] < arrival[heap[child]] {
			child++
		}
		if arrival[heap[at]] <= arrival[heap[child]] {
			break
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
	g.journal.queue = heap[:size]
	return first
}
