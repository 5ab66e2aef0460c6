package cellsearch

import (
	"cmp"
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/sta/catalog"
)

// resize gives a gate another cell of its function, or another order of pins.
func (m *mover) resize(root id) bool {
	const fitted = 0.6      // the share of moves that take the best by the estimate, which knows no limit on slews
	const leastGain = 0.002 // of a new order of pins
	g, p := &m.graph, &m.pricer
	n := &g.Nodes[root]
	if n.Model.Shape == nil {
		return false
	}
	var operands catalog.Order // the present pin of each
	for pin := range n.Inputs() {
		operands[n.Model.Orders[0][pin]] = uint8(pin)
	}
	present, cell := p.gateCost(root, &n.Gate), matchedCell{}
	if m.rng.Float64() < fitted {
		cell, _ = p.fit(n.Model.Shape, operands[:len(n.Inputs())], &signal{toggles: n.Toggles()}, new(p.fanoutOf(root)))
	}
	if cell.model == nil {
		cell = m.drawFit(n.Model, operands)
	}
	gate := cellgraph.Gate{Model: cell.model}
	for pin := range gate.Model.Pins {
		gate.In[pin] = n.In[cell.operands[pin]]
	}
	// At any temperature it only goes downhill: a size or an order leads to no other structure.
	m.allowance = 0
	cost := p.gateCost(root, &gate) - present
	if !m.isPromising(root, cost) || gate.Model == n.Model && cost > -leastGain*m.scale {
		return false
	}
	g.Set(root, gate)
	return m.decide(nil)
}

// drawFit returns a size near the present one, or else some order of its pins.
func (m *mover) drawFit(present *catalog.Model, operands catalog.Order) matchedCell {
	const near = 3
	cell := matchedCell{model: present}
	if sizes := present.Shape.Sizes; len(present.Orders) == 1 || m.rng.Bool() {
		at := slices.Index(sizes, present)
		low, high := max(0, at-near), min(len(sizes), at+near+1)
		cell.model = sizes[low+m.rng.IntN(high-low)]
	}
	order := cell.model.Orders[0]
	if cell.model == present {
		order = present.Orders[m.rng.IntN(len(present.Orders))]
	}
	for pin := range present.Pins {
		cell.operands[pin] = operands[order[pin]]
	}
	return cell
}

// gateCost guesses the cost of a gate in the place of one of the same function.
func (p *pricer) gateCost(root id, gate *cellgraph.Gate) float64 {
	out := p.fanoutOf(root)
	if out.loadPF > p.graph.Nodes[root].Model.Tables.Limits.LoadPF {
		out.loadPF = 0 // the lines know nothing of overload, so they must not decide
	}
	p.use(gate.Inputs())
	cost := p.cellCost(gate.Model, &signal{toggles: p.graph.Nodes[root].Toggles()}, &out)
	for pin := range gate.Model.Pins {
		cost += p.pinCost(&gate.Model.Pins[pin], &p.signals[pin], &out)
	}
	p.graph.Work += workPerPrice
	return cost
}

// buffer moves some of a net's readers, those with the most time to spare, to
// a new buffer or to a copy of the net's driver.
func (m *mover) buffer(root id) bool {
	g := &m.graph
	n := &g.Nodes[root]
	m.readers = slices.DeleteFunc(append(m.readers[:0], n.Readers...), func(e cellgraph.Edge) bool {
		return g.IsGate(e.Reader()) && !g.IsPlain(e.Reader())
	})
	if len(n.Readers) < 2 || len(m.readers) == 0 || g.Catalog.Buffer == nil {
		return false
	}
	slices.SortFunc(m.readers, func(a, b cellgraph.Edge) int {
		return cmp.Or(cmp.Compare(m.tailOf(a), m.tailOf(b)), cmp.Compare(a, b))
	})
	moved := m.readers[:1+m.rng.IntN(len(m.readers))]
	load := 0.0
	for _, e := range moved {
		load += g.Nodes[e.Reader()].Model.Pins[e.Pin()].LoadPF
	}
	const smallest = 4
	gate := cellgraph.Gate{Model: g.Catalog.Buffer.Sizes[m.rng.IntN(min(smallest, len(g.Catalog.Buffer.Sizes)))], In: [catalog.MaxPins]id{root}}
	if g.IsPlain(root) && n.Model.Shape != nil && m.rng.Bool() {
		gate = n.Gate
	}
	p := &m.pricer
	cost := p.cellCost(gate.Model, &signal{toggles: n.Toggles()}, &fanout{loadPF: load}) + float64(p.perPJ*n.Toggles()*gate.Model.Pins[0].EnergyPJ)
	if !n.Overloaded() && !m.isPromising(root, cost-float64(n.LoadCost*load)) {
		return false
	}
	driver := g.Add(gate)
	for _, e := range moved {
		g.Rewire(e, driver)
	}
	return m.decide(nil)
}

func (m *mover) tailOf(e cellgraph.Edge) float64 {
	if reader := &m.graph.Nodes[e.Reader()]; m.graph.IsGate(e.Reader()) {
		return max(reader.Tail[0], reader.Tail[1]) + reader.Model.DelayNS.At(reader.LoadPF)
	}
	return 0
}
