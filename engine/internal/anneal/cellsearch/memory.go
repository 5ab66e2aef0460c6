package cellsearch

import (
	"math/bits"
	"slices"

	"aigsh/engine/internal/base/random"
)

// memory spares a round the supports that it has looked at in vain. A gate has few, and
// they would come up again and again. It is a cache, and forgets what collides.
type memory struct {
	slots []recollection
	edits []uint32 // by node: how often it has been given another gate
}

type recollection struct {
	key       uint32
	allowance float32 // which was not enough, or the gate would have been edited
}

func (m *memory) start(nodes int) {
	const slotsPerNode = 8
	slots := 1 << bits.Len(uint(slotsPerNode*nodes))
	m.slots, m.edits = slices.Grow(m.slots[:0], slots)[:slots], slices.Grow(m.edits[:0], nodes)[:nodes]
	clear(m.slots)
	clear(m.edits)
}

// forget drops what is known of some gates.
func (m *memory) forget(edited []id) {
	for _, node := range edited {
		m.edits[node]++
	}
}

// admits reports whether to try building the support's root on its leaves, where that frees so many gates.
// It does so again only for an allowance that is clearly higher, on that scale of cost.
func (m *memory) admits(s *support, freed int, allowance, scale float64) bool {
	const clearly = 0.1
	cared := bits.OnesCount64(uint64(s.on))<<8 | bits.OnesCount64(uint64(s.off))
	hash := random.Mix(uint64(s.root)<<40 | uint64(uint16(m.edits[s.root]))<<24 | uint64(uint8(freed))<<16 | uint64(cared))
	for _, leaf := range s.leaves {
		hash += random.Mix(uint64(leaf)<<32 | uint64(m.edits[leaf]))
	}
	r, key := &m.slots[hash&uint64(len(m.slots)-1)], uint32(hash>>32)|1
	if r.key == key && allowance < float64(r.allowance)+float64(clearly*scale) {
		return false
	}
	*r = recollection{key, float32(allowance)}
	return true
}
