package convert

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/decompose"
	"aigsh/engine/netlist"
)

// unmapper gives each net of a netlist its literal in an AIG.
type unmapper struct {
	*netlist.Netlist
	b    *aig.Builder
	lits []aig.Lit
	cell func(*aig.Builder, cells.Truth, []aig.Lit) aig.Lit
}

func netlistToAIG(n *netlist.Netlist) *aig.Network {
	u := unmapNets(n, decompose.Function)
	return u.b.Finish(n.Boundary, u.sinks())
}

// WithConsensus returns a netlist as an AIG that, simulated in three values, knows
// all that its cells do. That takes a redundant AND in each multiplexer.
func WithConsensus(n *netlist.Netlist) *aig.Network {
	u := unmapNets(n, decompose.WithConsensus)
	return u.b.Finish(n.Boundary, u.sinks())
}

// NetLiterals returns a netlist as an AIG in which every net survives, and the
// literal of each net.
func NetLiterals(n *netlist.Netlist) (*aig.Network, []aig.Lit) {
	u := unmapNets(n, decompose.Function)
	return u.b.FinishWhole(n.Boundary, u.sinks()), u.lits
}

func (u *unmapper) sinks() []aig.Lit {
	sinks := u.at(u.OutputNets)
	for i, register := range u.Registers {
		state := u.b.Source(u.LatchSource(i))
		sinks = append(sinks, u.cell(u.b, register.Cell.Storage.Next, append(u.at(register.In), state)))
	}
	return append(sinks, u.controls()...)
}

func unmapNets(n *netlist.Netlist, cell func(*aig.Builder, cells.Truth, []aig.Lit) aig.Lit) *unmapper {
	u := &unmapper{n, aig.NewBuilder(n.NumSources(), 3*len(n.Gates)), make([]aig.Lit, n.NumNets()), cell}
	u.lits[netlist.One] = aig.True
	for _, s := range n.SourceNets() {
		u.lits[s.Net] = u.b.Source(s.Source).NotIf(s.Inverted)
	}
	for i := range n.Gates {
		u.gate(&n.Gates[i])
	}
	return u
}

func (u *unmapper) gate(gate *netlist.Instance) {
	inputs := u.at(gate.In)
	if gating := gate.Cell.Gating; gating != nil {
		passes := u.b.And(inputs[gating.Clock].NotIf(gating.Falling), u.enable(gate))
		u.drive(gate.Out[0], passes.NotIf(gating.Falling))
		return
	}
	for pin, net := range gate.Out {
		u.drive(net, u.cell(u.b, gate.Cell.Outputs[pin].Function, inputs))
	}
}

func (u *unmapper) drive(net netlist.Net, lit aig.Lit) {
	if net != netlist.Open {
		u.lits[net] = lit
	}
}

func (u *unmapper) at(nets []netlist.Net) []aig.Lit {
	lits := make([]aig.Lit, len(nets))
	for i, net := range nets {
		if net != netlist.Open {
			lits[i] = u.lits[net]
		}
	}
	return lits
}

// enable returns when a clock gate lets the clock through.
func (u *unmapper) enable(gate *netlist.Instance) aig.Lit {
	gating := gate.Cell.Gating
	enable := u.lits[gate.In[gating.Enable]]
	if gating.Test != cells.NoPin {
		enable = u.b.Or(enable, u.lits[gate.In[gating.Test]])
	}
	return enable
}

// controls returns the literal of each control: that of its net if it has
// one, and otherwise what the pins of the registers that name it say.
func (u *unmapper) controls() []aig.Lit {
	wired := map[string]aig.Lit{}
	for i, path := range u.ClockPaths() {
		latch, register := u.Latches[i], &u.Registers[i]
		enable, names := aig.True, u.GatesOf(latch)
		for k, gate := range slices.Backward(path.Gates) {
			own := u.enable(&u.Gates[gate])
			enable = u.b.And(enable, own)
			if k < len(names) {
				wired[names[k]], wired[u.Nested[names[k]].Own] = enable, own
			}
		}
		if pin := register.Cell.Storage.Clear; pin.Present() {
			wired[latch.Clear] = u.lits[register.In[pin.Pin]].NotIf(pin.ActiveLow)
		}
		if pin := register.Cell.Storage.Preset; pin.Present() {
			wired[latch.Preset] = u.lits[register.In[pin.Pin]].NotIf(pin.ActiveLow)
		}
	}
	lits := u.at(u.ControlNets)
	for i, net := range u.ControlNets {
		if net == netlist.Open {
			lits[i] = wired[u.Controls[i]]
		}
	}
	return lits
}
