package clocking

import (
	"maps"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// ConditionLatches is the most latches that a gate's condition of being observed reads. The prover looks no further for one.
const ConditionLatches = 6

// Namer returns a function that makes names which no signal of b has, nor an earlier result.
func Namer(b *ports.Boundary) func(wanted string) string {
	return ident.PoolOf(b.SourceNames(), b.Outputs, b.Controls).Fresh
}

// Gate puts some latches of b, which must be a clone, behind a new control, and returns b's sinks.
func Gate(b *ports.Boundary, sinks []aig.Lit, latches []int, name string, enable aig.Lit) []aig.Lit {
	for _, latch := range latches {
		b.Latches[latch].Enable = name
	}
	b.Controls = append(b.Controls, name)
	return append(sinks, enable)
}

// Nest puts the gate of an enable behind another, and returns b's sinks. own is what the gate's pin reads.
func Nest(b *ports.Boundary, sinks []aig.Lit, enable string, nesting ports.Nesting, own aig.Lit) []aig.Lit {
	if b.Nested == nil {
		b.Nested = map[string]ports.Nesting{}
	}
	b.Nested[enable], b.Controls = nesting, append(b.Controls, nesting.Own)
	return append(sinks, own)
}

// Ungate takes the gates from some latches of b, which must be a clone, and drops the
// controls that served only those. It returns b's sinks, whose data it leaves to the caller.
func Ungate(b *ports.Boundary, sinks []aig.Lit, latches []int) []aig.Lit {
	dropped, wired := b.GateControls(), b.OnBoxes()
	for _, latch := range latches {
		b.Latches[latch].Enable = ""
	}
	for _, latch := range b.Latches {
		wired[latch.Clock], wired[latch.Clear], wired[latch.Preset] = true, true, true
	}
	gating, controls := b.GateControls(), b.Controls
	maps.DeleteFunc(b.Nested, func(enable string, _ ports.Nesting) bool { return !gating[enable] })
	kept := slices.Clone(sinks[:b.ControlSink(0)])
	b.Controls = nil
	for i, name := range controls {
		if !dropped[name] || gating[name] || wired[name] {
			b.Controls, kept = append(b.Controls, name), append(kept, sinks[b.ControlSink(i)])
		}
	}
	return kept
}
