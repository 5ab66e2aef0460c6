package cellgraph

import (
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/catalog"
)

// Lanes is the number of blocks of samples. Glitches are counted on the first.
const Lanes = 2

// Values holds a signal's samples before and after the clock edge.
type Values [Lanes][2]block.Block

// Toggles returns how often the signal toggles in a cycle, without glitches.
func (v *Values) Toggles() float64 {
	count := 0
	for lane := range v {
		count += block.Differences(&v[lane][0], &v[lane][1])
	}
	return float64(count) / (Lanes * block.Bits)
}

// Values returns the samples of a node.
func (g *Graph) Values(id ID) *Values { return &g.values[id] }

// Evaluate sets out to a function of the inputs.
func (g *Graph) Evaluate(out *Values, function *block.Function, inputs []*Values) {
	for lane := range out {
		for frame := range out[lane] {
			for pin, in := range inputs {
				g.pins[pin] = &in[lane][frame]
			}
			function.Eval(&out[lane][frame], &g.pins)
		}
	}
	g.Work += workPerBlock * 3 * Lanes
}

func (g *Graph) valuesOf(out *Values, n *Node) {
	var inputs [catalog.MaxPins]*Values
	for pin, in := range n.Inputs() {
		inputs[pin] = &g.values[in]
	}
	g.Evaluate(out, &n.Model.Kernel, inputs[:len(n.Model.Pins)])
}

func (g *Graph) loadValues() {
	g.values[Zero] = Values{}
	for lane := range Lanes {
		g.values[One][lane] = [2]block.Block{block.Filled(true), block.Filled(true)}
	}
	for i := range g.sources {
		g.values[FirstSource+ID(i)] = g.sources[i].Values
	}
	for id := range g.firstSink {
		g.Nodes[id].Settled = g.values[id].Toggles()
		g.startWave(id)
	}
	for _, id := range g.gates {
		g.valuesOf(&g.values[id], &g.Nodes[id])
		g.Nodes[id].Settled = g.values[id].Toggles()
	}
}

// evaluate brings a gate's values up to date, and reports whether they changed. Those of a
// new gate always have, whatever an earlier gate or graph has left in their place.
func (g *Graph) evaluate(id ID, isNew bool) bool {
	j := &g.journal
	if len(j.values) == cap(j.values) {
		j.values = append(j.values, savedValues{})[:len(j.values)]
	}
	saved := &j.values[:len(j.values)+1][len(j.values)]
	saved.id, saved.values = id, g.values[id]
	g.valuesOf(&g.values[id], &g.Nodes[id])
	if !isNew && saved.values == g.values[id] {
		return false
	}
	j.values, j.revalued = j.values[:len(j.values)+1], append(j.revalued, id)
	g.save(id)
	g.Nodes[id].Settled = g.values[id].Toggles()
	return true
}

// resimulate carries the edit's changes of value forward.
func (g *Graph) resimulate() {
	for _, id := range g.journal.revalued {
		g.queue.PushReaders(id)
	}
	for _, id := range g.journal.edited {
		if n := &g.Nodes[id]; n.Model != nil && g.journal.records[n.saved-1].Model == n.Model {
			g.queue.Push(id) // it may have been rewired
		}
	}
	for id := g.queue.Pop(); id != None; id = g.queue.Pop() {
		if g.IsGate(id) && g.evaluate(id, false) {
			g.queue.PushReaders(id)
		}
	}
}

// attributeToggles shares a gate's toggles out among its pins, by how often each
// toggles and how often the output would follow it.
func (g *Graph) attributeToggles(id ID) {
	const least = 1e-9
	n := &g.Nodes[id]
	for pin, in := range n.Inputs() {
		g.pins[pin] = &g.values[in][0][1]
	}
	var follows block.Block
	var sum float32
	for pin, in := range n.Inputs() {
		p := &n.Model.Pins[pin]
		n.causes[pin] = 0
		if p.Sensitivity > 0 {
			p.Follows.Eval(&follows, &g.pins)
			n.causes[pin] = float32(float64(g.Nodes[in].Settled*float64(block.Differences(&follows, &g.values[Zero][0][0]))) + least)
			sum += n.causes[pin]
		}
	}
	for pin := range n.Inputs() {
		n.causes[pin] /= max(sum, least)
	}
	g.Work += workPerBlock * 2 * int64(len(n.Model.Pins))
}
