// Package latches restates a circuit's state for tools that assume less about it:
// that every latch starts at 0, or that there are none.
package latches

import (
	"errors"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
)

// Zero makes each latch start at 0. One that started at 1 now stores the complement, under
// a new name, and one with no reset value gets 0. It leaves a 1 in a latch that the designer
// has marked, that is a clock, or that has both a clear and a preset.
func Zero(net *aig.Network) *aig.Network {
	boundary, fresh := clocking.StartAtZero(&net.Boundary), clocking.Namer(&net.Boundary)
	isClock := map[string]bool{}
	for _, latch := range net.Latches {
		isClock[latch.Clock] = true
	}
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	sources, sinks := b.Sources(), slices.Clone(net.Sinks())
	for i := range boundary.Latches {
		latch := &boundary.Latches[i]
		if latch.Init != ports.One || latch.Keep || latch.AsyncReg || isClock[latch.Name] || latch.Clear != "" && latch.Preset != "" {
			continue
		}
		latch.Name, latch.Init = fresh(latch.Name+"_inv"), ports.Zero
		latch.Clear, latch.Preset = latch.Preset, latch.Clear
		sources[net.LatchSource(i)] = sources[net.LatchSource(i)].Not()
		sinks[net.LatchSink(i)] = sinks[net.LatchSink(i)].Not()
	}
	return b.Finish(boundary, aig.MapAll(sinks, b.Import(net, sources)))
}

// Free gives each latch with no reset value an input, which it shows in the first cycle.
// Those latches then start at 0, and so does one more, which tells the later cycles.
func Free(net *aig.Network) (*aig.Network, error) {
	var open []int
	for i, latch := range net.Latches {
		if !latch.Init.Known() {
			open = append(open, i)
		}
	}
	if len(open) == 0 {
		return net, nil
	}
	boundary, fresh := clocking.StartAtZero(&net.Boundary), clocking.Namer(&net.Boundary)
	first := net.Latches[open[0]]
	for _, i := range open {
		latch := net.Latches[i]
		if !latch.Plain() || latch.Trigger.Transparent() || clocking.EdgeOf(latch) != clocking.EdgeOf(first) {
			return nil, errors.New("the latches with no reset value are not all plain flip-flops of one clock")
		}
		boundary.Inputs = append(boundary.Inputs, fresh(latch.Name+"_start"))
	}
	boundary.Latches = append(boundary.Latches, ports.Latch{Name: fresh("started"), Trigger: first.Trigger, Clock: first.Clock})

	b := aig.NewBuilder(boundary.NumSources(), net.NumAnds())
	inputs, last := len(net.Inputs), len(net.Latches)
	started := b.Source(boundary.LatchSource(last))
	sources := slices.Delete(b.Sources(), boundary.LatchSource(last), boundary.LatchSource(last)+1)
	sources = slices.Delete(sources, inputs, inputs+len(open))
	for k, i := range open {
		stored := &sources[net.LatchSource(i)]
		*stored = b.Mux(started, *stored, b.Source(inputs+k))
	}
	sinks := aig.MapAll(net.Sinks(), b.Import(net, sources))
	return b.Finish(boundary, slices.Insert(sinks, net.LatchSink(last), aig.True)), nil
}

// Cut makes an input of each latch's value, and an output of its data.
func Cut(net *aig.Network) *aig.Network {
	boundary, fresh := net.Clone(), clocking.Namer(&net.Boundary)
	for _, latch := range net.Latches {
		boundary.Inputs = append(boundary.Inputs, latch.Name)
		boundary.Outputs = append(boundary.Outputs, fresh(latch.Name+"_in"))
	}
	boundary.Latches = nil
	return clocking.Prune(net.WithBoundary(boundary))
}
