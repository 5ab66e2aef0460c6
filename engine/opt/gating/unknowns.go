package gating

import (
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/aigedit/xclean"
	"aigsh/engine/internal/simulate/ternary"
	"aigsh/internal/lists"
)

// unknowns simulates a circuit in three values, on the patterns of its way out of X.
type unknowns struct {
	logic    *aig.Builder
	patterns []ternary.Frame
	needs    [][]uint64 // by pattern and sink
	rows     map[aig.ID]ternary.Row
}

func newUnknowns(c *circuit, promise *xclean.Promise) unknowns {
	if !promise.Fits(&c.net.Boundary) {
		return unknowns{}
	}
	return unknowns{c.Builder, promise.Patterns, promise.Needs(&c.net.Boundary), map[aig.ID]ternary.Row{}}
}

func (u *unknowns) row(id aig.ID) ternary.Row {
	if row, known := u.rows[id]; known || len(u.patterns) == 0 {
		return row
	}
	row := make(ternary.Row, len(u.patterns))
	if u.logic.IsAnd(id) {
		x, y := u.logic.Fanins(id)
		left, right := u.row(x.Node()), u.row(y.Node())
		for k := range row {
			row[k] = left[k].NotIf(x.Inverted()).And(right[k].NotIf(y.Inverted()))
		}
	} else if id != 0 {
		for k := range row {
			row[k] = u.patterns[k][id-1]
		}
	}
	u.rows[id] = row
	return row
}

// lanes is a set of patterns, a word for each frame of them.
type lanes []uint64

// needed returns where some of the registers must take a known value. A clear or preset needs no clock.
func (c *circuit) needed(registers ...*register) lanes {
	u := &c.unknowns
	all := make(lanes, len(u.patterns))
	for _, r := range registers {
		loads, state := u.row(r.loads.Node()), u.row(r.state.Node())
		for k, forced := range u.row(r.forced.Node()) {
			open := loads[k].NotIf(r.loads.Inverted())
			known := open.Low&u.needs[k][c.net.LatchSink(r.latch)] | state[k].Known()&^open.High
			all[k] |= known &^ forced.NotIf(r.forced.Inverted()).Low
		}
	}
	return all
}

// leaks returns where a register must take a known value and would not, with this data behind this enable.
func (c *circuit) leaks(r *register, enable, data aig.Lit) lanes {
	found, values := c.needed(r), c.unknowns.row(data.Node())
	for k, open := range c.unknowns.row(enable.Node()) {
		open = open.NotIf(enable.Inverted())
		found[k] &= open.High &^ (open.Low & values[k].Known())
	}
	return found
}

// A class is the registers that must take known values in the same patterns.
type class struct {
	needed  lanes
	members places
}

func (p *planner) sortByNeeds() {
	for _, r := range p.registers {
		needed := p.needed(r)
		at := slices.IndexFunc(p.classes, func(c class) bool { return slices.Equal(c.needed, needed) })
		if at < 0 {
			at, p.classes = len(p.classes), append(p.classes, class{needed, newPlaces(len(p.registers))})
		}
		p.classes[at].members.add(r)
	}
}

// hazards are the registers that an enable would leave at X, since it is X itself when
// they must take a known value: as it is, and if the reset opens the gate too.
type hazards struct{ alone, withReset places }

func (p *planner) hazardsOf(enable aig.Lit) hazards {
	leftAtX := func(enable aig.Lit) places {
		left, values := newPlaces(len(p.registers)), p.unknowns.row(enable.Node())
		unknown := places(lists.Map(values, func(w ternary.Word) uint64 { return ^w.Known() }))
		for i := 0; i < len(p.classes) && unknown.meets(unknown); i++ {
			if unknown.meets(places(p.classes[i].needed)) {
				left.join(p.classes[i].members)
			}
		}
		return left
	}
	return hazards{leftAtX(enable), leftAtX(p.Or(enable, p.reset.lit))}
}

// reach reports whether not even the reset lets a register out of X.
func (h hazards) reach(r *register) bool { return h.withReset.has(r) }

func (h hazards) join(other hazards) {
	h.alone.join(other.alone)
	h.withReset.join(other.withReset)
}

func (h hazards) clear() {
	clear(h.alone)
	clear(h.withReset)
}

// findReset returns the signal, seldom 1, that most often is 1 as registers leave X; or False.
// An enable that reads their own state is X itself until then, so the reset must open the gate.
func (p *planner) findReset() aig.Lit {
	const seldom = 0.1
	leaving := make([]lanes, len(p.registers))
	for i, r := range p.registers {
		leaving[i] = p.needed(r)
		for k, state := range p.unknowns.row(r.state.Node()) {
			leaving[i][k] &^= state.Known()
		}
	}
	best, most := aig.False, 0
	for source := 0; source < p.net.NumSources() && len(p.unknowns.patterns) > 0; source++ {
		l := p.Source(source)
		l = l.NotIf(p.probability(l) > 0.5)
		if p.probability(l) > seldom || !p.suits(l, p.registers[0]) {
			continue
		}
		// The first pattern is the start of the run.
		acts, covered := p.unknowns.patterns[0][source].NotIf(l.Inverted()).Low, 0
		for _, register := range leaving {
			covered += bits.OnesCount64(register[0] & acts)
		}
		if covered > most || covered == most && covered > 0 && p.probability(l) < p.probability(best) {
			best, most = l, covered
		}
	}
	return best
}

// known keeps the signals that are not X while the registers need their clock to be sure, the reset aside.
func (p *planner) known(signals []aig.Lit, enable aig.Lit, registers ...*register) []aig.Lit {
	sure := p.needed(registers...)
	reset, open := p.unknowns.row(p.reset.lit.Node()), p.unknowns.row(enable.Node())
	for k := range sure {
		sure[k] &= open[k].NotIf(enable.Inverted()).High &^ reset[k].NotIf(p.reset.lit.Inverted()).Low
	}
	return slices.DeleteFunc(slices.Clone(signals), func(l aig.Lit) bool {
		for k, word := range p.unknowns.row(l.Node()) {
			if sure[k]&^word.Known() != 0 {
				return true
			}
		}
		return false
	})
}
