package clocking

import (
	"maps"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// Prune drops the latches that no output and no black box depends on in any
// cycle, unless they are marked, and the controls and logic that only they needed.
func Prune(net *aig.Network) *aig.Network {
	needed, neededControls := influence(net)
	boundary := net.Clone()
	boundary.Latches, boundary.Controls = nil, nil
	sinks := slices.Clone(net.Sinks()[:len(net.Outputs)])
	for i, latch := range net.Latches {
		if needed[net.Source(net.LatchSource(i)).Node()] {
			boundary.Latches, sinks = append(boundary.Latches, latch), append(sinks, net.Sinks()[net.LatchSink(i)])
		}
	}
	for i, name := range net.Controls {
		if neededControls[name] {
			boundary.Controls, sinks = append(boundary.Controls, name), append(sinks, net.Sinks()[net.ControlSink(i)])
		}
	}

	maps.DeleteFunc(boundary.Nested, func(enable string, _ ports.Nesting) bool { return !neededControls[enable] })

	b := aig.NewBuilder(boundary.NumSources(), net.NumAnds())
	sources, next := make([]aig.Lit, net.NumSources()), 0
	for i := range sources {
		if _, isLatch := LatchOf(net, net.Source(i).Node()); !isLatch || needed[net.Source(i).Node()] {
			sources[i] = b.Source(next)
			next++
		}
	}
	return b.Finish(boundary, aig.MapAll(sinks, b.Import(net, sources)))
}

// LatchOf returns the latch whose output a node is, if it is one.
func LatchOf(net *aig.Network, id aig.ID) (int, bool) {
	latch := int(id) - 1 - len(net.Inputs)
	return latch, latch >= 0 && latch < len(net.Latches)
}

// influence marks the nodes and controls that matter outside the circuit.
func influence(net *aig.Network) (nodes []bool, controls map[string]bool) {
	nodes, controls = make([]bool, net.Len()), map[string]bool{}
	signals := signalsOf(net)
	stack := slices.Clone(net.Sinks()[:len(net.Outputs)])
	use := func(names ...string) {
		for _, name := range names {
			if lit, ok := signals.named(name); ok && name != "" {
				controls[name], stack = true, append(stack, lit)
			}
		}
	}
	for i, latch := range net.Latches {
		if latch.Keep || latch.AsyncReg {
			stack = append(stack, net.Source(net.LatchSource(i)))
		}
	}
	for _, box := range net.Boxes {
		use(box.Signals()...)
	}
	for len(stack) > 0 {
		id := stack[len(stack)-1].Node()
		stack = stack[:len(stack)-1]
		if nodes[id] {
			continue
		}
		nodes[id] = true
		if i, isLatch := LatchOf(net, id); isLatch {
			stack = append(stack, net.Sinks()[net.LatchSink(i)])
			latch := &net.Latches[i]
			use(latch.Clock, latch.Clear, latch.Preset)
			for _, enable := range net.GatesOf(*latch) {
				use(enable, net.Nested[enable].Own)
			}
		} else if net.IsAnd(id) {
			x, y := net.Fanins(id)
			stack = append(stack, x, y)
		}
	}
	return nodes, controls
}
