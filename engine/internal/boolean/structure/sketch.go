package structure

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/engine/ports"
)

// A sketch is a network being drawn, with the random choices that set it apart from others.
type sketch struct {
	*aig.Builder
	rng     random.Source
	sources int
	habit   habit
}

// A habit says which bits of one weight are added first.
type habit uint8

const (
	oldestFirst habit = iota // a tree, which is the shallowest
	newestFirst              // a chain
	anyFirst
	habits
)

func newSketch(sources int, rng random.Source) *sketch {
	s := &sketch{Builder: aig.NewBuilder(sources, 0), rng: rng, sources: sources}
	s.habit = habit(s.rng.IntN(int(habits)))
	return s
}

// network returns the logic of some literals, with ports that have no names.
func (s *sketch) network(outputs []aig.Lit) *aig.Network {
	return s.Finish(ports.Boundary{Inputs: make([]string, s.sources), Outputs: make([]string, len(outputs))}, outputs)
}

// compress adds bits of one weight in threes, until at most that many are left, and at least one.
func (s *sketch) compress(bits []aig.Lit, most int) (left, carries []aig.Lit) {
	left = slices.Clone(bits)
	for len(left) > most {
		if s.habit == anyFirst {
			random.Shuffle(&s.rng, left)
		}
		var sum, carry aig.Lit
		if len(left) == 2 {
			sum, carry = addition.Half(s.Builder, left[0], left[1])
		} else if s.habit == newestFirst {
			sum, carry = addition.Full(s.Builder, left[1], left[2], left[0])
		} else {
			sum, carry = addition.Full(s.Builder, left[0], left[1], left[2])
		}
		left, carries = left[min(3, len(left)):], append(carries, carry)
		if s.habit == newestFirst {
			left = slices.Insert(left, 0, sum)
		} else {
			left = append(left, sum)
		}
	}
	return left, carries
}

// A word is the bits of a number, the lowest first.
type word []aig.Lit

// at extends the word with zeros.
func (w word) at(i int) aig.Lit {
	if i < len(w) {
		return w[i]
	}
	return aig.False
}

// A heap is a sum of weighted bits and a constant, modulo 2 to the number of its columns.
type heap struct {
	columns  [][]aig.Lit
	constant int
}

func newHeap(width int) *heap { return &heap{columns: make([][]aig.Lit, width)} }

// put adds or subtracts a bit of weight 2 to the place.
func (h *heap) put(bit aig.Lit, place int, subtract bool) {
	if place >= len(h.columns) {
		return
	}
	h.columns[place] = append(h.columns[place], bit.NotIf(subtract))
	if subtract {
		h.constant -= 1 << place
	}
}

func (s *sketch) total(h *heap) (sum word) {
	var carries []aig.Lit
	for place, bits := range h.columns {
		bits = slices.Concat(bits, carries)
		if h.constant>>place&1 != 0 {
			bits = append(bits, aig.True)
		}
		bits, carries = s.compress(bits, 1)
		sum = append(sum, word(bits).at(0))
	}
	return sum
}
