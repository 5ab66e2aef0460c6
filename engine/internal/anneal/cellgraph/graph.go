// Package cellgraph is a network of library cells that can be edited on trial.
// It knows what an edit does to area, power and timing, and can take it back.
//
// Timing comes from the library's tables, and is carried forward from an edit
// until it dies out. Beside the true arrival times it keeps soft ones, in which
// every path counts by the exponential of its length, so that an edit is
// rewarded for shortening one of many critical paths.
//
// Power is counted on samples. Toggles without glitches are exact. Glitches
// come from timed simulation of the edited cells and of a few that follow
// them; further on, each has the price that such a glitch has on average. Where
// much rests on that average, an edit that passes is simulated as far as it goes.
package cellgraph

import (
	"slices"

	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/timed"
	"aigsh/engine/internal/sta/catalog"
	"aigsh/engine/internal/sta/delay"
)

// ID numbers a node: the two constants, then the sources, the sinks and the gates.
type ID = int32

// The constants, the first source, and the ID of no node.
const (
	Zero ID = iota
	One
	FirstSource
	None ID = -1
)

// Edge is one pin of a gate, or a sink, as a reader of some node.
type Edge uint32

func edge(reader ID, pin int) Edge { return Edge(reader)<<3 | Edge(pin) }

// Reader returns the gate or sink.
func (e Edge) Reader() ID { return ID(e >> 3) }

// Pin returns which of its pins reads.
func (e Edge) Pin() int { return int(e & 7) }

// Gate is a cell and the nodes at its pins.
type Gate struct {
	Model *catalog.Model
	In    [catalog.MaxPins]ID
}

// Inputs returns the nodes at the pins.
func (g *Gate) Inputs() []ID { return g.In[:len(g.Model.Pins)] }

// Node is a constant, a source, a sink or a gate. Callers only read it.
type Node struct {
	Gate    // a sink has a model of one pin; sources and removed gates have none
	Readers []Edge
	Level   int32 // above those of its inputs
	Origin  int32 // its index in Subcircuit.Gates, or None for a new gate
	State
	Downstream

	saved int32 // its place in the journal, plus one
	place int32 // in Graph.gates
}

// Figures are what follows from a node's inputs and readers. Pairs are by edge.
type Figures struct {
	delay.Net
	Soft                [2]float64
	Settled, Glitches   float64 // toggles a cycle
	ReadersPJ, InsidePJ float64 // what each toggle takes in the readers, and in the node's own cell
}

// State is the Figures, and what is kept to bring them up to date.
type State struct {
	Figures
	overload float64
	grain    float32                  // by which Arrival and Soft may be out of date
	causes   [catalog.MaxPins]float32 // the share of the toggles that each pin causes
	ticks    [catalog.MaxPins]int32   // from each pin
	delays   [catalog.MaxLinks]float32
}

// Toggles returns how often the node toggles in a cycle, glitches included.
func (s *Figures) Toggles() float64 { return s.Settled + s.Glitches }

// Overloaded reports whether the node passes the library's limit of slew or load.
func (s *State) Overloaded() bool { return s.overload > 0 }

// Graph is the network. The zero Graph is ready for Load, and reuses its
// memory from one Load to the next.
type Graph struct {
	Setting
	Nodes []Node
	// Work counts what has been done, in units of a nanosecond or two.
	Work int64

	perSoftness float64
	sources     []Source
	sinks       []Sink
	nets        []Net
	firstSink   ID
	firstGate   ID
	gates       []ID // those in use
	free        []ID
	totals      Totals
	trial       Totals // with the open edit, once Fits has priced it

	values    []Values
	waves     []waves
	simulator timed.Simulator
	spare     []*timed.Wave
	frontier  []ID    // gates whose new waves their readers have not seen
	guessedPJ float64 // what those are taken to cause
	pins      block.Pins

	timer   delay.Timer
	journal journal
	untold  untold
	queue   Queue
	order   []ID
	stack   []ID
	commits int // since Downstream was last worked out for all
}

// IsGate reports whether a node is a gate, and not a source or a sink.
func (g *Graph) IsGate(id ID) bool { return id >= g.firstGate }

// IsFree reports whether a node is the place of a gate that has gone, or is yet to come.
func (g *Graph) IsFree(id ID) bool { return g.IsGate(id) && g.Nodes[id].Model == nil }

// IsSink reports whether a node is a sink.
func (g *Graph) IsSink(id ID) bool { return id >= g.firstSink && id < g.firstGate }

// IsPlain reports whether a node is a gate that is a whole cell, and not part
// of one with several outputs.
func (g *Graph) IsPlain(id ID) bool {
	return id >= g.firstGate && len(g.Nodes[id].Model.Cell.Outputs) == 1
}

// IsBody reports whether a node only stands for what a cell's outputs share.
func (g *Graph) IsBody(id ID) bool {
	return id >= g.firstGate && g.Nodes[id].Model.Output == catalog.Body
}

// Gates returns the gates, in no particular order.
func (g *Graph) Gates() []ID { return g.gates }

// NumSources counts the sources, which are numbered from FirstSource.
func (g *Graph) NumSources() int { return len(g.sources) }

// Sorted returns the gates, each after its inputs. The next call reuses the slice.
func (g *Graph) Sorted() []ID {
	for _, id := range g.gates {
		g.queue.Push(id)
	}
	g.order = g.order[:0]
	for id := g.queue.Pop(); id != None; id = g.queue.Pop() {
		g.order = append(g.order, id)
	}
	return g.order
}

// connect makes a node a reader of its inputs.
func (g *Graph) connect(id ID) {
	for pin, in := range g.Nodes[id].Inputs() {
		g.Nodes[in].Readers = append(g.Nodes[in].Readers, edge(id, pin))
	}
}

func (g *Graph) disconnect(id ID) {
	for pin, in := range g.Nodes[id].Inputs() {
		readers := g.Nodes[in].Readers
		last := len(readers) - 1
		readers[slices.Index(readers, edge(id, pin))] = readers[last]
		g.Nodes[in].Readers = readers[:last]
	}
}

// load adds a node's pins to the loads of its inputs, or with a sign of -1 takes them off.
func (g *Graph) load(n *Node, sign float64) {
	for pin, in := range n.Inputs() {
		from, p := &g.Nodes[in], &n.Model.Pins[pin]
		from.Add(p.Load, sign)
		from.ReadersPJ += float64(sign * p.EnergyPJ)
	}
}

func (g *Graph) levelAbove(n *Node) (level int32) {
	for _, in := range n.Inputs() {
		level = max(level, g.Nodes[in].Level+1)
	}
	return level
}

// relist keeps the list of gates true to a node that was or is one.
func (g *Graph) relist(id ID, was, is bool) {
	if is && !was {
		g.enlist(id)
	} else if was && !is {
		g.delist(id)
	}
}

func (g *Graph) enlist(id ID) {
	g.Nodes[id].place = int32(len(g.gates))
	g.gates = append(g.gates, id)
}

func (g *Graph) delist(id ID) {
	place, last := g.Nodes[id].place, g.gates[len(g.gates)-1]
	g.gates[place], g.Nodes[last].place = last, place
	g.gates = g.gates[:len(g.gates)-1]
}
