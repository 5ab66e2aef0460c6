package cellsearch

import (
	"math/bits"
	"slices"

	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/block"
)

// columns holds the signatures once more, turned on their side: for each pattern, a bit for
// each node. A few of them rule out nearly all nodes as divisors, 64 in one operation.
type columns struct {
	width int
	words []uint64
}

// fill takes up the rows of all nodes.
func (c *columns) fill(rows []block.Block) {
	c.width = (len(rows) + 63) / 64
	c.words = slices.Grow(c.words[:0], block.Bits*c.width)[:block.Bits*c.width]
	for k := range c.width {
		for word := range block.Words {
			var square [64]uint64
			for i := range min(64, len(rows)-64*k) {
				square[i] = rows[64*k+i][word]
			}
			vector.Transpose(&square)
			for bit, nodes := range &square {
				c.words[(64*word+bit)*c.width+k] = nodes
			}
		}
	}
}

func (c *columns) of(pattern int) []uint64 { return c.words[pattern*c.width:][:c.width] }

// change takes up a node's new row.
func (c *columns) change(node id, was, is *block.Block) {
	words, bit := c.words[node>>6:], uint64(1)<<(node&63)
	for word := range is {
		for flips := was[word] ^ is[word]; flips != 0; flips &= flips - 1 {
			words[(64*word+bits.TrailingZeros64(flips))*c.width] ^= bit
		}
	}
}

// sift appends the nodes that differ between a few pairs of a set's patterns in which the signal differs.
// The signal must take both values in the set.
func (c *columns) sift(found []id, set, signal *block.Block, start int) []id {
	const most = 6
	var picks [2][most + 1]int // by the signal's value
	var counts [2]int
	for i := 0; i < block.Words && counts[0]+counts[1] < 2*most; i++ {
		word := (start + i) & (block.Words - 1)
		for value, patterns := range [2]uint64{set[word] &^ signal[word], set[word] & signal[word]} {
			picks[value][counts[value]] = 64*word + bits.TrailingZeros64(patterns)
			counts[value] = min(most, counts[value]+int((patterns|-patterns)>>63))
		}
	}
	var zeros, ones [most][]uint64
	for i := range most {
		zeros[i], ones[i] = c.of(picks[0][min(i, counts[0]-1)]), c.of(picks[1][min(i, counts[1]-1)])
	}
	width := c.width
	z0, z1, z2, z3, z4, z5 := zeros[0][:width], zeros[1][:width], zeros[2][:width], zeros[3][:width], zeros[4][:width], zeros[5][:width]
	o0, o1, o2, o3, o4, o5 := ones[0][:width], ones[1][:width], ones[2][:width], ones[3][:width], ones[4][:width], ones[5][:width]
	for k := range width {
		allOnes, anyOne := o0[k]&o1[k]&o2[k]&o3[k]&o4[k]&o5[k], o0[k]|o1[k]|o2[k]|o3[k]|o4[k]|o5[k]
		allZeros, anyZero := z0[k]&z1[k]&z2[k]&z3[k]&z4[k]&z5[k], z0[k]|z1[k]|z2[k]|z3[k]|z4[k]|z5[k]
		passed := allOnes&^anyZero | allZeros&^anyOne
		for ; passed != 0; passed &= passed - 1 {
			found = append(found, id(64*k+bits.TrailingZeros64(passed)))
		}
	}
	return found
}
