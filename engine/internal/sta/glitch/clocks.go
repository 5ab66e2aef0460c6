package glitch

import (
	"aigsh/engine/cells"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/timed"
	"aigsh/engine/netlist"
)

// ClockToggles is how often a running clock toggles in a cycle.
const ClockToggles = 2

// clockGate is an integrated clock gate. The simulator takes its output to be 1
// where it lets a pulse through, and runClocks turns that into toggles.
type clockGate struct {
	*cells.Gating
	out    netlist.Net
	root   netlist.Net // the clock pin of the outermost gate above it, or its own
	parent netlist.Net // the output of the gate next above it, or One
}

// gateAbove finds, by net, the clock gate that drives it through buffers and inverters.
type gateAbove map[netlist.Net]*clockGate

// follow notes a gate, whose drivers have been noted.
func (above gateAbove) follow(g *gate, instance *netlist.Instance) {
	switch cell := instance.Cell; {
	case cell.Gating != nil:
		clock := instance.In[cell.Gating.Clock]
		g.gating = &clockGate{cell.Gating, g.out, clock, netlist.One}
		if parent := above[clock]; parent != nil {
			g.gating.root, g.gating.parent = parent.root, parent.out
		}
		above[g.out] = g.gating
	case len(above) > 0 && (cell.IsBuffer() || cell.IsInverter()) && above[instance.In[0]] != nil:
		above[g.out] = above[instance.In[0]]
	}
}

// passes returns the function that is 1 while a clock gate is enabled.
func passes(cell *cells.Cell) cells.Truth {
	enabled := cells.Variable(cell.Gating.Enable, len(cell.Inputs))
	if cell.Gating.Test != cells.NoPin {
		for i, word := range cells.Variable(cell.Gating.Test, len(cell.Inputs)) {
			enabled[i] |= word
		}
	}
	return enabled
}

// pulses simulates a clock gate. Where the samples show the clocks, a pulse
// takes an edge, and goes by the enable before it. Elsewhere each cycle has one.
func (r *run) pulses(g *gate, out *timed.Wave) {
	var pins block.Pins
	var pulse block.Block
	for pin, net := range g.in {
		pins[pin] = r.waves[net].Last()
		if r.halved || r.inOrder {
			pins[pin] = r.waves[net].First()
		}
	}
	g.function.Eval(&pulse, &pins)
	offered := *r.waves[g.gating.parent].Last()
	if r.halved && g.gating.parent == netlist.One && g.gating.root != netlist.Open {
		idle, active := r.waves[g.gating.root].First(), r.waves[g.gating.root].Last()
		if g.gating.Falling {
			idle, active = active, idle
		}
		for w := range offered {
			offered[w] = active[w] &^ idle[w]
		}
	}
	for w := range pulse {
		pulse[w] &= offered[w]
	}
	out.Step(&pulse, &pulse, 0)
}

// runClocks completes the activity of the clock network. Unless the samples show
// them, the clocks from outside toggle twice a cycle. Beyond a clock gate,
// they do so only in the cycles that it lets through.
func (c *Circuit) runClocks(nets []Activity, halved bool) {
	n, clocks := c.netlist, c.netlist.ClockNets()
	set := func(net netlist.Net, toggles, probability float64) {
		nets[net] = Activity{Probability: probability, Settled: toggles, Toggles: toggles}
	}
	for _, outside := range [...][]netlist.Net{n.InputNets, n.BoxOutputNets} {
		for _, net := range outside {
			if clocks[net] && !halved {
				set(net, ClockToggles, 0.5)
			}
		}
	}
	for _, g := range c.gates {
		switch {
		case g.gating != nil:
			root, passed := Activity{Probability: 0.5, Toggles: ClockToggles}, nets[g.out].Probability
			if g.gating.root != netlist.Open {
				root = nets[g.gating.root]
			}
			if halved && g.gating.root != netlist.Open && passed > 0 { // it is a share of the half cycles
				passed *= 2 * ClockToggles / root.Settled
			}
			high := root.Probability * passed
			if g.gating.Falling {
				high = 1 - float64((1-root.Probability)*passed)
			}
			set(g.out, root.Toggles*passed, high)
		case !g.repeats || int(g.out) >= len(clocks) || !clocks[g.out]:
		case g.inverts:
			set(g.out, nets[g.in[0]].Toggles, 1-nets[g.in[0]].Probability)
		default:
			set(g.out, nets[g.in[0]].Toggles, nets[g.in[0]].Probability)
		}
	}
}
