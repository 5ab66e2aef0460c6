// Package view sees a circuit of any form as one kind of graph, with the
// activity and timing of each node. The commands that draw, list and explain
// work from it, so each of them is written once for all three forms.
package view

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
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
	formula(g *Graph, node int) string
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
	pool := ident.PoolOf(b.SourceNames(), b.Outputs)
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

// Gates returns the nodes that are logic, fanins first.
func (g *Graph) Gates() []int {
	return slices.DeleteFunc(slices.Clone(g.Order), func(i int) bool { return !g.Nodes[i].Kind.IsGate() })
}

// Formula returns what a node computes from its fanins, such as "a & !n7".
func (g *Graph) Formula(node int) string {
	switch kind := g.Nodes[node].Kind; {
	case kind.IsGate():
		return g.form.formula(g, node)
	case kind == Constant:
		return "constant"
	case kind == Latch:
		return "latch"
	}
	return "input"
}

// Readable is like Formula, but names a cell without its library's prefix.
func (g *Graph) Readable(node int) string {
	cell := g.CellName(node)
	return strings.Replace(g.Formula(node), cell, ShortCellName(cell), 1)
}

// ShortCellName drops the prefix from a name such as sky130_fd_sc_hd__nand2_1.
func ShortCellName(cell string) string {
	if _, short, _ := strings.Cut(cell, "__"); short != "" {
		return short
	}
	return cell
}

// EdgeName returns the name of what e reads, after a ! if e inverts it.
func (g *Graph) EdgeName(e Edge) string {
	if e.Inverted {
		return "!" + g.Nodes[e.From].Name
	}
	return g.Nodes[e.From].Name
}

// Find returns the signal that a user means by name: a node, by its name or
// else its number, or what a sink reads.
func (g *Graph) Find(name string) (Edge, error) {
	if i := slices.IndexFunc(g.Order, func(i int) bool { return g.Nodes[i].Name == name }); i >= 0 {
		return Edge{From: g.Order[i]}, nil
	}
	if i := slices.IndexFunc(g.Sinks, func(s Sink) bool { return s.Name == name }); i >= 0 {
		return g.Sinks[i].Edge, nil
	}
	if name != "" && strings.Trim(name, "0123456789") == "" {
		return g.Find("n" + name)
	}
	return Edge{}, fmt.Errorf("there is no node or port %q; print_nodes and print_io list them", name)
}

// Names returns the names of the sinks and the nodes.
func (g *Graph) Names() []string {
	var names []string
	for _, sink := range g.Sinks {
		names = append(names, sink.Name)
	}
	for _, i := range g.Order {
		names = append(names, g.Nodes[i].Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Readers returns the names of the gates and sinks that read a node.
func (g *Graph) Readers(node int) []string {
	names := []string{}
	for _, i := range g.Order {
		if slices.ContainsFunc(g.Nodes[i].Fanins, func(e Edge) bool { return e.From == node }) {
			names = append(names, g.Nodes[i].Name)
		}
	}
	for _, sink := range g.Sinks {
		if sink.From == node {
			names = append(names, sink.Name)
		}
	}
	return names
}

// Hottest returns up to n of the nodes, those that burn most first.
func (g *Graph) Hottest(nodes []int, n int) []int {
	sorted := slices.Clone(nodes)
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(g.Nodes[b].Power, g.Nodes[a].Power) })
	return sorted[:min(n, len(sorted))]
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

func sequence(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
