package cellsearch

import (
	"math/bits"
	"slices"

	"aigsh/engine/internal/simulate/block"
)

// columns holds the signatures once more, turned on their side: for each pattern, a bit for
// each node. A few of them rule out nearly all nodes as divisors, 64 in one operation.
type columns struct {
	width int
	words []uint64
}

func (c *columns) reset(nodes int) {
	c.width = (nodes + 63) / 64
	c.words = slices.Grow(c.words[:0], block.Bits*c.width)[:block.Bits*c.width]
	clear(c.words)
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
	var picks [2][most]int // by the signal's value
	var counts [2]int
	for i := 0; i < block.Words && counts[0]+counts[1] < 2*most; i++ {
		word := (start + i) % block.Words
		for value, patterns := range [2]uint64{set[word] &^ signal[word], set[word] & signal[word]} {
			if patterns != 0 && counts[value] < most {
				picks[value][counts[value]] = 64*word + bits.TrailingZeros64(patterns)
				counts[value]++
			}
		}
	}
	var zeros, ones [most][]uint64
	for i := range most {
		zeros[i], ones[i] = c.of(picks[0][i%counts[0]]), c.of(picks[1][i%counts[1]])
	}
	for k, first := range zeros[0] {
		passed := first ^ ones[0][k]
		for i := 1; i < most && passed != 0; i++ {
			passed &= (first ^ ones[i][k]) &^ (first ^ zeros[i][k])
		}
		for ; passed != 0; passed &= passed - 1 {
			found = append(found, id(64*k+bits.TrailingZeros64(passed)))
		}
	}
	return found
}
