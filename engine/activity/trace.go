package activity

import (
	"aigsh/engine/internal/base/vector"
	"math/bits"
	"slices"
	"sort"
)

// Trace is the value of some signals in each of a run of clock cycles. It is
// immutable. A run too long to keep whole is kept as evenly spaced windows.
// Nothing toggles across the gap between windows, or across a pause in a dump.
type Trace struct {
	names  []string
	midway []int    // by column: the bit of a row that holds its first half; its own if there is none
	stride int      // words a cycle
	rows   []uint64 // cycle after cycle, a bit a signal
	cycles int
	starts []int // the cycles that follow a gap, and the first
	seen   int   // cycles offered, kept or not
}

// Names returns the names of the signals, by column. The caller must not change it.
func (t *Trace) Names() []string { return t.names }

// Cycles returns the number of cycles kept.
func (t *Trace) Cycles() int { return t.cycles }

// Length returns the number of cycles in the whole run, kept or not.
func (t *Trace) Length() int { return t.seen }

// Value returns what the signal in a column was during a cycle.
func (t *Trace) Value(cycle, column int) bool { return t.row(cycle)[column/64]>>(column%64)&1 != 0 }

// Halved reports whether the signal in a column was also recorded in the first half of each cycle.
// So are those that can change twice in one, as clocks do.
func (t *Trace) Halved(column int) bool { return t.midway[column] != column }

// Midway returns what the signal in a column was in the first half of a cycle, as far as that is known.
func (t *Trace) Midway(cycle, column int) bool { return t.Value(cycle, t.midway[column]) }

// follows reports whether a cycle came directly after the one kept before it.
func (t *Trace) follows(cycle int) bool {
	_, starts := slices.BinarySearch(t.starts, cycle)
	return !starts
}

func (t *Trace) row(cycle int) []uint64 { return t.rows[cycle*t.stride:][:t.stride] }

// pairs counts the cycles that follow another.
func (t *Trace) pairs() int { return t.cycles - len(t.starts) }

// pair returns the first cycle of pair i. The last cycle of a stretch starts none.
func (t *Trace) pair(i int) int {
	if len(t.starts) == 1 {
		return i
	}
	begun := sort.Search(len(t.starts), func(k int) bool { return t.starts[k]-k > i })
	return i + begun - 1
}

// statistics measures each column.
func (t *Trace) statistics() []Signal {
	ones, toggles := make([]int, len(t.names)), make([]int, len(t.names))
	var block [64]uint64
	var follows [64]bool
	for start := 0; start < t.cycles; start += 64 {
		count := min(64, t.cycles-start)
		for i := range count {
			follows[i] = t.follows(start + i)
		}
		for w := range t.stride {
			tally := func(counts []int, word func(cycle int) uint64) {
				clear(block[:])
				for i := range count {
					block[i] = word(start + i)
				}
				vector.Transpose(&block)
				for i := range min(64, len(counts)-64*w) {
					counts[64*w+i] += bits.OnesCount64(block[i])
				}
			}
			tally(ones, func(cycle int) uint64 { return t.row(cycle)[w] })
			tally(toggles, func(cycle int) uint64 {
				if !follows[cycle-start] {
					return 0
				}
				return t.row(cycle)[w] ^ t.row(cycle - 1)[w]
			})
		}
	}
	signals := make([]Signal, len(t.names))
	for i := range signals {
		signals[i] = Signal{float64(ones[i]) / float64(max(t.cycles, 1)), float64(toggles[i]) / float64(max(t.pairs(), 1))}
		if t.Halved(i) {
			signals[i] = t.byHalves(i)
		}
	}
	return signals
}

// byHalves measures a column that is Halved.
func (t *Trace) byHalves(column int) Signal {
	ones, toggles := 0, 0
	for cycle := range t.cycles {
		first, second := t.Midway(cycle, column), t.Value(cycle, column)
		ones += count(first) + count(second)
		if t.follows(cycle) {
			toggles += count(t.Value(cycle-1, column) != first) + count(first != second)
		}
	}
	return Signal{float64(ones) / float64(max(2*t.cycles, 1)), float64(toggles) / float64(max(t.pairs(), 1))}
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}
