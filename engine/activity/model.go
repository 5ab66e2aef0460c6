package activity

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
)

// model is a circuit made ready to run. Flip-flops on one edge take one step a
// cycle. Any other circuit runs by halves, with its clocks as signals.
type model struct {
	net     *aig.Network // with plain latches
	drives  []drive
	sources []aig.Lit // by source of the circuit
	outputs []aig.Lit // empty unless asked for

	halved  bool
	falling bool // a cycle starts as the clocks fall
}

// drive sets one source of a model's network from outside.
type drive struct {
	source
	row  int
	late bool // it changes in the middle of a cycle, not at its start
}

// model takes the circuit that b was made for.
func (b *binding) model(circuit ports.Circuit, withOutputs bool) *model {
	if b.opened == nil {
		b.opened = clocking.Open(convert.ToAIG(circuit))
		b.pairSources(circuit.Ports())
	}
	net, shownAt := b.observed()
	m := &model{halved: b.byHalves(), falling: StartsOnFall(circuit.Ports())}
	rows, states := make([]int, net.NumSources()), make([]aig.Lit, net.NumSources())
	if m.halved {
		m.stepwise(net, rows, states)
	} else {
		m.net = net.WithPlainLatches()
		for own := range rows {
			rows[own], states[own] = own, m.net.Source(own)
		}
	}
	m.addDrives(b, rows)
	for own, i := range b.circuitSource {
		if i != noSource && b.sources[i].origin != Simulated {
			states[own] = m.net.Source(rows[own])
		}
	}
	m.sources = make([]aig.Lit, len(b.sources))
	for own, i := range b.circuitSource {
		if i != noSource {
			m.sources[i] = states[own]
		}
	}
	for i, output := range shownAt {
		m.sources[i] = m.net.Sinks()[output]
	}
	if withOutputs {
		m.outputs = m.net.Sinks()[:len(b.opened.Outputs)]
	}
	if m.halved { // much of such a model is never seen
		m.prune()
	}
	return m
}

// observed returns the opened circuit, at reset, with an output for each source
// of the circuit that is now a function of others. It also says which that is.
func (b *binding) observed() (*aig.Network, map[int]int) {
	opened, boundary := b.opened, b.opened.Clone()
	if slices.ContainsFunc(b.sources, func(s source) bool { return s.origin == Resting }) {
		for i, latch := range boundary.Latches {
			if !latch.Init.Known() && latch.Preset != "" && latch.Clear == "" {
				boundary.Latches[i].Init = ports.One
			}
		}
	}
	shownAt := map[int]int{}
	var shown []aig.Lit
	for i, lit := range opened.Sources {
		own := int(lit.Node()) - 1
		plain := own >= 0 && !opened.IsAnd(lit.Node()) && b.circuitSource[own] == i
		if !plain && b.sources[i].origin != Given { // a recorded inout already shows what the circuit drove
			shownAt[i] = len(opened.Outputs) + len(shown)
			shown = append(shown, lit)
		}
	}
	if len(shown) == 0 {
		return opened.WithBoundary(boundary), nil
	}
	boundary.Outputs = append(boundary.Outputs, ports.Numbered("shown", len(shown))...)
	sinks := slices.Insert(slices.Clone(opened.Sinks()), len(opened.Outputs), shown...)
	return opened.WithSinks(boundary, sinks), shownAt
}

// stepwise makes the network of a model that runs by halves. It fills in, for
// each source of net, its row there and its value at the end of a step.
func (m *model) stepwise(net *aig.Network, rows []int, states []aig.Lit) {
	machine := clocking.Steps(net)
	m.net = machine.Network
	firstBoxOutput := len(machine.Inputs) - len(net.BoxOutputs)
	for own := range rows {
		latch, isLatch := clocking.LatchOf(net, aig.ID(own+1))
		switch {
		case isLatch:
			rows[own], states[own] = machine.LatchSource(latch), machine.State(latch)
		case own < len(net.Inputs):
			rows[own] = own
		default:
			rows[own] = firstBoxOutput + own - net.LatchSource(len(net.Latches))
		}
	}
	if firstBoxOutput > len(net.Inputs) { // the unnamed clock
		m.drives = append(m.drives, drive{source: source{entry{Signal: Clock()}, Beating}, row: len(net.Inputs)})
	}
}

// addDrives lets an input that steers a clock change while that is idle, as a test bench would.
func (m *model) addDrives(b *binding, rows []int) {
	net := b.opened.Network
	steers, pins := clocking.Clocking(net), clocking.PinsOf(net)
	for own, i := range b.circuitSource {
		if i == noSource || b.sources[i].origin == Simulated {
			continue
		}
		late := steers[own]
		if latch, isLatch := clocking.LatchOf(net, aig.ID(own+1)); isLatch {
			late = pins[latch].Clock.Inverted() != m.falling
		}
		m.drives = append(m.drives, drive{b.sources[i], rows[own], late})
	}
}

// prune drops the logic that neither the sources, the outputs nor a later step depend on.
func (m *model) prune() {
	shown := slices.Concat(m.sources, m.outputs)
	boundary := m.net.Clone()
	boundary.Outputs = ports.Numbered("shown", len(shown))
	m.net = m.net.WithSinks(boundary, slices.Concat(shown, m.net.Sinks()[len(m.net.Outputs):]))
	m.sources, m.outputs = m.net.Sinks()[:len(m.sources)], m.net.Sinks()[len(m.sources):len(shown)]
}

// work is about how many node evaluations a cycle takes, when drawing a source takes so many.
func (m *model) work(sourceWork int) int { return m.net.Len() + sourceWork*len(m.sources) }
