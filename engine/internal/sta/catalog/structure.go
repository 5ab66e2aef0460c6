package catalog

import (
	"cmp"
	"math/bits"
	"slices"

	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
)

// MaxParts is the most cells of a Structure.
const MaxParts = 3

// Structure is a few cells that compute one function. The last part gives the
// result; the others, its helpers, read only variables.
type Structure struct {
	Parts []Part
	Print Print
	cost  float64
}

// Part is one cell of a Structure. An operand below the function's number of
// variables is that variable; the numbers that follow are the helpers.
type Part struct {
	Shape    *Shape
	Operands Order
}

// Entry is a function with its cheapest structures, in order of cost.
type Entry struct {
	Function   truth.Word
	Structures []Structure
}

const (
	keptStructures = 8    // for each function
	costSpread     = 1.8  // how much dearer than the best a kept structure may be
	keptFunctions  = 8192 // for each number of variables, those of a single cell aside
	smallShapes    = 6    // the cheapest shapes, which alone make pairs of helpers
)

// placed is a Part with the function that it computes.
type placed struct {
	Part
	function truth.Word
	reads    uint // the variables and helpers among its operands
}

// placeShapes lists the distinct ways to put the shapes on that many signals.
func placeShapes(shapes []*Shape, signals int) []placed {
	var all []placed
	var orders [MaxPins + 1][]Order
	seen := map[truth.Word]bool{}
	for _, shape := range shapes {
		if orders[shape.Operands] == nil {
			orders[shape.Operands] = arrangements(shape.Operands, signals)
		}
		for _, operands := range orders[shape.Operands] {
			if function := substitute(shape.Function, operands, shape.Operands); !seen[function] {
				seen[function] = true
				all = append(all, placed{Part{shape, operands}, function, function.Support()})
			}
		}
	}
	return all
}

func (c *Catalog) enumerate() {
	var onSignals [MaxPins + 1][]placed
	for signals := range onSignals {
		onSignals[signals] = placeShapes(c.shapes, signals)
	}
	small := c.shapes[:min(smallShapes, len(c.shapes))]
	parallel.For(MaxPins, func(i int) {
		variables := MaxPins - i // the most work first
		e := enumerator{variables: variables, all: 1<<variables - 1, found: map[truth.Word]*Entry{}}
		for _, top := range onSignals[variables] {
			e.add(top.function, top.Shape.cost, top.Part)
		}
		if variables+1 <= MaxPins {
			e.withOneHelper(onSignals[variables+1], onSignals[variables])
		}
		if variables+2 <= MaxPins {
			e.withTwoHelpers(onSignals[variables+2], placeShapes(small, variables))
		}
		c.indexes[variables] = newIndex(e.entries(), variables)
	})
}

// enumerator finds the structures of one number of variables.
type enumerator struct {
	variables int
	all       uint
	found     map[truth.Word]*Entry
}

// sharedPins is how many pins of a structure may read a variable that another reads too.
func (e *enumerator) sharedPins() int { return [MaxPins + 1]int{0, 2, 2, 2, 1, 0, 0}[e.variables] }

func (e *enumerator) withOneHelper(tops, helpers []placed) {
	byReads := make([][]placed, e.all+1)
	for _, helper := range helpers {
		byReads[helper.reads] = append(byReads[helper.reads], helper)
	}
	for _, top := range tops {
		if top.reads>>e.variables == 0 {
			continue
		}
		low, high := top.function.Cofactor0(e.variables), top.function.Cofactor1(e.variables)
		for reads, group := range byReads {
			if (top.reads|uint(reads))&e.all != e.all || bits.OnesCount(top.reads&uint(reads)) > e.sharedPins() {
				continue
			}
			for _, h := range group {
				e.add(h.function&high|^h.function&low, top.Shape.cost+h.Shape.cost, h.Part, top.Part)
			}
		}
	}
}

func (e *enumerator) withTwoHelpers(tops, helpers []placed) {
	const mostOperands = 4
	for _, top := range tops {
		if top.reads>>e.variables != 0b11 || top.Shape.Operands > mostOperands {
			continue
		}
		for i, g := range helpers {
			rest := g.function&top.function.Cofactor1(e.variables) | ^g.function&top.function.Cofactor0(e.variables)
			low, high := rest.Cofactor0(e.variables+1), rest.Cofactor1(e.variables+1)
			for _, h := range helpers[:i] {
				pins := top.Shape.Operands - 2 + g.Shape.Operands + h.Shape.Operands
				if (top.reads|g.reads|h.reads)&e.all == e.all && pins <= e.variables+e.sharedPins() {
					cost := top.Shape.cost + g.Shape.cost + h.Shape.cost
					e.add(h.function&high|^h.function&low, cost, g.Part, h.Part, top.Part)
				}
			}
		}
	}
}

func (e *enumerator) add(function truth.Word, cost float64, parts ...Part) {
	entry := e.found[function]
	if entry == nil {
		if function.Support() != e.all {
			return
		}
		entry = &Entry{Function: function}
		e.found[function] = entry
	}
	at := len(entry.Structures)
	for at > 0 && entry.Structures[at-1].cost > cost {
		at--
	}
	if at < keptStructures && (at == 0 || cost <= costSpread*entry.Structures[0].cost) {
		entry.Structures = slices.Insert(entry.Structures, at, Structure{Parts: slices.Clone(parts), Print: printOf(parts, e.variables), cost: cost})
		// The last to go is a single cell, or a netlist that has it could not resize it.
		if last := len(entry.Structures) - 1; last >= keptStructures && len(entry.Structures[last].Parts) > 1 {
			entry.Structures = entry.Structures[:last]
		}
	}
}

// entries returns the functions worth keeping, the cheapest first.
func (e *enumerator) entries() []*Entry {
	all := make([]*Entry, 0, len(e.found))
	for _, entry := range e.found {
		limit := costSpread * entry.Structures[0].cost
		entry.Structures = slices.DeleteFunc(entry.Structures, func(s Structure) bool { return s.cost > limit && len(s.Parts) > 1 })
		all = append(all, entry)
	}
	slices.SortFunc(all, func(a, b *Entry) int {
		return cmp.Or(cmp.Compare(a.Structures[0].cost, b.Structures[0].cost), cmp.Compare(a.Function, b.Function))
	})
	kept := all[:min(keptFunctions, len(all))]
	for _, entry := range all[len(kept):] {
		if slices.ContainsFunc(entry.Structures, func(s Structure) bool { return len(s.Parts) == 1 }) {
			kept = append(kept, entry)
		}
	}
	return kept
}

// A Print is a hash of how cells are connected to each other and to the variables, whatever their sizes and pin orders.
type Print uint64

// VariablePrint returns the print of a variable.
func VariablePrint(v int) Print { return Print(random.Mix(uint64(v) + 1)) }

// Print returns the print of a cell of this shape, from the sum of its operands' prints.
func (s *Shape) Print(operands Print) Print {
	return Print(random.Mix(uint64(operands) + uint64(s.Function)))
}

func printOf(parts []Part, variables int) Print {
	var prints [MaxParts]Print
	for i, part := range parts {
		var sum Print
		for _, operand := range part.Operands[:part.Shape.Operands] {
			if int(operand) < variables {
				sum += VariablePrint(int(operand))
			} else {
				sum += prints[int(operand)-variables]
			}
		}
		prints[i] = part.Shape.Print(sum)
	}
	return prints[len(parts)-1]
}
