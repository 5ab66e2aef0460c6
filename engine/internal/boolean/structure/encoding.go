package structure

import (
	"slices"

	"aigsh/engine/internal/base/random"
	"aigsh/internal/lists"
)

// An encoding gives the classes of a split their codes, anew for each row of the shared inputs.
type encoding struct {
	split
	groupOf []int      // the row of the shared inputs, for each row of the bound ones
	leaves  [][]column // by class: what it leaves of each function
	groups  [][]slot   // by row of the shared inputs, and by code
}

// A slot is the meaning of a code. A spare code never occurs, and repeats some class to leave no don't-care.
type slot struct {
	class int
	spare bool
}

func newEncoding(columns []column, sp split, free varSet) *encoding {
	e := &encoding{split: sp, groups: make([][]slot, 1<<sp.shared.size()), leaves: make([][]column, slices.Max(sp.classes)+1)}
	sharedRows, freeRows := sp.shared.rows(), free.rows()
	for i, row := range sp.bound.rows() {
		class, group := sp.classes[i], slices.Index(sharedRows, row&int(sp.shared))
		if e.leaves[class] == nil {
			e.leaves[class] = lists.Map(columns, func(c column) column { return c[row:].pick(freeRows) })
		}
		if !slices.Contains(e.groups[group], slot{class: class}) {
			e.groups[group] = append(e.groups[group], slot{class: class})
		}
		e.groupOf = append(e.groupOf, group)
	}
	for g := range e.groups {
		for i := 0; len(e.groups[g]) < 1<<sp.codeBits; i++ {
			e.groups[g] = append(e.groups[g], slot{e.groups[g][i].class, true})
		}
	}
	return e
}

// inner returns the bits of the code, over the bound inputs.
func (e *encoding) inner() []column {
	codes := lists.Map(lists.UpTo(len(e.classes)), func(row int) int { return slices.Index(e.groups[e.groupOf[row]], slot{class: e.classes[row]}) })
	return lists.Map(lists.UpTo(e.codeBits), func(bit int) column {
		return columnOf(len(codes), func(row int) bool { return codes[row]>>bit&1 != 0 })
	})
}

// outer returns the functions over the free inputs, then the code, then the shared inputs.
func (e *encoding) outer() []column {
	return lists.Map(lists.UpTo(len(e.leaves[0])), func(o int) (c column) {
		for _, group := range e.groups {
			for _, s := range group {
				c = append(c, e.leaves[s.class][o]...)
			}
		}
		return c
	})
}

// improve changes the codes at random, and keeps what makes the functions on both sides no rougher.
func (e *encoding) improve(rng *random.Source) {
	const mostRows, triesPerCode = 1 << 18, 16
	codes := 1 << e.codeBits
	roughness := func() float64 { return lists.Sum(slices.Concat(e.inner(), e.outer()), column.roughness) }
	least := roughness()
	rows := len(e.groups) * codes * len(e.leaves[0]) * len(e.leaves[0][0])
	for range min(triesPerCode*len(e.groups)*(codes-1), mostRows/rows) {
		group := e.groups[rng.IntN(len(e.groups))]
		before := slices.Clone(group)
		switch a, b := rng.IntN(codes), rng.IntN(codes); {
		case group[a].spare && rng.Bool():
			group[a].class = group[b].class
		case rng.IntN(3) == 0:
			random.Shuffle(rng, group)
		case rng.Bool():
			for code := range group {
				group[code] = before[code^a]
			}
		default:
			group[a], group[b] = group[b], group[a]
		}
		if slices.Equal(group, before) {
			continue
		}
		if now := roughness(); now <= least {
			least = now
		} else {
			copy(group, before)
		}
	}
}

// roughness guesses how many gates a function takes, in no particular order of its inputs. It is the sum of
// the magnitudes of its Walsh spectrum, each weighted by the number of inputs that it involves.
func (c column) roughness() float64 {
	spectrum := lists.Map(c, func(value int8) int32 { return int32(value) })
	for half := 1; half < len(c); half *= 2 {
		for block := spectrum; len(block) > 0; block = block[2*half:] {
			low, high := block[:half], block[half:][:half]
			for i := range low {
				low[i], high[i] = low[i]+high[i], low[i]-high[i]
			}
		}
	}
	sum := 0
	for row, x := range spectrum {
		sum += varSet(row).size() * int(max(x, -x))
	}
	return float64(float64(sum) / float64(len(c)))
}
