package view

import (
	"math"
	"slices"
)

// deriveSlacks sets each node's Slack, and the slowest path, from the arrivals.
// An edge adds edgeDelay, and a gate is as late after its latest fanin as after any other.
func (g *Graph) deriveSlacks(edgeDelay func(Edge) float64) {
	if len(g.Sinks) == 0 {
		return
	}
	arrival := func(e Edge) float64 { return g.Nodes[e.From].Arrival + edgeDelay(e) }
	latest := func(edges []Edge) Edge {
		return slices.MaxFunc(edges, func(a, b Edge) int { return sign(arrival(a) - arrival(b)) })
	}
	ends := make([]Edge, len(g.Sinks))
	for i, sink := range g.Sinks {
		ends[i] = sink.Edge
	}
	last := latest(ends)
	for i := range g.Nodes {
		g.Nodes[i].Slack = max(arrival(last)-g.Nodes[i].Arrival, 0)
	}
	tighten := func(e Edge, slack float64) {
		if sign(slack) == 0 {
			slack = 0
		}
		g.Nodes[e.From].Slack = min(g.Nodes[e.From].Slack, slack)
	}
	for _, e := range ends {
		tighten(e, arrival(last)-arrival(e))
	}
	for _, i := range slices.Backward(g.Order) {
		node := &g.Nodes[i]
		if len(node.Fanins) == 0 {
			continue
		}
		ready := arrival(latest(node.Fanins))
		for _, e := range node.Fanins {
			tighten(e, node.Slack+ready-arrival(e))
		}
	}

	g.PathSink, g.Path = slices.Index(ends, last), []int{last.From}
	for node := last.From; len(g.Nodes[node].Fanins) > 0; {
		node = latest(g.Nodes[node].Fanins).From
		g.Path = append(g.Path, node)
	}
	slices.Reverse(g.Path)
}

// sign takes the rounding errors of sums of delays for 0.
func sign(difference float64) int {
	if math.Abs(difference) < 1e-7 {
		return 0
	}
	return int(math.Copysign(1, difference))
}
