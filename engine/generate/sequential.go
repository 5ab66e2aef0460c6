package generate

import (
	"fmt"

	"aigsh/engine/aig"
)

// Counter returns q, which starts at 0 and counts the cycles in which en is 1.
func Counter(bits int) *aig.Network {
	s := newSketch("counter", bits, 1+bits)
	enable := s.input("en")
	count := s.register("r", bits)
	next, _ := s.add(count, make(word, bits), enable)
	s.store(next)
	s.outputBus("q", count)
	return s.finish()
}

// Accumulator returns q, which starts at 0 and grows by d in each cycle in which en is 1.
func Accumulator(bits int) *aig.Network {
	s := newSketch("accumulator", bits, 1+2*bits)
	enable, data := s.input("en"), s.inputBus("d", bits)
	total := s.register("r", bits)
	sum, _ := s.add(total, data, aig.False)
	s.store(s.choose(enable, sum, total))
	s.outputBus("q", total)
	return s.finish()
}

// Pipeline returns p, the product of a and b two cycles ago. Both ranks of registers follow the multiplier.
func Pipeline(bits int) *aig.Network {
	s := newSketch("pipeline", bits, 6*bits)
	a, b := s.inputBus("a", bits), s.inputBus("b", bits)
	first, second := s.register("r", 2*bits), s.register("s", 2*bits)
	s.store(s.multiply(a, b))
	s.store(first)
	s.outputBus("p", second)
	return s.finish()
}

// Detector returns y, which is 1 when the last so many values of x, the present one
// too, were 1, 0, 1 and so on. It keeps them in a shift register, and so has more states than it needs.
func Detector(length int) *aig.Network {
	s := newSketch("detector", length, length)
	seen := append(word{s.input("x")}, s.register("r", length-1)...)
	s.store(seen[:length-1])
	for age := range seen {
		seen[age] = seen[age].NotIf((length-age)%2 == 0)
	}
	s.output("y", s.AndAll(seen))
	return s.finish()
}

// RegisterFile returns a memory of registers: q is the word at address ra,
// and d is stored at address wa in each cycle in which we is 1.
func RegisterFile(addressBits, width int) *aig.Network {
	s := newSketch("regfile", addressBits, 1+2*addressBits+width+width<<addressBits)
	write := s.input("we")
	writeAddress, readAddress := s.inputBus("wa", addressBits), s.inputBus("ra", addressBits)
	data := s.inputBus("d", width)
	var words []word
	for i, addressed := range s.decode(writeAddress) {
		stored := s.register(fmt.Sprintf("r%d_", i), width)
		s.store(s.choose(s.And(write, addressed), data, stored))
		words = append(words, stored)
	}
	s.outputBus("q", s.pick(readAddress, words))
	return s.finish()
}
