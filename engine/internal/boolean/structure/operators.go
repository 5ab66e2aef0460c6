package structure

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/internal/lists"
)

// An operator draws every bit that may be wanted of some arithmetic. Its circuit is also its definition.
type operator struct {
	draw     func(s *sketch, a, b word) []aig.Lit
	operands int
	commutes bool
}

var operators = []operator{
	{(*sketch).add, 2, true},
	{(*sketch).difference, 2, false},
	{func(s *sketch, a, b word) []aig.Lit { return s.multiply(a, b, false) }, 2, true},
	{func(s *sketch, a, b word) []aig.Lit { return s.multiply(a, b, true) }, 2, true},
	{(*sketch).divide, 2, false},
	{func(s *sketch, a, _ word) []aig.Lit { return s.square(a) }, 1, false},
	{func(s *sketch, a, _ word) []aig.Lit { return s.squareRoot(a) }, 1, false},
}

func (s *sketch) add(a, b word) []aig.Lit {
	h := newHeap(max(len(a), len(b)) + 1)
	for _, operand := range []word{a, b} {
		for place, bit := range operand {
			h.put(bit, place, false)
		}
	}
	return s.total(h)
}

// difference returns a-b, its sign, its magnitude, and the greater and the lesser of the two.
func (s *sketch) difference(a, b word) (results []aig.Lit) {
	var difference word
	less := aig.False
	for i := range max(len(a), len(b)) {
		var sum aig.Lit
		sum, less = addition.Full(s.Builder, a.at(i).Not(), b.at(i), less)
		difference = append(difference, sum.Not())
	}
	anyBelow := aig.False
	for i, bit := range difference {
		results = append(results, bit, s.Xor(bit, s.And(less, anyBelow)), s.Mux(less, b.at(i), a.at(i)), s.Mux(less, a.at(i), b.at(i)))
		anyBelow = s.Or(anyBelow, bit)
	}
	return append(results, less)
}

func (s *sketch) multiply(a, b word, signed bool) []aig.Lit {
	h := newHeap(len(a) + len(b))
	for i, x := range a {
		for j, y := range b {
			h.put(s.And(x, y), i+j, signed && (i == len(a)-1) != (j == len(b)-1))
		}
	}
	return s.total(h)
}

// square takes each cross product once, a place up. A bit and its product with the bit
// below then share a column, and their sum needs no adder.
func (s *sketch) square(a word) []aig.Lit {
	h := newHeap(2 * len(a))
	h.put(a[0], 0, false)
	for i := 1; i < len(a); i++ {
		h.put(s.And(a[i], a[i-1].Not()), 2*i, false)
		h.put(s.And(a[i], a[i-1]), 2*i+1, false)
		for j := range i - 1 {
			h.put(s.And(a[i], a[j]), i+j+1, false)
		}
	}
	return s.total(h)
}

// reduce subtracts b from a if it fits.
func (s *sketch) reduce(a, b word) (rest word, fits aig.Lit) {
	borrow, changes := aig.False, make(word, len(a))
	for i, bit := range a {
		var both aig.Lit
		changes[i], both = addition.Half(s.Builder, b.at(i), borrow)
		borrow = s.Or(both, s.And(changes[i], bit.Not()))
	}
	tooLarge := aig.False
	for _, bit := range slices.Backward(b[min(len(a), len(b)):]) {
		tooLarge = s.Or(tooLarge, bit)
	}
	fits = s.Or(tooLarge, borrow).Not()
	for i, bit := range a {
		sum, _ := addition.Half(s.Builder, bit.Not(), s.And(fits, changes[i]))
		rest = append(rest, sum.Not())
	}
	return rest, fits
}

// divide returns the quotient and the remainder. Where b is 0 they are all ones and a; it returns them as 0 there too.
func (s *sketch) divide(a, b word) (results []aig.Lit) {
	var rest word
	for _, bit := range slices.Backward(a) {
		var fits aig.Lit
		rest, fits = s.reduce(append(word{bit}, rest...), b)
		rest, results = rest[:min(len(rest), len(b))], append(results, fits)
	}
	results = append(results, rest...)
	defined := aig.False
	for _, bit := range slices.Backward(b) {
		defined = s.Or(defined, bit)
	}
	return append(results, lists.Map(results, func(bit aig.Lit) aig.Lit { return s.And(bit, defined) })...)
}

// squareRoot returns the root, rounded down, and what is left over.
func (s *sketch) squareRoot(a word) []aig.Lit {
	var root, rest word
	for i := (len(a) - 1) &^ 1; i >= 0; i -= 2 {
		var fits aig.Lit
		rest, fits = s.reduce(append(word{a[i], a.at(i + 1)}, rest...), append(word{aig.True, aig.False}, root...))
		root = append(word{fits}, root...)
		rest = rest[:len(root)+1]
	}
	return append(root, rest...)
}
