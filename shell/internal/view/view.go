// Package view sees a circuit of any form as one kind of graph, with the
// activity and timing of each node. The commands that draw, list and explain
// work from it, so each of them is written once for all three forms.
package view

import (
	"context"
	"slices"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// A Kind says what drives a node.
type Kind int

// The kinds of node.
const (
	Unused Kind = iota // a net that nothing drives
	Constant
	Input // or the output of a black box
	Latch
	And
	Sum  // of products
	Cell // an output of one
)

// IsGate reports whether a node of this kind is logic, and not a source.
func (k Kind) IsGate() bool { return k >= And }

// A Node is one signal. It has the index that its own form gives it.
type Node struct {
	Name    string
	Kind    Kind
	Fanins  []Edge
	Fanouts int // gates and sinks that read it
	Level   int
	Figures
}

// Figures describe a node at work. They are zero unless the graph is from Measured.
type Figures struct {
	Probability float64 `json:"probability"`
	Toggles     float64 `json:"toggles"` // a cycle
	Load        float64 `json:"load"`    // fanouts, literals or pF
	Power       float64 `json:"power"`   // its share of the circuit's
	Arrival     float64 `json:"arrival"`
	Slack       float64 `json:"slack"` // how much later it could settle without slowing the circuit
}

// An Edge reads a node.
type Edge struct {
	From     int
	Inverted bool
}

// A Sink is where the logic ends: an output, a pin of a latch, or a control.
type Sink struct {
	Name     string
	IsOutput bool
	Edge
}

// A Graph is the view of one design.
type Graph struct {
	Name  string
	Nodes []Node
	Order []int // the nodes that are in use, fanins first
	Sinks []Sink

	// Path is a slowest path, from a source to the node that Sinks[PathSink]
	// reads. PathSink is -1 if there is no path, or it ends at a clock gate.
	Path     []int
	PathSink int

	Power                float64
	Breakdown            *estimate.Breakdown // of a netlist
	DelayUnit, PowerUnit string

	design *engine.Design
	form   form
	probed *aig.Network
}

// A form is what differs between the kinds of network.
type form interface {
	// outline fills in the graph's Nodes, Order and Sinks, but for fanouts and levels.
	outline(g *Graph)
	// probe returns the circuit with these sinks, one for each node.
	probe(boundary ports.Boundary) *aig.Network
	// time fills in arrivals, slacks, the slowest path and the units.
	time(g *Graph)
	// formula writes what a gate computes from the names of its fanins.
	formula(g *Graph, node int, n notation) string
}

// Of returns the structure of a design's circuit.
func Of(d *engine.Design) *Graph {
	g := &Graph{Name: d.Circuit().Ports().Name, PathSink: -1, design: d}
	switch net := d.Circuit().(type) {
	case *aig.Network:
		g.form = aigForm{net}
	case *logic.Network:
		g.form = logicForm{net}
	case *netlist.Netlist:
		g.form = newNetlistForm(net)
	}
	g.form.outline(g)
	g.nameGates(d.Circuit().Ports())
	for _, i := range g.Order {
		node := &g.Nodes[i]
		for _, e := range node.Fanins {
			g.Nodes[e.From].Fanouts++
			node.Level = max(node.Level, g.Nodes[e.From].Level+1)
		}
	}
	for _, sink := range g.Sinks {
		g.Nodes[sink.From].Fanouts++
	}
	g.Order = slices.DeleteFunc(g.Order, func(i int) bool { return g.Nodes[i].Kind == Constant && g.Nodes[i].Fanouts == 0 })
	return g
}

// nameGates numbers the gates that have no name, as print_power does.
func (g *Graph) nameGates(b *ports.Boundary) {
	pool := ident.PoolOf(lists.Map(g.Nodes, func(n Node) string { return n.Name }), b.Outputs)
	for _, i := range g.Order {
		if node := &g.Nodes[i]; node.Name == "" {
			node.Name = pool.Node(i)
		}
	}
}

// Measured returns the view of a design with the figures of each node, by the
// same estimate as print_stats, and with the slowest path.
func Measured(ctx context.Context, d *engine.Design) (*Graph, error) {
	g := Of(d)
	opt := estimate.Options{Delays: d.Delays()}
	if _, mapped := g.form.(netlistForm); mapped {
		opt.Method = estimate.Timed
	}
	report, err := estimate.Measure(ctx, d.Circuit(), d.Stimulus(), d.Conditions(), opt)
	if err != nil {
		return nil, err
	}
	g.Power, g.Breakdown = report.Power, report.Breakdown
	for i := range g.Nodes {
		if g.Nodes[i].Kind == Constant && g.Nodes[i].Name == "1" {
			g.Nodes[i].Probability = 1
		}
	}
	for _, n := range report.Nodes {
		g.Nodes[n.Index].Figures = Figures{Probability: n.Probability, Toggles: n.Toggles, Load: n.Load, Power: n.Power}
	}
	g.form.time(g)
	return g, nil
}

func (g *Graph) setTimes(t estimate.NodeTimes) {
	for i := range g.Nodes {
		g.Nodes[i].Arrival, g.Nodes[i].Slack = t.Arrival[i], t.Slack[i]
	}
	g.Path, g.PathSink = t.Path, t.Sink
}

// sourceNode returns the node for source i of a boundary.
func sourceNode(b *ports.Boundary, i int) Node {
	if latch := i - len(b.Inputs); latch >= 0 && latch < len(b.Latches) {
		return Node{Name: b.SourceName(i), Kind: Latch}
	}
	return Node{Name: b.SourceName(i), Kind: Input}
}

// sinkAt returns sink i of a boundary. A latch's data is called NAME.next.
func sinkAt(b *ports.Boundary, i int, e Edge) Sink {
	sink := Sink{Name: b.SinkName(i), IsOutput: i < len(b.Outputs), Edge: e}
	if !sink.IsOutput && i < b.ControlSink(0) {
		sink.Name += ".next"
	}
	return sink
}
