package trial

import (
	"math"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/internal/lists"
)

// An allowance says how late a sink may become.
type allowance uint8

const (
	deeper  allowance = iota // somewhat later than the latest was
	asDeep                   // as late as the latest was
	noLater                  // than it was itself
)

// Spread returns the levels that it takes to drive so many readers.
func Spread(fanouts int32) float64 {
	const perDoubling = 0.5
	return float64(perDoubling * float64(max(0, bits.Len32(uint32(fanouts))-2)))
}

// timed returns the version with these sinks, not yet weighed.
func (b *Bench) timed(sinks []aig.Lit) *Version {
	v := &Version{Sinks: sinks, Fanouts: make([]int32, b.Len()), Arrival: make([]float64, b.Len())}
	for _, sink := range sinks {
		v.Fanouts[sink.Node()]++
	}
	for id := aig.ID(b.Len() - 1); id > 0; id-- {
		v.Arrival[id] = Spread(v.Fanouts[id])
		if b.IsAnd(id) && v.Fanouts[id] > 0 {
			x, y := b.Fanins(id)
			v.Fanouts[x.Node()]++
			v.Fanouts[y.Node()]++
			v.Ands = append(v.Ands, id)
		}
	}
	slices.Reverse(v.Ands)
	for _, id := range v.Ands {
		x, y := b.Fanins(id)
		v.Arrival[id] += 1 + max(v.Arrival[x.Node()], v.Arrival[y.Node()])
	}
	for _, sink := range sinks {
		v.Depth = max(v.Depth, v.Arrival[sink.Node()])
	}
	return v
}

func (b *Bench) deadlines(allowed allowance) []float64 {
	// A control may be the enable of a clock gate, which sees the edge early.
	const stretch, extraLevels, gateLevels = 1.15, 5, 4
	latest := [...]float64{deeper: float64(stretch*b.first.Depth) + extraLevels, asDeep: b.first.Depth, noLater: 0}[allowed]
	deadlines := make([]float64, len(b.first.Sinks))
	for i, sink := range b.first.Sinks {
		if i == b.Boundary.ControlSink(0) {
			latest -= gateLevels
		}
		deadlines[i] = max(latest, b.first.Arrival[sink.Node()])
	}
	return deadlines
}

func (b *Bench) isInTime(v *Version) bool {
	for i, sink := range v.Sinks {
		if v.Arrival[sink.Node()] > b.deadline[i] {
			return false
		}
	}
	return true
}

func (b *Bench) isNoLater() bool {
	for i, sink := range b.Sinks {
		if b.Arrival[sink.Node()] > b.first.Arrival[b.first.Sinks[i].Node()] {
			return false
		}
	}
	return true
}

// Required returns, by node, the latest arrival at which the circuit is in time.
// With strict, it is also no deeper than it is now.
func (b *Bench) Required(strict bool) []float64 {
	required := slices.Repeat([]float64{math.Inf(1)}, len(b.Fanouts))
	for i, sink := range b.Sinks {
		due := b.deadline[i]
		if strict {
			due = min(due, b.Depth)
		}
		if b.goal > 0 {
			due = min(due, b.goal)
		}
		required[sink.Node()] = min(required[sink.Node()], due)
	}
	for _, id := range slices.Backward(b.Ands) {
		x, y := b.Fanins(id)
		due := required[id] - 1 - Spread(b.Fanouts[id])
		required[x.Node()], required[y.Node()] = min(required[x.Node()], due), min(required[y.Node()], due)
	}
	return required
}

// ArrivalOf returns the level of any literal of the builder.
func (b *Bench) ArrivalOf(l aig.Lit) float64 {
	id := l.Node()
	if !b.IsAnd(id) || b.has(id) {
		return b.Arrival[id]
	}
	arrival, known := b.arrivals[id]
	if !known {
		x, y := b.Fanins(id)
		arrival = 1 + max(b.ArrivalOf(x), b.ArrivalOf(y))
		b.arrivals[id] = arrival
	}
	return arrival
}

// HurryIfLate asks whether the circuit misses its clock. If so, time is from now on worth more than power.
func (b *Bench) HurryIfLate() {
	const margin, powerForTime = 0.85, 4
	if b.Overrun == nil {
		return
	}
	if overrun := b.Overrun(); overrun > 1 {
		b.goal = margin * b.Depth / overrun
		b.priceOfLateness = powerForTime * b.price / b.lateness(b.Version)
		b.price *= 1 + powerForTime
	}
}

func (b *Bench) lateness(v *Version) float64 {
	return lists.Sum(v.Sinks, func(sink aig.Lit) float64 { return max(0, v.Arrival[sink.Node()]-b.goal) })
}
