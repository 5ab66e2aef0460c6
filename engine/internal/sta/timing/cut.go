package timing

import (
	"slices"

	"aigsh/engine/internal/sta/delay"
	"aigsh/engine/netlist"
)

// Order returns the nets, each after those that its arrival depends on.
func (a *Analysis) Order() []netlist.Net { return a.order }

// Driver is what drives a net, as one cell: a gate, a register, some boxes or the world outside a port.
type Driver struct {
	Model    *delay.Model      // nil if nothing is known of it
	Instance *netlist.Instance // the first; nil for a port

	// By the model's inputs, the signals, and the nets that they follow, or Open for one that is fixed.
	Signals []delay.Signal
	Nets    []netlist.Net
}

// Driver returns that of a net.
func (a *Analysis) Driver(net netlist.Net) Driver {
	node := &a.nodes[net]
	d := Driver{Model: node.model, Instance: node.driver.instance}
	for i := node.inputs; i < node.inputsEnd; i++ {
		from := netlist.Open
		if a.inputs[i].role == passes {
			from = a.inputs[i].net
		}
		d.Signals, d.Nets = append(d.Signals, a.signalAt(i)), append(d.Nets, from)
	}
	return d
}

// Cut says how to part the paths through a net, so that each side can be changed by itself.
type Cut struct {
	RequiredNS [2]float64 // as Required has it, for a deadline of 0
	TailNS     [2]float64 // for the logic before: how long after an edge its paths end
	LaterNS    float64    // for the logic behind: how much later than now the net may come
	SwitchNS   float64    // when it toggles, as a rule, after the start of its paths
}

// Cuts shares the slack of each net between its two sides, in proportion to the time that paths spend there.
func (a *Analysis) Cuts(deadlineNS float64) []Cut {
	before, behind := make([][2]float64, len(a.Nets)), make([][2]float64, len(a.Nets))
	starts := make([]bool, len(a.Nets)) // no path passes its driver
	for _, net := range a.order {
		starts[net] = true
		for s := range a.stagesInto(net) {
			ns := s.delayNS
			if s.in.role == passes {
				ns, starts[net] = ns+before[s.in.net][s.From], false
			}
			before[net][s.To] = max(before[net][s.To], ns)
		}
	}
	for _, net := range slices.Backward(a.order) {
		for s := range a.stagesInto(net) {
			if s.in.role == passes {
				behind[s.in.net][s.From] = max(behind[s.in.net][s.From], s.delayNS+behind[net][s.To])
			}
		}
	}
	cuts, required := make([]Cut, len(a.Nets)), a.Required(0)
	for net := range cuts {
		slack := max(0, deadlineNS+a.slackAt(netlist.Net(net), required))
		spent, left := max(before[net][0], before[net][1]), max(behind[net][0], behind[net][1])
		if starts[net] || spent <= 0 || !reached(-slack) {
			slack, spent = 0, 1
		}
		cut := &cuts[net]
		cut.LaterNS, cut.SwitchNS = slack*spent/(spent+left), (before[net][0]+before[net][1])/2
		cut.RequiredNS = required[net]
		for edge, ns := range required[net] {
			cut.TailNS[edge] = max(delay.Never, slack-cut.LaterNS-ns)
		}
	}
	return cuts
}
