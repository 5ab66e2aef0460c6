package cellsearch

import (
	"math"
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/sta/catalog"
)

// mostAbsorbing is the most readers of a net whose phase a move changes.
const mostAbsorbing = 4

// invert makes a gate compute its complement, and has its readers make up for
// that. Inverters among them go, and sinks get a new one.
func (m *mover) invert(root id) bool {
	g, p := &m.graph, &m.pricer
	n := &g.Nodes[root]
	m.readers = append(m.readers[:0], n.Readers...)
	if len(m.readers) > mostAbsorbing || g.Catalog.Inverter == nil || !hasPlainPins(g, root) {
		return false
	}
	gate := n.Gate
	if gate.Model.Cell.IsInverter() {
		return false
	}
	own := m.bestMatch(gate.Inputs(), ^gate.Model.Function, gate.Model.Function, p.fanoutOf(root), 0, math.Inf(1))
	if own.count == 0 {
		return false
	}
	cost := own.cost - p.costOfCone(root, gate.Inputs())

	var matches [mostAbsorbing]match // empty for an inverter, and for a reader that keeps the old phase
	inverter := g.Catalog.Inverter.Sizes[0]
	kept := false
	for i, e := range m.readers {
		reader := g.Nodes[e.Reader()].Gate
		switch {
		case g.IsSink(e.Reader()) || !hasPlainPins(g, e.Reader()):
		case reader.Model.Cell.IsInverter():
			cost -= m.inverterCost(reader.Model, n)
			continue
		default:
			present := p.costOfCone(e.Reader(), reader.Inputs())
			p.inverted = root
			function := reader.Model.Function.Flip(e.Pin())
			matches[i] = m.bestMatch(reader.Inputs(), function, ^function, p.fanoutOf(e.Reader()), 0, present+m.inverterCost(inverter, n))
			p.inverted = cellgraph.None
			extra := matches[i].cost - present
			if extra < m.inverterCost(inverter, n) && (!kept || extra < 0) {
				cost += extra
				continue
			}
		}
		matches[i] = (match{})
		if !kept {
			cost, kept = cost+m.inverterCost(inverter, n), true
		}
	}
	if !m.isPromising(root, cost) {
		return false
	}

	top, _ := m.build(&own, gate.Inputs())
	opposite, restored := g.Add(top), false
	var inverters [mostAbsorbing]id
	gone := inverters[:0]
	for i, e := range m.readers {
		switch reader := g.Nodes[e.Reader()].Gate; {
		case matches[i].count > 0:
			reader.In[e.Pin()] = opposite
			top, _ := m.build(&matches[i], reader.Inputs())
			g.Set(e.Reader(), top)
		case g.IsGate(e.Reader()) && reader.Model.Cell.IsInverter() && hasPlainPins(g, e.Reader()):
			gone = append(gone, e.Reader())
		default:
			restored = true
		}
	}
	for _, inverter := range gone {
		g.Replace(inverter, opposite)
	}
	if restored {
		g.Set(root, cellgraph.Gate{Model: inverter, In: [catalog.MaxPins]id{opposite}})
	}
	return m.decide(nil)
}

// hasPlainPins reports whether a node is a whole cell with another signal at each pin.
func hasPlainPins(g *cellgraph.Graph, node id) bool {
	if !g.IsPlain(node) {
		return false
	}
	inputs := g.Nodes[node].Inputs()
	for pin, in := range inputs {
		if slices.Contains(inputs[:pin], in) {
			return false
		}
	}
	return true
}

func (m *mover) inverterCost(inverter *catalog.Model, n *cellgraph.Node) float64 {
	p, pin := &m.pricer, &inverter.Pins[0]
	return p.cellCost(inverter, &signal{toggles: n.Toggles()}, &fanout{loadPF: pin.LoadPF}) + float64(p.perPJ*n.Toggles()*pin.EnergyPJ)
}
