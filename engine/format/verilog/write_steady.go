package verilog

import (
	"context"
	"slices"

	"aigsh/engine/format/internal/draft"
	"aigsh/engine/internal/boolean/espresso"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// The largest cone that is written again.
const (
	mostSteadyInputs = 8
	mostSteadyNodes  = 256
)

// withSteadyControls returns the network with each clock, clear and preset, and each output that
// reads a clock, as the sum of all its primes. A simulator takes assignments one at a time, so other forms
// can glitch; this one cannot while one input changes (Eichelberger, 1965).
func withSteadyControls(net *logic.Network) *logic.Network {
	sensitive := edgeSensitive(net)
	if len(sensitive) == 0 {
		return net
	}
	out := &logic.Network{Boundary: net.Boundary, Nodes: slices.Clip(net.Nodes), Sinks: slices.Clone(net.Sinks)}
	steady := map[logic.Signal]logic.Signal{}
	rewrite := func(sink *logic.Signal, c *cone) {
		if !c.canGlitch() {
			return
		}
		if _, known := steady[*sink]; !known {
			steady[*sink] = out.Add(logic.Node{Fanins: c.inputs, Cover: c.primes()})
		}
		*sink = steady[*sink]
	}
	for i, name := range net.Controls {
		if sink := &out.Sinks[net.ControlSink(i)]; sensitive[name] {
			if c, isSmall := coneOf(net, *sink); isSmall {
				rewrite(sink, c)
			}
		}
	}
	clocks := clockSources(net)
	for i := range net.Outputs {
		c, isSmall := coneOf(net, out.Sinks[i])
		_, isControl := steady[out.Sinks[i]]
		if isSmall && (isControl || slices.ContainsFunc(c.inputs, func(input logic.Signal) bool { return clocks[input] })) {
			rewrite(&out.Sinks[i], c)
		}
	}
	return out
}

// clockSources returns the sources that are clocks, or that a small cone makes a clock of.
func clockSources(net *logic.Network) map[logic.Signal]bool {
	isClock, clocks := map[string]bool{}, map[logic.Signal]bool{}
	for _, latch := range net.Latches {
		isClock[latch.Clock] = true
	}
	for i := range net.NumSources() {
		clocks[logic.Signal(i)] = isClock[net.SourceName(i)]
	}
	for i, name := range net.Controls {
		if !isClock[name] {
			continue
		}
		if c, isSmall := coneOf(net, net.Sinks[net.ControlSink(i)]); isSmall {
			for _, input := range c.inputs {
				clocks[input] = true
			}
		}
	}
	return clocks
}

// edgeSensitive returns the names of the signals on which a glitch would count.
func edgeSensitive(net *logic.Network) map[string]bool {
	sensitive := map[string]bool{}
	for _, latch := range net.Latches {
		sensitive[latch.Clock], sensitive[latch.Clear], sensitive[latch.Preset] = true, true, true
	}
	for _, box := range net.Boxes {
		if box.Cell == nil {
			continue
		}
		inputs, _ := box.Wiring()
		for pin, signal := range inputs {
			storage := box.Cell.Storage
			forces := storage != nil && (pin == storage.Clear.Pin || pin == storage.Preset.Pin)
			if forces || box.Cell.Inputs[pin].Clock || draft.IsClockPin(box.Cell, pin) {
				sensitive[signal] = true
			}
		}
	}
	return sensitive
}

// A cone is the logic of one signal.
type cone struct {
	net     *logic.Network
	inputs  []logic.Signal
	nodes   []logic.Signal // fanins first
	entered int
}

func coneOf(net *logic.Network, s logic.Signal) (c *cone, isSmall bool) {
	c = &cone{net: net}
	return c, c.gather(s)
}

// gather adds s and what it reads, and reports whether all that is within the limits.
func (c *cone) gather(s logic.Signal) bool {
	if slices.Contains(c.inputs, s) || slices.Contains(c.nodes, s) {
		return true
	}
	node := c.net.Driver(s)
	if node == nil {
		c.inputs = append(c.inputs, s)
		return len(c.inputs) <= mostSteadyInputs
	}
	c.entered++
	if c.entered > mostSteadyNodes || slices.ContainsFunc(node.Fanins, func(fanin logic.Signal) bool { return !c.gather(fanin) }) {
		return false
	}
	c.nodes = append(c.nodes, s)
	return true
}

// canGlitch reports whether an input may reach the end both plain and inverted,
// which takes a fork.
func (c *cone) canGlitch() bool {
	literals := lists.Sum(c.nodes, func(s logic.Signal) int { return c.net.Driver(s).Cover.NumLiterals() })
	return literals >= len(c.inputs)+len(c.nodes)
}

// at returns the value in the row in which input i is bit i.
func (c *cone) at(row int) bool {
	values := make(map[logic.Signal]bool, len(c.inputs)+len(c.nodes))
	for i, s := range c.inputs {
		values[s] = row>>i&1 != 0
	}
	for _, s := range c.nodes {
		node, covered := c.net.Driver(s), false
		for i := range node.Cover.Len() {
			holds := true
			for v, value := range node.Cover.Cube(i).Literals() {
				holds = holds && values[node.Fanins[v]] == (value == logic.Positive)
			}
			covered = covered || holds
		}
		values[s] = covered != node.Inverted
	}
	return values[c.nodes[len(c.nodes)-1]]
}

// primes lists all the prime implicants.
func (c *cone) primes() logic.Cover {
	off := logic.NewCover(len(c.inputs))
	for row := range 1 << len(c.inputs) {
		if c.at(row) {
			continue
		}
		minterm := off.Add()
		for v := range c.inputs {
			minterm.Set(v, [...]logic.Value{logic.Negative, logic.Positive}[row>>v&1])
		}
	}
	primes, _ := espresso.Primes(context.Background(), off) // so few inputs have few
	return primes
}
