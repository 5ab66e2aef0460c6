package lutsearch

import (
	"math/bits"
	"slices"

	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/block"
)

const (
	mostCandidates    = 128 // as many as a choice holds
	sampledCandidates = 48
	twoDivisors       = 0.3 // the chance that it may take two

	pairsPerDivisor = 8 // to begin with
	mostCovers      = 6 // that are tried; after each, pairsPerMiss more are drawn
	pairsPerMiss    = 3

	workPerSplit = 14
)

// divisors finds signals that, with the leaves of a cut, determine the root wherever it is observed.
//
// The leaves part the observed patterns into classes. Two patterns of one class on which the root
// differs are a pair that some new signal has to tell apart. It draws pairs, finds a few signals that
// cover them all, and draws more from the classes that those leave mixed, until none is left.
type divisors struct {
	candidates []id
	listed     marks.Set[id]
	queue      []id

	mixed, left, next []class
	halves            [][2]block.Block // the memory of classes
	usedHalves        int

	pairs  []choice // the candidates that tell each apart
	chosen []id
}

// class is the observed patterns on which some signals have one row of values.
type class [mostBlocks]*block.Block

// choice is a set of candidates, by their places.
type choice [2]uint64

func (c choice) and(d choice) choice { return choice{c[0] & d[0], c[1] & d[1]} }
func (c choice) count() int          { return bits.OnesCount64(c[0]) + bits.OnesCount64(c[1]) }
func (c *choice) remove(at int)      { c[at/64] &^= 1 << (at % 64) }

func (m *mover) startDivisors() {
	const mostClasses = 1 << (mostLeaves + 1)
	m.listed.Reset(len(m.graph.Nodes))
	if m.halves == nil {
		m.halves = make([][2]block.Block, mostClasses*mostBlocks)
	}
}

// listCandidates takes the signals nearest to the root that it may read. Where the patterns
// are a sample, far ones mostly suit them by chance, and so fewer are taken.
func (m *mover) listCandidates() {
	const mostReaders = 8 // of one node
	g, most := &m.graph, mostCandidates
	if !m.patterns.Exhaustive {
		most = sampledCandidates
	} else if g.Sources()+len(g.Order) <= most {
		for source := range id(g.Sources()) {
			m.consider(source)
		}
		for _, table := range g.Order {
			m.consider(table)
		}
		return
	}
	m.listed.Clear()
	m.listed.Add(m.root)
	m.queue = append(m.queue[:0], m.root)
	visit := func(node id) {
		if len(m.candidates) < most && m.listed.Add(node) {
			m.queue = append(m.queue, node)
			m.consider(node)
		}
	}
	for next := 0; next < min(len(m.queue), 2*most) && len(m.candidates) < most; next++ {
		n := &g.Nodes[m.queue[next]]
		for _, in := range n.Inputs() {
			visit(in)
		}
		first := m.rng.IntN(max(1, len(n.Readers)))
		for i := range min(len(n.Readers), mostReaders) {
			visit(n.Readers[(first+i)%len(n.Readers)])
		}
	}
	g.Work += 15 * int64(len(m.queue))
}

func (m *mover) consider(node id) {
	if m.graph.MayRead(node) {
		m.candidates = append(m.candidates, node)
	}
}

// findSupport sets s to what the root has to be, on the leaves and on new signals: no more than the room in all.
func (m *mover) findSupport(s *spec, room int) bool {
	m.usedHalves, m.chosen = 0, m.chosen[:0]
	var all class
	for b := range m.care {
		all[b] = &m.care[b]
	}
	_, _, zeros, ones := m.split(&all, m.root)
	if len(m.dropped) > 0 && zeros|ones == block.SeenBoth {
		m.mixed = m.refine(append(m.mixed[:0], all), m.leaves)
		most := 1
		if m.rng.Float64() < twoDivisors {
			most = 2
		}
		if len(m.mixed) > 0 && !m.findDivisors(min(most, room-len(m.leaves))) {
			return false
		}
	}
	s.reset(m.chosen, m.leaves)
	m.usedHalves = 0
	m.tabulate(s, all, zeros|ones, 0, 0)
	s.repeat()
	return true
}

// split parts a class by a signal, and says which values the root takes in each half.
func (m *mover) split(c *class, by id) (low, high class, inLow, inHigh block.Seen) {
	signal, root := m.graph.Signatures.Row(by), m.graph.Signatures.Row(m.root)
	for b := range root {
		halves := &m.halves[m.usedHalves]
		m.usedHalves++
		seenLow, seenHigh := block.Split(halves, c[b], &signal[b], &root[b])
		low[b], high[b], inLow, inHigh = &halves[0], &halves[1], inLow|seenLow, inHigh|seenHigh
	}
	m.graph.Work += workPerSplit * int64(len(root))
	return low, high, inLow, inHigh
}

// refine returns the parts of some classes that are still mixed once these signals have split them. It overwrites the classes.
func (m *mover) refine(classes []class, signals []id) []class {
	for _, signal := range signals {
		m.next = m.next[:0]
		for i := range classes {
			low, high, inLow, inHigh := m.split(&classes[i], signal)
			if inLow == block.SeenBoth {
				m.next = append(m.next, low)
			}
			if inHigh == block.SeenBoth {
				m.next = append(m.next, high)
			}
		}
		classes, m.next = m.next, classes
	}
	return classes
}

// tabulate enters in s the patterns of a class, in which the leaves before that one have the values of the row.
func (m *mover) tabulate(s *spec, c class, seen block.Seen, leaf, row int) {
	used := m.usedHalves
	if leaf == len(s.leaves) {
		s.on[row/64] |= uint64(seen>>1) << (row % 64)
		s.off[row/64] |= uint64(seen&1) << (row % 64)
		return
	}
	low, high, inLow, inHigh := m.split(&c, s.leaves[leaf])
	if inLow != 0 {
		m.tabulate(s, low, inLow, leaf+1, row)
	}
	if inHigh != 0 {
		m.tabulate(s, high, inHigh, leaf+1, row|1<<leaf)
	}
	m.usedHalves = used
}

// findDivisors chooses up to that many signals that leave no class mixed.
func (m *mover) findDivisors(most int) bool {
	if most == 0 {
		return false
	}
	if len(m.candidates) == 0 {
		m.listCandidates()
	}
	// If it could take back all that was left out, it would mostly change nothing.
	allowed := choice{^uint64(0), ^uint64(0)}
	for at, candidate := range m.candidates {
		if candidate == m.dropped[0] || slices.Contains(m.inner, candidate) {
			allowed.remove(at)
		}
	}
	m.pairs = m.pairs[:0]
	m.drawPairs(m.mixed, most*pairsPerDivisor)
	used := m.usedHalves
	for range mostCovers {
		m.chosen = m.chosen[:0]
		if !m.cover(1<<len(m.pairs)-1, allowed, most) {
			return false
		}
		m.usedHalves = used
		m.left = m.refine(append(m.left[:0], m.mixed...), m.chosen)
		if len(m.left) == 0 {
			return true
		}
		m.drawPairs(m.left, pairsPerMiss)
	}
	return false
}

func (m *mover) drawPairs(classes []class, count int) {
	signatures := &m.graph.Signatures
	rows, blocks := signatures.Rows(), signatures.Blocks
	for range count {
		c := &classes[m.rng.IntN(len(classes))]
		p, q := m.drawPattern(c, 0), m.drawPattern(c, ^uint64(0))
		var apart choice
		for at, candidate := range m.candidates {
			first := int(candidate) * blocks
			differs := rows[first+int(p/block.Bits)][p/64%block.Words]>>(p%64) ^ rows[first+int(q/block.Bits)][q/64%block.Words]>>(q%64)
			apart[uint(at)/64%2] |= differs & 1 << (uint(at) % 64)
		}
		m.pairs = append(m.pairs, apart)
		m.graph.Work += 40 + 2*int64(len(m.candidates))
	}
}

// drawPattern returns a pattern of a mixed class on which the root is 1 or, if inverted by all ones, 0.
func (m *mover) drawPattern(c *class, invert uint64) uint {
	root, draw := m.graph.Signatures.Row(m.root), m.rng.Uint64()
	last := uint(len(root)*block.Words - 1) // a power of two, less one
	for word := uint(draw>>6) & last; ; word = (word + 1) & last {
		b, w := word/block.Words, word%block.Words
		if members := c[b][w] & (root[b][w] ^ invert); members != 0 {
			return 64*word + drawBit(members, draw)
		}
	}
}

// drawBit returns the first bit of a word that is set, going round from a place that is drawn.
func drawBit(word, draw uint64) uint {
	from := int(draw % 64)
	return uint(from+bits.TrailingZeros64(bits.RotateLeft64(word, -from))) % 64
}

func (c choice) draw(rng *random.Source) int {
	draw := rng.Uint64()
	half := draw >> 6 & 1
	if c[half] == 0 {
		half ^= 1
	}
	return int(64*uint(half) + drawBit(c[half], draw))
}

// cover adds to chosen up to that many allowed candidates which between them tell apart the pairs of a set.
func (m *mover) cover(open uint64, allowed choice, most int) bool {
	all := allowed
	for rest := open; rest != 0 && all != (choice{}); rest &= rest - 1 {
		all = all.and(m.pairs[bits.TrailingZeros64(rest)])
	}
	m.graph.Work += 15
	if all != (choice{}) {
		m.chosen = append(m.chosen, m.candidates[all.draw(&m.rng)])
		return true
	}
	if most == 1 {
		return false
	}
	hardest, fewest := allowed, mostCandidates+1
	for rest := open; rest != 0; rest &= rest - 1 {
		if able := allowed.and(m.pairs[bits.TrailingZeros64(rest)]); able.count() < fewest {
			hardest, fewest = able, able.count()
		}
	}
	for hardest != (choice{}) {
		at, left := hardest.draw(&m.rng), uint64(0)
		hardest.remove(at)
		allowed.remove(at)
		for rest := open; rest != 0; rest &= rest - 1 {
			pair := bits.TrailingZeros64(rest)
			left |= ^m.pairs[pair][uint(at)/64%2] >> (uint(at) % 64) & 1 << pair
		}
		m.graph.Work += 2 * int64(bits.OnesCount64(open))
		if m.cover(left, allowed, most-1) {
			m.chosen = append(m.chosen, m.candidates[at])
			return true
		}
	}
	return false
}
