package clocking

import (
	"strconv"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// IsFlipFlop reports whether a latch acts on a clock edge.
func IsFlipFlop(latch ports.Latch) bool {
	return latch.Trigger == ports.Implicit || latch.Trigger == ports.Rising || latch.Trigger == ports.Falling
}

// Namer returns a function that makes names which no signal of b has, nor an earlier result.
func Namer(b *ports.Boundary) func(wanted string) string {
	taken := map[string]bool{}
	for i := range b.NumSources() {
		taken[b.SourceName(i)] = true
	}
	for i := range b.NumSinks() {
		taken[b.SinkName(i)] = true
	}
	return func(wanted string) string {
		name := wanted
		for n := 1; taken[name]; n++ {
			name = wanted + "_" + strconv.Itoa(n)
		}
		taken[name] = true
		return name
	}
}

// Gate puts some latches of b, which must be a clone, behind a new control, and returns b's sinks.
func Gate(b *ports.Boundary, sinks []aig.Lit, latches []int, name string, enable aig.Lit) []aig.Lit {
	for _, latch := range latches {
		b.Latches[latch].Enable = name
	}
	b.Controls = append(b.Controls, name)
	return append(sinks, enable)
}
