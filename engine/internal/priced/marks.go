package priced

import "aigsh/engine/aig"

// Marks is a set of nodes that can be emptied in constant time.
type Marks struct {
	stamps []uint32
	now    uint32
}

// Reset empties the set, and makes room for IDs below nodes.
func (m *Marks) Reset(nodes int) { m.stamps, m.now = zeroed(m.stamps, nodes), 1 }

// Clear empties the set.
func (m *Marks) Clear() {
	if m.now++; m.now == 0 {
		m.Reset(len(m.stamps))
	}
}

// Has reports whether id is in the set.
func (m *Marks) Has(id aig.ID) bool { return m.stamps[id] == m.now }

// Add puts id in the set, and reports whether it was new.
func (m *Marks) Add(id aig.ID) bool {
	was := m.stamps[id]
	m.stamps[id] = m.now
	return was != m.now
}

// Lacks returns 0 if id is in the set and 1 if not, without a branch.
func (m *Marks) Lacks(id aig.ID) uint64 { return -uint64(m.stamps[id]^m.now) >> 63 }
