package catalog

import (
	"math/bits"

	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/boolean/truth"
)

const (
	keptStructures = 5     // for each function, a single cell aside
	enough         = 14000 // structures over five or six variables; beyond so many, only single cells are added
	costSpread     = 1.6   // how much dearer than the best a kept structure may be
)

// sharedPins is, by the number of variables, how many pins of a structure may read a variable that another reads too.
var sharedPins = [MaxPins + 1]int{0, 2, 2, 2, 1, 0, 0}

func (c *Catalog) enumerate() {
	parallel.For(MaxPins, func(i int) {
		variables := MaxPins - i // the most work first
		c.indexes[variables] = c.newEnumerator(variables).run()
	})
}

// enumerator finds the structures of one number of variables, the cheapest first.
type enumerator struct {
	*Catalog
	placer
	all uint // the variables

	entries map[truth.Word]int32 // in found
	found   []found
	kept    []kept
}

type found struct {
	function   truth.Word
	mostCost   float32
	structures int32
}

type kept struct {
	entry int32 // in found
	Structure
}

func (c *Catalog) newEnumerator(variables int) *enumerator {
	expected := min(1<<(4*variables), enough+enough/2)
	return &enumerator{
		Catalog: c, placer: placer{variables: variables, placements: map[placement][]placed{}}, all: 1<<variables - 1,
		entries: make(map[truth.Word]int32, expected/2), found: make([]found, 0, expected), kept: make([]kept, 0, expected),
	}
}

func (e *enumerator) run() index {
	for _, t := range e.trees(e.variables, e.variables+sharedPins[e.variables]) {
		switch {
		case t.count == 0:
			for _, top := range e.place(t.top, 0) {
				e.add(top.functions[0], t.cost, top.Part)
			}
		case len(e.kept) >= enough && sharedPins[e.variables] == 0:
		case t.count == 1:
			e.withOneHelper(&t)
		default:
			e.withTwoHelpers(&t)
		}
	}
	return e.index()
}

func (e *enumerator) withOneHelper(t *tree) {
	tops, helpers := e.place(t.top, 1), e.place(t.helpers[0], 0)
	for i := range tops {
		top := &tops[i]
		for j := range helpers {
			if h := &helpers[j]; top.reads|h.reads == e.all {
				e.add(choose(h.functions[0], top.functions[1], top.functions[0]), t.cost, h.Part, top.Part)
			}
		}
	}
}

func (e *enumerator) withTwoHelpers(t *tree) {
	tops, firsts, seconds := e.place(t.top, 2), e.place(t.helpers[0], 0), e.place(t.helpers[1], 0)
	for i := range tops {
		top := &tops[i]
		for j := range firsts {
			g := &firsts[j]
			missing := e.all &^ (top.reads | g.reads)
			if bits.OnesCount(missing) > t.helpers[1].Operands {
				continue
			}
			low, high := choose(g.functions[0], top.functions[1], top.functions[0]), choose(g.functions[0], top.functions[3], top.functions[2])
			for k := range seconds {
				if h := &seconds[k]; missing&^h.reads == 0 && (t.helpers[0] != t.helpers[1] || k < j) {
					e.add(choose(h.functions[0], high, low), t.cost, g.Part, h.Part, top.Part)
				}
			}
		}
	}
}

func choose(by, one, zero truth.Word) truth.Word { return by&one | ^by&zero }

func (e *enumerator) add(function truth.Word, cost float64, parts ...Part) {
	entry, known := e.entries[function]
	if !known {
		if function.Support() != e.all {
			return
		}
		entry = int32(len(e.found))
		e.entries[function], e.found = entry, append(e.found, found{function: function, mostCost: float32(costSpread * cost)})
	}
	// A single cell is always kept, or a netlist that has it could not resize it.
	if f := &e.found[entry]; len(parts) == 1 || f.structures < keptStructures && float32(cost) <= f.mostCost {
		f.structures++
		e.kept = append(e.kept, kept{entry, e.assemble(e.variables, parts...)})
	}
}

func (e *enumerator) index() index {
	x := index{variables: e.variables, exact: e.entries, structures: make([]Structure, len(e.kept)), starts: make([]int32, len(e.found)+1)}
	functions := make([]truth.Word, len(e.found))
	for i, f := range e.found {
		functions[i], x.starts[i+1] = f.function, x.starts[i]+f.structures
	}
	for i := range e.kept {
		k, f := &e.kept[i], &e.found[e.kept[i].entry]
		x.structures[x.starts[k.entry+1]-f.structures] = k.Structure
		f.structures--
	}
	x.slice(functions)
	return x
}
