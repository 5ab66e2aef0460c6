// Package timed simulates a cell with delays, and so shows its glitches.
//
// A net's waveform over one clock cycle is a list of ticks, each with the
// net's values in 1,024 samples, so all samples share one event list. A change
// at a pin reaches the cell's output after that pin's delay. A pulse shorter
// than the cell's fastest pin delay is swallowed: the inertial delay model.
// The transport model, which lets all through, is an option.
package timed

import (
	"math"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/internal/simulate/block"
)

// Wave is a net's values over one cycle. Values[0] holds from the cycle
// before, and Values[i+1] from Ticks[i] on.
type Wave struct {
	Ticks   []int32
	Values  []block.Block
	Toggles int // over all samples
}

// First returns the values before the clock edge.
func (w *Wave) First() *block.Block { return &w.Values[0] }

// Last returns the values once all has settled.
func (w *Wave) Last() *block.Block { return &w.Values[len(w.Values)-1] }

// Settled counts the toggles that would be left without glitches.
func (w *Wave) Settled() int { return block.Differences(w.First(), w.Last()) }

// Step makes w a wave that changes once, at that tick.
func (w *Wave) Step(before, after *block.Block, tick int32) {
	w.Ticks, w.Values = append(w.Ticks[:0], tick), append(w.Values[:0], *before, *after)
	w.Toggles = w.Settled()
}

// Input is the wave at a pin, and the ticks that it takes to the output.
type Input struct {
	Wave  *Wave
	Delay int32
}

// Ticks rounds a delay to a whole number of ticks, at least one. No delay, however absurd, overflows.
func Ticks(delayNS, tickNS float64) int32 {
	ticks := delayNS/tickNS + 0.5
	if ticks >= 1 {
		return int32(min(ticks, lastTick))
	}
	return 1
}

// Simulator holds the memory that simulating a gate needs. The zero value is ready.
type Simulator struct {
	Transport bool // no pulse is swallowed, however short

	ticks  []int32
	wanted []block.Block // what the output would do with no inertia
	pins   block.Pins
}

const (
	never    = math.MaxInt32
	lastTick = never / 2 // so that two can be added
)

// Gate sets out, which must be none of the inputs, to the wave of a gate's output.
func (s *Simulator) Gate(out *Wave, function *block.Function, inputs []Input) {
	var passed [cells.MaxInputs]int
	var due [cells.MaxInputs]int32
	inertia, next, events := int32(never), int32(never), 0
	for i, in := range inputs {
		s.pins[i], due[i] = in.Wave.First(), in.due(0)
		inertia, next, events = min(inertia, in.Delay), min(next, due[i]), events+len(in.Wave.Ticks)
	}
	out.Values = slices.Grow(out.Values[:0], 1)[:1]
	function.Eval(out.First(), &s.pins)

	s.ticks, s.wanted = s.ticks[:0], slices.Grow(s.wanted[:0], events)[:events]
	for next != never {
		now := next
		next = never
		for i := range inputs {
			if due[i] == now {
				passed[i]++
				s.pins[i], due[i] = &inputs[i].Wave.Values[passed[i]], inputs[i].due(passed[i])
			}
			next = min(next, due[i])
		}
		function.Eval(&s.wanted[len(s.ticks)], &s.pins)
		s.ticks = append(s.ticks, now)
	}
	if s.Transport {
		inertia = 1
	}
	s.swallow(out, inertia)
}

func (in Input) due(event int) int32 {
	if event < len(in.Wave.Ticks) {
		return min(in.Wave.Ticks[event]+in.Delay, lastTick)
	}
	return never
}

// swallow lets through the wanted values that last for inertia ticks.
func (s *Simulator) swallow(out *Wave, inertia int32) {
	values := slices.Grow(out.Values, len(s.ticks))[:len(s.ticks)+1]
	out.Ticks, out.Toggles = out.Ticks[:0], 0
	end := 0
	for i, tick := range s.ticks {
		for end < len(s.ticks) && s.ticks[end]-tick < inertia {
			end++
		}
		last := len(out.Ticks)
		if flips := block.Hold(&values[last+1], &values[last], s.wanted[i:end]); flips > 0 {
			out.Ticks, out.Toggles = append(out.Ticks, tick), out.Toggles+flips
		}
	}
	out.Values = values[:len(out.Ticks)+1]
}
