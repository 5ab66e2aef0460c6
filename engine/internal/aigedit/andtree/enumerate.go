package andtree

import (
	"math"
	"math/bits"

	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/recipe"
)

// MaxEnumerated is the most operands that Enumerate takes.
const MaxEnumerated = 16

// subset describes the trees over one subset of the operands.
type subset struct {
	toggles int    // of the best
	left    uint   // the operands under its left child
	trees   uint64 // how many there are
}

// Enumerate returns the best of all canonical trees, or of the balanced ones,
// and how many of those there are (section 3.6).
//
// A gate's toggles depend only on the set of operands below it. So, where the
// thesis lists the trees one by one, this follows its recurrence (3.18) over
// subsets, and covers the same trees in time 3^n.
func (p *Planner) Enumerate(operands []Operand, balanced bool) (best Tree, trees uint64) {
	return p.enumerate(operands, balanced, 1)
}

// Worst returns the tree that switches most, of those that Enumerate chooses from.
func (p *Planner) Worst(operands []Operand, balanced bool) Tree {
	worst, _ := p.enumerate(operands, balanced, -1)
	return worst
}

// enumerate minimises toggles times sign.
func (p *Planner) enumerate(operands []Operand, balanced bool, sign int) (best Tree, trees uint64) {
	p.start(operands)
	all := uint(1)<<len(operands) - 1
	row := p.rows(operands, len(operands)+1)
	p.subsets = append(p.subsets[:0], make([]subset, all+1)...)
	var measure func(set uint, depth int, product Operand)
	measure = func(set uint, depth int, product Operand) {
		for i := bits.Len(set); i < len(operands); i++ {
			next := operands[i]
			if set != 0 {
				p.subsets[set|1<<i].toggles = sign * vector.AndToggles(row(depth), product.Row, next.Row, product.Mask, next.Mask)
				next = Operand{Row: row(depth)}
			}
			measure(set|1<<i, depth+1, next)
		}
	}
	measure(0, 0, Operand{})
	for set := uint(1); set <= all; set++ {
		p.split(set, balanced)
	}
	p.tree.Out, p.tree.Toggles = p.build(all), sign*p.subsets[all].toggles
	return p.tree, p.subsets[all].trees
}

// split finds the best way to part a set between two children. The lowest
// operand always goes left, which is what makes a tree canonical.
func (p *Planner) split(set uint, balanced bool) {
	s, lowest, n := &p.subsets[set], set&-set, bits.OnesCount(set)
	if n == 1 {
		s.trees = 1
		return
	}
	fewest, most := 1, n-1
	if balanced { // as in (3.16)
		half := 1 << (bits.Len(uint(n-1)) - 1)
		fewest, most = max(half/2, n-half), min(half, n-half/2)
	}
	least := math.MaxInt
	for right := set ^ lowest; right != 0; right = (right - 1) & (set ^ lowest) {
		if size := n - bits.OnesCount(right); size < fewest || size > most {
			continue
		}
		l, r := &p.subsets[set^right], &p.subsets[right]
		s.trees += l.trees * r.trees
		if l.toggles+r.toggles < least {
			least, s.left = l.toggles+r.toggles, set^right
		}
	}
	s.toggles += least
}

func (p *Planner) build(set uint) recipe.Ref {
	if set&(set-1) == 0 {
		return recipe.Leaf(bits.TrailingZeros(set))
	}
	left := p.subsets[set].left
	return p.tree.And(p.build(left), p.build(set^left))
}
