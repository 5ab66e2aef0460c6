package gating

import (
	"aigsh/engine/aig"
	"aigsh/internal/lists"
)

// maskBuses keeps a signal that many registers load, such as a bit of the write bus of a
// register file, from the data pins behind a gate while that gate is closed.
func (p *planner) maskBuses(d *draft, top *gate) {
	var buses []aig.Lit
	readers := map[aig.Lit][]*register{}
	for _, r := range top.registers() {
		data := d.sinks[d.LatchSink(r.latch)]
		if readers[data] == nil {
			buses = append(buses, data)
		}
		readers[data] = append(readers[data], r)
	}
	for _, bus := range buses {
		masked, _ := p.bestMasks(top, bus, readers[bus])
		for _, g := range masked {
			for _, r := range behind(g, readers[bus]) {
				d.sinks[d.LatchSink(r.latch)] = p.And(bus, g.enable)
			}
		}
	}
}

func behind(g *gate, registers []*register) []*register {
	return lists.Filter(registers, func(r *register) bool { return r.gate.isBehind(g) })
}

// bestMasks returns the gates, among g and those behind it, whose enables should mask a bus, and what that saves.
func (p *planner) bestMasks(g *gate, bus aig.Lit, readers []*register) (masked []*gate, saved float64) {
	if readers = behind(g, readers); len(readers) < 2 {
		return nil, 0
	}
	for _, child := range inOrder(g.children) {
		inner, gain := p.bestMasks(child, bus, readers)
		masked, saved = append(masked, inner...), saved+gain
	}
	calmed := p.toggles(bus) - p.toggles(p.And(bus, g.enable))
	if gain := float64(calmed*float64(len(readers))*p.prices.data) - p.priceOfAnd(bus, g.enable); gain > saved {
		return []*gate{g}, gain
	}
	return masked, saved
}
