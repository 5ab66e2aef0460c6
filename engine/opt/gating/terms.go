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
	closed   cycles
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
	closed := p.values(lit.Not())
	t := &term{lit: lit, closed: *closed.sampled(), cost: cost, depth: p.depth(lit), serves: newPlaces(len(p.registers)), leavesX: p.hazardsOf(lit)}
	t.open = 1 - t.closed.share()
	t.input = p.prices.and(t.open)
	return t
}

func (p *planner) serve(t *term, r *register) {
	t.served = append(t.served, r)
	t.serves.add(r)
	r.offers = append(r.offers, offer{t, p.spared(r, t.lit)})
}

// term returns the term of a literal, which serves all the registers for which that can be proved.
func (p *planner) term(lit aig.Lit, cost float64) *term {
	if known := p.terms[lit]; known != nil {
		return known
	}
	t := p.newTerm(lit, cost)
	p.terms[lit] = t
	for _, r := range p.provedIdle(lit.Not(), slices.Clone(p.registers)) {
		p.serve(t, r)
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
		verdict, example := p.prover.Any(needsOf(registers), idle)
		switch {
		case verdict == sat.Unsatisfiable:
			return registers
		case verdict == sat.Undecided || len(example) == 0:
			return lists.Filter(registers, func(r *register) bool { return p.never(r.need, idle) })
		}
		p.learn(example)
	}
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
// and of each that makes up for more by serving more registers, by coming earlier or by sparing logic.
func (p *planner) takeSignals(r *register, signals []aig.Lit) {
	const earlier = 4 // two levels
	signals = lists.Filter(signals, func(l aig.Lit) bool { return !p.together(r.need, l.Not()) && p.probability(l) <= 1-leastIdle })
	slices.SortStableFunc(signals, func(a, b aig.Lit) int { return cmp.Compare(p.probability(a), p.probability(b)) })
	widest, shallowest, spared, clean := 0, 0.0, 0.0, false
	for _, l := range signals {
		known := p.terms[l]
		if known != nil && !known.serves.has(r) || p.together(r.need, l.Not()) {
			continue
		}
		better := known != nil || !clean || p.depth(l)*earlier <= shallowest || p.spared(r, l) > spared || p.breadth(l) > widest
		if !better || known == nil && !p.never(r.need, l.Not()) {
			continue
		}
		t := p.term(l, 0)
		widest, shallowest, spared = max(widest, len(t.served)), min(cmp.Or(shallowest, t.depth), t.depth), max(spared, p.spared(r, l))
		clean = clean || !t.leavesX.reach(r)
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
		return []*term{p.term(enable, float64(len(idle)-1)*p.prices.and(p.probability(enable)))}
	}
	take(signals)
	shared = take(p.shared(signals, r))
	if known := p.known(signals, aig.True, r); len(known) < len(signals) {
		shared = append(shared, take(p.shared(known, r))...)
	}
	return shared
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
	t := p.newTerm(r.need, p.prices.comparison(p.probability(p.Xor(r.data, r.state))))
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
		logic := float64(float64(len(idle)) * p.prices.and(p.probability(tighter)))
		if saved <= logic || p.depth(tighter) > p.deepest[1] {
			return
		}
		enable, cost = tighter, cost+logic
		p.term(enable, cost).compares = compares
	}
}
