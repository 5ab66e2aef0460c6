package predecode

import (
	"cmp"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

// A selector is some multiplexers that share their selects.
type selector struct {
	selects, outputs []aig.Lit
	data             [][]aig.Lit // by output, and then by the value of the selects
	inner            []aig.ID
}

// choices counts the signals among some data.
func choices(data []aig.Lit) int {
	nodes := slices.Compact(slices.Sorted(slices.Values(lists.Map(data, aig.Lit.Node))))
	return lists.Count(nodes, func(id aig.ID) bool { return id != 0 })
}

// depthOfChoice is the number of data pins, each times the levels of multiplexers behind it, halved.
func (s *selector) depthOfChoice() int {
	return lists.Sum(s.data, func(data []aig.Lit) int { return choices(data) * bits.Len(uint(choices(data)-1)) }) / 2
}

// rebuild tries one decoder, two in a row, and trees of small multiplexers. The quietest
// selects go first, where they drive the most gates.
func (s *selector) rebuild(b *trial.Bench) {
	if !b.IsWorthTrying(s.inner) {
		return
	}
	selects, outputs := b.Now(s.selects), b.Now(s.outputs)
	order := lists.UpTo(len(selects))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(b.Toggles(selects[i]), b.Toggles(selects[j])) })
	widths := slices.Compact([]int{len(order), (len(order) + 1) / 2, min(2, (len(order)+1)/2), 1})
	best := b.Best(outputs, lists.Map(widths, func(width int) []aig.Lit { return s.build(b, order, width) }))
	b.Adopt(best, trial.Change{Kind: "multiplexer", Inputs: len(selects), Outputs: len(outputs)})
}

// build returns the outputs from stages that each decode so many of the selects, in this order.
func (s *selector) build(b *trial.Bench, order []int, width int) []aig.Lit {
	return lists.Map(s.data, func(data []aig.Lit) aig.Lit {
		data = b.Now(reordered(data, order))
		for stage := range slices.Chunk(lists.Pick(b.Now(s.selects), order), width) {
			lines := decode(b.Builder, stage)
			data = lists.Map(slices.Collect(slices.Chunk(data, len(lines))), func(data []aig.Lit) aig.Lit { return gather(b.Builder, lines, data) })
		}
		return data[0]
	})
}

// reordered returns the data for selects in another order.
func reordered(data []aig.Lit, order []int) []aig.Lit {
	return lists.Map(lists.UpTo(len(data)), func(value int) aig.Lit {
		old := 0
		for bit, from := range order {
			old |= value >> bit & 1 << from
		}
		return data[old]
	})
}

// gather returns the datum whose line is on. One that has several lines is read once.
func gather(b *aig.Builder, lines, data []aig.Lit) aig.Lit {
	if !slices.ContainsFunc(data, func(l aig.Lit) bool { return l != data[0] }) {
		return data[0]
	}
	// Registers give their plain value, and a 0 needs no gate.
	invert := 2*lists.Count(data, aig.Lit.Inverted) > len(data)
	var terms []aig.Lit
	for first, datum := range data {
		if slices.Index(data, datum) == first && datum.NotIf(invert) != aig.False {
			own := lists.Filter(lists.UpTo(len(data)), func(value int) bool { return data[value] == datum })
			terms = append(terms, b.And(b.OrAll(lists.Pick(lines, own)), datum.NotIf(invert)))
		}
	}
	return b.OrAll(terms).NotIf(invert)
}
