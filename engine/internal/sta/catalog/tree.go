package catalog

import (
	"cmp"
	"slices"

	"aigsh/engine/internal/boolean/truth"
)

// A tree is the shapes of a structure, before it is wired.
type tree struct {
	top     *Shape
	helpers [MaxParts - 1]*Shape
	count   int // of the helpers
	cost    float64
}

// trees lists those with so many open pins, the cheapest first.
func (c *Catalog) trees(fewestPins, mostPins int) (trees []tree) {
	const (
		mostShapes  = 256 // the others serve only as single cells
		smallShapes = 6   // the cheapest, which alone make pairs of helpers
		widestTop   = 4   // over such a pair
	)
	add := func(top *Shape, helpers ...*Shape) {
		t, pins := tree{top: top, cost: top.cost}, top.Operands
		t.count = copy(t.helpers[:], helpers)
		for _, helper := range helpers {
			t.cost, pins = t.cost+helper.cost, pins+helper.Operands-1
		}
		if fewestPins <= pins && pins <= mostPins {
			trees = append(trees, t)
		}
	}
	for _, top := range c.shapes {
		add(top)
	}
	usual := c.shapes[:min(mostShapes, len(c.shapes))]
	for _, top := range usual {
		for i, first := range usual {
			add(top, first)
			if i < smallShapes && 2 <= top.Operands && top.Operands <= widestTop {
				for _, second := range usual[:i+1] {
					add(top, first, second)
				}
			}
		}
	}
	slices.SortStableFunc(trees, func(a, b tree) int { return cmp.Compare(a.cost, b.cost) })
	return trees
}

// placed is a shape with an operand at each pin.
type placed struct {
	Part
	reads     uint                            // the variables among them
	functions [1 << (MaxParts - 1)]truth.Word // of those, for each row of the helpers' values
}

// placer finds the distinct ways to put a shape on some variables and on all of some helpers.
type placer struct {
	variables    int
	placements   map[placement][]placed
	arrangements [MaxParts][MaxPins + 1][]Order // by helpers and operands
}

type placement struct {
	shape   *Shape
	helpers int
}

func (p *placer) place(shape *Shape, helpers int) []placed {
	all, known := p.placements[placement{shape, helpers}]
	if known {
		return all
	}
	orders := &p.arrangements[helpers][shape.Operands]
	if *orders == nil {
		*orders = arrangements(shape.Operands, p.variables+helpers)
	}
	for _, operands := range *orders {
		reads := uint(0)
		for _, operand := range operands[:shape.Operands] {
			reads |= 1 << operand
		}
		if reads>>p.variables == 1<<helpers-1 && shape.isFirstOfItsKind(operands) {
			all = append(all, placed{Part{shape.number, operands}, reads & (1<<p.variables - 1), p.functions(shape, operands, helpers)})
		}
	}
	p.placements[placement{shape, helpers}] = all
	return all
}

// isFirstOfItsKind reports whether no symmetry of the shape puts the operands in an earlier order.
func (s *Shape) isFirstOfItsKind(operands Order) bool {
	for _, symmetry := range s.Sizes[0].Orders {
		for pin, from := range symmetry[:s.Operands] {
			if operands[from] < operands[pin] {
				return false
			} else if operands[from] > operands[pin] {
				break
			}
		}
	}
	return true
}

func (p *placer) functions(shape *Shape, operands Order, helpers int) (functions [1 << (MaxParts - 1)]truth.Word) {
	for row := range 1 << helpers {
		function := shape.Function
		for pin, operand := range operands[:shape.Operands] {
			if helper := int(operand) - p.variables; helper >= 0 && row>>helper&1 == 0 {
				function = function.Cofactor0(pin)
			} else if helper >= 0 {
				function = function.Cofactor1(pin)
			}
		}
		functions[row] = substitute(function, operands, shape.Operands)
	}
	return functions
}
