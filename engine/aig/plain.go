package aig

import (
	"slices"

	"aigsh/engine/ports"
)

// WithPlainLatches returns the circuit as it behaves from cycle to cycle:
// clock gates, clears and presets become logic in front of each latch, and
// the controls that served only them go. It returns n if there are none.
func (n *Network) WithPlainLatches() *Network {
	if !slices.ContainsFunc(n.Latches, func(l ports.Latch) bool { return !l.Plain() }) {
		return n
	}
	b := NewBuilder(n.NumSources(), n.NumAnds()+3*len(n.Latches))
	sinks := MapAll(n.sinks, b.Import(n, b.Sources()))
	controls := make(map[string]Lit, len(n.Controls))
	for i, name := range n.Controls {
		controls[name] = sinks[n.ControlSink(i)]
	}

	boundary := n.Clone()
	for i, latch := range n.Latches {
		next := sinks[n.LatchSink(i)]
		if latch.Enable != "" {
			next = b.Mux(controls[latch.Enable], next, b.Source(n.LatchSource(i)))
		}
		if latch.Preset != "" {
			next = b.Or(next, controls[latch.Preset])
		}
		if latch.Clear != "" {
			next = b.And(next, controls[latch.Clear].Not())
		}
		sinks[n.LatchSink(i)] = next
		boundary.Latches[i] = ports.Latch{Name: latch.Name, Init: latch.Init, Trigger: latch.Trigger, Clock: latch.Clock}
	}

	inUse := n.OnBoxes()
	for _, latch := range n.Latches {
		inUse[latch.Clock] = true
	}
	boundary.Controls, boundary.Nested, sinks = nil, nil, sinks[:n.ControlSink(0)]
	for _, name := range n.Controls {
		if inUse[name] {
			boundary.Controls = append(boundary.Controls, name)
			sinks = append(sinks, controls[name])
		}
	}
	return b.Finish(boundary, sinks)
}
