package draft

import (
	"cmp"
	"math/big"
	"slices"
)

// multiply folds the extension of signs away (Baugh and Wooley, 1973), and adds the partial products
// in a tree. Rows of ripple adders would be several times as slow, which no later pass is sure to mend.
func (d *Draft) multiply(a, b []Lit) []Lit {
	const nodesPerCell = 4
	width := len(a)
	if IsConstant(a) && IsConstant(b) && d.Spend(width) {
		return FromBig(new(big.Int).Mul(ToBig(a, false), ToBig(b, false)), width)
	}
	a, signA := withoutExtension(a)
	b, signB := withoutExtension(b)
	if !d.Spend(nodesPerCell * (len(a) + 1) * len(b)) {
		return make([]Lit, width)
	}
	columns, debt := make([][]timedBit, width), new(big.Int)
	for j, y := range b {
		for i, x := range a[:min(len(a), width-j)] {
			bit := d.And(x, y)
			if bit == False {
				continue
			}
			if (i == signA) != (j == signB) { // -bit is its complement less 1
				bit = bit.Not()
				debt.Sub(debt, new(big.Int).Lsh(big.NewInt(1), uint(i+j)))
			}
			columns[i+j] = append(columns[i+j], timedBit{bit, 1})
		}
	}
	for i, bit := range FromBig(debt, width) {
		columns[i] = append(columns[i], timedBit{bit, 0})
	}
	return d.addColumns(columns)
}

// withoutExtension drops the bits that only extend a word. sign is the place of one that then weighs less than 0, or -1.
func withoutExtension(a []Lit) (short []Lit, sign int) {
	n := significant(a)
	if n < len(a) {
		return a[:n], -1
	}
	for n > 1 && a[n-2] == a[n-1] {
		n--
	}
	if n == len(a) {
		return a, -1
	}
	return a[:n], n - 1
}

// A timedBit has its depth in XORs.
type timedBit struct {
	Lit
	depth int
}

// addColumns sums bits by their weights. The earliest of a column meet first.
func (d *Draft) addColumns(columns [][]timedBit) []Lit {
	byDepth := func(x, y timedBit) int { return cmp.Compare(x.depth, y.depth) }
	word := make([]Lit, len(columns))
	var carries []timedBit
	for i, own := range columns {
		column := slices.DeleteFunc(slices.Concat(own, carries), func(bit timedBit) bool { return bit.Lit == False })
		slices.SortStableFunc(column, byDepth)
		if len(column)%2 == 0 {
			column = slices.Insert(column, 0, timedBit{Lit: False})
		}
		for carries = nil; len(column) > 1; {
			sum, carry := d.addBits(column[0].Lit, column[1].Lit, column[2].Lit)
			depth := max(column[1].depth+2, column[2].depth+1)
			at, _ := slices.BinarySearchFunc(column[3:], timedBit{depth: depth + 1}, byDepth)
			column, carries = slices.Insert(column[3:], at, timedBit{sum, depth}), append(carries, timedBit{carry, depth})
		}
		word[i] = column[0].Lit
	}
	return word
}
