package arith

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/heap"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/internal/lists"
)

// topWeight is that of a word's top bit, so that what overflows the word overflows a weight.
const topWeight = 1 << 63

// A form is a constant and weighted nodes, whose sum is the value of the outputs so far.
type form struct {
	*adders
	weights   map[aig.ID]uint64 // the constant True has that of node 0
	pending   heap.Heap[aig.ID] // sums that may have become ready
	traversed []adder
	// Equal nodes must pool their weights, or they would not cancel.
	firsts map[uint64]aig.ID  // by key: the earliest node so far
	pooled map[aig.ID]aig.Lit // what stands for a later one
}

func (f *form) standIn(l aig.Lit) aig.Lit {
	if earlier, ok := f.pooled[l.Node()]; ok {
		return f.standIn(earlier.NotIf(l.Inverted()))
	}
	return l
}

func (f *form) weight(l aig.Lit) uint64 {
	l = f.standIn(l)
	return f.weights[l.Node()] ^ l.Mask() - l.Mask()
}

// pool makes the earlier of a node and an equal one stand for both.
func (f *form) pool(id aig.ID) {
	const conflicts = 150
	key := f.values[id].key()
	first, isKnown := f.firsts[key]
	if !isKnown {
		f.firsts[key] = id
		return
	}
	later, earlier := max(id, first), min(id, first).Lit().NotIf(f.values[id] != f.values[first])
	if id == first || !f.areEqual(later.Lit(), earlier, conflicts) {
		return
	}
	weight := f.weights[later]
	delete(f.weights, later)
	f.firsts[key], f.pooled[later] = earlier.Node(), earlier
	f.add(earlier, weight)
}

func (f *form) add(l aig.Lit, weight uint64) {
	f.pool(f.standIn(l).Node())
	for _, cell := range f.asCarry[l.Node()] {
		f.pending.Push(cell.sum.Node(), -float64(cell.sum.Node()))
	}
	l = f.standIn(l)
	if l.Inverted() {
		f.weights[0] += weight
		weight = -weight
	}
	id := l.Node()
	if id == 0 {
		return
	}
	if f.weights[id] += weight; f.weights[id] == 0 {
		delete(f.weights, id)
	}
	f.pending.Push(id, -float64(id))
}

// sumBelow takes a literal for the top of a word. Each next bit is the sum that goes with a carry that is left over.
func (a *adders) sumBelow(top aig.Lit) *Sum {
	f, s := &form{adders: a, weights: map[aig.ID]uint64{}, firsts: map[uint64]aig.ID{0: 0}, pooled: map[aig.ID]aig.Lit{}}, &Sum{}
	for output, weight, ok := top, uint64(topWeight), true; ok; weight /= 2 {
		s.Outputs = append(s.Outputs, output)
		f.add(output, weight)
		f.rewrite()
		output, ok = f.nextOutput(weight, s.Outputs)
	}
	slices.Reverse(s.Outputs)
	s.adders = f.traversed
	f.fill(s)
	return s
}

// rewrite puts the inputs of each adder in the place of its sum and its carry, where the carry is there to cancel.
func (f *form) rewrite() {
	// A carry that was proved by SAT may be the sum itself, so nothing else rules out a circle.
	for f.pending.Len() > 0 && len(f.traversed) < 4*f.net.Len() {
		id, _ := f.pending.Pop()
		cell, ok := f.ready(id)
		if !ok {
			continue
		}
		weight := f.weight(cell.sum)
		f.add(cell.sum, -weight)
		f.add(cell.carry, -(2 * weight))
		for _, in := range cell.in {
			f.add(in, weight)
		}
		f.traversed = append(f.traversed, cell)
	}
}

func (f *form) ready(sum aig.ID) (adder, bool) {
	switch {
	case f.weights[sum] == 0:
		return adder{}, false
	case f.weights[sum] == topWeight && len(f.parities[sum]) > 0:
		// The narrowest XOR, since a wider one may reach into the middle of another.
		return slices.MinFunc(f.parities[sum], func(x, y adder) int { return cmp.Compare(x.in[2], y.in[2]) }), true
	}
	for _, cell := range f.asSum[sum] {
		cell.carry = f.standIn(cell.carry)
		// Some of a carry's weight may be that of another adder, or of a column still to come.
		had := f.weight(cell.carry)
		isDue := !cell.hasOwnCarry() || had != 0 && digits(had-2*f.weight(cell.sum)) <= digits(had)
		if isDue && f.isProved(cell) {
			return cell, true
		}
	}
	return adder{}, false
}

// nextOutput looks at the adders whose carries weigh as much as the last output. The last
// of their column is the one on whose sum no higher output depends.
func (f *form) nextOutput(last uint64, outputs []aig.Lit) (aig.Lit, bool) {
	var cells []adder
	for _, id := range slices.Sorted(maps.Keys(f.weights)) {
		if weight := f.weights[id]; weight&-weight == last && last > 1 {
			cells = append(cells, f.asCarry[id]...)
		}
	}
	// A miter may have a sum twice, and then the nearer is in the same circuit.
	apart := func(cell adder) aig.Lit { return max(cell.sum, cell.carry) - min(cell.sum, cell.carry) }
	slices.SortStableFunc(cells, func(x, y adder) int { return cmp.Compare(apart(x), apart(y)) })
	seen := map[[2]uint64]bool{}
	cells = lists.Filter(cells, func(cell adder) bool {
		keys := [2]uint64{f.values[cell.sum.Node()].key(), f.values[cell.carry.Node()].key()}
		isFirst := !seen[keys]
		seen[keys] = true
		return isFirst
	})
	slices.SortStableFunc(cells, func(x, y adder) int { return cmp.Compare(f.levels[y.sum.Node()], f.levels[x.sum.Node()]) })
	for _, cell := range cells {
		weight := f.weight(cell.carry)
		output, ok := f.lastOfColumn(cell.sum.NotIf(digits(weight+last) < digits(weight-last)), outputs)
		// The carry of a prefix adder need not depend on the one before, but another circuit's adder has other inputs.
		own := lists.Count(cell.in[:], func(l aig.Lit) bool { return isSignal(l) && f.isBehind(l.Node(), outputs) })
		if ok && own >= max(1, lists.Count(cell.in[:], isSignal)-1) && f.isProved(cell) {
			return output, true
		}
	}
	return 0, false
}

// lastOfColumn goes on from a sum through the adders that leave no carry to be found by.
func (f *form) lastOfColumn(sum aig.Lit, outputs []aig.Lit) (aig.Lit, bool) {
	if !f.isBehind(sum.Node(), outputs) {
		return sum, true
	}
	for _, cell := range f.carryless[sum.Node()] {
		if f.isProved(cell) {
			return f.lastOfColumn(cell.sum.NotIf(!slices.Contains(cell.in[:], sum)), outputs)
		}
	}
	return 0, false
}

// fill gives s the bits of the form, as few as signed digits allow. That folds the extension of signs away.
func (f *form) fill(s *Sum) {
	shift, constant := 64-len(s.Outputs), f.weights[0]
	delete(f.weights, 0)
	nodes := slices.Sorted(maps.Keys(f.weights))
	// The complement of a word is the sum of the complements, and the top bit does not tell which was meant.
	if lists.Sum(nodes, func(id aig.ID) int { return cmp.Compare(int64(f.weights[id]<<1), 0) }) < 0 {
		s.Outputs, constant = lists.Map(s.Outputs, aig.Lit.Not), -constant-1<<shift
		for _, id := range nodes {
			f.weights[id] = -f.weights[id]
		}
	}
	s.Columns = make([][]aig.Lit, len(s.Outputs))
	place := func(l aig.Lit, digits uint64) {
		for ; digits != 0; digits &= digits - 1 {
			column := bits.TrailingZeros64(digits) - shift
			s.Columns[column] = append(s.Columns[column], l)
		}
	}
	for _, id := range nodes {
		plus, minus := addition.SignedDigits(f.weights[id])
		place(id.Lit(), plus)
		place(id.Lit().Not(), minus)
		constant -= minus
	}
	place(aig.True, constant)
}

func digits(weight uint64) int {
	plus, minus := addition.SignedDigits(weight)
	return bits.OnesCount64(plus | minus)
}
