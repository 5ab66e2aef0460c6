// Package generate makes common circuits of any size, so that there is always
// something to try. They are written as a textbook would, not optimized.
package generate

import (
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// A word is a number's bits, least significant first.
type word []aig.Lit

// A sketch is a circuit under construction. Declare all inputs before any register.
type sketch struct {
	*aig.Builder
	boundary      ports.Boundary
	outputs, next word
}

func newSketch(name string, size, sources int) *sketch {
	return &sketch{Builder: aig.NewBuilder(sources, 0), boundary: ports.Boundary{Name: fmt.Sprint(name, size)}}
}

func (s *sketch) input(name string) aig.Lit {
	s.boundary.Inputs = append(s.boundary.Inputs, name)
	return s.Source(len(s.boundary.Inputs) - 1)
}

func (s *sketch) inputBus(name string, bits int) word {
	s.boundary.Buses = append(s.boundary.Buses, ports.Bus{Name: name, Left: bits - 1})
	w := make(word, bits)
	for i := range w {
		w[i] = s.input(ident.Bit(name, i))
	}
	return w
}

func (s *sketch) output(name string, l aig.Lit) {
	s.boundary.Outputs = append(s.boundary.Outputs, name)
	s.outputs = append(s.outputs, l)
}

func (s *sketch) outputBus(name string, w word) {
	s.boundary.Buses = append(s.boundary.Buses, ports.Bus{Name: name, Left: len(w) - 1})
	for i, l := range w {
		s.output(ident.Bit(name, i), l)
	}
}

// register declares latches that start at 0. Call store for each register, in the same order.
func (s *sketch) register(name string, bits int) word {
	w := make(word, bits)
	for i := range w {
		w[i] = s.Source(s.boundary.NumSources())
		s.boundary.Latches = append(s.boundary.Latches, ports.Latch{Name: fmt.Sprint(name, i)})
	}
	return w
}

func (s *sketch) store(w word) { s.next = append(s.next, w...) }

func (s *sketch) finish() *aig.Network { return s.Finish(s.boundary, append(s.outputs, s.next...)) }

// choose returns whenOne where sel is 1, and whenZero elsewhere.
func (s *sketch) choose(sel aig.Lit, whenOne, whenZero word) word {
	return bitwise(whenOne, whenZero, func(x, y aig.Lit) aig.Lit { return s.Mux(sel, x, y) })
}

// pick returns the word that index numbers, by a tree of multiplexers.
func (s *sketch) pick(index word, words []word) word {
	for _, bit := range index {
		half := make([]word, len(words)/2)
		for i := range half {
			half[i] = s.choose(bit, words[2*i+1], words[2*i])
		}
		words = half
	}
	return words[0]
}

// decode returns a word in which only the bit that index numbers is 1.
func (s *sketch) decode(index word) word {
	lines := word{aig.True}
	for _, bit := range index {
		doubled := make(word, 2*len(lines))
		for i, line := range lines {
			doubled[i], doubled[len(lines)+i] = s.And(line, bit.Not()), s.And(line, bit)
		}
		lines = doubled
	}
	return lines
}

func bitwise(a, b word, gate func(x, y aig.Lit) aig.Lit) word {
	w := make(word, len(a))
	for i := range w {
		w[i] = gate(a[i], b[i])
	}
	return w
}
