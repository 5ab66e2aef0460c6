package structure

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

// A template is an operator on operands of some widths.
type template struct {
	operator
	first int   // the width of the first operand; the other inputs are the second
	ones  []int // in the table of each result
}

func (t *template) results(s *sketch, inputs []aig.Lit) []aig.Lit {
	return t.draw(s, inputs[:t.first], inputs[t.first:])
}

// A choice is one of some signals, plain or inverted.
type choice struct {
	index    int
	inverted bool
}

func choose(lits []aig.Lit, choices []choice) []aig.Lit {
	return lists.Map(choices, func(c choice) aig.Lit { return lits[c.index].NotIf(c.inverted) })
}

func inOrder(inputs int) []choice {
	return lists.Map(lists.UpTo(inputs), func(v int) choice { return choice{index: v} })
}

// tables returns those of the results, for a choice of a variable for each input.
func (t *template) tables(places []choice) []truth.Table {
	s := newSketch(len(places), random.New(0))
	return tablesOf(s.network(t.results(s, choose(s.Sources(), places))))
}

// templates lists those with each number of inputs.
var templates = lists.Map(lists.UpTo(MaxSources+1), func(inputs int) func() []*template {
	return sync.OnceValue(func() (all []*template) {
		for _, op := range operators {
			for first := 2; first <= inputs; first++ {
				second := inputs - first
				if op.operands == 1 && second == 0 || op.operands == 2 && second >= 2 && (!op.commutes || first >= second) {
					t := &template{operator: op, first: first}
					t.ones = lists.Map(t.tables(inOrder(inputs)), func(table truth.Table) int { return vector.Ones(table) })
					all = append(all, t)
				}
			}
		}
		return all
	})
})

// findArithmetic finds the outputs that are bits of one operation on words. The inputs and
// the outputs may come in any order and be inverted, and outputs may be missing.
func findArithmetic(p *part) *finding {
	const leastAndsPerInput = 4 // with fewer there is nothing to gain
	// At an average row, so many inputs would each change the output. Control logic has fewer, and is ruled out at once.
	const leastSensitivity = 1.6
	sensitivity := float64(lists.Sum(slopesOf(p.tables[0], p.inputs), slope.changes)) / float64(32*len(p.tables[0]))
	if p.ands < leastAndsPerInput*p.inputs || sensitivity < leastSensitivity {
		return nil
	}
	// Templates take time that doubles with each input. In haste only what looks like a table is worth that.
	if p.hasty && p.ands < 4<<((p.inputs+1)/2) {
		return nil
	}
	m := matcher{part: p}
	for _, inverted := range []bool{false, true} {
		first := truth.NewTable(p.inputs)
		first.And(p.tables[0], p.tables[0], inverted, inverted)
		wanted, ones := newPortrait(first, p.inputs), vector.Ones(first)
		for _, t := range templates[p.inputs]() {
			if len(m.outputs) == len(p.tables) || !slices.Contains(t.ones, ones) {
				continue
			}
			for i, table := range t.tables(inOrder(p.inputs)) {
				if t.ones[i] == ones {
					m.match(t, newPortrait(table, p.inputs), wanted)
				}
			}
		}
	}
	if m.outputs == nil {
		return nil
	}
	return &finding{m.outputs, func(s *sketch, inputs []aig.Lit) []aig.Lit {
		return choose(m.template.results(s, choose(inputs, m.places)), m.results)
	}}
}

// A portrait holds counts by which the variables of a function can be told apart, whatever their order.
type portrait struct {
	table  truth.Table
	slopes []slope
	pairs  map[[2]int]slope
}

func newPortrait(t truth.Table, vars int) *portrait {
	return &portrait{t, slopesOf(t, vars), map[[2]int]slope{}}
}

func (s slope) reversedIf(reverse bool) slope {
	if reverse {
		return slope{s.falls, s.rises}
	}
	return s
}

// pair returns the slope by one literal where another is 1.
func (p *portrait) pair(where, by choice) slope {
	u, v := where.index, by.index
	s, known := p.pairs[[2]int{u, v}]
	if !known {
		for i, word := range p.table {
			changes := (word ^ mirrored(p.table, i, v)) & variable(i, v) & variable(i, u)
			s.rises += bits.OnesCount64(changes & word)
			s.falls += bits.OnesCount64(changes &^ word)
		}
		p.pairs[[2]int{u, v}] = s
	}
	if where.inverted {
		s = slope{p.slopes[v].rises - s.rises, p.slopes[v].falls - s.falls}
	}
	return s.reversedIf(by.inverted)
}

func (p *portrait) sortedSlopes() []slope {
	upwards := lists.Map(p.slopes, func(s slope) slope { return s.reversedIf(s.rises < s.falls) })
	return slices.SortedFunc(slices.Values(upwards), func(a, b slope) int { return cmp.Or(a.rises-b.rises, a.falls-b.falls) })
}

// A matcher keeps the template, and the order of its inputs, that account for most outputs.
type matcher struct {
	*part
	template *template
	places   []choice
	outputs  []int
	results  []choice // for each of the outputs
}

// match tries the orders of the inputs under which a template's result looks like the first output.
func (m *matcher) match(t *template, given, wanted *portrait) {
	if !slices.Equal(given.sortedSlopes(), wanted.sortedSlopes()) {
		return
	}
	steps, orders := 40_000, 32
	var extend func(places []choice)
	extend = func(places []choice) {
		next := len(places)
		if next == m.inputs {
			orders--
			m.try(t, places)
			return
		}
	candidates:
		for i := range 2 * m.inputs {
			v := choice{i % m.inputs, i >= m.inputs}
			if steps--; steps < 0 || orders == 0 || len(m.outputs) == len(m.tables) {
				return
			}
			if wanted.slopes[v.index].reversedIf(v.inverted) != given.slopes[next] || slices.ContainsFunc(places, func(u choice) bool { return u.index == v.index }) {
				continue
			}
			for earlier, u := range places {
				if a, b := (choice{index: earlier}), (choice{index: next}); given.pair(a, b) != wanted.pair(u, v) || given.pair(b, a) != wanted.pair(v, u) {
					continue candidates
				}
			}
			extend(append(places, v))
		}
	}
	extend(nil)
}

func (m *matcher) try(t *template, places []choice) {
	var outputs []int
	var results []choice
	tables := t.tables(places)
	for o, wanted := range m.tables {
		i := slices.IndexFunc(tables, func(given truth.Table) bool { return vector.Differences(given, wanted)%(64*len(given)) == 0 })
		if i >= 0 {
			outputs, results = append(outputs, o), append(results, choice{i, tables[i][0] != wanted[0]})
		}
	}
	if len(outputs) > len(m.outputs) && outputs[0] == 0 {
		m.template, m.places, m.outputs, m.results = t, slices.Clone(places), outputs, results
	}
}
