package aig

// ID numbers a node and indexes every per-node slice.
type ID uint32

// Lit is a node's output, plain or inverted: the ID shifted left by one,
// with the low bit set for inversion, as in AIGER. The zero Lit is False.
type Lit uint32

// The constants are the two literals of node 0.
const (
	False Lit = 0
	True  Lit = 1
)

// Lit returns the plain literal of node id.
func (id ID) Lit() Lit { return Lit(id << 1) }

// Node returns the node that drives l.
func (l Lit) Node() ID { return ID(l >> 1) }

// Inverted reports whether l is the complement of its node.
func (l Lit) Inverted() bool { return l&1 != 0 }

// Not returns the complement of l.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf returns the complement of l if invert is set, and l otherwise.
func (l Lit) NotIf(invert bool) Lit {
	if invert {
		return l ^ 1
	}
	return l
}

// Mask returns the word to XOR with the node's packed values to get l's.
func (l Lit) Mask() uint64 { return -uint64(l & 1) }

// Map translates l through m, which holds each node's new literal.
// An inverted l stays inverted relative to that literal.
func (l Lit) Map(m []Lit) Lit { return m[l.Node()] ^ (l & 1) }
