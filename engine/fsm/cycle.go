package fsm

import (
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// A clocked circuit is one that does all that it does at one edge of one clock.
type clocked struct {
	*aig.Network
	pins []clocking.Pins
	// By node: whether an output, or the data or enable of a latch, depends on it; and whether a clear or a preset does.
	isData, isForce []bool
}

func newClocked(net *aig.Network) (*clocked, error) {
	if len(net.BoxOutputs) > 0 {
		return nil, fmt.Errorf("%s comes from a macro or a kept cell; give a circuit of logic and flip-flops alone", net.BoxOutputs[0])
	}
	c := &clocked{Network: net, pins: clocking.PinsOf(net)}
	data, forces := slices.Clone(net.Sinks()[:len(net.Outputs)]), []aig.Lit(nil)
	for _, p := range c.pins {
		data, forces = append(data, p.Data, p.Enable), append(forces, p.Clear, p.Preset)
	}
	c.isData, c.isForce = net.Cone(data...), net.Cone(forces...)
	for i, latch := range net.Latches {
		p, first := c.pins[i], net.Latches[0]
		clock := p.Clock.Node()
		switch {
		case latch.Trigger.Transparent():
			return nil, fmt.Errorf("%s is a level-sensitive latch; give a circuit of flip-flops", latch.Name)
		case p.Clock != c.pins[0].Clock || p.Named != c.pins[0].Named || !p.Named && latch.Clock != first.Clock:
			return nil, fmt.Errorf("%s and %s have different clocks or edges; give a circuit with one", first.Name, latch.Name)
		case p.Named && (clock == 0 || int(clock) > len(net.Inputs) || c.isData[clock] || c.isForce[clock]):
			return nil, fmt.Errorf("the clock of %s is made or read by logic; give a circuit whose clock is an input and no more", latch.Name)
		}
	}
	return c, nil
}

// inputs returns those that are not the clock and, unless forces count, do more than clear or preset.
func (c *clocked) inputs(forcesCount bool) []int {
	return lists.Filter(lists.UpTo(len(c.Inputs)), func(i int) bool {
		id := c.Source(i).Node()
		isClock := len(c.pins) > 0 && c.pins[0].Named && c.pins[0].Clock.Node() == id
		return !isClock && (forcesCount || !c.isForce[id])
	})
}

// cycle returns the circuit with plain latches that start at these values, and no clock among its inputs.
// A clear or a preset either never acts, or lasts for whole cycles.
func (c *clocked) cycle(starts []ports.Init, forcesCount bool) *aig.Network {
	inputs := c.inputs(forcesCount)
	boundary := ports.Boundary{Name: c.Name, Inputs: lists.Pick(c.Inputs, inputs), Outputs: c.Outputs}
	for i, latch := range c.Latches {
		boundary.Latches = append(boundary.Latches, ports.Latch{Name: latch.Name, Init: starts[i]})
	}
	b, sources := aig.NewBuilder(boundary.NumSources(), c.NumAnds()), make([]aig.Lit, c.NumSources())
	for n, i := range inputs {
		sources[i] = b.Source(n)
	}
	state := sources[c.LatchSource(0):]
	copy(state, b.Sources()[len(inputs):])
	image := b.Import(c.Network, sources)
	forces := make([]clocking.Pins, len(c.pins))
	if forcesCount {
		for i, p := range c.pins {
			forces[i] = p.Map(image)
			state[i] = forces[i].Force(b, state[i])
		}
		image = b.Import(c.Network, sources)
	}
	sinks := aig.MapAll(c.Sinks()[:len(c.Outputs)], image)
	for i, p := range c.pins {
		sinks = append(sinks, forces[i].Force(b, b.Mux(p.Enable.Map(image), p.Data.Map(image), state[i])))
	}
	return b.Finish(boundary, sinks)
}

// wholeCycle is cycle for those who need all that the circuit can do.
func (c *clocked) wholeCycle(starts []ports.Init) (*aig.Network, error) {
	if i := slices.Index(c.isForce[1+c.LatchSource(0):c.FirstAnd()], true); i >= 0 {
		return nil, fmt.Errorf("%s clears or presets registers, and so acts between edges; give a circuit whose resets come from its inputs", c.Latches[i].Name)
	}
	return c.cycle(starts, true), nil
}

func (c *clocked) inits() []ports.Init {
	return lists.Map(c.Latches, func(l ports.Latch) ports.Init { return l.Init })
}

func isUnknown(value ports.Init) bool { return !value.Known() }

// starts returns the latches' values at power-up or, if some have none, after the reset that it then returns too.
func (c *clocked) starts() (values []ports.Init, reset []aig.Lit) {
	if values = c.inits(); slices.ContainsFunc(values, isUnknown) {
		reset = clocking.FindReset(c.Network)
	}
	if len(reset) > 0 {
		values = clocking.AfterReset(c.Network, reset)
	}
	return values, reset
}

const mostUnrolledNodes = 1 << 24

// Unroll returns a circuit that does so many cycles at once, with ports for each, named as ABC names them.
// With fromStart it has no latches: each begins with its value at power-up, or else with an input of its name.
func Unroll(net *aig.Network, frames int, fromStart bool) (*aig.Network, error) {
	c, err := newClocked(net)
	if err != nil {
		return nil, err
	}
	if net, err = c.wholeCycle(c.inits()); err != nil {
		return nil, err
	}
	if frames < 1 || frames > mostUnrolledNodes/(net.Len()+len(net.Outputs)) {
		return nil, errors.New("the result would have no frames, or more than 16 million nodes; ask for another number")
	}
	boundary := ports.Boundary{Name: fmt.Sprintf("%s_%d_frames", net.Name, frames), Latches: net.Latches}
	if fromStart {
		boundary.Latches = nil
		boundary.Inputs = lists.Map(lists.Filter(net.Latches, func(l ports.Latch) bool { return !l.Init.Known() }), func(l ports.Latch) string { return l.Name })
	}
	free, names := len(boundary.Inputs), ident.PoolOf(net.LatchNames())
	for frame := range frames {
		inFrame := func(name string) string { return names.Fresh(fmt.Sprintf("%s_%02d", name, frame)) }
		boundary.Inputs = append(boundary.Inputs, lists.Map(net.Inputs, inFrame)...)
		boundary.Outputs = append(boundary.Outputs, lists.Map(net.Outputs, inFrame)...)
	}
	b := aig.NewBuilder(boundary.NumSources(), frames*net.NumAnds())
	sources := b.Sources()
	state, starts, inputs := sources[len(boundary.Inputs):], sources[:free], sources[free:]
	for _, latch := range net.Latches[len(state):] {
		if latch.Init.Known() {
			state = append(state, aig.False.NotIf(latch.Init == ports.One))
		} else {
			state, starts = append(state, starts[0]), starts[1:]
		}
	}
	var outputs []aig.Lit
	for frame := range frames {
		sinks := aig.MapAll(net.Sinks(), b.Import(net, slices.Concat(inputs[frame*len(net.Inputs):][:len(net.Inputs)], state)))
		outputs, state = append(outputs, sinks[:len(net.Outputs)]...), sinks[len(net.Outputs):]
	}
	return b.Finish(boundary, append(outputs, state[:len(boundary.Latches)]...)), nil
}
