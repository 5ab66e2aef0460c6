package arithmetic

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

// An order says which bits of a column meet in the next adder. The earliest is always one of them.
type order struct {
	// patience is how many levels it may wait for quieter company than the next two.
	patience float64
	// credit is how much of the toggles of an adder's inputs counts against those of its outputs.
	// With none, quiet bits go first. With all, bits that toggle together meet, and cancel.
	credit float64
}

var orders = []order{{patience: -1}, {patience: 1}, {patience: 1, credit: 1}, {patience: 4, credit: 0.5}}

// compress returns the heap with two bits in each column, of which any may be False.
func (o order) compress(b *trial.Bench, columns [][]aig.Lit) (rows [][]aig.Lit) {
	var carries []aig.Lit
	for _, own := range columns {
		column := slices.Concat(own, carries)
		carries = nil
		for len(column) > 2 {
			slices.SortStableFunc(column, func(x, y aig.Lit) int {
				return cmp.Or(cmp.Compare(b.ArrivalOf(x), b.ArrivalOf(y)), cmp.Compare(min(1, x.Node()), min(1, y.Node())))
			})
			// The one half adder that a column may need goes on its earliest bits.
			if len(column)%2 == 1 {
				column = slices.Insert(column, 0, aig.False)
			}
			j, k := o.partners(b, column)
			sum, carry := addition.Full(b.Builder, column[0], column[j], column[k])
			column = append(slices.Concat(column[1:j], column[j+1:k], column[k+1:]), sum)
			carries = append(carries, carry)
		}
		rows = append(rows, append(column, aig.False, aig.False)[:2])
	}
	return rows
}

func (o order) partners(b *trial.Bench, column []aig.Lit) (first, second int) {
	const mostCandidates = 8
	first, second = 1, 2
	near := lists.Count(column, func(l aig.Lit) bool { return b.ArrivalOf(l) <= b.ArrivalOf(column[2])+o.patience })
	if near <= 3 || b.Ctx.Err() != nil {
		return first, second
	}
	cost := func(j, k int) float64 {
		sum, carry := addition.Full(b.Builder, column[0], column[j], column[k])
		return b.Toggles(sum) + b.Toggles(carry) - float64(o.credit*(b.Toggles(column[j])+b.Toggles(column[k])))
	}
	least := cost(first, second)
	for k := 3; k < min(near, mostCandidates); k++ {
		for j := 1; j < k; j++ {
			if c := cost(j, k); c < least {
				first, second, least = j, k, c
			}
		}
	}
	return first, second
}
