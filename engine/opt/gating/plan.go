package gating

import (
	"cmp"
	"math"
	"slices"

	"aigsh/engine/aig"
)

// A gate is a condition for the clock, and the registers that it serves.
type gate struct {
	enable   aig.Lit
	cost     float64 // of the gate and its logic
	compares bool
	// offers holds what each register for which the condition may be right would save.
	offers  map[*register]float64
	members []*register
}

// planner chooses the gates of a batch of registers: always the one that adds
// most to the saving, as in the greedy answer to facility location.
type planner struct {
	*circuit
	Options
	prices    prices
	registers []*register
	served    map[*register]*gate
	proved    map[[2]aig.Lit]bool // an enable and a need
}

func (p *planner) plan(registers []*register) []*gate {
	p.registers, p.served, p.proved = registers, map[*register]*gate{}, map[[2]aig.Lit]bool{}
	for _, r := range registers {
		r.need = p.And(r.care, p.Xor(r.data, r.state))
	}
	candidates := p.fromCubes()
	if !p.NoCompare {
		candidates = append(candidates, p.fromComparisons()...)
	}
	var chosen []*gate
	for len(candidates) > 0 && p.ctx.Err() == nil {
		best := slices.MaxFunc(candidates, func(a, b *gate) int { return cmp.Compare(p.gain(a), p.gain(b)) })
		if p.gain(best) <= 0 {
			break
		}
		if takers := p.takers(best); p.prove(best, takers) {
			for _, r := range takers {
				p.served[r] = best
			}
			chosen = append(chosen, best)
		}
	}
	return p.settle(chosen)
}

func (p *planner) saving(r *register) float64 {
	if g := p.served[r]; g != nil {
		return g.offers[r]
	}
	return 0
}

// takers lists the registers that would be better off behind g.
func (p *planner) takers(g *gate) []*register {
	return slices.DeleteFunc(slices.Clone(p.registers), func(r *register) bool { return g.offers[r] <= p.saving(r) })
}

func (p *planner) gain(g *gate) float64 {
	gain, takers := -g.cost, 0
	for _, r := range p.registers {
		if more := g.offers[r] - p.saving(r); more > 0 {
			gain, takers = gain+more, takers+1
		}
	}
	if takers < max(1, p.MinGroup) {
		return 0
	}
	return gain
}

// prove withdraws the offers that it cannot prove, and reports whether there were none.
func (p *planner) prove(g *gate, registers []*register) (all bool) {
	all = true
	for _, r := range registers {
		pair := [2]aig.Lit{g.enable, r.need}
		if need := p.values(r.need); !p.proved[pair] && (p.meets(&need, g.enable.Not()) || !p.never(r.need, g.enable.Not())) {
			delete(g.offers, r)
			all = false
		} else {
			p.proved[pair] = true
		}
	}
	return all
}

// settle drops the gates that later ones have left with too little to do, and tightens the rest.
func (p *planner) settle(chosen []*gate) (kept []*gate) {
	for i, g := range chosen {
		worth, fallbacks := -g.cost, map[*register]*gate{}
		for _, r := range p.registers {
			if p.served[r] != g {
				continue
			}
			fallback := 0.0
			for _, other := range slices.Concat(kept, chosen[i+1:]) {
				if other.offers[r] > fallback && p.prove(other, []*register{r}) {
					fallback, fallbacks[r] = other.offers[r], other
				}
			}
			worth, g.members = worth+g.offers[r]-fallback, append(g.members, r)
		}
		if worth > 0 && len(g.members) >= p.MinGroup {
			kept = append(kept, g)
			continue
		}
		for _, r := range g.members {
			p.served[r] = fallbacks[r]
		}
	}
	for _, g := range kept {
		g.members = slices.DeleteFunc(slices.Clone(p.registers), func(r *register) bool { return p.served[r] != g })
		p.tighten(g)
	}
	return kept
}

// tighten closes a gate in more cycles, for as long as that pays for the logic.
func (p *planner) tighten(g *gate) {
	var needs []aig.Lit
	for _, r := range g.members {
		needs = append(needs, r.need)
	}
	need, signals := p.OrAll(needs), p.signalsOf(g.members...)
	for !g.compares {
		idle := p.idleCube(need, g.enable, signals)
		if idle == nil {
			return
		}
		tighter := p.And(g.enable, p.AndAll(idle).Not())
		closed := p.probability(g.enable) - p.probability(tighter)
		if closed*(p.prices.openGate+float64(len(g.members))*p.prices.register) <= float64(len(idle))*p.prices.and(p.probability(g.enable)) {
			return
		}
		g.enable = tighter
	}
}

// newGate prices a gate whose enable takes logic of that cost.
func (p *planner) newGate(enable aig.Lit, logic float64) (g *gate, saving float64) {
	open := p.probability(enable)
	g = &gate{enable: enable, cost: p.prices.gate + open*p.prices.openGate + logic, offers: map[*register]float64{}}
	return g, (1 - open) * p.prices.register
}

// fromCubes returns a gate for each cube that some register suggests.
func (p *planner) fromCubes() (gates []*gate) {
	known, leaves, needs := map[aig.Lit]bool{}, make([][]aig.ID, len(p.registers)), make([]row, len(p.registers))
	var cubes []cube
	add := func(idle cube) {
		if idle != nil && !known[p.AndAll(idle)] {
			known[p.AndAll(idle)], cubes = true, append(cubes, idle)
		}
	}
	for i, r := range p.registers {
		signals := p.signalsOf(r)
		add(p.idleCube(r.need, aig.True, signals))
		add(p.idleCube(r.need, aig.True, p.shared(signals, r)))
		_, leaves[i] = p.private(r)
		need := p.values(r.need)
		for _, l := range signals {
			if !p.meets(&need, l) && p.probability(l) >= leastIdle {
				add(cube{l})
			}
		}
	}
	for i, r := range p.registers {
		needs[i] = p.values(r.need)
	}
	for _, idle := range cubes {
		enable := p.AndAll(idle).Not()
		g, saving := p.newGate(enable, float64(len(idle)-1)*p.prices.and(p.probability(enable)))
		for i, r := range p.registers {
			if p.meets(&needs[i], enable.Not()) {
				continue
			}
			if g.offers[r] = saving; slices.ContainsFunc(idle, func(l aig.Lit) bool { return slices.Contains(leaves[i], l.Node()) }) {
				const multiplexerNodes = 3 // which the gate makes needless
				g.offers[r] += multiplexerNodes * p.prices.and(p.probability(r.need))
			}
		}
		if p.gain(g) > 0 {
			gates = append(gates, g)
		}
	}
	return gates
}

// shared keeps the signals that other registers could have a use for too.
func (p *planner) shared(signals []aig.Lit, r *register) []aig.Lit {
	return slices.DeleteFunc(slices.Clone(signals), func(l aig.Lit) bool {
		return l.Node() == r.state.Node() || l.Node() == r.data.Node() || int(l.Node()) < len(p.readers) && len(p.readers[l.Node()]) < 2
	})
}

// fromComparisons returns gates that open when any of their registers is about
// to change. Each grows from one register, by the one that opens it least more often.
func (p *planner) fromComparisons() (gates []*gate) {
	const largest, nodesToCompare = 16, 4
	left := slices.Clone(p.registers)
	slices.SortStableFunc(left, func(a, b *register) int { return cmp.Compare(p.probability(b.need), p.probability(a.need)) })
	for len(left) > 1 && p.ctx.Err() == nil {
		var members []*register
		var best *gate
		enable, logic, others := aig.False, 0.0, slices.Clone(left)
		for next := 0; len(members) < largest && len(others) > 0; next = p.leastOpening(enable, others) {
			r := others[next]
			members, others, enable = append(members, r), slices.Delete(others, next, next+1), p.Or(enable, r.need)
			logic += nodesToCompare * p.prices.and(p.probability(r.need))
			g, saving := p.newGate(enable, logic)
			for _, member := range members {
				g.offers[member], g.compares = saving, true
			}
			if p.gain(g) > 0 && (best == nil || p.gain(g) > p.gain(best)) {
				best = g
			}
		}
		if left = left[1:]; best != nil {
			gates, left = append(gates, best), slices.DeleteFunc(left, func(r *register) bool { return best.offers[r] > 0 })
		}
	}
	return gates
}

// leastOpening returns the register that needs the clock least outside enable, and of those the busiest.
func (p *planner) leastOpening(enable aig.Lit, registers []*register) (best int) {
	closed, least := p.values(enable.Not()), math.Inf(1)
	for i, r := range registers {
		if more := p.within(&closed, r.need); more.probability() < least {
			best, least = i, more.probability()
		}
	}
	return best
}
