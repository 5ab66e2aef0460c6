// Package lennard predicts what changing one node does to the power of all the
// logic that it feeds, from nothing but the size of the change.
//
// It follows Lennard's thesis on estimation for low-power resynthesis
// (Berkeley, 1995): the expected change in functional activity (section 3.2),
// the delay-insensitive model of spurious activity (4.3 and 4.4), and the
// ranking of nodes (3.6). He counts minterms with BDDs, and so must sort them
// into classes of like probability when inputs are biased (3.5). We count
// samples of the inputs, which all weigh the same whatever their origin.
package lennard

import (
	"aigsh/engine/activity"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/logic"
)

// Circuit is what a Model is made from.
type Circuit struct {
	Net      *logic.Network
	Loads    []float64 // by signal: the power of one toggle a cycle
	Spurious []float64 // by signal: its glitches a cycle; nil to ignore them
}

// Model holds the sensitivities of one circuit. It serves one goroutine.
type Model struct {
	Circuit
	signals []signal
	rows    [][]uint64 // by signal: its values before a clock edge, then after
	scratch evaluator
	cone    cone
}

type signal struct {
	one, toggles float64
	pace         float64 // its toggles over those of a signal without memory
	ratio        float64 // its glitches over the toggles that reach it: R of equation 4.11
	freedom      [2]float64
	pins         []pin
	readers      []logic.Signal
}

// pin is how a node answers to one of its fanins.
type pin struct {
	sensitive float64
	anywhere  passage
	unseen    passage // within the fanin's observability don't-cares
	// steering is, by the value that the fanin leaves, how many more toggles
	// get through the node's other pins.
	steering [2]float64
}

// passage[a][b] is the chance that a fanin which leaves the value a makes its
// node leave the value b.
type passage [2][2]float64

// New measures a circuit on samples of its sources.
func New(c Circuit, samples activity.Samples) *Model {
	m := &Model{Circuit: c, signals: make([]signal, c.Net.Len()), rows: make([][]uint64, c.Net.Len())}
	if m.Spurious == nil {
		m.Spurious = make([]float64, c.Net.Len())
	}
	m.scratch = newEvaluator(m.rows, 2*samples.Words)
	for s := range logic.Signal(c.Net.Len()) {
		if node := c.Net.Driver(s); node == nil {
			m.rows[s] = samples.Row(int(s))
		} else {
			m.rows[s] = make([]uint64, 2*samples.Words)
			m.scratch.evaluate(m.rows[s], node, noPin, noPin)
			for _, fanin := range node.Fanins {
				m.signals[fanin].readers = append(m.signals[fanin].readers, s)
			}
		}
		m.signals[s].one, m.signals[s].toggles = share(m.rows[s]), vector.ToggleRate(m.rows[s])
	}
	m.measurePaces()
	m.measurePins()
	return m
}

// Signal returns how a signal behaves on the samples, without glitches.
func (m *Model) Signal(s logic.Signal) activity.Signal {
	return activity.Signal{Probability: m.signals[s].one, Toggles: m.signals[s].toggles}
}

// Freedom bounds the probability that no sink sees a node, by the value that the node then has.
func (m *Model) Freedom(s logic.Signal) [2]float64 { return m.signals[s].freedom }

// measurePaces gives a signal that is too nearly constant to have a pace of
// its own that of the whole circuit.
func (m *Model) measurePaces() {
	const doubt = 0.002
	toggles, memoryless := doubt, doubt
	for _, s := range m.signals {
		toggles, memoryless = toggles+s.toggles, memoryless+activity.Memoryless(s.one).Toggles
	}
	for i := range m.signals {
		s := &m.signals[i]
		s.pace = (s.toggles + doubt*toggles/memoryless) / (activity.Memoryless(s.one).Toggles + doubt)
	}
}

func share(row []uint64) float64 { return float64(vector.Ones(row)) / float64(64*len(row)) }
