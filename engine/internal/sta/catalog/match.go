package catalog

import (
	"math/bits"

	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
)

// index finds the functions that agree with a partial truth table. It is
// bit-sliced: one word holds the values of 64 functions in one row.
type index struct {
	variables  int
	structures []Structure // entry after entry
	starts     []int32     // of each entry among them, and then their end
	exact      map[truth.Word]int32
	slices     []slice // for each so many entries, one for each row
}

// A slice is as wide as a few rows can rule out, since each decision to go on is hard to predict.
type slice [4]uint64

const sliceEntries = 64 * len(slice{})

func (x *index) len() int { return len(x.starts) - 1 }

func (x *index) entry(i int) Entry { return x.structures[x.starts[i]:x.starts[i+1]] }

// slice takes up the functions of the entries.
func (x *index) slice(functions []truth.Word) {
	x.slices = make([]slice, (len(functions)+sliceEntries-1)/sliceEntries<<x.variables)
	for first := 0; first < len(functions); first += 64 {
		var square [64]uint64
		for i, function := range functions[first:min(first+64, len(functions))] {
			square[i] = uint64(function)
		}
		vector.Transpose(&square)
		for row, values := range square[:1<<x.variables] {
			x.slices[first/sliceEntries<<x.variables+row][first%sliceEntries/64] = values
		}
	}
}

// Match appends to found, up to its capacity and the cheapest first, the
// functions of all the variables that are 1 on all of on and 0 on all of off.
func (c *Catalog) Match(found []Entry, variables int, on, off truth.Word) []Entry {
	x := &c.indexes[variables]
	if on|off == truth.True {
		if i, exists := x.exact[on]; exists {
			found = append(found, x.entry(int(i)))
		}
		return found
	}
	// Rows of both kinds in turn rule functions out the fastest.
	var rows [1 << MaxPins]uint8
	var flips [1 << MaxPins]uint64
	count, used := 0, ^uint64(0)>>(64-1<<variables)
	for ones, zeros := uint64(on)&used, uint64(off)&used; ones|zeros != 0; {
		if ones != 0 {
			rows[count], ones = uint8(bits.TrailingZeros64(ones)), ones&(ones-1)
			count++
		}
		if zeros != 0 {
			row := bits.Len64(zeros) - 1
			rows[count], flips[count], zeros = uint8(row), ^uint64(0), zeros^1<<row
			count++
		}
	}
	for first := 0; first < x.len(); first += sliceEntries {
		byRow := x.slices[first/sliceEntries<<variables:]
		a, b, c, d := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
		for i := 0; i < count && a|b|c|d != 0; i++ {
			s, flip := &byRow[rows[i]], flips[i]
			a, b, c, d = a&(s[0]^flip), b&(s[1]^flip), c&(s[2]^flip), d&(s[3]^flip)
		}
		for word, agree := range (slice{a, b, c, d}) {
			for ; agree != 0; agree &= agree - 1 {
				i := first + 64*word + bits.TrailingZeros64(agree)
				if i >= x.len() || len(found) == cap(found) {
					return found
				}
				found = append(found, x.entry(i))
			}
		}
		if len(found) == cap(found) {
			break
		}
	}
	return found
}
