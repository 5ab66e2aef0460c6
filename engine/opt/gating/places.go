package gating

// places is a set of the registers of a batch.
type places []uint64

func newPlaces(registers int) places { return make(places, (registers+63)/64) }

func (p places) add(r *register) { p[r.place/64] |= 1 << (r.place % 64) }

func (p places) has(r *register) bool { return p[r.place/64]>>(r.place%64)&1 != 0 }

func (p places) join(other places) {
	for i, word := range other {
		p[i] |= word
	}
}

func (p places) within(other places) bool {
	for i, word := range p {
		if word&^other[i] != 0 {
			return false
		}
	}
	return true
}

func (p places) meets(other places) bool {
	for i, word := range other {
		if word&p[i] != 0 {
			return true
		}
	}
	return false
}
