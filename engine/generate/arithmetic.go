package generate

import "aigsh/engine/aig"

// Adder returns a ripple-carry adder: s = a + b, one bit wider than they are.
func Adder(bits int) *aig.Network {
	s := newSketch("adder", bits, 2*bits)
	sum, carry := s.add(s.inputBus("a", bits), s.inputBus("b", bits), aig.False)
	s.outputBus("s", append(sum, carry))
	return s.finish()
}

// Multiplier returns an unsigned array multiplier: p = a × b.
func Multiplier(bits int) *aig.Network {
	s := newSketch("multiplier", bits, 2*bits)
	a, b := s.inputBus("a", bits), s.inputBus("b", bits)
	s.outputBus("p", s.multiply(a, b))
	return s.finish()
}

// multiply takes two words of one length.
func (s *sketch) multiply(a, b word) word {
	bits := len(a)
	product := make(word, 2*bits)
	for shift, digit := range b {
		row := make(word, bits)
		for i := range row {
			row[i] = s.And(a[i], digit)
		}
		sum, carry := s.add(product[shift:shift+bits], row, aig.False)
		copy(product[shift:], append(sum, carry))
	}
	return product
}

// Comparator returns the unsigned comparisons of a and b: lt, eq and gt.
func Comparator(bits int) *aig.Network {
	s := newSketch("comparator", bits, 2*bits)
	a, b := s.inputBus("a", bits), s.inputBus("b", bits)
	less, equal := aig.False, aig.True
	for i := range a {
		differ := s.Xor(a[i], b[i])
		less, equal = s.Mux(differ, b[i], less), s.And(equal, differ.Not())
	}
	s.output("lt", less)
	s.output("eq", equal)
	s.output("gt", s.Or(less, equal).Not())
	return s.finish()
}

// ALU returns y = a+b, a−b, a AND b or a XOR b, for op from 0 to 3, and whether y is zero.
func ALU(bits int) *aig.Network {
	s := newSketch("alu", bits, 2*bits+2)
	a, b, op := s.inputBus("a", bits), s.inputBus("b", bits), s.inputBus("op", 2)
	negated := make(word, bits)
	for i := range b {
		negated[i] = b[i].Not()
	}
	sum, _ := s.add(a, b, aig.False)
	difference, _ := s.add(a, negated, aig.True)
	y := s.pick(op, []word{sum, difference, bitwise(a, b, s.And), bitwise(a, b, s.Xor)})
	s.outputBus("y", y)
	s.output("zero", s.OrAll(y).Not())
	return s.finish()
}

func (s *sketch) add(a, b word, carry aig.Lit) (word, aig.Lit) {
	sum := make(word, len(a))
	for i := range sum {
		half := s.Xor(a[i], b[i])
		sum[i] = s.Xor(half, carry)
		carry = s.Or(s.And(a[i], b[i]), s.And(half, carry))
	}
	return sum, carry
}
