package cellsearch

import (
	"math"

	"aigsh/engine/internal/anneal/cellgraph"
)

// stake returns what a gate costs in area and power, with half of each net that it is on.
// The round's weights make it 1 on average, where nothing but the logic has area or burns. It is the unit of
// temperature: at one temperature for all, the idle gates would wander while the busy ones were still frozen.
func (m *mover) stake(root id) float64 {
	g := &m.graph
	if !g.IsGate(root) {
		return m.meanStake
	}
	n := &g.Nodes[root]
	energy := float64(n.Toggles() * (n.InsidePJ + float64(n.ReadersPJ/2)))
	for pin, in := range n.Inputs() {
		energy += float64(g.Nodes[in].Toggles() * n.Model.Pins[pin].EnergyPJ / 2)
	}
	return max(leastStake, float64(g.Weights.Area*n.Model.Area)+float64(m.pricer.perPJ*energy))
}

const leastStake = 1e-3

func (m *mover) findMeanStake() {
	g, sum, cells := &m.graph, 0.0, 0.0
	for _, gate := range g.Gates() {
		sum += m.stake(gate)
		if g.IsPlain(gate) || g.IsBody(gate) {
			cells++
		}
	}
	m.meanStake = max(leastStake, sum/max(1, cells))
}

// worth returns the share of the usual steps that the graph deserves: fewer, if it is mostly idle.
func (m *mover) worth() float64 { return math.Sqrt(m.meanStake) }

// drawRoot picks a gate, with a leaning to those that cost most, or now and then a source.
func (m *mover) drawRoot() id {
	const sourcesPerDraw, mostDraws, sureStake = 8, 8, 1.8
	g := &m.graph
	gates := g.Gates()
	g.Work += workPerPrice
	if g.NumSources() > 0 && m.rng.IntN(len(gates)+g.NumSources()/sourcesPerDraw+1) >= len(gates) {
		return cellgraph.FirstSource + id(m.rng.IntN(g.NumSources()))
	}
	root := cellgraph.None
	for range min(mostDraws, len(gates)) {
		root = gates[m.rng.IntN(len(gates))]
		if m.stake(root)+float64(m.pricer.perShare*g.Nodes[root].Critical) >= sureStake*m.meanStake*m.rng.Float64() {
			break
		}
	}
	return root
}

// steer adjusts the weight of delay, each time that the gates have had a quarter of a step each.
func (m *mover) steer() {
	g := &m.graph
	if g.Work < m.nextSteering {
		return
	}
	m.nextSteering = g.Work + stepWork*int64(len(g.Gates()))/4
	g.WeighDelay(m.steering.Adjust(g.Weights.Delay, g.DelayNS()))
	m.pricer.weigh()
}
