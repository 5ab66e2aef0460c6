package gating

import (
	"cmp"
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/internal/lists"
	"aigsh/internal/portable"
)

// planner chooses the gates of a batch of registers. It finds terms, anneals a tree on
// them, finds more terms that suit what the tree has put together, and anneals again.
type planner struct {
	*circuit
	tree
	Options
	terms    map[aig.Lit]*term
	breadths map[aig.Lit]int
	classes  []class

	before float64 // the cost of the gates that the registers had
}

// The heat at which annealing starts: afresh, and on a tree that is good already.
const hot, warm = 0.045, 0.02

func newPlanner(c *circuit, registers []*register, prices prices, seed uint64, opt Options) *planner {
	return &planner{
		circuit: c, Options: opt, terms: map[aig.Lit]*term{}, breadths: map[aig.Lit]int{},
		tree: tree{prices: prices, seed: seed, deepest: c.limits, fewest: opt.MinGroup, registers: registers},
	}
}

func (p *planner) plan() {
	for place, r := range p.registers {
		r.place, r.shortcuts = place, p.shortcutsOf(r)
	}
	p.sortByNeeds()
	p.reset = &term{lit: p.findReset()} // which newTerm reads
	p.reset = p.newTerm(p.reset.lit, 0)
	p.plant()
	p.replant()
	p.before = p.cost()
	p.findTerms()
	p.searchAfresh(p.starts())
}

// searchAfresh leaves the best tree that it finds in so many starts from the present one.
func (p *planner) searchAfresh(starts int) {
	first := p.shape()
	best, least := first, math.Inf(1)
	for range starts {
		p.take(first)
		p.search(hot)
		p.refine()
		p.search(warm)
		if p.cost() < least {
			best, least = p.shape(), p.cost()
		}
	}
	p.take(best)
	p.polish()
}

// polish adds terms and searches on, for as long as that gains.
func (p *planner) polish() {
	const rounds, leastGain = 4, 0.01
	for range rounds {
		before := p.cost()
		p.refine()
		p.search(warm)
		if before-p.cost() <= float64(leastGain*math.Abs(before)) {
			return
		}
	}
}

// starts says how often to anneal afresh. Which gates end up at the top is settled early and
// by chance, and that weighs most in a small batch, where another start also costs least.
func (p *planner) starts() int {
	const registersInAll, registersToAGate, most = 500, 16, 3
	return max(1, min(registersInAll/len(p.registers), len(p.registers)/registersToAGate, most))
}

// gains reports whether the tree is worth building.
func (p *planner) gains() bool {
	const leastGain = 0.01
	return p.cost() < p.before-float64(leastGain*math.Abs(p.before))
}

// revise takes note that some gates are late by so many levels, and searches again. From the second
// round on it mistrusts all enables at their heights, more each time, and in the end it drops such gates.
func (p *planner) revise(late map[*gate]float64, round int) {
	const revisions = 5
	own := lists.Filter(p.gates, func(g *gate) bool { return late[g] > 0 })
	if len(own) == 0 {
		return
	}
	depths := map[*term]float64{}
	for _, g := range own {
		for _, t := range g.allTerms() {
			depths[t] = max(depths[t], t.depth*p.deepest[g.height]/g.depth*portable.Pow(2, late[g]))
		}
		for _, r := range g.registers() {
			r.why = Late
		}
	}
	if round >= revisions {
		for _, g := range own {
			p.drop(g)
		}
		p.dropFlawed()
		return
	}
	for t, depth := range depths {
		t.depth = depth
	}
	for height := range p.deepest {
		if slices.ContainsFunc(own, func(g *gate) bool { return g.height == height }) {
			p.deepest[height] /= portable.Pow(2, float64(round)/2)
		}
	}
	p.searchAfresh(1)
}

func (p *planner) search(heat float64) {
	const stepsPerPair, stepsPerRegister, mostForPairs = 4, 60, 15000
	n := len(p.registers)
	p.anneal(p.ctx, min(stepsPerPair*n*n, mostForPairs)+stepsPerRegister*n, heat)
}

// replant starts the tree with the gates that the registers have.
func (p *planner) replant() {
	gates := map[string]*gate{"": p.root}
	for _, r := range p.registers {
		parent, above := p.root, (*term)(nil)
		for height, name := range slices.Backward(p.net.GatesOf(p.net.Latches[r.latch])) {
			own := p.term(p.controls[cmp.Or(p.net.Nested[name].Own, name)], 0)
			if !own.serves.has(r) {
				break
			}
			own.depth = min(own.depth, p.deepest[min(height+1, mostHeight)]) // it is no later than it was
			if gates[name] == nil {
				gates[name] = p.newGate()
				p.hang(gates[name], parent, above)
			}
			parent, above = gates[name], own
		}
		if above != nil {
			p.place(r, parent, r.offerOf(above))
		}
	}
}

// ownEnable returns what the pin of a gate reads, the test enable aside. Late inputs come last.
func (p *planner) ownEnable(g *gate) aig.Lit {
	inputs := lists.Map(g.terms, func(t *term) aig.Lit { return t.lit })
	inputs = append(inputs, lists.Map(g.echoed, p.ownEnable)...)
	if g.resets {
		inputs = append(inputs, p.reset.lit)
	}
	for len(inputs) > 1 {
		slices.SortFunc(inputs, func(a, b aig.Lit) int { return cmp.Or(cmp.Compare(p.level(a), p.level(b)), cmp.Compare(a, b)) })
		inputs = append(inputs[2:], p.Or(inputs[0], inputs[1]))
	}
	return inputs[0]
}

// reason says why a register has no gate.
func (p *planner) reason(r *register) Reason {
	const busy = 0.25 // a fair bit of a word that is loaded in half the cycles
	switch {
	case r.why != "":
		return r.why
	case p.probability(r.need) > busy:
		return Busy
	case !p.isOnClock(r.need, r):
		return Crossing
	case !p.suits(r.need, r):
		return Late
	case len(r.offers) > 0 && slices.MinFunc(r.offers, func(a, b offer) int { return cmp.Compare(a.open, b.open) }).leavesX.reach(r):
		return StaysX
	}
	return Unshared
}
