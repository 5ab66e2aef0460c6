package cover

import (
	"errors"
	"strings"

	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/sta/delay"
	"aigsh/engine/mapping/internal/cuts"
	"aigsh/engine/mapping/internal/price"
	"aigsh/internal/portable"
)

// match is one way of wiring a gate to the leaves of a cut.
type match struct {
	*gate
	pin      [cuts.MaxSize]uint8 // by leaf
	inverted uint8               // a bit for each leaf that the gate reads inverted
}

// matches lists the ways of making one function, and its complement.
type matches struct {
	byPhase  [2][]match
	cheapest float32
}

// library finds the gates for a function by one look-up: it holds every gate
// under every order and phase of its inputs.
type library struct {
	*model
	widest     int // the most inputs of a gate
	inverter   *match
	byFunction map[truth.Word]*matches // keyed by the phase that is 0 in row 0
	adders     map[[2]truth.Word][]adderWiring
}

// libraryOf is newLibrary, done once for all problems that share their prices' Models.
func libraryOf(p *Problem) (*library, error) {
	type key struct {
		dontUse                                               string
		perArea, perUW, perPJ, perPF, inputSlewNS, wireLoadPF float64
		timed                                                 bool
	}
	type made struct {
		lib *library
		err error
	}
	l := &p.Prices
	used := key{strings.Join(l.DontUse, "\n"), l.PerArea, l.PerUW, l.PerPJ, l.PerPF, l.InputSlewNS, l.WireLoadPF, p.Timed}
	m := delay.Derived(l.Timing.Models, used, func() (m made) {
		m.lib, m.err = newLibrary(p.Cells, p.Prices, p.Timed)
		return m
	})
	return m.lib, m.err
}

func newLibrary(usable []*cells.Cell, prices price.List, timed bool) (*library, error) {
	smallest := cells.Smallest(usable, (*cells.Cell).IsInverter)
	if smallest == nil {
		return nil, errors.New("the library has no usable inverter; add one, or check dont_use")
	}
	lib := &library{model: newModel(smallest, prices), byFunction: map[truth.Word]*matches{}, adders: map[[2]truth.Word][]adderWiring{}}
	lib.add(&gate{function: truth.False}, 0)
	lib.add(&gate{function: truth.True}, 0)
	lib.add(&gate{function: truth.Var(0)}, 1)
	for _, group := range lib.representatives(usable, timed) {
		switch g := group[0]; {
		case len(group) == 2:
			lib.addAdder(g, group[1])
		case g.cell.IsInverter():
			lib.inverter = &match{gate: g}
		case !g.cell.IsBuffer():
			lib.add(g, len(g.cell.Inputs))
		}
	}
	if found, _ := lib.find(truth.Var(0) & truth.Var(1)); found == nil {
		return nil, errors.New("the library has no usable AND, OR, NAND or NOR of two inputs; add one, or check dont_use")
	}
	return lib, nil
}

// representatives picks one cell for each function, and returns the gates of
// its outputs. Sizing chooses among the others later.
func (lib *library) representatives(usable []*cells.Cell, timed bool) [][]*gate {
	delayWeight := 0.01
	if timed {
		delayWeight = 0.5
	}
	var chosen [][]*gate
	var scores []float64
	index := map[[2]truth.Word]int{}
	for _, cell := range usable {
		if !matchable(cell) {
			continue
		}
		var key [2]truth.Word
		var gates []*gate
		for i := range cell.Outputs {
			gates = append(gates, lib.gate(cell, i))
			key[i] = gates[i].function
		}
		const floor = 1e-9
		cost, delay := gates[0].typical()
		score := portable.Log(max(float64(cost), floor)) + float64(delayWeight*portable.Log(max(float64(delay), floor)))
		if i, known := index[key]; !known {
			index[key], chosen, scores = len(chosen), append(chosen, gates), append(scores, score)
		} else if score < scores[i] {
			chosen[i], scores[i] = gates, score
		}
	}
	return chosen
}

const maxAdderInputs = 3

func matchable(cell *cells.Cell) bool {
	inputs := len(cell.Inputs)
	if cell.Kind != cells.Combinational || inputs == 0 || inputs > cuts.MaxSize {
		return false
	}
	for _, out := range cell.Outputs {
		if truth.Word(out.Function.Word()).Support() != 1<<inputs-1 {
			return false
		}
	}
	return len(cell.Outputs) == 1 || len(cell.Outputs) == 2 && inputs > 1 && inputs <= maxAdderInputs
}

// normal returns the phase of f that is 0 in row 0, and 1 if that is its complement.
func normal(f truth.Word) (truth.Word, uint8) { return f.NotIf(f.At(0)), uint8(f & 1) }

// find returns the matches of f, or nil. Those that make f itself are byPhase[phase].
func (lib *library) find(f truth.Word) (found *matches, phase uint8) {
	key, phase := normal(f)
	return lib.byFunction[key], phase
}

func (lib *library) add(g *gate, inputs int) {
	lib.widest = max(lib.widest, inputs)
	wirings([2]truth.Word{g.function}, inputs, func(functions [2]truth.Word, m match) {
		key, phase := normal(functions[0])
		found := lib.matchesOf(key, g)
		m.gate = g
		found.byPhase[phase] = append(found.byPhase[phase], m)
	})
}

// matchesOf returns the matches of a function that g can make. They stay empty
// if only an adder makes it, which is enough for its cuts to be kept.
func (lib *library) matchesOf(key truth.Word, g *gate) *matches {
	cost, _ := g.typical()
	found := lib.byFunction[key]
	if found == nil {
		found = &matches{cheapest: cost}
		lib.byFunction[key] = found
	}
	found.cheapest = min(found.cheapest, cost)
	return found
}

// wirings visits each distinct way of ordering and inverting the inputs of a
// cell, with the functions that its outputs then have.
func wirings(outputs [2]truth.Word, inputs int, visit func([2]truth.Word, match)) {
	type order struct {
		functions [2]truth.Word
		pin       [cuts.MaxSize]uint8
	}
	orders := []order{{outputs, [...]uint8{0, 1, 2, 3, 4, 5}}}
	seen := map[[2]truth.Word]bool{outputs: true}
	for i := 0; i < len(orders); i++ {
		for v := 1; v < inputs; v++ {
			next := orders[i]
			next.functions = [2]truth.Word{next.functions[0].Swap(v-1, v), next.functions[1].Swap(v-1, v)}
			next.pin[v-1], next.pin[v] = next.pin[v], next.pin[v-1]
			if !seen[next.functions] {
				seen[next.functions], orders = true, append(orders, next)
			}
		}
	}
	for _, o := range orders {
		for inverted := range uint8(1) << inputs {
			functions := o.functions
			for v := range inputs {
				if inverted>>v&1 != 0 {
					functions = [2]truth.Word{functions[0].Flip(v), functions[1].Flip(v)}
				}
			}
			visit(functions, match{pin: o.pin, inverted: inverted})
		}
	}
}
