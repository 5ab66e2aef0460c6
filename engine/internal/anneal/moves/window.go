package moves

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
)

const (
	maxInner       = 60 // nodes between the leaves and the top of a window
	maxDivisors    = 60
	maxFollowers   = 40 // nodes of a window that are not divisors
	readersToClimb = 4  // a node with more readers ends the window
	readersToScan  = 16 // in the search for side nodes
)

const maxLeaves = 10

// window is a piece of the graph around a root, with a truth table over the
// window's leaves for each of its nodes. Whatever holds for all values of the
// leaves holds in the circuit, so moves found here need no further proof.
type window struct {
	g    *priced.Graph
	root aig.ID

	member marks.Set[aig.ID] // the leaves and the nodes above them
	placed marks.Set[aig.ID] // the members that have a slot
	leaves []aig.ID
	upper  []aig.ID // the root, and the part of its fanout cone taken in
	inner  int

	// Divisors, which may replace the root, fill the slots from 0. Followers,
	// which do or may depend on it, fill those from followerSlots.
	slotOf    []uint16
	divisors  []aig.ID
	followers []follower
	words     int
	rows      []uint64

	on, off []uint64 // where a replacement of the root must be 1, and 0
}

type follower struct {
	node     aig.ID
	affected bool // it depends on the root within the window
	readers  int  // within the window
}

const (
	// The leaves and inner nodes always get slots, past the limits if need be.
	followerSlots = 256
	flippedSlots  = 2 * followerSlots // a follower's table with the root inverted
	windowSlots   = 3 * followerSlots
)

func (w *window) reset(nodes int) {
	w.member.Reset(nodes)
	w.placed.Reset(nodes)
	w.slotOf = slices.Grow(w.slotOf[:0], nodes)[:nodes]
	if w.rows == nil {
		words := truth.Words(maxLeaves)
		w.rows, w.on, w.off = make([]uint64, windowSlots*words), make([]uint64, words), make([]uint64, words)
	}
}

// open starts a window that holds the root alone.
func (w *window) open(g *priced.Graph, root aig.ID) {
	w.g, w.root, w.inner = g, root, 0
	w.member.Clear()
	w.member.Add(root)
	w.leaves, w.upper = w.leaves[:0], append(w.upper[:0], root)
	w.addFanins(root)
}

func (w *window) addFanins(id aig.ID) {
	x, y := w.g.Fanins(id)
	if w.member.Add(x.Node()) {
		w.leaves = append(w.leaves, x.Node())
	}
	if w.member.Add(y.Node()) {
		w.leaves = append(w.leaves, y.Node())
	}
	w.inner++
}

func (w *window) dropLeaf(i int) {
	last := len(w.leaves) - 1
	w.leaves[i] = w.leaves[last]
	w.leaves = w.leaves[:last]
}

// climb takes in the root's fanout cone, all the readers of a node at a time,
// while the window has at most that many leaves. Where the top of the window
// cannot see the root, the root may be anything.
func (w *window) climb(leaves int) {
	for next := 0; next < len(w.upper); next++ {
		readers := w.g.Readers(w.upper[next])
		if len(readers) > readersToClimb || slices.ContainsFunc(readers, priced.Edge.IsSink) {
			continue
		}
		more := 0
		for _, e := range readers {
			if !w.member.Has(w.g.Sibling(e).Node()) {
				more++
			}
		}
		if len(w.leaves)+more > leaves || len(w.upper)+len(readers) > maxFollowers/2 {
			continue
		}
		for _, e := range readers {
			id := e.Reader()
			if !w.member.Add(id) {
				leaf := slices.Index(w.leaves, id)
				if leaf < 0 {
					continue
				}
				w.dropLeaf(leaf)
			}
			w.upper = append(w.upper, id)
			w.addFanins(id)
		}
	}
}

// descend replaces leaves by their fanins, those that add fewest leaves first,
// which makes a reconvergence-driven cut (Mishchenko and Brayton, IWLS 2006).
// Ties are broken at random, so each visit of a node sees another window.
func (w *window) descend(rng *random.Source, leaves int) {
	const tieBits = 5
	for w.inner < maxInner {
		best, bestRank, ties := -1, uint64(min(2, leaves-len(w.leaves)+1)+1)<<tieBits, rng.Uint64()
		for i, id := range w.leaves {
			if id < w.g.FirstAnd() {
				continue
			}
			x, y := w.g.Fanins(id)
			rank := (w.member.Lacks(x.Node())+w.member.Lacks(y.Node()))<<tieBits | ties>>(tieBits*i)&(1<<tieBits-1)
			if rank < bestRank {
				best, bestRank = i, rank
			}
		}
		if best < 0 {
			return
		}
		id := w.leaves[best]
		w.dropLeaf(best)
		w.addFanins(id)
	}
}

func (w *window) row(slot int) []uint64 { return w.rows[slot*w.words:][:w.words] }

// table returns the truth table of a node of the window.
func (w *window) table(id aig.ID) truth.Table { return w.row(int(w.slotOf[id])) }

// tabulate computes the tables of the leaves and of all members above them.
func (w *window) tabulate() {
	w.words = max(vector.MinSetWords, truth.Words(len(w.leaves)))
	w.divisors, w.followers = w.divisors[:0], w.followers[:0]
	w.placed.Clear()
	arrival := w.g.Timing().Arrival
	for v, id := range w.leaves {
		// Only a node that arrives later than the root can depend on it.
		truth.Table(w.row(w.assign(id, arrival[id] > arrival[w.root] && id >= w.g.FirstAnd()))).SetVar(v)
	}
	for _, id := range w.upper {
		w.tabulateCone(id)
	}
}

func (w *window) tabulateCone(id aig.ID) {
	if !w.placed.Has(id) {
		x, y := w.g.Fanins(id)
		w.tabulateCone(x.Node())
		w.tabulateCone(y.Node())
		w.place(id)
	}
}

func (w *window) assign(id aig.ID, follows bool) int {
	slot := len(w.divisors)
	if follows {
		slot = followerSlots + len(w.followers)
		w.followers = append(w.followers, follower{node: id})
	} else {
		w.divisors = append(w.divisors, id)
	}
	w.placed.Add(id)
	w.slotOf[id] = uint16(slot)
	return slot
}

// place computes the tables of an AND whose fanins have theirs.
func (w *window) place(id aig.ID) {
	x, y := w.g.Fanins(id)
	a, b := int(w.slotOf[x.Node()]), int(w.slotOf[y.Node()])
	slot := w.assign(id, id == w.root || max(a, b) >= followerSlots)
	vector.And(w.row(slot), w.row(a), w.row(b), x.Mask(), y.Mask())
	if slot < followerSlots {
		return
	}
	flipped := w.row(slot - followerSlots + flippedSlots)
	flippedA, flippedB := w.readFlipped(a), w.readFlipped(b)
	switch {
	case id == w.root:
		truth.Table(flipped).Not(w.row(slot))
	case flippedA != a || flippedB != b:
		vector.And(flipped, w.row(flippedA), w.row(flippedB), x.Mask(), y.Mask())
	default:
		return
	}
	w.followers[slot-followerSlots].affected = true
}

// readFlipped counts one more reader of a slot, and returns the slot of its
// table with the root inverted.
func (w *window) readFlipped(slot int) int {
	if slot < followerSlots || !w.followers[slot-followerSlots].affected {
		return slot
	}
	w.followers[slot-followerSlots].readers++
	return slot - followerSlots + flippedSlots
}

// widen adds side nodes: those whose fanins are both in the window.
func (w *window) widen(rng *random.Source) {
	for next := 0; next < len(w.divisors) && len(w.divisors) < maxDivisors; next++ {
		w.addReaders(rng, w.divisors[next], followerSlots)
	}
	for next := 0; next < len(w.followers) && len(w.followers) < maxFollowers; next++ {
		if w.followers[next].affected {
			w.addReaders(rng, w.followers[next].node, flippedSlots)
		}
	}
}

// addReaders places the readers of id whose other fanin has a slot below limit.
func (w *window) addReaders(rng *random.Source, id aig.ID, limit uint16) {
	readers := w.g.Readers(id)
	if extra := len(readers) - readersToScan; extra > 0 {
		readers = readers[rng.IntN(extra+1):][:readersToScan]
	}
	for _, e := range readers {
		if e.IsSink() {
			continue
		}
		if other := w.g.Sibling(e).Node(); w.placed.Has(other) && !w.placed.Has(e.Reader()) && w.slotOf[other] < limit {
			w.place(e.Reader())
		}
	}
}

// observe sets on and off from the minterms at which inverting the root shows
// outside the window. It reports whether there are any others.
func (w *window) observe() (hasDontCares bool) {
	w.on, w.off = w.on[:w.words], w.off[:w.words]
	care := w.off
	clear(care)
	for i, f := range w.followers {
		if f.affected && f.readers < len(w.g.Readers(f.node)) {
			plain, flipped := w.row(followerSlots+i), w.row(flippedSlots+i)
			for k := range care {
				care[k] |= plain[k] ^ flipped[k]
			}
		}
	}
	return splitCare(care, w.table(w.root), w.on, w.off)
}

// splitCare divides care, which may be off itself, by the root's value. It
// reports whether anything lies outside care.
func splitCare(care, root, on, off []uint64) bool {
	all := ^uint64(0)
	for k, cared := range care {
		all &= cared
		on[k], off[k] = cared&root[k], cared&^root[k]
	}
	return ^all != 0
}
