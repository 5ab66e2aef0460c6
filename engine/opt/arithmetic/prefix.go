package arithmetic

import (
	"math"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

// add returns the sum of two rows, each bit by its time if it can.
func add(b *trial.Bench, rows [][]aig.Lit, due []float64) []aig.Lit {
	const xorLevels = 2
	carries := carriesOf(b, rows[:len(rows)-1], lists.Map(due[1:], func(time float64) float64 { return time - xorLevels }))
	carries = slices.Insert(carries, 0, aig.False)
	return lists.Map(lists.UpTo(len(rows)), func(i int) aig.Lit {
		sum, _ := addition.Full(b.Builder, rows[i][0], rows[i][1], carries[i])
		return sum
	})
}

// carryOut returns the last carry of two rows.
func carryOut(b *trial.Bench, rows [][]aig.Lit, due float64) aig.Lit {
	times := slices.Repeat([]float64{math.Inf(1)}, len(rows))
	times[len(rows)-1] = due
	return carriesOf(b, rows, times)[len(rows)-1]
}

// A span of columns makes a carry, or passes one on.
type span[T any] struct{ makes, passes T }

// carriesOf returns the carry out of each column, of which there are at most 64.
func carriesOf(b *trial.Bench, rows [][]aig.Lit, due []float64) []aig.Lit {
	s, leaves := &search{due: due}, make([]span[aig.Lit], len(rows))
	for i, pair := range rows {
		leaves[i].passes, leaves[i].makes = addition.Full(b.Builder, pair[0], pair[1], aig.False)
		if math.IsInf(due[min(i, max(0, len(due)-2))], 1) { // no sum needs the XOR
			leaves[i].passes = b.Or(pair[0], pair[1])
		}
		s.arrivals = append(s.arrivals, span[float64]{b.ArrivalOf(leaves[i].makes), b.ArrivalOf(leaves[i].passes)})
	}
	spans := make([][64]span[aig.Lit], len(rows))
	for i, leaf := range leaves {
		spans[i][i] = leaf
	}
	s.run().each(func(i, k, j int) {
		high, low := spans[i][k], spans[k-1][j]
		spans[i][j] = span[aig.Lit]{b.Or(high.makes, b.And(high.passes, low.makes)), b.And(high.passes, low.passes)}
	})
	return lists.Map(spans, func(column [64]span[aig.Lit]) aig.Lit { return column[0].makes })
}

// A graph has bit j of element i set if it computes the span from column i down to j.
// That is made of the next shorter span from i, down to some k, and the span from k-1 down to j.
type graph []uint64

func (g graph) each(join func(i, k, j int)) {
	for i, ends := range g {
		k := i
		for ends &= 1<<i - 1; ends != 0; ends &^= 1 << k {
			j := bits.Len64(ends) - 1
			join(i, k, j)
			k = j
		}
	}
}

// toggled returns the graph with a span added or taken out, and with those that the others then need.
func (g graph) toggled(i, j int) graph {
	g = slices.Clone(g)
	g[i] ^= 1 << j
	for i = len(g) - 1; i > 0; i-- {
		k := i
		for ends := g[i] & (1<<i - 1); ends != 0; ends &^= 1 << k {
			j := bits.Len64(ends) - 1
			g[k-1] |= 1 << j
			k = j
		}
	}
	return g
}

func (g graph) size() int { return lists.Sum(g, bits.OnesCount64) }

// search looks for the smallest graph that is in time.
type search struct {
	arrivals []span[float64] // by column
	due      []float64

	// Of the last graph that was timed.
	times   [64][64]span[float64]
	fanouts [64][64]int32
}

// lateness sums by how much the carries are late.
func (s *search) lateness(g graph) (sum float64) {
	for i := range g {
		clear(s.fanouts[i][:i+1])
		s.fanouts[i][0], s.times[i][i] = 2, s.arrivals[i]
	}
	g.each(func(i, k, j int) { s.fanouts[k-1][j]++ })
	g.each(func(i, k, j int) {
		high, low, spread := s.times[i][k], s.times[k-1][j], trial.Spread(s.fanouts[i][j])
		s.times[i][j] = span[float64]{max(high.makes, max(high.passes, low.makes)+1) + 1 + spread, max(high.passes, low.passes) + 1 + spread}
	})
	for i := range g {
		late := max(0, s.times[i][0].makes-s.due[i])
		sum += float64(late * (1 + late)) // the latest counts the most
	}
	return sum
}

// run starts from a ripple. It takes the step across a span that gains the most time for each
// span added, until it is in time, and then drops the spans that it can do without.
func (s *search) run() graph {
	const mostSpansAColumn = 6
	g := graph(lists.Map(lists.UpTo(len(s.due)), func(i int) uint64 { return 1 | 1<<i }))
	late := s.lateness(g)
	for late > 0 && g.size() < mostSpansAColumn*len(g) {
		var best graph
		var most, left float64
		for _, step := range shortcuts(g) {
			next := g.toggled(step[0], step[1])
			if l := s.lateness(next); (late-l)/float64(next.size()-g.size()) > most {
				best, most, left = next, (late-l)/float64(next.size()-g.size()), l
			}
		}
		if best == nil {
			break
		}
		g, late = best, left
	}
	for i := len(g) - 1; i > 1; i-- {
		for j := 1; j < i; j++ {
			if next := g.toggled(i, j); next.size() < g.size() && s.lateness(next) <= late {
				g = next
			}
		}
	}
	return g
}

// shortcuts lists the spans that would let another skip a join of its lower part.
func shortcuts(g graph) (steps [][2]int) {
	g.each(func(i, k, j int) {
		for middle := g[k-1] &^ (1<<(j+1) - 1); middle != 0; middle &= middle - 1 {
			steps = append(steps, [2]int{i, bits.TrailingZeros64(middle)})
		}
	})
	return steps
}
