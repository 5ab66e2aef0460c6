package estimate

import (
	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/internal/glitch"
	"aigsh/engine/internal/sim"
	"aigsh/engine/internal/timing"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// view shows a circuit of any form as an AIG with a probe on each of the
// circuit's own nodes, signals or nets, so that a method is written once.
type view struct {
	circuit ports.Circuit
	graph   *aig.Network
	lits    []aig.Lit // by probe
	names   []string  // empty for a constant
	loads   []float64 // nil for a netlist
}

func viewOf(circuit ports.Circuit) *view {
	v := &view{circuit: circuit}
	switch net := circuit.(type) {
	case *netlist.Netlist:
		v.graph, v.lits = convert.NetLiterals(net)
		v.names = append(make([]string, netlist.FirstNet), net.NetNames[netlist.FirstNet:]...)
	case *logic.Network:
		v.graph, v.lits = sim.Lower(net)
		v.loads, v.names = literalReaders(net), make([]string, net.Len())
		for i, node := range net.Nodes {
			v.names[net.NodeSignal(i)] = node.Name
		}
		v.nameAll(0)
	case *aig.Network:
		v.graph, v.names = net, make([]string, net.Len())
		for id, fanouts := range net.FanoutCounts() {
			v.lits, v.loads = append(v.lits, aig.ID(id).Lit()), append(v.loads, float64(fanouts))
		}
		v.nameAll(1)
	}
	return v
}

// nameAll names the sources, which start at a probe, and numbers each later probe that has no name.
func (v *view) nameAll(firstSource int) {
	sources := v.circuit.Ports().SourceNames()
	pool := ident.PoolOf(sources, v.circuit.Ports().Outputs)
	for i := firstSource + copy(v.names[firstSource:], sources); i < len(v.names); i++ {
		if v.names[i] == "" {
			v.names[i] = pool.Node(i)
		}
	}
}

// price turns the probes' activity into a report. It also returns what a toggle
// of each probe costs.
func (v *view) price(signals []activity.Signal, stim *activity.Stimulus, cond Conditions, opt Options) (*Report, []float64) {
	n, mapped := v.circuit.(*netlist.Netlist)
	if !mapped {
		return v.weigh(signals, nil), v.loads
	}
	analysis, glitches := analyze(n, cond), 0.0
	nets := make([]glitch.Activity, n.NumNets())
	if opt.Method == Simulate {
		nets, _ = simulateTimed(n, delaysOf(n, analysis, opt), stim, Options{Seed: opt.Seed})
		glitch.RunClocks(n, analysis.Clocks, nets)
		glitches = price(n, analysis, nets, cond).GlitchUW
	}
	for i, s := range signals {
		nets[i].Probability, nets[i].Settled, nets[i].Toggles = s.Probability, s.Toggles, s.Toggles
	}
	for _, gate := range n.Gates {
		if gating := gate.Cell.Gating; gating != nil && gate.Out[0] != netlist.Open {
			nets[gate.Out[0]].Probability = passProbability(&gate, signals)
		}
	}
	glitch.RunClocks(n, analysis.Clocks, nets)
	report := v.netlistReport(price(n, analysis, nets, cond), nil)
	report.Glitch = glitches
	return report, toggleCosts(n, analysis, nets, cond)
}

// passProbability returns how often a clock gate lets the clock through.
func passProbability(gate *netlist.Instance, signals []activity.Signal) float64 {
	blocked := 1.0
	for pin, net := range gate.In {
		if net != netlist.Open && (pin == gate.Cell.Gating.Enable || pin == gate.Cell.Gating.Test) {
			blocked *= 1 - signals[net].Probability
		}
	}
	return 1 - blocked
}

// toggleCosts returns the µW of one toggle a cycle on each net outside the clock network.
func toggleCosts(n *netlist.Netlist, analysis *timing.Analysis, nets []glitch.Activity, cond Conditions) []float64 {
	energies, _ := glitch.Energies(n, analysis, nets)
	costs := make([]float64, len(nets))
	for i, energy := range energies {
		if !analysis.Clocks[i] {
			costs[i] = energy.Total() * cond.FrequencyMHz
		}
	}
	return costs
}

// weigh reports on a circuit whose power is toggles times load. arrivals may be nil.
func (v *view) weigh(signals []activity.Signal, arrivals []float64) *Report {
	report := &Report{Nodes: make([]NodePower, 0, len(signals))}
	for i, signal := range signals {
		report.Power += signal.Toggles * v.loads[i]
		v.list(report, i, NodePower{Net: activity.Net{Signal: signal}, Load: v.loads[i], Power: signal.Toggles * v.loads[i]}, arrivals)
	}
	return report
}

func (v *view) netlistReport(b Breakdown, arrivals []float64) *Report {
	report := &Report{Power: b.TotalUW, Glitch: b.GlitchUW, Breakdown: &b}
	for i, net := range b.Nets {
		signal := activity.Signal{Probability: net.Probability, Toggles: net.Toggles}
		v.list(report, i, NodePower{Net: activity.Net{Signal: signal}, Load: net.LoadPF, Power: net.SwitchingUW + net.InternalUW}, arrivals)
	}
	return report
}

func (v *view) list(report *Report, probe int, node NodePower, arrivals []float64) {
	if node.Name = v.names[probe]; node.Name == "" {
		return
	}
	if node.Index = probe; arrivals != nil {
		node.Arrival = arrivals[probe]
	}
	report.Nodes = append(report.Nodes, node)
}

// Nets returns the activity of every port, latch and inner node, as files list
// it. For a netlist, the toggles include glitches.
func Nets(circuit ports.Circuit, stim *activity.Stimulus, cond Conditions, delays *netlist.Delays) []activity.Net {
	v := viewOf(circuit)
	n, mapped := circuit.(*netlist.Netlist)
	outputs := len(circuit.Ports().Outputs)
	var signals []activity.Signal
	if mapped {
		analysis := analyze(n, cond)
		nets, _ := simulateTimed(n, delaysOf(n, analysis, Options{Delays: delays}), stim, Options{})
		glitch.RunClocks(n, analysis.Clocks, nets)
		for _, net := range nets {
			signals = append(signals, activity.Signal{Probability: net.Probability, Toggles: net.Toggles})
		}
		for _, net := range n.OutputNets {
			signals = append(signals, signals[net])
		}
	} else {
		v.lits = append(v.lits, v.graph.Sinks()[:outputs]...)
		signals = v.simulate(stim, Options{}).signals
	}
	clocks, listed := ident.Set(circuit.Ports().ClockInputs()), map[string]bool{"": true}
	var nets []activity.Net
	for i, name := range append(v.names, circuit.Ports().Outputs...) {
		if clocks[name] {
			signals[i] = activity.Clock()
		}
		if !listed[name] {
			nets, listed[name] = append(nets, activity.Net{Name: name, Signal: signals[i]}), true
		}
	}
	return nets
}
