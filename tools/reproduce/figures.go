package main

import (
	"context"
	"maps"
	"slices"

	"aigsh/engine"
	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/opt/reorder"
)

// A figure is a change from one design to another, in percent.
type figure func(before, after *engine.Design) float64

// A measure takes a design whose circuit is net.
type measure func(net *aig.Network, d *engine.Design) float64

func (m measure) of(d *engine.Design) float64 { return m(convert.ToAIG(d.Circuit()), d) }

func changeIn(m measure) figure {
	return func(before, after *engine.Design) float64 { return 100 * (m.of(after)/m.of(before) - 1) }
}

func power(net *aig.Network, d *engine.Design) float64 { return estimate.AIGPower(net, d.Stimulus()) }

func delay(net *aig.Network, d *engine.Design) float64 { return estimate.AIGDelay(net, d.Conditions()) }

// switchingPower is SP(f) of the thesis (5.5).
func switchingPower(net *aig.Network, d *engine.Design) float64 {
	return reorder.SwitchingPower(net, d.Stimulus())
}

// switchingSum is the figure of the 2010 paper: the same, without the fanouts.
func switchingSum(net *aig.Network, d *engine.Design) (sum float64) {
	// This method fails only if its context ends.
	report, _ := estimate.Measure(context.Background(), net, d.Stimulus(), d.Conditions(), estimate.Options{Method: estimate.Independent})
	for _, node := range report.Nodes[len(report.Nodes)-net.NumAnds():] {
		sum += node.Toggles
	}
	return sum
}

// startAgainstFlat is how much less a design switches than under the thesis's flat profile.
func startAgainstFlat(before, _ *engine.Design) float64 {
	const flatToggles = 0.48
	net := convert.ToAIG(before.Circuit())
	flat := activity.Independent(activity.Flat.Signals(net.NumSources(), flatToggles, 0))
	return 100 * (switchingPower(net, before)/reorder.SwitchingPower(net, flat) - 1)
}

// rulesLimit is the most that any sequence of Rd1 to Rd3 could take off a design's delay.
func rulesLimit(before, _ *engine.Design) float64 {
	return 100 * (measure(leastDelay).of(before)/measure(delay).of(before) - 1)
}

// leastDelay bounds what those rules reach. They copy nodes, and regroup ANDs along plain edges.
// So at best each node has one reader, and is the fastest tree over all that such edges lead back to.
func leastDelay(net *aig.Network, d *engine.Design) (least float64) {
	cond := d.Conditions().OrDefault()
	arrivals, operands := make([]float64, net.Len()), make([]map[aig.Lit]bool, net.Len())
	atPin := func(lit aig.Lit) float64 {
		if lit.Inverted() {
			return arrivals[lit.Node()] + cond.InverterDelay
		}
		return arrivals[lit.Node()]
	}
	for id := range net.Ands() {
		operands[id] = map[aig.Lit]bool{}
		for _, fanin := range net.FaninTable()[id] {
			if fanin.Inverted() || !net.IsAnd(fanin.Node()) {
				operands[id][fanin] = true
			} else {
				maps.Copy(operands[id], operands[fanin.Node()])
			}
		}
		var times []float64
		for operand := range operands[id] {
			times = append(times, atPin(operand))
		}
		for len(times) > 1 { // the two earliest meet first
			slices.Sort(times)
			times = append(times[2:], times[1]+cond.AndDelay+cond.FanoutDelay)
		}
		arrivals[id] = times[0]
	}
	for _, sink := range net.Sinks() {
		least = max(least, atPin(sink))
	}
	return least
}
