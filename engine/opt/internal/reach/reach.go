// Package reach says what holds in the states that a circuit can reach.
//
// It reasons about the flip-flops of the busiest clock whose first value is known.
// Any other latch, and a synchroniser, may hold anything at any time, as an input may.
package reach

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/safety"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// Start is the state in which runs begin.
type Start struct {
	Values []ports.Init // by latch
	Reset  []aig.Lit    // the inputs that lead there while all are 1; none at power-up
}

// PowerUp returns the values that the circuit declares.
func PowerUp(net *aig.Network) Start {
	return Start{Values: lists.Map(net.Latches, func(l ports.Latch) ports.Init { return l.Init })}
}

// AfterReset returns what the circuit's own reset leaves, or PowerUp if it has none.
func AfterReset(net *aig.Network) Start {
	reset := clocking.FindReset(net)
	if len(reset) == 0 {
		return PowerUp(net)
	}
	return Start{clocking.AfterReset(net, reset), reset}
}

// Tracked lists the latches that a Model can follow from the start.
func (s Start) Tracked(net *aig.Network) []int {
	domains := clocking.Domains(net)
	untouchable := domains.Untouchable()
	return slices.DeleteFunc(clocking.BusiestDomain(&net.Boundary), func(i int) bool {
		latch := net.Latches[i]
		return !s.Values[i].Known() || latch.Clear != "" && latch.Preset != "" || untouchable[i] || !domains.EnableIsPrompt(i)
	})
}

// Model is a circuit as package safety takes it. A step is an edge of the
// clock, or else some of the clears and presets, which may come at any time.
type Model struct {
	*aig.Network
	circuit *aig.Network
	sources []aig.Lit // by source of the model: what it is in the circuit
}

// NewModel follows some of the Tracked latches. Its outputs are what shown
// builds, from the model's literal for each node of the circuit.
func NewModel(net *aig.Network, start Start, tracked []int, shown func(b *aig.Builder, image []aig.Lit) []aig.Lit) *Model {
	pins, isTracked := clocking.PinsOf(net), make([]bool, net.NumSources())
	var forces []aig.Lit
	for _, i := range tracked {
		isTracked[net.LatchSource(i)] = true
		if force := max(pins[i].Clear, pins[i].Preset); force != aig.False && !slices.Contains(forces, force) {
			forces = append(forces, force)
		}
	}
	m := &Model{circuit: net, sources: make([]aig.Lit, len(forces))}
	for source, isTracked := range isTracked {
		if !isTracked {
			m.sources = append(m.sources, net.Source(source))
		}
	}
	inputs := len(m.sources)
	for _, i := range tracked {
		m.sources = append(m.sources, net.Source(net.LatchSource(i)).NotIf(start.Values[i] == ports.One))
	}

	b := aig.NewBuilder(len(m.sources), net.NumAnds())
	sources, pulses := make([]aig.Lit, net.NumSources()), b.Sources()[:len(forces)]
	for i := len(forces); i < len(m.sources); i++ {
		sources[m.sources[i].Node()-1] = b.Source(i).NotIf(m.sources[i].Inverted())
	}
	pulse := func(force aig.Lit) aig.Lit {
		if force == aig.False {
			return aig.False
		}
		return pulses[slices.Index(forces, force)]
	}
	image, betweenEdges := b.Import(net, sources), b.OrAll(pulses)
	sinks := shown(b, image)
	boundary := ports.Anonymous(inputs, len(sinks))
	boundary.Latches = make([]ports.Latch, len(tracked))
	for _, i := range tracked {
		own, force := pins[i].Map(image), clocking.Pins{Clear: pulse(pins[i].Clear), Preset: pulse(pins[i].Preset)}
		next := b.Mux(b.And(own.Enable, betweenEdges.Not()), own.Data, sources[net.LatchSource(i)])
		sinks = append(sinks, force.Force(b, next).NotIf(start.Values[i] == ports.One))
	}
	m.Network = b.Finish(boundary, sinks)
	return m
}

// Restore puts the logic of a reduced model, which shows the circuit's sinks, under the circuit's boundary.
func (m *Model) Restore(reduced *aig.Network) *aig.Network {
	b := aig.NewBuilder(m.circuit.NumSources(), reduced.NumAnds())
	return b.Finish(m.circuit.Boundary, aig.MapAll(reduced.Sinks()[:len(m.Outputs)], b.Import(reduced, m.sources)))
}

// A Pair is two literals of tracked latches, or one twice.
type Pair [2]aig.Lit

// Exclusive keeps the pairs for which induction, within so many conflicts, proves that they are never both 1.
func Exclusive(ctx context.Context, net *aig.Network, start Start, pairs []Pair, conflicts int) (proved []Pair) {
	m := NewModel(net, start, start.Tracked(net), func(b *aig.Builder, image []aig.Lit) []aig.Lit {
		return lists.Map(pairs, func(p Pair) aig.Lit { return b.And(p[0].Map(image), p[1].Map(image)) })
	})
	reduced := safety.Reduce(safety.Trim(m.Network), safety.Correspondence{Depth: 1}, safety.NewBudget(ctx, conflicts))
	for i, pair := range pairs {
		if reduced.Sinks()[i] == aig.False {
			proved = append(proved, pair)
		}
	}
	return proved
}
