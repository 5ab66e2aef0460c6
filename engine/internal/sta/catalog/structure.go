package catalog

import (
	"aigsh/engine/internal/base/random"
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

// A Print is a hash of how cells are connected to each other and to the variables, whatever their sizes and pin orders.
type Print uint32

// VariablePrint returns the print of a variable.
func VariablePrint(v int) Print { return variablePrints[v] }

var variablePrints = func() (prints [MaxPins]Print) {
	for v := range prints {
		prints[v] = Print(random.Mix(uint64(v) + 1))
	}
	return prints
}()

// Print returns the print of a cell of this shape, from the sum of its operands' prints.
func (s *Shape) Print(operands Print) Print {
	return Print(random.Mix(uint64(operands) + uint64(s.Function)))
}

// assemble returns the structure of some parts, the last of which gives the result.
func (c *Catalog) assemble(variables int, parts ...Part) (s Structure) {
	var prints [MaxPins + MaxParts]Print // by operand
	copy(prints[:], variablePrints[:])
	for i := range parts {
		shape, sum := c.Shape(&parts[i]), Print(0)
		for _, operand := range parts[i].Operands[:shape.Operands] {
			sum += prints[operand]
		}
		s.Print = shape.Print(sum)
		prints[variables+i] = s.Print
	}
	s.count = uint32(copy(s.parts[:], parts))
	return s
}
