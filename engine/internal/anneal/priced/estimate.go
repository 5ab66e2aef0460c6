package priced

import (
	"math"
	"math/bits"

	"aigsh/engine/aig"
)

// Price is the change in cost that a move is expected to make. It has
// only the Echo for what don't-cares change in the fanout cone, which Apply alone can tell.
type Price struct {
	Logic float64 // of area and power
	Delay float64 // of soft delay
}

// Total returns the whole change in cost.
func (p Price) Total() float64 { return p.Logic + p.Delay }

func (p *Price) add(other Price, times float64) {
	p.Logic += float64(times * other.Logic)
	p.Delay += float64(times * other.Delay)
}

// Estimate prices a move of the focus without making it. It reports false,
// as early as it can, if the price exceeds bound or the result would be late.
func (g *Graph) Estimate(m *Move, bound float64) (Price, bool) {
	f, w := &g.focus, &g.circuit.Weights
	price := Price{Logic: float64(w.Area * float64(len(m.Gates)))}
	price.add(f.saving, -1)
	var kept uint64
	read := func(lit aig.Lit, edges int32) {
		if id := lit.Node(); !g.IsFresh(lit) {
			kept |= f.needs[id]
			price.add(g.readPrice(id, edges), 1)
		}
	}
	for _, gate := range m.Gates {
		read(gate[0], 1)
		read(gate[1], 1)
	}
	read(m.Result, f.load)
	for ; kept != 0; kept &= kept - 1 {
		price.add(f.worth[bits.TrailingZeros64(kept)], 1)
	}
	if _, delayGain := g.MostGain(); price.Total()-delayGain > bound || !g.inTime(m) {
		return price, false
	}
	if g.timing.Softness > 0 {
		price.Delay += g.delayPrice(m)
		if price.Total() > bound {
			return price, false
		}
	}
	if w.Power > 0 {
		price.Logic += g.freshPrice(m, bound-price.Total())
	}
	return price, price.Total() <= bound
}

// inTime reports whether a move's result would arrive when it is required.
func (g *Graph) inTime(m *Move) bool {
	f, t := &g.focus, &g.timing
	required := f.demand[m.Result&1].required
	if required >= -never {
		return true
	}
	for i, gate := range m.Gates {
		t.Arrival[g.Cap()+i] = later(t.AtPin(gate[0]), t.AtPin(gate[1])) + t.Gate(1)
	}
	return t.Arrival[m.Result.Node()]+g.loadDelay(m) <= required+tolerance
}

// loadDelay returns how much the moved edges slow the result down.
func (g *Graph) loadDelay(m *Move) float64 {
	switch load := float64(g.focus.load); {
	case g.IsFresh(m.Result):
		return g.timing.Fanout * (load - 1)
	case m.Result.Node() >= g.firstAnd:
		return g.timing.Fanout * load
	}
	return 0
}

func (g *Graph) delayPrice(m *Move) float64 {
	f, t := &g.focus, &g.timing
	for i, gate := range m.Gates {
		t.SoftArrival[g.Cap()+i] = t.SoftMax(t.softAtPin(gate[0]), t.softAtPin(gate[1])) + t.Gate(1)
	}
	share := t.share(t.SoftArrival[m.Result.Node()] + g.loadDelay(m) + f.demand[m.Result&1].softTail)
	return float64(g.circuit.Weights.Delay * t.Softness * (share - f.share))
}

// freshPrice returns the power of the edges that read a move's own gates, or
// infinity once that exceeds bound.
func (g *Graph) freshPrice(m *Move, bound float64) float64 {
	price := 0.0
	for i, gate := range m.Gates {
		for _, fanin := range gate {
			if g.IsFresh(fanin) {
				price += g.loadingPrice(fanin.Node(), 0, 1)
			}
		}
		if price > bound {
			return math.Inf(1)
		}
		id := g.Fresh(i).Node()
		g.toggles[id] = g.sampleAnd(id, gate[0], gate[1])
	}
	if g.IsFresh(m.Result) {
		price += g.loadingPrice(m.Result.Node(), 0, g.focus.load)
	}
	return price + float64(g.focus.echo*float64(g.toggles[m.Result.Node()]))
}
