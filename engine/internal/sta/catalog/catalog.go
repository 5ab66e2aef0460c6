// Package catalog lists what a cell library can build: for a function of up to
// six signals, with don't-cares, the cheapest structures of one to three cells.
//
// Cells that compute the same function in some order of their pins share a
// Shape. Structures are enumerated once from the shapes, as supergates are
// (Chatterjee et al., ICCAD 2005), and leave sizes and pin orders to the caller.
package catalog

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"aigsh/engine/cells"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/sta/delay"
	"aigsh/engine/internal/sta/timing"
)

// Catalog is immutable once made.
type Catalog struct {
	Buffer, Inverter *Shape  // nil if the library has none
	EnergyPerPF      float64 // pJ a toggle
	SafeSlewNS       float64 // which every input of the library allows

	conditions                   timing.Conditions
	typicalSlewNS, typicalLoadPF float64

	models  map[*cells.Cell][]*Model // by output, and then the body
	shapes  []*Shape
	indexes [MaxPins + 1]index // by number of variables
}

// Shape is a function that one cell can compute, in one order of its operands.
type Shape struct {
	Function truth.Word
	Operands int
	Sizes    []*Model // the cheapest first
	cost     float64
	number   uint16
}

// Shape returns that of a part.
func (c *Catalog) Shape(p *Part) *Shape { return c.shapes[p.shape] }

// Order says which operand each pin takes.
type Order [MaxPins]uint8

// Of is New, done once for all searches that share the conditions' Models.
func Of(lib *cells.Library, dontUse []string, conditions timing.Conditions) *Catalog {
	type key struct {
		dontUse                 string
		inputSlewNS, wireLoadPF float64
		isConstrained           bool
	}
	used := key{strings.Join(dontUse, "\n"), conditions.InputSlewNS, conditions.WireLoadPF, conditions.Constraints != nil}
	return delay.Derived(conditions.Models, used, func() *Catalog { return New(lib, dontUse, conditions) })
}

// New makes the catalog of a library, less the cells that match dontUse. Those
// still have Models, since a netlist may hold them already.
func New(lib *cells.Library, dontUse []string, conditions timing.Conditions) *Catalog {
	c := &Catalog{EnergyPerPF: lib.Volts * lib.Volts / 2, SafeSlewNS: safeSlew(lib), conditions: conditions, models: map[*cells.Cell][]*Model{}}
	c.typicalSlewNS, c.typicalLoadPF = 2*conditions.InputSlewNS, 2*(medianPin(lib)+conditions.WireLoadPF)
	models := make([][]*Model, len(lib.Cells))
	parallel.For(len(models), func(i int) { models[i] = c.newModels(lib.Cells[i]) })
	for i, cell := range lib.Cells {
		c.models[cell] = models[i]
	}
	c.groupShapes(lib.Usable(dontUse))
	c.enumerate()
	return c
}

// newModels returns nil for a cell that does not fit.
func (c *Catalog) newModels(cell *cells.Cell) (models []*Model) {
	if !Fits(cell) {
		return nil
	}
	for output := range cell.Outputs {
		models = append(models, c.newModel(cell, output))
	}
	if len(cell.Outputs) > 1 {
		models = append(models, c.newModel(cell, Body))
	}
	return models
}

// Model returns the model of a cell's output or Body, or nil if the cell does
// not fit or is of another library.
func (c *Catalog) Model(cell *cells.Cell, output int) *Model {
	models := c.models[cell]
	switch {
	case models == nil:
		return nil
	case output == Body:
		return models[len(models)-1]
	}
	return models[output]
}

// GateDelayNS returns the delay of a simple gate under a typical load.
func (c *Catalog) GateDelayNS() float64 {
	const fallback = 0.05
	for _, shape := range c.shapes {
		if delay := shape.Sizes[0].DelayNS.At(c.typicalLoadPF); shape.Operands > 1 && delay > 0 {
			return delay
		}
	}
	return fallback
}

func safeSlew(lib *cells.Library) float64 {
	safe := delay.Limits{SlewNS: math.Inf(1)}
	for _, cell := range lib.Cells {
		for _, pin := range cell.Inputs {
			safe = safe.Within(delay.Limits{SlewNS: pin.MaxSlewNS})
		}
	}
	return safe.SlewNS
}

func medianPin(lib *cells.Library) float64 {
	loads := []float64{0}
	for _, cell := range lib.Cells {
		for _, pin := range cell.Inputs {
			loads = append(loads, pin.CapacitancePF)
		}
	}
	slices.Sort(loads)
	return loads[len(loads)/2]
}

func (c *Catalog) groupShapes(usable []*cells.Cell) {
	var gates []*Model
	for _, cell := range usable {
		if m := c.Model(cell, 0); m != nil && cell.IsGate() && m.Function.Support() == 1<<len(m.Pins)-1 {
			gates = append(gates, m)
		}
	}
	cost := c.nominalCost(gates)
	slices.SortStableFunc(gates, func(a, b *Model) int { return cmp.Compare(cost(a), cost(b)) })

	type wiring struct {
		shape  *Shape
		orders []Order
	}
	known := map[truth.Word]*wiring{} // by the function as a cell has it
	for _, m := range gates {
		if known[m.Function] == nil && len(c.shapes) > math.MaxUint16 {
			continue // it is left as it is, like a cell that may not be used
		}
		if known[m.Function] == nil {
			shape := &Shape{Function: m.Function, Operands: len(m.Pins), cost: cost(m), number: uint16(len(c.shapes))}
			c.shapes = append(c.shapes, shape)
			for _, pins := range arrangements(shape.Operands, shape.Operands) {
				function := substitute(shape.Function, pins, shape.Operands)
				if known[function] == nil {
					known[function] = &wiring{shape: shape}
				}
				known[function].orders = append(known[function].orders, pins.inverse(shape.Operands))
			}
			if m.Cell.IsBuffer() {
				c.Buffer = shape
			} else if m.Cell.IsInverter() {
				c.Inverter = shape
			}
		}
		w := known[m.Function]
		m.Shape, m.Orders = w.shape, w.orders
		w.shape.Sizes = append(w.shape.Sizes, m)
	}
}

// nominalCost ranks cells where nothing is known of their surroundings: by
// energy and by area, each in proportion to the library's mean.
func (c *Catalog) nominalCost(gates []*Model) func(*Model) float64 {
	const areaWeight, least = 0.5, 1e-12
	energy := func(m *Model) float64 {
		sum := m.EnergyPJ.At(c.typicalLoadPF)
		for _, pin := range m.Pins {
			sum += pin.EnergyPJ
		}
		return sum
	}
	energies, areas := least, least
	for _, m := range gates {
		energies, areas = energies+energy(m), areas+m.Area
	}
	return func(m *Model) float64 { return max(least, energy(m)/energies+areaWeight*m.Area/areas) }
}

func (o Order) inverse(n int) (inverse Order) {
	for i, at := range o[:n] {
		inverse[at] = uint8(i)
	}
	return inverse
}

// arrangements lists the ordered choices of count numbers below limit.
func arrangements(count, limit int) []Order {
	all := []Order{{}}
	for position := range count {
		var longer []Order
		for _, order := range all {
			for next := range uint8(limit) {
				if !slices.Contains(order[:position], next) {
					order[position] = next
					longer = append(longer, order)
				}
			}
		}
		all = longer
	}
	return all
}

// substitute returns function with variable variables[i] for each operand i that it depends on.
func substitute(function truth.Word, variables Order, operands int) truth.Word {
	if operands == 0 || function == truth.False || function == truth.True {
		return function
	}
	last := operands - 1
	low, high := function.Cofactor0(last), function.Cofactor1(last)
	if low == high {
		return substitute(low, variables, last)
	}
	return choose(truth.Var(int(variables[last])), substitute(high, variables, last), substitute(low, variables, last))
}
