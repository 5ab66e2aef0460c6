package activity

import "math/bits"

// Trace is the value of some signals in each of a run of clock cycles. It is
// immutable. A run too long to keep whole is kept as evenly spaced windows.
type Trace struct {
	names  []string
	stride int      // words a cycle
	rows   []uint64 // cycle after cycle, a bit a signal
	cycles int
	window int // cycles a window
	every  int // one window in this many was kept
	seen   int // cycles offered, kept or not
}

// Names returns the names of the signals, by column. The caller must not change it.
func (t *Trace) Names() []string { return t.names }

// Cycles returns the number of cycles kept.
func (t *Trace) Cycles() int { return t.cycles }

// Length returns the number of cycles in the whole run, kept or not.
func (t *Trace) Length() int { return t.seen }

// Value returns what the signal in a column was during a cycle.
func (t *Trace) Value(cycle, column int) bool { return t.row(cycle)[column/64]>>(column%64)&1 != 0 }

// follows reports whether a cycle came directly after the one kept before it.
func (t *Trace) follows(cycle int) bool { return cycle > 0 && (t.every == 1 || cycle%t.window != 0) }

func (t *Trace) row(cycle int) []uint64 { return t.rows[cycle*t.stride:][:t.stride] }

// pairs counts the cycles that follow another.
func (t *Trace) pairs() int {
	if t.every == 1 {
		return max(t.cycles-1, 0)
	}
	return t.cycles - (t.cycles+t.window-1)/t.window
}

// pair returns the first cycle of pair i.
func (t *Trace) pair(i int) int {
	if t.every == 1 {
		return i
	}
	return i + i/(t.window-1)
}

// statistics measures each column.
func (t *Trace) statistics() []Signal {
	ones, toggles := make([]int, len(t.names)), make([]int, len(t.names))
	var block [64]uint64
	for start := 0; start < t.cycles; start += 64 {
		count := min(64, t.cycles-start)
		for w := range t.stride {
			tally := func(counts []int, word func(cycle int) uint64) {
				clear(block[:])
				for i := range count {
					block[i] = word(start + i)
				}
				transpose(&block)
				for i := range min(64, len(counts)-64*w) {
					counts[64*w+i] += bits.OnesCount64(block[i])
				}
			}
			tally(ones, func(cycle int) uint64 { return t.row(cycle)[w] })
			tally(toggles, func(cycle int) uint64 {
				if !t.follows(cycle) {
					return 0
				}
				return t.row(cycle)[w] ^ t.row(cycle - 1)[w]
			})
		}
	}
	signals := make([]Signal, len(t.names))
	for i := range signals {
		signals[i] = Signal{float64(ones[i]) / float64(max(t.cycles, 1)), float64(toggles[i]) / float64(max(t.pairs(), 1))}
	}
	return signals
}

// transpose mirrors a matrix of 64 by 64 bits by swapping ever smaller
// blocks (Warren, Hacker's Delight, section 7-3).
func transpose(m *[64]uint64) {
	mask := uint64(1<<32 - 1)
	for size := 32; size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			swap := (m[i]>>size ^ m[i+size]) & mask
			m[i] ^= swap << size
			m[i+size] ^= swap
		}
	}
}
