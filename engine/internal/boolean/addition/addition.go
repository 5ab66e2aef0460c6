// Package addition has what sums are built from, in the fewest ANDs.
package addition

import (
	"math/bits"

	"aigsh/engine/aig"
)

// Full returns the two bits of x + y + z. The way from z is the short one.
func Full(b *aig.Builder, x, y, z aig.Lit) (sum, carry aig.Lit) {
	// A constant must not be the last, or an OR would take two gates.
	if z.Node() == 0 {
		x, z = z, x
	}
	if y.Node() == 0 {
		x, y = y, x
	}
	if x == aig.True {
		sum, carry = Half(b, y.Not(), z.Not())
		return sum.Not(), carry.Not()
	}
	half, first := Half(b, x, y)
	sum, second := Half(b, half, z)
	return sum, b.Or(first, second)
}

// Half has its carry as a part of its sum.
func Half(b *aig.Builder, x, y aig.Lit) (sum, carry aig.Lit) {
	carry = b.And(x, y)
	return b.And(carry.Not(), b.Or(x, y)), carry
}

// SignedDigits returns plus and minus with few ones, such that plus - minus is the weight.
func SignedDigits(weight uint64) (plus, minus uint64) {
	half := weight >> 1
	changes := half ^ (weight + half)
	plus, minus = (weight+half)&changes, half&changes
	if plus-minus != weight || bits.OnesCount64(changes) >= bits.OnesCount64(weight) {
		return weight, 0
	}
	return plus, minus
}
