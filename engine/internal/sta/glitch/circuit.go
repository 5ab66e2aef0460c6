// Package glitch counts the toggles of a netlist's nets by timed simulation,
// and prices them from the library's tables.
package glitch

import (
	"math"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/netlist"
)

// Delays gives the delay in ns from an input of an instance to one of its
// outputs. The PinDelay of a timing.Analysis is one.
type Delays func(instance *netlist.Instance, output, pin int) float64

// of takes an open output, which no timer follows, to be as fast as a connected one.
func (d Delays) of(instance *netlist.Instance, output, pin int) float64 {
	if instance.Out[output] == netlist.Open {
		output = slices.IndexFunc(instance.Out, func(net netlist.Net) bool { return net != netlist.Open })
	}
	if output < 0 {
		return 0
	}
	return d(instance, output, pin)
}

// Circuit is a netlist prepared for timed simulation.
type Circuit struct {
	Transport bool // no cell swallows a pulse, however short

	netlist     *netlist.Netlist
	sources     []source
	gates       []gate
	readers     []int32 // by net: how many gates read it
	unconnected []openOutput
	tickNS      float64
	events      float64 // about how many a block of samples causes
	inOrder     bool    // see InOrder
}

// source is a net that shows one of the boundary's sources.
type source struct {
	net      netlist.Net
	index    int
	inverted bool
	delayNS  float64
}

// openOutput is an unconnected output, and a net that toggles as it does.
type openOutput struct {
	instance *netlist.Instance
	output   int
	net      netlist.Net
}

// gate is one output of an instance.
type gate struct {
	function *block.Function
	in       []netlist.Net
	out      netlist.Net
	delaysNS []float64

	gating           *clockGate // nil for other cells
	repeats, inverts bool       // it is a buffer or an inverter, and the latter
}

const (
	finestTickNS = 0.01
	// A tick is at most a fifth of the mean pin delay, or a third where the
	// events would otherwise be too many.
	fineTicksPerGate, coarseTicksPerGate = 5, 3
	affordableEvents                     = 1 << 25
)

// Prepare readies a netlist for simulation with those delays.
func Prepare(n *netlist.Netlist, delays Delays) *Circuit {
	c := &Circuit{netlist: n, readers: make([]int32, n.NumNets())}
	c.addSources(delays)
	functions, above := map[*cells.Output]*block.Function{}, gateAbove{}
	add := func(instance *netlist.Instance, output int, net netlist.Net) {
		pin := &instance.Cell.Outputs[output]
		if functions[pin] == nil {
			function := block.Compile(functionOf(instance.Cell, output))
			functions[pin] = &function
		}
		g := c.newGate(instance, output, delays)
		g.function, g.out = functions[pin], net
		above.follow(&g, instance)
		if g.gating != nil {
			c.readers[g.gating.parent]++ // and is never released
		}
		c.gates = append(c.gates, g)
	}
	for i := range n.Gates {
		for output := range n.Gates[i].Out {
			if net := c.netOf(&n.Gates[i], output); net != netlist.Open {
				add(&n.Gates[i], output, net)
			}
		}
	}
	for i := range n.Kept { // its connected outputs are sources
		kept := &n.Kept[i]
		for output, net := range kept.Out {
			if net != netlist.Open || !burns(kept, output) {
				continue
			}
			if sibling, _ := shownOn(kept, output); sibling != netlist.Open {
				c.unconnected = append(c.unconnected, openOutput{kept, output, sibling})
			} else if kept.Cell.Kind == cells.Combinational {
				add(kept, output, c.netOf(kept, output))
			}
		}
	}
	c.chooseTick()
	return c
}

// newGate connects a gate's inputs. One that is open reads 1.
func (c *Circuit) newGate(instance *netlist.Instance, output int, delays Delays) gate {
	g := gate{in: instance.In, delaysNS: make([]float64, len(instance.In)), inverts: instance.Cell.IsInverter()}
	g.repeats = g.inverts || instance.Cell.IsBuffer()
	if slices.Contains(g.in, netlist.Open) {
		g.in = slices.Clone(g.in)
	}
	for pin := range g.in {
		if g.in[pin] == netlist.Open {
			g.in[pin] = netlist.One
		}
		g.delaysNS[pin] = delays.of(instance, output, pin)
		c.readers[g.in[pin]]++
	}
	return g
}

// netOf returns the net on an output. An open one gets a net of its own, past those of
// the netlist, if its toggles cost energy all the same.
func (c *Circuit) netOf(instance *netlist.Instance, output int) netlist.Net {
	if instance.Out[output] != netlist.Open || !burns(instance, output) {
		return instance.Out[output]
	}
	net := netlist.Net(len(c.readers))
	c.readers, c.unconnected = append(c.readers, 0), append(c.unconnected, openOutput{instance, output, net})
	return net
}

func burns(instance *netlist.Instance, output int) bool {
	return slices.ContainsFunc(instance.Cell.Outputs[output].Energy, func(t *cells.Table) bool { return t != nil })
}

// functionOf takes the output of a clock gate to be 1 in the cycles that it lets through.
func functionOf(cell *cells.Cell, output int) cells.Truth {
	if cell.Gating != nil {
		return passes(cell)
	}
	return cell.Outputs[output].Function
}

func (c *Circuit) addSources(delays Delays) {
	n := c.netlist
	for i, net := range n.InputNets {
		c.sources = append(c.sources, source{net: net, index: i})
	}
	for i := range n.Registers {
		register := &n.Registers[i]
		for output := range register.Out {
			if net := c.netOf(register, output); net != netlist.Open {
				delay := delays.of(register, output, netlist.ClockPin(register.Cell))
				c.sources = append(c.sources, source{net, n.LatchSource(i), register.Cell.Outputs[output].Inverted, delay})
			}
		}
	}
	for i, net := range n.BoxOutputNets {
		c.sources = append(c.sources, source{net: net, index: n.LatchSource(len(n.Latches)) + i})
	}
}

// chooseTick bounds each net's events by the time between its first and its last.
func (c *Circuit) chooseTick() {
	first, last := make([]float64, len(c.readers)), make([]float64, len(c.readers))
	var spans, delays, pins float64
	for _, g := range c.gates {
		if len(g.in) == 0 {
			continue
		}
		first[g.out] = math.Inf(1)
		for pin, net := range g.in {
			first[g.out] = min(first[g.out], first[net]+g.delaysNS[pin])
			last[g.out] = max(last[g.out], last[net]+g.delaysNS[pin])
			delays, pins = delays+g.delaysNS[pin], pins+1
		}
		spans += last[g.out] - first[g.out]
	}
	c.tickNS = finestTickNS
	if delays > 0 {
		mean := delays / pins
		c.tickNS = max(min(finestTickNS, mean/fineTicksPerGate), min(spans/affordableEvents, mean/coarseTicksPerGate))
	}
	c.events = spans/c.tickNS + pins + float64(len(c.readers))
}

// Words returns how many words of samples a fixed amount of work allows.
// A large netlist needs few, because the errors of its nets average out.
func (c *Circuit) Words() int {
	const mostBlocks = 32
	return block.Words * int(min(max(affordableEvents/4/c.events, 1), mostBlocks))
}
