package estimate

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/glitch"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// timed is Measure for the method of that name.
func timed(ctx context.Context, circuit ports.Circuit, stim *activity.Stimulus, cond Conditions, opt Options) *Report {
	if n, mapped := circuit.(*netlist.Netlist); mapped {
		m, v := newMeter(n, cond, opt.Delays), view{names: probeNames(n)} // cells are simulated as they are
		result, samples := simulateTimed(ctx, m.netlist, m.delays, stim, opt)
		report := v.netlistReport(m.breakdown(result), netArrivals(m.netlist, m.delays))
		report.Samples = samples
		return report
	}
	v := viewOf(circuit)
	n, delays := asGates(v.graph, cond)
	result, samples := simulateTimed(ctx, n, delays, stim, opt)
	byNode, glitches := Arrivals(v.graph, cond), 0.0
	signals, arrivals := make([]activity.Signal, len(v.lits)), make([]float64, len(v.lits))
	for i, lit := range v.lits {
		net := result.Nets[netOf(lit)]
		signals[i] = inPhase(activity.Signal{Probability: net.Probability, Toggles: net.Toggles}, lit.Inverted())
		arrivals[i] = byNode[lit.Node()]
		glitches += float64((net.Toggles - net.Settled) * v.loads[i])
	}
	report := v.weigh(signals, arrivals)
	report.Samples, report.Glitch = samples, glitches
	return report
}

func simulateTimed(ctx context.Context, n *netlist.Netlist, delays glitch.Delays, stim *activity.Stimulus, opt Options) (result glitch.Result, samples int) {
	circuit := glitch.Prepare(n, delays)
	words := opt.words(circuit.Words(), block.Words)
	return circuit.SimulateContext(ctx, stim.SharedSample(words, reportSeed+opt.Seed)), 64 * words
}

// netArrivals returns when each net can last change in a timed simulation.
func netArrivals(n *netlist.Netlist, delays glitch.Delays) []float64 {
	arrivals := make([]float64, n.NumNets())
	for instance := range n.Instances() {
		register, clock := instance.Cell.Storage != nil, netlist.ClockPin(instance.Cell)
		for output, out := range instance.Out {
			for pin, in := range instance.In {
				switch {
				case out == netlist.Open:
				case register && pin == clock:
					arrivals[out] = delays(instance, output, pin)
				case !register && in != netlist.Open:
					arrivals[out] = max(arrivals[out], arrivals[in]+delays(instance, output, pin))
				}
			}
		}
	}
	return arrivals
}

// asGates shows an AIG to the timed simulator as a netlist of four kinds of
// AND, by the phases of their inputs, whose sources are all inputs.
func asGates(graph *aig.Network, cond Conditions) (*netlist.Netlist, glitch.Delays) {
	var kinds [4]cells.Cell
	for phases := range kinds {
		x, y := cells.Variable(0, 2).Word()^aig.Lit(phases).Mask(), cells.Variable(1, 2).Word()^aig.Lit(phases>>1).Mask()
		kinds[phases] = cells.Cell{Inputs: make([]cells.Pin, 2), Outputs: []cells.Output{{Function: cells.Truth{x & y}}}}
	}
	n := &netlist.Netlist{NetNames: make([]string, graph.Len()+1)}
	for i := range graph.NumSources() {
		n.InputNets = append(n.InputNets, netOf(graph.Source(i)))
	}
	for id := range graph.Ands() {
		a, b := graph.Fanins(id)
		pins := []netlist.Net{netOf(a), netOf(b), netOf(id.Lit())}
		n.Gates = append(n.Gates, netlist.Instance{Cell: &kinds[a&1|b&1<<1], In: pins[:2], Out: pins[2:]})
	}
	fanouts := graph.FanoutCounts()
	return n, func(gate *netlist.Instance, _, pin int) float64 {
		id := gate.Out[0] - 1
		delay := cond.AndDelay + float64(cond.FanoutDelay*float64(fanouts[id]))
		if graph.FaninTable()[id][pin].Inverted() {
			delay += cond.InverterDelay
		}
		return delay
	}
}

// netOf returns the net that asGates makes of a literal's node.
func netOf(l aig.Lit) netlist.Net {
	if l.Node() == 0 {
		return netlist.Zero
	}
	return netlist.Net(l.Node()) + 1
}
