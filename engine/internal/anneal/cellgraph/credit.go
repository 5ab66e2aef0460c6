package cellgraph

// A gate goes only when its last reader does, so the moves that take the others away gain nothing by
// themselves. Credit lends them a part of that gain, by the share of the gate that each reader stands for.

// Credit returns what an edit may cost more because a gate's readers go from one number to another.
func (g *Graph) Credit(id ID, were, are int) float64 {
	const typicalPins = 2
	n := &g.Nodes[id]
	energyPJ := n.InsidePJ + float64(typicalPins*n.Model.Pins[0].EnergyPJ)
	cost := float64(g.Weights.Area*n.Model.Area) + float64(g.Weights.Power*g.FrequencyMHz*n.Toggles()*energyPJ)
	return float64(g.Lending * cost * (1/float64(are) - 1/float64(were)))
}

// credit returns that of the open edit.
func (g *Graph) credit() (sum float64) {
	for i := range g.journal.records {
		r := &g.journal.records[i]
		if n := &g.Nodes[r.id]; int(r.readers) != len(n.Readers) && g.IsGate(r.id) && r.Model != nil && n.Model != nil && r.readers > 0 {
			sum += g.Credit(r.id, int(r.readers), len(n.Readers))
		}
	}
	return sum
}
