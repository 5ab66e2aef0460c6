package gating

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

// A term is a signal that is 1 whenever certain registers need their clock. An enable is an OR of terms.
type term struct {
	lit      aig.Lit
	closed   pairs
	open     float64
	cost     float64 // of the logic that it adds to the circuit
	input    float64 // of taking it into an OR
	depth    float64 // 2 to the power of its levels, so that the depths of an OR's inputs add up
	compares bool
	served   []*register
	serves   places
	leavesX  hazards

	users int // registers and gates
	mark  int
}

// An offer is a term that serves a register, with what it would spare of the logic that holds the register's value.
type offer struct {
	*term
	spared float64
}

func (r *register) offerOf(t *term) offer {
	return r.offers[slices.IndexFunc(r.offers, func(o offer) bool { return o.term == t })]
}

// newTerm returns a term that serves no register yet.
func (p *planner) newTerm(lit aig.Lit, cost float64) *term {
	t := &term{lit: lit, closed: p.pairsOf(lit.Not()), cost: cost, depth: p.depth(lit), serves: newPlaces(len(p.registers)), leavesX: p.hazardsOf(lit)}
	t.open, t.input = 1-t.closed.now().share(), p.prices.and(t.closed.toggles())
	return t
}

func (p *planner) serve(t *term, r *register) {
	t.served = append(t.served, r)
	t.serves.add(r)
	r.offers = append(r.offers, offer{t, p.spared(r, t.lit)})
}

// registersPerProof keeps the cones small, since a counter-example must fill all of them.
const registersPerProof = 32

// term returns the term of a literal, which serves all the registers for which that can be proved.
func (p *planner) term(lit aig.Lit, cost float64) *term {
	if known := p.terms[lit]; known != nil {
		return known
	}
	t := p.newTerm(lit, cost)
	p.terms[lit] = t
	likely := lists.Filter(p.registers, func(r *register) bool { return !p.together(lit.Not(), r.need) })
	for some := range slices.Chunk(likely, registersPerProof) {
		for _, r := range p.provedIdle(lit.Not(), some) {
			p.serve(t, r)
		}
	}
	return t
}

// provedIdle keeps the registers that are proved not to need their clock while a literal is 1.
func (p *planner) provedIdle(idle aig.Lit, registers []*register) []*register {
	for {
		registers = slices.DeleteFunc(registers, func(r *register) bool { return p.together(idle, r.need) })
		if len(registers) == 0 {
			return nil
		}
		verdict, example := p.prover.Any(p.standIns(idle, registers), idle)
		switch {
		case verdict == sat.Unsatisfiable:
			return registers
		case verdict == sat.Undecided || len(example) == 0:
			return lists.Filter(registers, func(r *register) bool { return p.never(r.need, idle) })
		}
		p.learn(example)
	}
}

// standIns returns signals of which one is 1 whenever any of the registers needs its clock, and none seems
// to be 1 along with idle. A term that is proved already stands for many needs, and is a smaller question.
func (p *planner) standIns(idle aig.Lit, registers []*register) (lits []aig.Lit) {
	covered := newPlaces(len(p.registers))
	p.marks++
	for _, r := range registers {
		if covered.has(r) {
			continue
		}
		var widest *term
		for _, o := range r.offers {
			if o.mark == p.marks || o.compares || widest != nil && len(o.served) <= len(widest.served) {
				continue
			}
			if p.together(idle, o.lit) {
				o.mark = p.marks
			} else {
				widest = o.term
			}
		}
		if widest == nil {
			lits = append(lits, r.need)
			continue
		}
		lits = append(lits, widest.lit)
		covered.join(widest.serves)
	}
	return lits
}

func needsOf(registers []*register) []aig.Lit {
	return lists.Map(registers, func(r *register) aig.Lit { return r.need })
}

// findTerms gives each register some terms, from the logic in front of it.
func (p *planner) findTerms() {
	var shared []*term
	for _, r := range p.registers {
		if p.ctx.Err() != nil {
			return
		}
		signals := p.signalsOf(r)
		p.takeSignals(r, signals)
		p.takeProducts(r, signals)
		// The bits of a word mostly share their conditions.
		if len(shared) == 0 || slices.ContainsFunc(shared, func(t *term) bool { return !p.fits(t, r) }) {
			shared = p.takeCubes(r, signals)
		}
		if !p.NoCompare {
			p.takeComparison(r)
		}
	}
}

// fits reports whether a term leaves little for another to gain.
func (p *planner) fits(t *term, r *register) bool {
	const openPerChange, word = 3, 4 // a bit that is loaded changes half the time
	return t.serves.has(r) && len(t.served) >= word && t.open <= float64(openPerChange*p.probability(r.need))+leastIdle
}

// takeSignals makes terms of signals as they are: of the one that is least often 1,
// and of each that makes up for more by serving more registers, by coming earlier, by toggling less or by sparing logic.
func (p *planner) takeSignals(r *register, signals []aig.Lit) {
	const earlier, quieter = 4, 2 // two levels, and half the toggles
	signals = lists.Filter(signals, func(l aig.Lit) bool { return !p.together(r.need, l.Not()) && p.probability(l) <= 1-leastIdle })
	slices.SortStableFunc(signals, func(a, b aig.Lit) int { return cmp.Compare(p.probability(a), p.probability(b)) })
	widest, shallowest, quietest, spared, clean := 0, 0.0, 1.0, 0.0, false
	for _, l := range signals {
		known := p.terms[l]
		if known != nil && !known.serves.has(r) || p.together(r.need, l.Not()) {
			continue
		}
		better := known != nil || !clean || p.depth(l)*earlier <= shallowest || p.toggles(l)*quieter < quietest || p.spared(r, l) > spared || p.breadth(l) > widest
		if !better || known == nil && !p.never(r.need, l.Not()) {
			continue
		}
		t := p.term(l, 0)
		widest, shallowest, spared = max(widest, len(t.served)), min(cmp.Or(shallowest, t.depth), t.depth), max(spared, p.spared(r, l))
		quietest, clean = min(quietest, p.toggles(l)), clean || !t.leavesX.reach(r)
	}
}

// takeProducts makes terms of signals that must all be 1 for a register to change, as nested ifs leave them.
func (p *planner) takeProducts(r *register, signals []aig.Lit) {
	const factors, leastGain = 3, 0.75
	signals = lists.Filter(p.shared(signals, r), func(l aig.Lit) bool { return !p.together(r.need, l.Not()) })
	product, cost := aig.True, 0.0
	for range factors {
		open := p.values(product)
		best, least := aig.False, leastGain*open.probability()
		for _, l := range signals {
			if both := p.within(&open, l); both.probability() < least {
				best, least = l, both.probability()
			}
		}
		if best == aig.False || !p.suits(p.And(product, best), r) {
			return
		}
		if product != aig.True {
			cost += p.priceOfAnd(product, best)
		}
		product = p.And(product, best)
		if p.terms[product] == nil && !p.never(r.need, product.Not()) || !p.term(product, cost).serves.has(r) {
			return
		}
	}
}

// breadth counts the registers that a literal seems to serve.
func (p *planner) breadth(l aig.Lit) int {
	if _, known := p.breadths[l]; !known {
		p.breadths[l] = lists.Count(p.registers, func(r *register) bool { return !p.together(r.need, l.Not()) })
	}
	return p.breadths[l]
}

// takeCubes makes terms of a few signals each, and returns those that other registers may share.
func (p *planner) takeCubes(r *register, signals []aig.Lit) (shared []*term) {
	take := func(signals []aig.Lit) []*term {
		idle := p.idleCube(r.need, aig.True, signals)
		if idle == nil {
			return nil
		}
		enable := p.AndAll(idle).Not()
		return []*term{p.term(enable, p.priceOfAnd(idle...))}
	}
	take(signals)
	shared = take(p.shared(signals, r))
	if known := p.known(signals, aig.True, r); len(known) < len(signals) {
		shared = append(shared, take(p.shared(known, r))...)
	}
	return shared
}

// priceOfAnd prices the AND of some signals.
func (p *planner) priceOfAnd(lits ...aig.Lit) float64 {
	if len(lits) < 2 {
		return 0
	}
	pins := lists.Sum(lits, p.toggles) + p.toggles(p.AndAll(lits))
	return float64(float64(len(lits)-2)*p.prices.node) + p.prices.and(pins/3)
}

// shared keeps the signals that other registers could have a use for too.
func (p *planner) shared(signals []aig.Lit, r *register) []aig.Lit {
	return slices.DeleteFunc(slices.Clone(signals), func(l aig.Lit) bool {
		return l.Node() == r.state.Node() || l.Node() == r.data.Node() || int(l.Node()) < len(p.readers) && len(p.readers[l.Node()]) < 2
	})
}

// takeComparison makes a term of the register's very need: its data differs from its state.
func (p *planner) takeComparison(r *register) {
	if p.terms[r.need] != nil || !p.suits(r.need, r) {
		return
	}
	t := p.newTerm(r.need, p.prices.comparison(p.toggles(r.data)+p.toggles(r.state)+p.toggles(r.need)))
	t.compares = true
	p.serve(t, r)
}

// refine adds terms that are made for sets of registers: for those that the tree has put together, and for the words that it has left out.
func (p *planner) refine() {
	for _, g := range slices.Clone(p.gates) {
		behind, own, cost := g.registers(), p.ownEnable(g), g.logicCost()
		whole := p.term(own, cost)
		whole.compares = g.compares()
		p.tighten(behind, own, cost, 1)
		for height := range g.height + 1 {
			p.tighten(behind, aig.True, 0, height+1)
		}
		if len(g.children) > 0 && len(g.members) > 1 {
			p.tighten(g.members, aig.True, 0, 1)
		}
	}
	ungated := lists.Filter(p.registers, func(r *register) bool { return r.gate == p.root })
	for len(ungated) > 0 {
		word := 1
		for word < len(ungated) && p.sameWord(ungated[0].latch, ungated[word].latch) {
			word++
		}
		if word > 1 {
			p.tighten(ungated[:word], aig.True, 0, 1)
		}
		ungated = ungated[word:]
	}
}

// tighten makes ever tighter terms of an enable of some registers, for as long as that pays
// for the logic, from signals that are early enough for a gate at that height.
func (p *planner) tighten(registers []*register, enable aig.Lit, cost float64, height int) {
	const cubeDepth = 2 * cubeLiterals
	if height > mostHeight || p.ctx.Err() != nil {
		return
	}
	signals := p.known(p.signalsOf(registers...), enable, registers...)
	if height > 1 {
		early := lists.Filter(signals, func(l aig.Lit) bool { return p.depth(l)*cubeDepth <= p.deepest[height] })
		if len(early) == len(signals) {
			return
		}
		signals = early
	}
	need, compares := p.OrAll(needsOf(registers)), enable != aig.True && p.terms[enable].compares
	for {
		idle := p.idleCube(need, enable, signals)
		if idle == nil {
			return
		}
		tighter := p.And(enable, p.AndAll(idle).Not())
		saved := (p.probability(enable) - p.probability(tighter)) * (p.prices.openGate + float64(float64(len(registers))*p.prices.register))
		logic := p.priceOfAnd(idle...) + p.prices.and(p.toggles(tighter))
		if saved <= logic || p.depth(tighter) > p.deepest[1] {
			return
		}
		enable, cost = tighter, cost+logic
		p.term(enable, cost).compares = compares
	}
}
