package structure

import (
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

// findSymmetric finds the outputs that depend only on how many inputs are 1, once some are inverted.
func findSymmetric(p *part) *finding {
	outputs, inverted := lists.UpTo(len(p.tables)), 0
	for v := 1; v < p.inputs; v++ {
		var most []int
		for phase := range 2 {
			if !exchanges(p.tables[0], p.inputs, v, phase) {
				continue
			}
			if those := lists.Filter(outputs, func(o int) bool { return exchanges(p.tables[o], p.inputs, v, phase) }); len(those) > len(most) {
				most, inverted = those, inverted|phase<<v
			}
		}
		if outputs = most; most == nil {
			return nil
		}
	}
	byCount := lists.Map(outputs, func(o int) column {
		return columnOf(p.inputs+1, func(count int) bool { return p.tables[o].At(1<<count - 1 ^ inverted) })
	})
	return &finding{outputs, func(s *sketch, inputs []aig.Lit) []aig.Lit {
		counted := lists.Map(lists.UpTo(len(inputs)), func(v int) aig.Lit { return inputs[v].NotIf(varSet(inverted).has(v)) })
		if s.rng.Bool() { // count the zeros
			mirror := lists.Map(byCount, slices.Clone)
			for _, c := range mirror {
				slices.Reverse(c)
			}
			return s.symmetric(mirror, lists.Map(counted, aig.Lit.Not))
		}
		return s.symmetric(byCount, counted)
	}}
}

// exchanges reports whether variable 0 can change places with variable v, or with its complement if phase is 1.
func exchanges(t truth.Table, vars, v, phase int) bool {
	for row := 0; row < 1<<vars; row += 2 {
		if row>>v&1 != phase && t.At(row) != t.At(row^1^1<<v) {
			return false
		}
	}
	return true
}

// symmetric draws functions of the number of ones among some bits, which it counts in binary or in unary.
func (s *sketch) symmetric(byCount []column, counted []aig.Lit) []aig.Lit {
	if s.rng.IntN(3) == 0 {
		offset := s.rng.IntN(2)
		h := newHeap(bits.Len(uint(len(counted) + offset)))
		h.columns[0], h.constant = counted, offset
		padded := lists.Map(byCount, func(c column) column {
			wide := make(column, 1<<len(h.columns))
			copy(wide[offset:], c)
			return wide
		})
		return s.expandWell(padded, s.total(h))
	}
	atLeast := s.tally(counted)
	return lists.Map(byCount, func(c column) aig.Lit {
		value := aig.False.NotIf(c[len(counted)] > 0)
		for count := len(counted); count > 0; count-- {
			if below := c[count-1] > 0; c[count-1] != c[count] {
				value = s.And(atLeast[count], value.NotIf(below)).NotIf(below)
			}
		}
		return value
	})
}

// tally returns, for each k from 0, whether at least k of the bits are 1. It may first halve
// them with adders, which costs less than sorting them (Kulikov and others, MFCS 2022).
func (s *sketch) tally(bits []aig.Lit) []aig.Lit {
	if len(bits) < 3 || s.rng.IntN(len(bits)) < 2 {
		return append([]aig.Lit{aig.True}, s.sort(bits)...)
	}
	left, carries := s.compress(bits, 1+s.rng.IntN(1+s.rng.IntN(len(bits)/2)))
	ones, twos := s.tally(left), s.tally(carries)
	atLeast := make([]aig.Lit, len(bits)+1)
	for k := range atLeast {
		for j, enough := range ones {
			if pairs := (k - j + 1) / 2; j <= k && pairs < len(twos) && (j == 0 || (k-j)%2 == 0) {
				atLeast[k] = s.Or(atLeast[k], s.And(enough, twos[pairs]))
			}
		}
	}
	return atLeast
}

// sort puts the ones first, by Batcher's odd-even merges.
func (s *sketch) sort(bits []aig.Lit) []aig.Lit {
	if len(bits) < 2 {
		return bits
	}
	return s.merge(s.sort(bits[:len(bits)/2]), s.sort(bits[len(bits)/2:]))
}

func (s *sketch) merge(a, b []aig.Lit) []aig.Lit {
	switch {
	case len(a) == 0 || len(b) == 0:
		return slices.Concat(a, b)
	case len(a)+len(b) == 2:
		return []aig.Lit{s.Or(a[0], b[0]), s.And(a[0], b[0])}
	}
	everyOther := func(run []aig.Lit, first int) (those []aig.Lit) {
		for i := first; i < len(run); i += 2 {
			those = append(those, run[i])
		}
		return those
	}
	evens, odds := s.merge(everyOther(a, 0), everyOther(b, 0)), s.merge(everyOther(a, 1), everyOther(b, 1))
	merged := []aig.Lit{evens[0]}
	for evens = evens[1:]; len(evens) > 0 && len(odds) > 0; evens, odds = evens[1:], odds[1:] {
		merged = append(merged, s.merge(evens[:1], odds[:1])...)
	}
	return slices.Concat(merged, evens, odds)
}
