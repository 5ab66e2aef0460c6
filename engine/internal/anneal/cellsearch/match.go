package cellsearch

import (
	"math"
	"slices"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/sta/catalog"
)

// match is a structure with its sizes and pin orders chosen. An operand numbers
// one of the pricer's signals.
type match struct {
	cells [catalog.MaxParts]matchedCell
	count int
	cost  float64
}

type matchedCell struct {
	model    *catalog.Model
	operands catalog.Order // by pin
}

// bestMatch returns the cheapest way that it finds to build, on the leaves, a
// function between on and off. It never returns the structure that is shunned, and it may
// pass over what costs more than the ceiling.
func (m *mover) bestMatch(leaves []id, on, off truth.Word, out fanout, shunned catalog.Print, ceiling float64) match {
	const mostMatches, workPerMatch = 2, 220
	const lookShare = 0.7
	p := &m.pricer
	best, least := match{cost: math.Inf(1)}, math.Inf(1)
	if p.found == nil {
		p.found = make([]catalog.Entry, 0, mostMatches)
	}
	p.use(leaves)
	p.found = m.graph.Catalog.Match(p.found[:0], len(leaves), on, off)
	m.graph.Work += workPerMatch
	var next match
	for _, entry := range p.found {
		for i := range entry {
			// The cheapest always get a look, and the others now and then.
			if entry[i].Print == shunned || i > 0 && m.rng.Float64() > lookShare {
				continue
			}
			floor := p.leastCost(&entry[i], &out)
			if floor > ceiling || floor > least {
				continue
			}
			noise := m.noise()
			if p.matchStructure(&next, &entry[i], &out, min(ceiling, least-noise)-floor) && next.cost+noise < least {
				best, least = next, next.cost+noise
			}
		}
	}
	return best
}

// helperDepth is the most cells on a path through a structure.
const helperDepth = 2

// printOf returns the print of the cells between a node and the leaves, or 0 if no structure is that deep.
func printOf(g *cellgraph.Graph, node id, leaves []id, depth int) catalog.Print {
	if v := slices.Index(leaves, node); v >= 0 {
		return catalog.VariablePrint(v)
	}
	if depth == 0 || !g.IsGate(node) || g.Nodes[node].Model.Shape == nil {
		return 0
	}
	var sum catalog.Print
	for _, in := range g.Nodes[node].Inputs() {
		sum += printOf(g, in, leaves, depth-1)
	}
	return g.Nodes[node].Model.Shape.Print(sum)
}

// leastCost returns about the least that a structure can cost, before its helpers' toggles and its delay are known.
func (p *pricer) leastCost(s *catalog.Structure, out *fanout) (cost float64) {
	const fewestToggles, lightestPin = 0.85, 0.9 // next to those of the present gate, and to a cell's first pin
	var model *catalog.Model
	parts := s.Parts()
	for i := range parts {
		shape := p.graph.Catalog.Shape(&parts[i])
		model = shape.Sizes[0]
		toggles, loadCost := 0.0, 0.0
		for _, operand := range parts[i].Operands[:shape.Operands] {
			toggles, loadCost = toggles+p.leafToggles[operand], loadCost+p.leafLoadCosts[operand]
		}
		pin := &model.Pins[0]
		cost += float64(p.graph.Weights.Area*model.Area) + float64(lightestPin*(float64(p.perPJ*toggles*pin.EnergyPJ)+float64(loadCost*pin.LoadPF)))
	}
	p.graph.Work += workPerPin * int64(len(parts))
	return cost + float64(p.perPJ*fewestToggles*out.settled*(out.readersPJ+model.EnergyPJ.At(out.loadPF)))
}

// matchStructure chooses sizes and orders of pins. It gives up once the toggles of the helpers cost more than the room.
func (p *pricer) matchStructure(made *match, s *catalog.Structure, out *fanout, room float64) bool {
	cells, parts := p.graph.Catalog, s.Parts()
	made.count, made.cost = len(parts), 0
	last := made.count - 1
	top := cells.Shape(&parts[last]).Sizes[0]
	inner := fanout{loadPF: top.Pins[0].LoadPF}
	for edge := range inner.tail {
		inner.tail[edge] = float64((out.tail[0]+out.tail[1])/2) + top.DelayNS.At(out.loadPF)
	}
	for i := range parts {
		shape, result, at := cells.Shape(&parts[i]), &p.signals[p.leaves+i], &inner
		if room < 0 {
			return false
		}
		first, operands := shape.Sizes[0], parts[i].Operands[:shape.Operands] // its pins are in the shape's own order
		p.switching(result, &first.Kernel, operands, &p.samples[i])
		if i == last {
			at = out
		} else if room -= float64(p.perPJ * result.toggles * (first.EnergyPJ.At(inner.loadPF) + top.Pins[0].EnergyPJ)); room < 0 {
			return false
		}
		cell, cost := p.fit(shape, operands, result, at)
		if cell.model == nil {
			return false
		}
		if i < last {
			cost = p.timeHelper(cell, result, inner) // the top counts the paths
		}
		made.cells[i], made.cost = cell, made.cost+cost
	}
	made.cost += p.outputCost(&p.signals[p.leaves+last], out)
	return true
}

// fit chooses the size and the order of pins for a part.
func (p *pricer) fit(shape *catalog.Shape, operands []uint8, made *signal, out *fanout) (best matchedCell, least float64) {
	least = math.Inf(1)
	for _, model := range shape.Sizes {
		if out.loadPF > model.Tables.Limits.LoadPF {
			continue
		}
		own := p.cellCost(model, made, out)
		floor := own
		for _, operand := range operands {
			floor += float64(p.perPJ * p.signals[operand].toggles * model.Pins[0].EnergyPJ)
		}
		if floor >= least {
			break // later sizes are dearer still
		}
		var costs [catalog.MaxPins][catalog.MaxPins]float64 // by pin and operand; 0 until needed
		for i := range model.Orders {
			cost := own
			for pin, which := range model.Orders[i][:len(operands)] {
				if costs[pin][which] == 0 {
					costs[pin][which] = p.pinCost(&model.Pins[pin], &p.signals[operands[which]], out)
					p.graph.Work += workPerPin
				}
				cost += costs[pin][which]
			}
			if cost < least {
				best.model, least = model, cost
				for pin, which := range model.Orders[i][:len(operands)] {
					best.operands[pin] = operands[which]
				}
			}
		}
	}
	return best, least
}

// timeHelper times a helper, and returns its cost without that of its delay.
func (p *pricer) timeHelper(cell matchedCell, made *signal, out fanout) float64 {
	cost := p.cellCost(cell.model, made, &out)
	made.soft, made.slew, made.loadCost = [2]float64{}, [2]float64{}, 0
	for i := range cell.model.Pins {
		pin, in := &cell.model.Pins[i], &p.signals[cell.operands[i]]
		cost += float64(p.perPJ*in.toggles*pin.EnergyPJ) + float64(in.loadCost*pin.LoadPF)
		for j := range pin.Links {
			link := &pin.Links[j]
			made.soft[link.To&1] = max(made.soft[link.To&1], arrivalOver(link, in, out.loadPF))
			made.slew[link.To&1] = max(made.slew[link.To&1], link.SlewNS.At(out.loadPF))
		}
	}
	return cost
}

// build adds a match's helpers to the open edit, and returns them with its last gate.
func (m *mover) build(p *match, leaves []id) (top cellgraph.Gate, helpers [catalog.MaxParts - 1]id) {
	for i, cell := range p.cells[:p.count] {
		top = cellgraph.Gate{Model: cell.model}
		for pin, operand := range cell.operands[:len(cell.model.Pins)] {
			if int(operand) < len(leaves) {
				top.In[pin] = leaves[operand]
			} else {
				top.In[pin] = helpers[int(operand)-len(leaves)]
			}
		}
		if i < p.count-1 {
			helpers[i] = m.graph.Add(top)
		}
	}
	return top, helpers
}
