package cover

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
)

// Placed is one output of a cell, wired to make a literal. With no cell it is a wire or a constant.
type Placed struct {
	Root   aig.Lit
	Cell   *cells.Cell
	Output int
	Inputs []aig.Lit // by pin
}

// Offer is one way of making a literal, with the figures by which it was judged.
type Offer struct {
	Placed
	Cost, Total float32 // of the cell; and with the cells that only it would need
	ArrivalNS   float32
	Late        bool
	Chosen      bool
}

// Explain makes the cover of that style again, and returns all that its last
// pass was offered for both phases of an AND, the best first.
func (m *Mapper) Explain(style Style, id aig.ID) []Offer {
	m.watched, m.offers = id, nil
	m.Cover(style)
	m.watched = 0
	for i := range m.offers {
		offer := &m.offers[i]
		taken := m.signals[offer.Root].placed(offer.Root)
		offer.Chosen = taken.Cell == offer.Cell && taken.Output == offer.Output && slices.Equal(taken.Inputs, offer.Inputs)
	}
	return m.offers
}

// noteOffers lets each match of a node stand alone in the contest that choose has just held, to learn its figures.
func (m *Mapper) noteOffers(id aig.ID, best *[2]contest) {
	m.offers = m.offers[:0]
	for phase := range aig.Lit(2) {
		lit, required := id.Lit()|phase, best[phase].required[alone]
		note := func(c *choice, total, arrival float32) {
			m.offers = append(m.offers, Offer{Placed: c.placed(lit), Cost: c.cost, Total: total, ArrivalNS: arrival, Late: lateness(arrival, required) > 0})
		}
		noteWinner := func(c *contest) {
			if won := &c.choice[alone]; won.match != nil {
				note(won, c.cost[alone], m.arrivalOf(lit, won))
			}
		}
		empty := contest{required: best[phase].required, score: [2]float64{never, never}, ceiling: never}
		for i := range m.candidates[id] {
			c := &m.candidates[id][i]
			matches := c.byPhase[c.phase^uint8(phase)]
			for k := range matches {
				single := empty
				m.offerMatches(id, c, matches[k:k+1], &single)
				noteWinner(&single)
			}
		}
		if m.adders {
			halves := [2]contest{empty, empty}
			m.offerHalves(id, &halves)
			noteWinner(&halves[phase])
		}
		if other := &best[phase^1]; other.choice[withInverter].match != nil {
			inverter := m.inverterOf(lit.Not())
			total := inverter.cost
			if m.signals[lit.Not()].refs == 0 {
				total += other.cost[withInverter]
			}
			start := m.arrivalOf(lit.Not(), &other.choice[withInverter])
			note(&inverter, total, start+inverter.pinDelay[0]+m.loadDelay(id, inverter.gate))
		}
	}
	slices.SortStableFunc(m.offers, func(a, b Offer) int {
		rank := func(o Offer) float64 { return score(o.Total, o.ArrivalNS, best[o.Root&1].required[alone]) }
		return cmp.Compare(rank(a), rank(b))
	})
}

// Placements returns the latest cover, drivers first.
func (m *Mapper) Placements() (all []Placed) {
	for id := range aig.ID(m.Graph.Len()) {
		first := m.direct(id)
		for _, lit := range [...]aig.Lit{first, first.Not()} {
			if s := &m.signals[lit]; s.refs > 0 && s.match != nil {
				all = append(all, s.placed(lit))
			}
		}
	}
	return all
}

func (c *choice) placed(root aig.Lit) Placed {
	p := Placed{Root: root, Cell: c.cell, Output: c.output, Inputs: make([]aig.Lit, c.size)}
	for i, input := range c.leaves() {
		p.Inputs[c.pin[i]] = input
	}
	return p
}
