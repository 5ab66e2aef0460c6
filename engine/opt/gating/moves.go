package gating

import (
	"cmp"
	"context"
	"math"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
)

// walker anneals a tree: its shape, which register goes behind which gate, and by which term.
type walker struct {
	*tree
	rng     random.Source
	unused  *gate // for the one gate that a move may add
	movers  []*register
	hangers []*gate
}

// anneal leaves the best tree that it meets in so many steps. heat is in the energy of a register's clock.
func (t *tree) anneal(ctx context.Context, steps int, heat float64) {
	const cold, stepsAtOneHeat, heatsAtOneToll = 0.004, 256, 8
	const firstToll = 0.5
	w := &walker{tree: t, rng: random.New(t.seed, uint64(t.marks)), unused: t.newGate()}
	schedule := anneal.Schedule{Hot: heat * t.prices.register, Cold: cold * t.prices.register}
	cost := t.setToll(math.Inf(1))
	least := cost
	t.journal = t.journal[:0]
	for done := 0; done < steps && ctx.Err() == nil; done += stepsAtOneHeat {
		temperature := schedule.At(float64(done) / float64(steps))
		if done%(stepsAtOneHeat*heatsAtOneToll) == 0 {
			cooled := schedule.Hot / temperature
			cost = t.setToll(firstToll * cooled * cooled)
		}
		for range stepsAtOneHeat {
			cost = w.step(cost, temperature)
			if cost < least && !slices.ContainsFunc(t.gates, func(g *gate) bool { return g.flawed }) {
				least, t.journal = cost, t.journal[:0]
			}
		}
	}
	t.undo(0)
	t.setToll(math.Inf(1))
	t.dropFlawed()
}

// step tries a move on a tree of that cost, and returns the cost that it leaves.
func (w *walker) step(cost, temperature float64) float64 {
	kept := len(w.journal)
	w.move()
	if len(w.journal) == kept {
		return cost
	}
	moved := w.cost()
	if moved > cost && moved > cost+anneal.Allowance(&w.rng, temperature) {
		w.undo(kept)
		return cost
	}
	if w.unused.parent != nil {
		w.unused = w.newGate()
	}
	return moved
}

func (w *walker) move() {
	r, kind := w.anyRegister(), w.rng.IntN(24)
	if len(r.offers) == 0 {
		return
	}
	switch {
	case kind < 7:
		to := w.gateNear(r.gate)
		w.shift(r, to, w.offerAt(r, to))
	case kind < 10:
		w.gatherUnder(w.anyOffer(r), r)
	case r.gate == w.root && kind < 13:
		w.pool(r)
	case r.gate == w.root:
		to := w.anyGate()
		w.shift(r, to, w.offerAt(r, to))
	case kind < 13:
		w.shiftAlike(r)
	case kind < 15:
		w.rehang(w.anyGate(), w.anyGate())
	case kind < 17:
		w.merge(r.gate, w.gateNear(r.gate))
	case kind < 19:
		w.enclose(r)
	case kind < 20:
		w.rehang(r.gate, r.gate.parent)
	default:
		g := r.gate
		for g.parent != w.root && w.rng.Bool() {
			g = g.parent
		}
		w.adopt(g, w.anyOffer(r).term)
	}
}

// adopt lets one term stand for all that it serves at a gate. One by one, each step but the last would only add an input.
func (w *walker) adopt(g *gate, t *term) {
	w.movers, w.hangers = append(w.movers[:0], g.members...), append(w.hangers[:0], g.children...)
	for _, r := range w.movers {
		if r.taken.term != t && t.serves.has(r) {
			w.place(r, g, r.offerOf(t))
		}
	}
	for _, child := range w.hangers {
		if child.via != t && child.behind.within(t.serves) {
			w.hang(child, g, t)
		}
	}
}

func pick[T any](rng *random.Source, from []T) T { return from[rng.IntN(len(from))] }

// anyGate may return the root.
func (w *walker) anyGate() *gate {
	if i := w.rng.IntN(len(w.gates) + 1); i < len(w.gates) {
		return w.gates[i]
	}
	return w.root
}

// anyRegister favours those of small gates, which have most to choose.
func (w *walker) anyRegister() *register {
	if g := w.anyGate(); len(g.members) > 0 && w.rng.Bool() {
		return pick(&w.rng, g.members)
	}
	return pick(&w.rng, w.registers)
}

func (w *walker) anyOffer(r *register) offer { return pick(&w.rng, r.offers) }

// offerAt draws a few offers, and returns the one that seems to add least to a gate.
func (w *walker) offerAt(r *register, g *gate) (best offer) {
	const draws = 3
	least := math.Inf(1)
	for range draws {
		o := w.anyOffer(r)
		var opened cycles
		vector.And(opened[:], g.closed.now()[:], o.closed.now()[:], 0, vector.Mask(true))
		added := float64(opened.share() * float64(len(g.members)+1) * w.prices.register)
		if o.users == 0 {
			added += o.cost
		}
		if added < least {
			best, least = o, added
		}
	}
	return best
}

// gateNear returns g, its parent, a child or any gate.
func (w *walker) gateNear(g *gate) *gate {
	switch kind := w.rng.IntN(8); {
	case kind == 0:
		return g
	case kind == 1 && g.parent != nil:
		return g.parent
	case kind == 2 && len(g.children) > 0:
		return pick(&w.rng, g.children)
	}
	return w.anyGate()
}

// sprout returns a new gate near g, for the movers, whom one term serves.
func (w *walker) sprout(g *gate, shared *term) *gate {
	parent := cmp.Or(pick(&w.rng, []*gate{g, g.parent, w.root, w.anyGate()}), w.root)
	servesAll := func(t *term) bool {
		return !slices.ContainsFunc(w.movers, func(r *register) bool { return !t.serves.has(r) })
	}
	via := shared
	if free := slices.IndexFunc(parent.terms, servesAll); free >= 0 {
		via = parent.terms[free]
	} else if other := w.anyOffer(w.movers[0]).term; w.rng.Bool() && servesAll(other) {
		via = other
	}
	w.hang(w.unused, parent, via)
	w.unused.terms = w.unused.terms[:0]
	return w.unused
}

// shift moves a register. A term that its new gate reads already costs nothing; failing that, it takes the offer.
func (w *walker) shift(r *register, to *gate, o offer) {
	if free := slices.IndexFunc(to.terms, func(t *term) bool { return t.serves.has(r) }); free >= 0 && to != r.gate {
		o = r.offerOf(to.terms[free])
	}
	w.place(r, to, o)
}

// pool gives a new gate to a few ungated registers that share no term, since one alone never pays for it.
func (w *walker) pool(r *register) {
	const most = 8
	w.movers = append(w.movers[:0], w.root.members[r.seat:min(len(w.root.members), r.seat+2+w.rng.IntN(most-1))]...)
	w.hang(w.unused, w.root, nil)
	for _, mover := range w.movers {
		if len(mover.offers) > 0 {
			w.place(mover, w.unused, w.anyOffer(mover))
		}
	}
}

// shiftAlike moves the registers that share r's gate and term.
func (w *walker) shiftAlike(r *register) {
	from, shared := r.gate, r.taken.term
	w.movers = append(w.movers[:0], from.members...)
	w.movers = slices.DeleteFunc(w.movers, func(other *register) bool { return other.taken.term != shared })
	to := w.gateNear(from)
	if to == from || w.rng.IntN(4) == 0 {
		to = w.sprout(from, shared)
	}
	for _, mover := range w.movers {
		w.shift(mover, to, mover.taken)
	}
}

// gatherUnder moves registers that an offer to r serves as well, behind one gate:
// those beside r, or all that it promises to serve better than they are now.
func (w *walker) gatherUnder(o offer, r *register) {
	from, beside := r.gate, w.rng.Bool()
	w.movers = w.movers[:0]
	for _, other := range o.served {
		if other == r || beside && other.gate == from || !beside && w.gains(other, o) {
			w.movers = append(w.movers, other)
		}
	}
	to := w.gateNear(from)
	if to == w.root || w.rng.IntN(3) > 0 {
		to = w.sprout(from, o.term)
	}
	for _, mover := range w.movers {
		w.place(mover, to, mover.offerOf(o.term))
	}
}

// gains guesses whether a register would be better off with a gate of that term alone.
func (w *walker) gains(r *register, o offer) bool {
	now := float64(r.gate.open * w.prices.register)
	if r.gate != w.root {
		now += r.taken.cost / float64(r.taken.users)
		if len(r.gate.terms) == 1 {
			now -= r.taken.spared
		}
	}
	return float64(o.open*w.prices.register)-o.spared < now
}

// freeVia returns a term that a gate reads already, and that could stand for g there; or nil.
func (w *walker) freeVia(g, parent *gate) *term {
	for _, t := range parent.terms {
		if g.behind.within(t.serves) {
			return t
		}
	}
	return nil
}

// viaFor draws what may stand for g in the enable of a parent.
func (w *walker) viaFor(g, parent *gate) *term {
	if free := w.freeVia(g, parent); free != nil && (parent != g.parent || w.rng.Bool()) {
		return free
	}
	first := g
	for len(first.members) == 0 {
		first = first.children[0]
	}
	var via *term
	valid := 1 // the gate's own enable is
	for _, o := range first.members[0].offers {
		if g.behind.within(o.serves) {
			if valid++; w.rng.IntN(valid) == 0 {
				via = o.term
			}
		}
	}
	return via
}

func (w *walker) rehang(g, parent *gate) {
	if g != w.root && !parent.isBehind(g) {
		w.hang(g, parent, w.viaFor(g, parent))
	}
}

// merge moves all that a gate clocks to another.
func (w *walker) merge(g, into *gate) {
	if into.isBehind(g) {
		return
	}
	w.movers, w.hangers = append(w.movers[:0], g.members...), append(w.hangers[:0], g.children...)
	for _, r := range w.movers {
		w.shift(r, into, r.taken)
	}
	for _, child := range w.hangers {
		w.hang(child, into, cmp.Or(w.freeVia(child, into), child.via))
	}
}

// enclose puts a new gate in front of r's, and of a sibling or of all the siblings that one term serves.
func (w *walker) enclose(r *register) {
	g, via := r.gate, w.anyOffer(r).term
	parent := g.parent
	w.hangers = append(w.hangers[:0], parent.children...)
	if w.rng.Bool() {
		w.hangers = slices.DeleteFunc(w.hangers, func(sibling *gate) bool { return !sibling.behind.within(via.serves) })
	} else {
		via, w.hangers = nil, append(w.hangers[:0], g, pick(&w.rng, parent.children))
	}
	if len(w.hangers) < 2 || w.hangers[0] == w.hangers[1] {
		return
	}
	w.hang(w.unused, parent, g.via)
	for _, sibling := range w.hangers {
		w.hang(sibling, w.unused, via)
	}
}
