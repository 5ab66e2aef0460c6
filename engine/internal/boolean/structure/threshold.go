package structure

import (
	"cmp"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

const (
	mostWordBits = 12
	mostBounds   = 1 << 14
	// With more steps than this, they must be evenly spaced.
	mostFreeSteps = 16
)

// A staircase is a word that moves from one value to the next as a weighted sum of the inputs
// grows: a threshold function, a quantized neuron, or the sum itself.
type staircase struct {
	inputs   int
	outputs  int
	inverted varSet // the inputs whose weights are negative
	values   []int  // of the word at each step, a bit for each output
	levels   []int  // the steps as numbers, in which they may be evenly spaced
	bounds   []bound
	// leastSpacing is the least power of two at which they can be, or 0.
	leastSpacing int
}

// A bound says that the sum at a row reaches the threshold of a step, or stays below it.
type bound struct {
	row     varSet // after inversion
	step    int
	reaches bool
}

// findThreshold tries all outputs as one word, and then the first alone.
func findThreshold(p *part) *finding {
	for _, outputs := range slices.Compact([]int{len(p.tables), 1}) {
		if st := newStaircase(p.tables[:outputs], p.inputs); st != nil && st.isLinear() {
			return &finding{lists.UpTo(outputs), st.draw}
		}
	}
	return nil
}

// newStaircase returns nil unless the word's values have an order in which each input moves it one way only.
func newStaircase(tables []truth.Table, inputs int) *staircase {
	if len(tables) > mostWordBits {
		return nil
	}
	direction := steepestUnate(tables, inputs)
	if direction == nil {
		return nil
	}
	valueAt := make([]int, 1<<inputs)
	for o, table := range tables {
		for row := range valueAt {
			valueAt[row] |= int(table[row/64]>>(row%64)&1) << o
		}
	}
	st := &staircase{inputs: inputs, outputs: len(tables), values: orderValues(valueAt, direction)}
	for v, weight := range direction {
		if weight < 0 {
			st.inverted |= 1 << v
		}
	}
	stepOf := make([]int, 1<<len(tables))
	for step, value := range st.values {
		stepOf[value] = step
	}
	stepAt := func(row varSet) int { return stepOf[valueAt[row^st.inverted]] }
	for row := range varSet(len(valueAt)) {
		step := stepAt(row)
		lowest, highest := step > 0, step < len(st.values)-1
		for v := range inputs {
			if other := stepAt(row ^ 1<<v); row.has(v) {
				lowest = lowest && other < step
			} else if highest = highest && other > step; other < step {
				return nil
			}
		}
		if lowest {
			st.bounds = append(st.bounds, bound{row, step, true})
		}
		if highest {
			st.bounds = append(st.bounds, bound{row, step + 1, false})
		}
	}
	if len(st.bounds) > mostBounds {
		return nil
	}
	st.levels = st.asNumbers()
	return st
}

// steepestUnate returns the slopes of the unate table that has the steepest, as a first guess at the weights, or nil.
func steepestUnate(tables []truth.Table, inputs int) (direction []float64) {
	steepest := 0
	for _, table := range tables {
		slopes := slopesOf(table, inputs)
		steepness := lists.Sum(slopes, slope.changes)
		if steepness > steepest && !slices.ContainsFunc(slopes, func(s slope) bool { return s.rises > 0 && s.falls > 0 }) {
			steepest, direction = steepness, lists.Map(slopes, func(s slope) float64 { return float64(s.rises - s.falls) })
		}
	}
	return direction
}

// orderValues sorts the values by where the centres of their rows lie along a direction, which it refines from that order.
func orderValues(valueAt []int, direction []float64) (values []int) {
	const rounds = 6
	type cloud struct {
		rows   int
		moment [MaxSources]int
		along  float64
	}
	clouds := make([]cloud, slices.Max(valueAt)+1)
	for row, value := range valueAt {
		c := &clouds[value]
		if c.rows++; c.rows == 1 {
			values = append(values, value)
		}
		for v := range direction {
			c.moment[v] += 2*(row>>v&1) - 1
		}
	}
	for range rounds {
		for _, value := range values {
			c := &clouds[value]
			c.along = 0
			for v, weight := range direction {
				c.along += float64(weight*float64(c.moment[v])) / float64(c.rows)
			}
		}
		slices.SortStableFunc(values, func(a, b int) int { return cmp.Compare(clouds[a].along, clouds[b].along) })
		clear(direction)
		for step, value := range values {
			for v := range direction {
				direction[v] += float64(step * clouds[value].moment[v])
			}
		}
	}
	return values
}

// asNumbers reads the values in binary, the output that changes least as the highest bit.
// If they do not rise in that reading, or in that of the complements, it just numbers them.
func (st *staircase) asNumbers() []int {
	changes := make([]int, st.outputs)
	for step := 1; step < len(st.values); step++ {
		for o := range changes {
			changes[o] += (st.values[step] ^ st.values[step-1]) >> o & 1
		}
	}
	order := lists.UpTo(st.outputs)
	slices.SortStableFunc(order, func(a, b int) int { return changes[a] - changes[b] })
	for complement := range 2 {
		numbers := lists.Map(st.values, func(value int) (number int) {
			for _, o := range order {
				number = number<<1 | (value>>o&1 ^ complement)
			}
			return number
		})
		if slices.IsSorted(numbers) {
			return numbers
		}
	}
	return lists.UpTo(len(st.values))
}

// isLinear reports whether there are weights, and notes the least spacing.
func (st *staircase) isLinear() bool {
	if len(st.values) <= mostFreeSteps && !st.program(0).isFeasible() {
		return false
	}
	for spacing := 1; len(st.values) > 2 && spacing*slices.Max(st.levels) <= mostWeight; spacing *= 2 {
		if st.program(spacing).isFeasible() {
			st.leastSpacing = spacing
			break
		}
	}
	return st.leastSpacing > 0 || len(st.values) <= mostFreeSteps
}

// draw adds up the inputs under cheap weights, and reads the outputs from the top of the sum.
// Where the thresholds are a power of two apart, the outputs are just bits of it, unless it overflows.
func (st *staircase) draw(s *sketch, inputs []aig.Lit) []aig.Lit {
	spacing := st.leastSpacing << s.rng.IntN(4)
	if odd := []int{3, 5, 7}; s.rng.IntN(4) == 0 {
		spacing = spacing / 4 * odd[s.rng.IntN(len(odd))]
	}
	weights, thresholds := st.program(spacing).cheapSolution(&s.rng)
	if weights == nil {
		return nil
	}
	most := lists.Sum(weights, func(w int) int { return w })
	offset := 0
	if spacing > 0 {
		period := spacing << bits.Len(uint(slices.Max(st.levels)))
		offset = ((st.levels[1]*spacing-thresholds[0])%period + period) % period
	} else {
		middle := thresholds[len(thresholds)/2]
		offset = 1<<bits.Len(uint(max(middle-1, most-middle))) - middle
	}
	h := newHeap(bits.Len(uint(most + offset)))
	h.constant = offset
	for v, weight := range weights {
		plus, minus := addition.SignedDigits(uint64(weight))
		for _, place := range varSet(plus | minus).members() {
			h.put(inputs[v].NotIf(st.inverted.has(v)), place, varSet(minus).has(place))
		}
	}
	unread := len(h.columns)
	for _, t := range thresholds {
		unread = min(unread, bits.TrailingZeros(uint(t+offset)))
	}
	if len(h.columns)-unread > MaxSources {
		return nil
	}
	columns := lists.Map(lists.UpTo(st.outputs), func(o int) column {
		c := make(column, 1<<(len(h.columns)-unread))
		for top := offset >> unread; top <= (most+offset)>>unread; top++ {
			step, _ := slices.BinarySearch(thresholds, top<<unread-offset+1)
			c[top] = signOf(st.values[step]>>o&1 != 0)
		}
		return c
	})
	return s.expandWell(columns, s.total(h)[unread:])
}
