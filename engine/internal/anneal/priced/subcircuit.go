package priced

import (
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/patterns"
)

// Subcircuit is a network to edit, with what surrounds it.
type Subcircuit struct {
	Net *aig.Network
	// Samples holds a row for each source: packed values before a clock edge,
	// then as many after it. It may be nil if power does not matter.
	Samples [][]uint64
	// Probabilities, if not nil, has one for each source, and stands in place of
	// Samples. Only Apply and Weigh heed it, and Estimate must not be used.
	Probabilities []float64
	// If Patterns is not nil, the graph keeps every node's response to them.
	Patterns *patterns.Set
	Setting
	Delays  Delays
	Weights anneal.Weights
	Burden  Burden
	// Area and power may grow by this much. Like the sinks' deadlines, these
	// limits are hard.
	AndRoom, PowerRoom float64
}

// Rows lays samples out for a Subcircuit.
func Rows(samples activity.Samples) (rows [][]uint64) {
	for source := range samples.Before {
		rows = append(rows, samples.Row(source))
	}
	return rows
}

// spareNodes is the room for growth that even the smallest graph gets.
const spareNodes = 4 * MaxGates

// Load makes g a copy of the subcircuit's network, with the same IDs.
func (g *Graph) Load(circuit Subcircuit) {
	net := circuit.Net
	g.circuit, g.firstAnd, g.hasMirror = circuit, net.FirstAnd(), false
	g.allocate(net.Len()+net.NumAnds()/2+spareNodes, len(net.Sinks()))
	for id := g.Cap() - 1; id >= int(g.firstAnd); id-- {
		g.free = append(g.free, aig.ID(id))
	}
	g.perToggle = 0
	if g.samples.width > 0 {
		g.perToggle = 1 / float64(32*g.samples.width)
	}
	g.living = append(g.living[:0], 0)
	for id := aig.ID(1); id < g.firstAnd; id++ {
		g.living = append(g.living, id)
		g.toggles[id] = int32(vector.Toggles(g.samples.row(id)))
	}
	if g.propagates() {
		g.loadProbabilities()
	}
	for id := range net.Ands() {
		g.create(net.Fanins(id))
	}
	for i, lit := range net.Sinks() {
		g.connect(sinkEdge(i), lit)
	}
	g.maxAnds, g.maxPower = float64(len(g.ands))+circuit.AndRoom, g.Power()+circuit.PowerRoom
	g.journal.reset()
	g.timing.Prepare(circuit.Delays, g.Cap()+MaxGates)
	g.UpdateTiming()
	g.startProver()
}

func (g *Graph) allocate(nodes, sinks int) {
	g.fanins, g.place = zeroed(g.fanins, nodes), zeroed(g.place, nodes)
	g.sinks, g.sinkAt = zeroed(g.sinks, sinks), zeroed(g.sinkAt, sinks)
	g.load, g.andAt = zeroed(g.load, nodes), zeroed(g.andAt, nodes)
	g.readers = slices.Grow(g.readers[:0], nodes)[:nodes]
	for id := range nodes {
		g.readers[id], g.andAt[id] = g.readers[id][:0], -1
	}
	g.ands, g.free, g.switched = g.ands[:0], g.free[:0], 0

	// The rows past the last node serve the gates of a move being priced.
	g.toggles, g.loadPrice = zeroed(g.toggles, nodes+MaxGates), zeroed(g.loadPrice, nodes+MaxGates)
	g.samples.reset(g.circuit.Samples, nodes+MaxGates)
	g.patterns.reset(nil, 0)
	if g.circuit.Patterns != nil {
		g.patterns.reset(g.circuit.Patterns.Rows, nodes)
	}
	g.visited.Reset(nodes)
	g.focus.allocate(nodes + MaxGates)
}

func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// Setting is what a part of a larger network must know of the rest.
type Setting struct {
	Sources []SourceSetting
	Sinks   []SinkSetting
	// SoftDelay is that of the whole network; 0 if this is the whole.
	SoftDelay float64
}

// SourceSetting says when a source arrives.
type SourceSetting struct {
	Arrival, SoftArrival float64
	// MaxLoad, if not 0, is the most readers for which Arrival holds.
	MaxLoad int32
	Driven  bool // an AND drives it, which each reader slows
}

// SinkSetting says what hangs on a sink.
type SinkSetting struct {
	Readers  int32
	Deadline float64
	SoftTail float64 // the soft delay from the sink to the network's outputs
}

// WholeSetting returns the setting of a network that stands alone.
func WholeSetting(net *aig.Network, deadline float64) Setting {
	s := Setting{Sources: make([]SourceSetting, net.NumSources()), Sinks: make([]SinkSetting, net.NumSinks())}
	for i := range s.Sinks {
		s.Sinks[i] = SinkSetting{Readers: 1, Deadline: deadline}
	}
	return s
}
