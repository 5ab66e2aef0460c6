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
// It holds no pointer and fills half a line of the cache, since a search looks at many.
type Structure struct {
	parts [MaxParts]Part
	count uint32
	Print Print
}

// Parts returns the cells.
func (s *Structure) Parts() []Part { return s.parts[:s.count] }

// Part is one cell of a Structure. An operand below the function's number of
// variables is that variable; the numbers that follow are the helpers.
type Part struct {
	shape    uint16
	Operands Order
}

// Entry is the cheapest structures of one function, in order of cost.
type Entry []Structure

const (
	keptStructures = 8    // for each function
	costSpread     = 1.8  // how much dearer than the best a kept structure may be
	keptFunctions  = 8192 // for each number of variables, those of a single cell aside
	smallShapes    = 6    // the cheapest shapes, which alone make pairs of helpers
)

// placed is a Part with the function that it computes.
type placed struct {
	Part
	Shape    *Shape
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
				all = append(all, placed{Part{shape.number, operands}, shape, function, function.Support()})
			}
		}
	}
	return all
}

func (c *Catalog) enumerate() {
	var onSignals [MaxPins + 1][]placed
	parallel.For(len(onSignals), func(i int) { onSignals[MaxPins-i] = placeShapes(c.shapes, MaxPins-i) })
	small := c.shapes[:min(smallShapes, len(c.shapes))]
	parallel.For(MaxPins, func(i int) {
		variables := MaxPins - i // the most work first
		e := enumerator{variables: variables, all: 1<<variables - 1, places: map[truth.Word]int32{}}
		for i := range onSignals[variables] {
			top := &onSignals[variables][i]
			e.add(top.function, sketch{top: top, cost: top.Shape.cost})
		}
		if variables+1 <= MaxPins {
			e.withOneHelper(onSignals[variables+1], onSignals[variables])
		}
		if variables+2 <= MaxPins {
			e.withTwoHelpers(onSignals[variables+2], placeShapes(small, variables))
		}
		c.indexes[variables] = e.index()
	})
}

// enumerator finds the structures of one number of variables.
type enumerator struct {
	variables int
	all       uint
	found     []found
	places    map[truth.Word]int32 // in found
}

// found is a function with its cheapest sketches so far, in order of cost.
type found struct {
	function truth.Word
	sketches []sketch
}

// A sketch is a Structure that may yet be dropped.
type sketch struct {
	first, second, top *placed // the helpers may be nil
	cost               float64
}

func (s sketch) isOneCell() bool { return s.first == nil }

// sharedPins is how many pins of a structure may read a variable that another reads too.
func (e *enumerator) sharedPins() int { return [MaxPins + 1]int{0, 2, 2, 2, 1, 0, 0}[e.variables] }

func (e *enumerator) withOneHelper(tops, helpers []placed) {
	byReads := make([][]*placed, e.all+1)
	for i, helper := range helpers {
		byReads[helper.reads] = append(byReads[helper.reads], &helpers[i])
	}
	for i := range tops {
		top := &tops[i]
		if top.reads>>e.variables == 0 {
			continue
		}
		low, high := top.function.Cofactor0(e.variables), top.function.Cofactor1(e.variables)
		for reads, group := range byReads {
			if (top.reads|uint(reads))&e.all != e.all || bits.OnesCount(top.reads&uint(reads)) > e.sharedPins() {
				continue
			}
			for _, h := range group {
				e.add(h.function&high|^h.function&low, sketch{first: h, top: top, cost: top.Shape.cost + h.Shape.cost})
			}
		}
	}
}

func (e *enumerator) withTwoHelpers(tops, helpers []placed) {
	const mostOperands = 4
	for t := range tops {
		top := &tops[t]
		if top.reads>>e.variables != 0b11 || top.Shape.Operands > mostOperands {
			continue
		}
		for i := range helpers {
			g := &helpers[i]
			rest := g.function&top.function.Cofactor1(e.variables) | ^g.function&top.function.Cofactor0(e.variables)
			low, high := rest.Cofactor0(e.variables+1), rest.Cofactor1(e.variables+1)
			for j := range helpers[:i] {
				h := &helpers[j]
				pins := top.Shape.Operands - 2 + g.Shape.Operands + h.Shape.Operands
				if (top.reads|g.reads|h.reads)&e.all == e.all && pins <= e.variables+e.sharedPins() {
					e.add(h.function&high|^h.function&low, sketch{g, h, top, top.Shape.cost + g.Shape.cost + h.Shape.cost})
				}
			}
		}
	}
}

func (e *enumerator) add(function truth.Word, s sketch) {
	place, known := e.places[function]
	if !known {
		if function.Support() == e.all {
			e.places[function], e.found = int32(len(e.found)), append(e.found, found{function, []sketch{s}})
		}
		return
	}
	sketches := e.found[place].sketches
	at := len(sketches)
	for at > 0 && sketches[at-1].cost > s.cost {
		at--
	}
	if at < keptStructures && s.cost <= costSpread*sketches[0].cost {
		sketches = slices.Insert(sketches, at, s)
		// The last to go is a single cell, or a netlist that has it could not resize it.
		if last := len(sketches) - 1; last >= keptStructures && !sketches[last].isOneCell() {
			sketches = sketches[:last]
		}
		e.found[place].sketches = sketches
	}
}

// index returns the functions worth keeping, the cheapest first.
func (e *enumerator) index() index {
	type ranked struct {
		cost     float64
		function truth.Word
		place    int
	}
	order := make([]ranked, len(e.found))
	for i, f := range e.found {
		order[i] = ranked{f.sketches[0].cost, f.function, i}
	}
	slices.SortFunc(order, func(a, b ranked) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return cmp.Compare(a.function, b.function)
	})
	x := index{variables: e.variables, exact: make(map[truth.Word]int32, min(len(order), keptFunctions)), starts: []int32{0}}
	for i, r := range order {
		sketches := e.found[r.place].sketches
		if i >= keptFunctions && !slices.ContainsFunc(sketches, sketch.isOneCell) {
			continue
		}
		for _, s := range sketches {
			if s.cost <= costSpread*r.cost || s.isOneCell() {
				x.structures = append(x.structures, s.structure(e.variables))
			}
		}
		x.endEntry(r.function)
	}
	return x
}

func (s sketch) structure(variables int) (made Structure) {
	var prints [MaxParts]Print
	for _, p := range [...]*placed{s.first, s.second, s.top} {
		if p == nil {
			continue
		}
		var sum Print
		for _, operand := range p.Operands[:p.Shape.Operands] {
			if int(operand) < variables {
				sum += VariablePrint(int(operand))
			} else {
				sum += prints[int(operand)-variables]
			}
		}
		made.Print = p.Shape.Print(sum)
		made.parts[made.count], prints[made.count] = p.Part, made.Print
		made.count++
	}
	return made
}

// A Print is a hash of how cells are connected to each other and to the variables, whatever their sizes and pin orders.
type Print uint32

// VariablePrint returns the print of a variable.
func VariablePrint(v int) Print { return Print(random.Mix(uint64(v) + 1)) }

// Print returns the print of a cell of this shape, from the sum of its operands' prints.
func (s *Shape) Print(operands Print) Print {
	return Print(random.Mix(uint64(operands) + uint64(s.Function)))
}
