package resub

import "math/bits"

// sample is up to 64 minterms of a function, no two at the same bit of their
// words, so that any table's values there pack into one word without shifts.
type sample struct {
	picks []pick
	all   uint64 // the bits in use
}

type pick struct {
	word int
	bits uint64
}

// draw chooses minterms of f from all over its table.
func (s *sample) draw(f *signal) {
	// Each of up to 16 words gets a few scattered bits, and then what is left is filled.
	const spreadWords, stride = 16, 37
	s.picks, s.all = s.picks[:0], 0
	words := len(f.table)
	turns := min(words, spreadWords)
	share := ^uint64(0) / (^uint64(0) >> (64 - turns)) // every turns-th bit
	for i := range turns {
		s.take(f, i*stride&(words-1), scatter(share<<i))
	}
	for i := 0; i < words && s.all != ^uint64(0); i++ {
		s.take(f, ^(i*stride)&(words-1), ^uint64(0))
	}
}

// scatter moves bits so that their place says little of the low variables' values.
func scatter(w uint64) (moved uint64) {
	for part := range 4 {
		moved |= uint64(bits.RotateLeft16(uint16(w>>(16*part)), part*(part+2))) << (16 * part)
	}
	return moved
}

func (s *sample) take(f *signal, word int, among uint64) {
	if chosen := f.word(word) & among &^ s.all; chosen != 0 {
		s.picks, s.all = append(s.picks, pick{word, chosen}), s.all|chosen
	}
}

// of returns the values of a table at the sample's minterms.
func (s *sample) of(table []uint64) (values uint64) {
	for _, p := range s.picks {
		values |= table[p.word] & p.bits
	}
	return values
}
