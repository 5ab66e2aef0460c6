package estimate

import (
	"aigsh/engine/activity"
	"aigsh/engine/netlist"
)

// price turns the probes' activity into a report. It also returns what a toggle
// of each probe costs.
func (v *view) price(signals []activity.Signal, stim *activity.Stimulus, cond Conditions, opt Options) (*Report, []float64) {
	n, mapped := v.circuit.(*netlist.Netlist)
	if !mapped {
		return v.weigh(signals, nil), v.loads
	}
	m, glitches := newMeter(n, cond, opt.Delays), 0.0
	result, _ := m.simulate(stim, Options{Seed: opt.Seed})
	if opt.Method == Simulate {
		glitches = m.breakdown(result).GlitchUW
	}
	for i, s := range signals {
		net := &result.Nets[i]
		if !m.analysis.Clocks[i] { // only the timed simulation follows clocks through their gates
			net.Probability, net.Settled = s.Probability, s.Toggles
		}
		net.Toggles = net.Settled
		if opt.Method != Simulate {
			net.Sensitivity = nil
		}
	}
	for i, open := range result.Unconnected {
		result.Unconnected[i].Toggles = open.Settled
	}
	report := v.netlistReport(m.breakdown(result), nil)
	report.Glitch = glitches
	return report, m.toggleCosts(result)
}

// weigh reports on a circuit whose power is toggles times load. arrivals may be nil.
func (v *view) weigh(signals []activity.Signal, arrivals []float64) *Report {
	report := &Report{Nodes: make([]NodePower, 0, len(signals))}
	for i, signal := range signals {
		report.Power += float64(signal.Toggles * v.loads[i])
		v.list(report, i, NodePower{Net: activity.Net{Signal: signal}, Load: v.loads[i], Power: signal.Toggles * v.loads[i]}, arrivals)
	}
	return report
}

func (v *view) netlistReport(b Breakdown, arrivals []float64) *Report {
	report := &Report{Power: b.TotalUW, Glitch: b.GlitchUW, Nodes: make([]NodePower, 0, len(b.Nets)), Breakdown: &b}
	for i, net := range b.Nets {
		signal := activity.Signal{Probability: net.Probability, Toggles: net.Toggles}
		v.list(report, i, NodePower{Net: activity.Net{Signal: signal}, Load: net.LoadPF, Power: net.SwitchingUW + net.InternalUW}, arrivals)
	}
	return report
}

func (v *view) list(report *Report, probe int, node NodePower, arrivals []float64) {
	node.Name = v.names[probe]
	if node.Name == "" {
		return
	}
	node.Index = probe
	if arrivals != nil {
		node.Arrival = arrivals[probe]
	}
	report.Nodes = append(report.Nodes, node)
}
