package estimate

import (
	"aigsh/engine/activity"
	"aigsh/engine/internal/simulate/sim"
	"aigsh/engine/logic"
)

// LogicFigures sums up a Boolean network.
type LogicFigures struct {
	Nodes, Cubes, Literals, Levels int
	Power                          float64 // toggles times the literals that read each signal
}

// Logic measures a Boolean network.
func Logic(net *logic.Network, stim *activity.Stimulus) LogicFigures {
	figures := LogicFigures{Nodes: len(net.Nodes), Levels: net.Depth()}
	for _, node := range net.Nodes {
		figures.Cubes += node.Cover.Len()
		figures.Literals += node.Cover.NumLiterals()
	}
	toggles := LogicToggles(net, stim)
	for signal, readers := range literalReaders(net) {
		figures.Power += float64(toggles[signal] * readers)
	}
	return figures
}

// LogicToggles returns each signal's toggles a cycle, without glitches.
func LogicToggles(net *logic.Network, stim *activity.Stimulus) []float64 {
	graph, lits := sim.Lower(net)
	byNode, toggles := nodeToggles(graph, stim), make([]float64, net.Len())
	for signal, lit := range lits {
		toggles[signal] = byNode[lit.Node()]
	}
	return toggles
}

// literalReaders counts the literals that read each signal.
func literalReaders(net *logic.Network) []float64 {
	readers := make([]float64, net.Len())
	for _, node := range net.Nodes {
		for i := range node.Cover.Len() {
			for v := range node.Cover.Cube(i).Literals() {
				readers[node.Fanins[v]]++
			}
		}
	}
	return readers
}

// TableFigures sums up a network whose nodes are look-up tables.
type TableFigures struct {
	Tables, Levels int     // a constant is no table
	Switching      float64 // the toggles a cycle at the inputs of all tables
}

// Tables measures a network of look-up tables. With a nil stimulus it leaves out the switching.
func Tables(net *logic.Network, stim *activity.Stimulus) TableFigures {
	figures := TableFigures{Levels: net.Depth()}
	toggles := make([]float64, net.Len())
	if stim != nil {
		toggles = LogicToggles(net, stim)
	}
	for _, node := range net.Nodes {
		figures.Tables += min(1, len(node.Fanins))
		for _, fanin := range node.Fanins {
			figures.Switching += toggles[fanin]
		}
	}
	return figures
}
