package clocking

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/internal/simulate/ternary"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// longestReset is the most cycles for which a reset is taken to be held.
const longestReset = 16

// FindReset returns literals of inputs that reset a circuit while they are 1. An input counts
// if it reaches a clear or a preset or is named like a reset, and gives more latches a value.
func FindReset(net *aig.Network) (reset []aig.Lit) {
	const lanes = 64
	var forces, candidates []aig.Lit
	for _, pins := range PinsOf(net) {
		forces = append(forces, pins.Clear, pins.Preset)
	}
	forcing := net.Cone(forces...)
	for i, name := range net.Inputs {
		if input := net.Source(i); len(candidates) < lanes && (forcing[input.Node()] || ident.LikeReset(name)) {
			candidates = append(candidates, input, input.Not())
		}
	}
	for most := 0; len(candidates) > 0; {
		sources := holding(net, reset)
		for lane, l := range candidates {
			input, value := &sources[l.Node()-1], l.Not().Mask()
			input.Low, input.High = input.Low|value&(1<<lane), input.High&^(^value&(1<<lane))
		}
		states := settle(net, sources)
		known := lists.Map(lists.UpTo(len(candidates)), func(lane int) int {
			return lists.Count(states, func(w ternary.Word) bool { return w.Known()>>lane&1 != 0 })
		})
		best := slices.Index(known, slices.Max(known))
		if known[best] == most {
			break
		}
		reset, most = append(reset, candidates[best]), known[best]
		candidates = slices.Delete(candidates, best&^1, best&^1+2)
	}
	return reset
}

// AfterReset returns what each latch holds once these literals of inputs have been 1
// for a while, however it powered up and whatever the other inputs did.
func AfterReset(net *aig.Network, reset []aig.Lit) []ports.Init {
	return lists.Map(settle(net, holding(net, reset)), func(w ternary.Word) ports.Init {
		if w.Known() == 0 {
			return ports.Unknown
		}
		return ports.Init(w.Low & 1)
	})
}

// ProveAfterReset adds to the values of AfterReset those of the wanted latches that SAT shows a longer
// reset to leave. Three-valued simulation misses one if an X reaches it by two paths that cancel.
func ProveAfterReset(ctx context.Context, net *aig.Network, reset []aig.Lit, values []ports.Init, wanted func(latch int) bool) {
	const conflicts = 200
	b, pins := aig.NewBuilder(net.NumSources(), net.NumAnds()), PinsOf(net)
	image, solver := b.Import(net, b.Sources()), sat.NewCircuit(ctx, b)
	state := func(latch int) aig.Lit { return b.Source(net.LatchSource(latch)) }
	solver.Require(reset...)
	for i, value := range values {
		if value.Known() {
			solver.Require(state(i).NotIf(value == ports.Zero))
		}
	}
	for cycle, changed := 0, true; changed && cycle < longestReset; cycle++ {
		changed = false
		for i, p := range pins {
			if values[i].Known() || !wanted(i) || !beats(net, net.Latches[i], p) {
				continue
			}
			loaded := b.Mux(p.Enable.Map(image), p.Data.Map(image), state(i))
			next := b.And(b.Or(loaded, p.Preset.Map(image)), p.Clear.Map(image).Not())
			for _, value := range [...]ports.Init{ports.Zero, ports.One} {
				if !values[i].Known() && solver.Solve(conflicts, next.NotIf(value == ports.One)) == sat.Unsatisfiable {
					values[i], changed = value, true
					solver.Require(state(i).NotIf(value == ports.Zero))
				}
			}
		}
	}
}

// holding returns a frame of sources in which the literals are 1, and all else is X.
func holding(net *aig.Network, lits []aig.Lit) ternary.Frame {
	sources := slices.Repeat(ternary.Frame{ternary.X}, net.NumSources())
	for _, l := range lits {
		sources[l.Node()-1] = ternary.Of(l.Not().Mask())
	}
	return sources
}

// settle runs the circuit in three values, and returns the latches. It counts on no clock but those from outside.
func settle(net *aig.Network, sources ternary.Frame) ternary.Frame {
	pins, states := PinsOf(net), sources[net.LatchSource(0):][:len(net.Latches)]
	var nodes ternary.Frame
	for cycle, changed := 0, true; changed && cycle < longestReset; cycle++ {
		nodes, changed = ternary.Evaluate(nodes, net, sources), false
		for i, p := range pins {
			clocked := nodes.At(p.Enable)
			if !beats(net, net.Latches[i], p) {
				clocked = ternary.X
			}
			next := clocked.Choose(nodes.At(p.Data), states[i]).Or(nodes.At(p.Preset)).And(nodes.At(p.Clear).Not())
			states[i], changed = next, changed || next != states[i]
		}
	}
	return states
}

// beats reports whether a latch is a flip-flop on a clock from outside.
func beats(net *aig.Network, latch ports.Latch, pins Pins) bool {
	fromOutside := !pins.Named || pins.Clock.Node() != 0 && int(pins.Clock.Node()) <= len(net.Inputs)
	return fromOutside && !latch.Trigger.Transparent()
}

// Flush follows the values that the marked latches power up with, while reset holds others at
// the values of AfterReset. It returns the cycles after which they have left the circuit, as
// they leave a pipeline, and the latches in which they may stay. cycles is 0 if there are such.
func Flush(net *aig.Network, marked []bool, values []ports.Init) (cycles int, staying []bool) {
	pins, nodes := PinsOf(net), make([]bool, net.Len())
	staying = slices.Clone(marked)
	for cycles = 1; cycles <= longestReset; cycles++ {
		copy(nodes[1+net.LatchSource(0):], staying)
		markReaders(net, nodes)
		for i, p := range pins {
			holds := staying[i] && (p.Enable != aig.True || !beats(net, net.Latches[i], p))
			staying[i] = !values[i].Known() && (holds || nodes[p.Data.Node()] || nodes[p.Enable.Node()])
		}
		if !slices.Contains(staying, true) {
			return cycles, staying
		}
	}
	return 0, staying
}
