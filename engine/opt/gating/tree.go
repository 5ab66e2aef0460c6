package gating

import (
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
)

// mostHeight is the most gates in a row. Each has to see its enable earlier than the next.
const mostHeight = 3

// A gate is a node of the tree. Its enable is the OR of the terms of its members, and of one
// input for each child. It passes the clock when that and the enables of all gates above it are 1.
type gate struct {
	parent   *gate
	children []*gate
	members  []*register
	// via stands for the gate in its parent's enable, if it serves all the registers
	// behind it. Otherwise the parent reads the gate's own enable.
	via *term

	// These follow from what is behind it, unless it is stale.
	stale          bool
	behind         places
	count, height  int
	terms          []*term
	echoed         []*gate // the children whose enable it reads
	closed         pairs
	toggles        float64 // of its enable
	depth          float64
	leavesX        hazards
	resets, flawed bool    // the reset must open it; it cannot be built
	excess         float64 // how far it is from that
	logic          float64 // the price of its OR and of its enable's pin, less what its members are spared

	// These also follow from the gates above it, unless it is unpriced.
	unpriced bool
	passes   cycles
	open     float64
	cost     float64 // with all that is behind it, but for the terms

	enable aig.Lit // is 1 while it passes the clock, as it was last built
}

// A tree puts each register of a batch behind a gate, or at the root, which is the clock itself.
// Each edit is noted in a journal, and the figures are renewed only as far as edits have reached.
type tree struct {
	prices    prices
	seed      uint64
	deepest   depths
	fewest    int // registers behind a gate
	reset     *term
	registers []*register
	shut      pairs // where an enable with no inputs is closed

	root     *gate
	gates    []*gate
	termCost float64 // of those in use
	toll     float64 // in registers, for a gate whose enable is twice too deep
	journal  []edit
	marks    int
}

// An edit says where a register was, or else a gate.
type edit struct {
	register     *register
	gate, parent *gate
	offer        offer
}

func (t *tree) plant() {
	t.root = t.newGate()
	t.root.open, t.toll = 1, math.Inf(1)
	for i := range t.root.passes {
		t.root.passes[i] = ^uint64(0)
	}
	for i := range t.shut {
		t.shut[i] = ^uint64(0)
	}
	for _, r := range t.registers {
		t.seat(r, t.root, offer{})
	}
}

func (t *tree) newGate() *gate {
	n := len(t.registers)
	return &gate{behind: newPlaces(n), leavesX: hazards{newPlaces(n), newPlaces(n)}}
}

// place puts a register behind a gate, on the strength of an offer. The root needs none.
func (t *tree) place(r *register, g *gate, o offer) {
	from := r.gate
	t.journal = append(t.journal, edit{register: r, parent: from, offer: r.taken})
	if g == t.root {
		o = offer{}
	}
	t.seat(r, g, o)
	t.dropIfEmpty(from)
}

// hang puts a gate, which may be new, behind another.
func (t *tree) hang(g, parent *gate, via *term) {
	from := g.parent
	t.journal = append(t.journal, edit{gate: g, parent: from, offer: offer{term: g.via}})
	if parent == t.root {
		via = nil
	}
	t.attach(g, parent, via)
	t.dropIfEmpty(from)
}

func (t *tree) dropIfEmpty(g *gate) {
	if g != nil && g != t.root && len(g.members)+len(g.children) == 0 {
		t.hang(g, nil, nil)
	}
}

// undo takes back the edits after the first so many.
func (t *tree) undo(kept int) {
	for _, e := range slices.Backward(t.journal[kept:]) {
		if e.register != nil {
			t.seat(e.register, e.parent, e.offer)
		} else {
			t.attach(e.gate, e.parent, e.offer.term)
		}
	}
	t.journal = t.journal[:kept]
}

// A shape is where each gate and each register is.
type shape []edit

func (t *tree) shape() (s shape) {
	for pending := slices.Clone(t.root.children); len(pending) > 0; pending = append(pending[1:], pending[0].children...) {
		s = append(s, edit{gate: pending[0], parent: pending[0].parent, offer: offer{term: pending[0].via}})
	}
	for _, r := range t.registers {
		s = append(s, edit{register: r, parent: r.gate, offer: r.taken})
	}
	return s
}

// take gives the tree a shape that it has had.
func (t *tree) take(s shape) {
	for _, r := range t.registers {
		t.place(r, t.root, offer{})
	}
	t.journal = slices.Clone(s)
	slices.Reverse(t.journal)
	t.undo(0)
}

func (t *tree) seat(r *register, g *gate, o offer) {
	if from := r.gate; from != nil {
		last := from.members[len(from.members)-1]
		from.members[r.seat], last.seat = last, r.seat
		from.members = from.members[:len(from.members)-1]
		from.touch()
	}
	t.exchange(r.taken.term, o.term)
	r.gate, r.seat, r.taken = g, len(g.members), o
	g.members = append(g.members, r)
	g.touch()
}

func (t *tree) attach(g, parent *gate, via *term) {
	without := func(gates []*gate) []*gate {
		return slices.DeleteFunc(gates, func(other *gate) bool { return other == g })
	}
	if g.parent == nil {
		t.gates = append(t.gates, g)
	} else {
		g.parent.children = without(g.parent.children)
		g.parent.touch()
	}
	if parent == nil {
		t.gates = without(t.gates)
	} else {
		parent.children = append(parent.children, g)
	}
	t.exchange(g.via, via)
	g.parent, g.via = parent, via
	g.touch()
}

// exchange pays for a term's logic while anything uses it.
func (t *tree) exchange(old, next *term) {
	if old == next {
		return
	}
	if old != nil {
		old.users--
		if old.users == 0 {
			t.termCost -= old.cost
		}
	}
	if next != nil {
		if next.users == 0 {
			t.termCost += next.cost
		}
		next.users++
	}
}

func (g *gate) touch() {
	for ; g != nil; g = g.parent {
		g.stale, g.unpriced = true, true
	}
}

// cost returns the energy of a cycle: of the clock, the gates and their logic.
func (t *tree) cost() float64 {
	cost := t.termCost + float64(float64(len(t.root.members))*t.prices.register)
	for _, g := range t.root.children {
		t.renew(g)
		cost += t.price(g, false)
	}
	return cost
}

// setToll returns the cost under a new toll. A low one lets a search pass through trees that are a little late.
func (t *tree) setToll(toll float64) float64 {
	t.toll = toll
	for _, g := range t.gates {
		g.touch()
	}
	return t.cost()
}

// renew works out the enable of a gate, and of those behind it.
func (t *tree) renew(g *gate) {
	if !g.stale {
		return
	}
	for _, child := range g.children {
		t.renew(child)
	}
	t.gather(g)
	g.stale, g.closed, g.depth, g.logic = false, t.shut, 0, 0
	g.leavesX.clear()
	for _, term := range g.terms {
		g.take(&term.closed, term.depth, term.input)
		g.leavesX.join(term.leavesX)
	}
	for _, child := range g.echoed {
		g.take(&child.closed, child.depth, t.prices.and(child.toggles))
		g.leavesX.join(child.leavesX)
	}
	inputs := len(g.terms) + len(g.echoed)
	g.resets = g.behind.meets(g.leavesX.alone)
	if g.resets {
		g.take(&t.reset.closed, t.reset.depth, t.reset.input)
		copy(g.leavesX.alone, g.leavesX.withReset)
		inputs++
	}
	g.toggles = g.closed.toggles()
	g.logic = float64(g.logic*float64(inputs-1)/float64(inputs)) + float64(g.toggles*t.prices.enable)
	for i := 0; i < len(g.members) && inputs == 1; i++ {
		g.logic -= g.members[i].taken.spared
	}
	g.excess = math.Inf(1)
	if !g.behind.meets(g.leavesX.withReset) && g.count >= t.fewest && g.height <= mostHeight {
		g.excess = g.depth/t.deepest[g.height] - 1
	}
	g.flawed = g.excess > 0
}

// gather lists what is behind a gate, and the inputs of its enable.
func (t *tree) gather(g *gate) {
	t.marks++
	read := func(term *term) {
		if term.mark != t.marks {
			term.mark, g.terms = t.marks, append(g.terms, term)
		}
	}
	clear(g.behind)
	g.terms, g.echoed, g.count, g.height = g.terms[:0], g.echoed[:0], len(g.members), 1
	for _, r := range g.members {
		g.behind.add(r)
		read(r.taken.term)
	}
	for _, child := range g.children {
		g.behind.join(child.behind)
		g.count, g.height = g.count+child.count, max(g.height, child.height+1)
		if child.via != nil && child.behind.within(child.via.serves) {
			read(child.via)
		} else {
			g.echoed = append(g.echoed, child)
		}
	}
}

// take adds an input to the gate's OR.
func (g *gate) take(closed *pairs, depth, price float64) {
	vector.And(g.closed[:], g.closed[:], closed[:], 0, 0)
	g.depth, g.logic = g.depth+depth, g.logic+price
}

// price returns the cost of a gate. reclocked says that its parent passes other cycles than it did.
func (t *tree) price(g *gate, reclocked bool) float64 {
	if !g.unpriced && !reclocked {
		return g.cost
	}
	const leastExcess = 0.25
	before := g.passes
	vector.And(g.passes[:], g.parent.passes[:], g.closed.now()[:], 0, vector.Mask(true))
	g.unpriced, g.open, reclocked = false, g.passes.share(), g.passes != before
	g.cost = t.prices.gateWith(len(g.members), g.parent.open, g.open) + g.logic
	if g.flawed { // at worst dearer than having no gate, so that a search finds its way out
		g.cost += float64(min(t.toll*(g.excess+leastExcess), float64(g.count+1)) * t.prices.register)
	}
	for _, child := range g.children {
		g.cost += t.price(child, reclocked)
	}
	return g.cost
}

// drop takes a gate out. What was behind it goes to the root, where it holds up no other.
func (t *tree) drop(g *gate) {
	for _, r := range slices.Clone(g.members) {
		t.place(r, t.root, offer{})
	}
	for _, child := range slices.Clone(g.children) {
		t.hang(child, t.root, nil)
	}
}

// dropFlawed leaves a tree that can be built, with all its figures renewed.
func (t *tree) dropFlawed() {
	for {
		t.cost()
		flawed := slices.IndexFunc(t.gates, func(g *gate) bool { return g.flawed })
		if flawed < 0 {
			return
		}
		t.drop(t.gates[flawed])
	}
}

// registers lists all that are behind a gate.
func (g *gate) registers() []*register {
	all := slices.Clone(g.members)
	for _, child := range g.children {
		all = append(all, child.registers()...)
	}
	return all
}

func (g *gate) isBehind(other *gate) bool {
	for ; g != nil; g = g.parent {
		if g == other {
			return true
		}
	}
	return false
}

// allTerms lists the terms that a gate's enable reads, itself or through those of its children.
func (g *gate) allTerms() []*term {
	terms := slices.Clone(g.terms)
	for _, child := range g.echoed {
		terms = append(terms, child.allTerms()...)
	}
	return terms
}

// logicCost prices a gate's enable as if it shared nothing.
func (g *gate) logicCost() float64 {
	terms := g.allTerms()
	cost := -terms[0].input
	for _, term := range terms {
		cost += term.cost + term.input
	}
	return cost
}

func (g *gate) compares() bool {
	return slices.ContainsFunc(g.allTerms(), func(t *term) bool { return t.compares })
}
