package structure

import (
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/internal/lists"
)

// An expander draws columns by splitting on one input after another, the last first. That makes a decision
// diagram, which don't-cares and unate inputs make smaller (Shiple, Hojati, Sangiovanni-Vincentelli and Brayton, DAC 1994).
type expander struct {
	*sketch
	inputs []aig.Lit
	davio  bool      // split into a cofactor and the XOR of the two, as Reed-Muller forms do
	drawn  [][]drawn // by the number of inputs
}

// drawn is a literal with all its values.
type drawn struct {
	lit    aig.Lit
	values column
}

func (d drawn) not() drawn {
	return drawn{d.lit.Not(), lists.Map(d.values, func(v int8) int8 { return -v })}
}

func (s *sketch) expand(columns []column, inputs []aig.Lit, davio bool) []aig.Lit {
	e := expander{s, inputs, davio, make([][]drawn, len(inputs)+1)}
	return lists.Map(columns, func(c column) aig.Lit { return e.draw(c).lit })
}

// agree reports whether no row tells a from b, or from its complement if sign is -1.
func agree(a, b column, sign int8) bool {
	for row, value := range a {
		if value*b[row] == -sign {
			return false
		}
	}
	return true
}

// combine returns a column of what rule makes of each row.
func combine(a, b column, rule func(a, b int8) int8) column {
	c := make(column, len(a))
	for row := range c {
		c[row] = rule(a[row], b[row])
	}
	return c
}

func (e *expander) draw(c column) drawn {
	for _, value := range []bool{false, true} {
		if !slices.Contains(c, -signOf(value)) {
			return drawn{aig.False.NotIf(value), slices.Repeat(column{signOf(value)}, len(c))}
		}
	}
	level := bits.Len(uint(len(c))) - 1
	for _, known := range e.drawn[level] {
		if agree(c, known.values, 1) {
			return known
		}
		if agree(c, known.values, -1) {
			return known.not()
		}
	}
	d := e.split(c[:len(c)/2], c[len(c)/2:], e.inputs[level-1])
	e.drawn[level] = append(e.drawn[level], d)
	return d
}

func (e *expander) split(low, high column, x aig.Lit) drawn {
	if agree(low, high, 1) {
		both := e.draw(combine(low, high, func(l, h int8) int8 { return l | h }))
		return drawn{both.lit, slices.Concat(both.values, both.values)}
	}
	rises, falls := false, false
	for row := range low {
		rises, falls = rises || high[row]-low[row] == 2, falls || low[row]-high[row] == 2
	}
	switch {
	case !falls:
		lit, lesser, greater := e.unate(low, high, x)
		return drawn{lit, slices.Concat(lesser, greater)}
	case !rises:
		lit, lesser, greater := e.unate(high, low, x.Not())
		return drawn{lit, slices.Concat(greater, lesser)}
	case agree(low, high, -1):
		both := e.draw(combine(low, high, func(l, h int8) int8 { return l | -h }))
		return drawn{e.Xor(x, both.lit), slices.Concat(both.values, both.not().values)}
	case e.davio:
		xor := func(a, b int8) int8 { return -a * b }
		base := e.draw(low)
		change := e.draw(combine(base.values, high, xor))
		return drawn{e.Xor(base.lit, e.And(x, change.lit)), slices.Concat(base.values, combine(base.values, change.values, xor))}
	}
	l, h := e.draw(low), e.draw(high)
	return drawn{e.Mux(x, h.lit, l.lit), slices.Concat(l.values, h.values)}
}

// unate draws a function that x can only raise, and returns its values without x and with it.
func (e *expander) unate(lesser, greater column, x aig.Lit) (lit aig.Lit, without, with column) {
	always := e.draw(combine(lesser, greater, func(l, g int8) int8 { return l | min(g, 0) }))
	if !slices.Contains(greater, -1) {
		return e.Or(always.lit, x), always.values, slices.Repeat(column{1}, len(greater))
	}
	also := e.draw(combine(always.values, greater, func(a, g int8) int8 { return g * max(-a, 0) }))
	return e.Or(always.lit, e.And(x, also.lit)), always.values, combine(always.values, also.values, func(a, b int8) int8 { return max(a, b) })
}

// expandWell is expand, in the best order of the inputs and the best way to split that it finds in a few tries.
func (s *sketch) expandWell(columns []column, inputs []aig.Lit) []aig.Lit {
	const mostRows, triesPerInput = 1 << 15, 3
	draw := func(order []int, davio bool) *aig.Network {
		rows := make([]int, 1, 1<<len(order))
		for _, v := range order {
			for _, row := range rows {
				rows = append(rows, row|1<<v)
			}
		}
		trial := newSketch(len(inputs), s.rng)
		reordered := lists.Map(columns, func(c column) column { return c.pick(rows) })
		return trial.network(trial.expand(reordered, lists.Pick(trial.Sources(), order), davio))
	}
	order, davio := lists.UpTo(len(inputs)), false
	best := draw(order, false)
	if other := draw(order, true); other.NumAnds() < best.NumAnds() {
		best, davio = other, true
	}
	for range min(triesPerInput*(len(inputs)-1), mostRows/(len(columns)<<len(inputs))) {
		from := s.rng.IntN(len(order))
		moved := slices.Insert(slices.Delete(slices.Clone(order), from, from+1), s.rng.IntN(len(order)), order[from])
		if other := draw(moved, davio); other.NumAnds() <= best.NumAnds() {
			best, order = other, moved
		}
	}
	return aig.MapAll(best.Sinks(), s.Import(best, inputs))
}
