package isolate

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/opt/internal/condition"
	"aigsh/engine/opt/internal/trial"
)

// A row holds a signal in the sampled cycles, which price guards, and then in
// arbitrary states, which rule most wrong ones out before SAT is asked.
type row [block.Words + arbitraryWords]uint64

const arbitraryWords = 16

// leastControlFanout tells a signal that selects from one that is selected.
const leastControlFanout = 4

// cares knows when each node of the circuit is looked at.
//
// Of the two fanins of an AND, at most one is a control, whose 0 hides the other. So the
// conditions are compatible (Savoj and Brayton, DAC 1990): all nodes may take any value
// outside their cares at once, and each still has its old value inside its own.
type cares struct {
	*trial.Bench
	// logic has the circuit, and the conditions on top of it.
	logic *aig.Builder
	own   []aig.Lit // by node of the circuit: its literal in logic
	care  []aig.Lit // likewise
	sinks []aig.Lit // when each matters
	// sway has, by literal, the fanout of the widest control that can make it 0.
	sway []int32

	rows   []row // by node of logic
	prover *condition.Prover
	*states
}

// states has the rows of the constant and the sources. It outlasts changes, with all that it has learned.
type states struct {
	sources []row
	learned int
}

func newStates(b *trial.Bench) *states {
	s, rng := &states{sources: make([]row, 1+b.Boundary.NumSources())}, random.New(1)
	for _, source := range b.Sources() {
		values := &s.sources[source.Node()]
		for word := copy(values[:], b.Sampled(source)[:]); word < len(values); word++ {
			values[word] = rng.Uint64()
		}
	}
	return s
}

func newCares(b *trial.Bench, known *states) *cares {
	c := &cares{Bench: b, states: known, logic: aig.NewBuilder(b.Boundary.NumSources(), 3*len(b.Ands))}
	c.own, c.care = make([]aig.Lit, len(b.Fanouts)), make([]aig.Lit, len(b.Fanouts))
	copy(c.own[1:], b.Sources())
	for _, fanouts := range b.Fanouts {
		c.sway = append(c.sway, fanouts, fanouts)
	}
	for _, id := range b.Ands {
		x, y := b.Fanins(id)
		c.own[id] = c.logic.And(x.Map(c.own), y.Map(c.own))
		plain, inverted := id.Lit(), id.Lit().Not()
		c.sway[plain] = max(c.sway[plain], c.sway[x], c.sway[y])
		if b.Fanouts[id] == 1 {
			c.sway[inverted] = min(c.sway[x.Not()], c.sway[y.Not()])
		}
	}
	c.sinks = slices.Repeat([]aig.Lit{aig.True}, len(b.Sinks))
	whole := c.logic.FinishWhole(*b.Boundary, aig.MapAll(b.Sinks, c.own))
	pins := clocking.PinsOf(whole)
	for i, prompt := range clocking.PromptEnables(whole, pins) {
		if prompt {
			c.sinks[b.Boundary.LatchSink(i)] = pins[i].Enable
		}
	}
	for i, sink := range b.Sinks {
		c.care[sink.Node()] = c.logic.Or(c.care[sink.Node()], c.sinks[i])
	}
	for _, id := range slices.Backward(b.Ands) {
		for _, e := range c.edges(id) {
			c.care[e.from] = c.logic.Or(c.care[e.from], c.logic.And(c.care[id], e.open))
		}
	}
	c.prover = condition.New(b.Ctx, c.logic)
	c.rows = append(make([]row, 0, 9*c.logic.Len()/8), known.sources...)
	return c
}

// An edge leads from a fanin to an AND, which shows it only while open is 1.
type edge struct {
	from aig.ID
	open aig.Lit // in logic
}

func (c *cares) edges(id aig.ID) [2]edge {
	x, y := c.Fanins(id)
	if c.sway[x] > c.sway[y] {
		x, y = y, x
	}
	open := aig.True
	if c.sway[y] >= leastControlFanout {
		open = y.Map(c.own)
	}
	return [2]edge{{x.Node(), open}, {y.Node(), aig.True}}
}

// row returns the values of a literal's node.
func (c *cares) row(l aig.Lit) *row {
	for id := aig.ID(len(c.rows)); id <= l.Node(); id++ {
		x, y := c.logic.Fanins(id)
		c.rows = append(c.rows, row{})
		vector.And(c.rows[id][:], c.rows[x.Node()][:], c.rows[y.Node()][:], x.Mask(), y.Mask())
	}
	return &c.rows[l.Node()]
}

func (c *cares) values(l aig.Lit) (values row) {
	vector.And(values[:], c.row(l)[:], c.row(l)[:], l.Mask(), l.Mask())
	return values
}

func (c *cares) sampled(l aig.Lit) block.Block {
	values := c.values(l)
	return block.Block(values[:block.Words])
}

// within returns the part of a set in which l is 1.
func (c *cares) within(set *row, l aig.Lit) (part row) {
	vector.And(part[:], set[:], c.row(l)[:], 0, l.Mask())
	return part
}

// meets reports whether l is 1 anywhere in a set.
func (c *cares) meets(set *row, l aig.Lit) bool {
	values, mask := c.row(l), l.Mask()
	for word := len(set) - 1; word >= 0; word-- {
		if set[word]&(values[word]^mask) != 0 {
			return true
		}
	}
	return false
}

// share returns the share of the sampled cycles that a set holds.
func (r *row) share() float64 { return float64(float64(vector.Ones(r[:block.Words])) / block.Bits) }

// never reports whether it is proved that the literals cannot all be 1.
// A state in which they are joins the arbitrary ones, and then learned is true.
func (c *cares) never(lits ...aig.Lit) (proved, learned bool) {
	proved, example := c.prover.Never(lits...)
	if len(example) == 0 {
		return proved, false
	}
	// The copies differ in all that the example leaves open.
	const copies = 8
	word, lanes := block.Words+c.learned%arbitraryWords, uint64(1<<copies-1)<<(c.learned/arbitraryWords*copies%64)
	c.learned++
	for _, source := range example {
		values := &c.sources[source.Node()][word]
		*values = *values&^lanes | lanes&^source.Mask()
		c.rows[source.Node()][word] = *values
	}
	for id := aig.ID(1 + c.Boundary.NumSources()); int(id) < len(c.rows); id++ {
		x, y := c.logic.Fanins(id)
		c.rows[id][word] = (c.rows[x.Node()][word] ^ x.Mask()) & (c.rows[y.Node()][word] ^ y.Mask())
	}
	return false, true
}
