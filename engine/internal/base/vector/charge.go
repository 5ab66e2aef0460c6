package vector

import "math/bits"

// Charge adds an amount to sums[i] for each bit i that is set in a word.
func Charge(sums []float64, word uint64, amount float64) {
	for ; word != 0; word &= word - 1 {
		sums[bits.TrailingZeros64(word)] += amount
	}
}
