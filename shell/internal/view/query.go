package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// Gates returns the nodes that are logic, fanins first.
func (g *Graph) Gates() []int {
	return slices.DeleteFunc(slices.Clone(g.Order), func(i int) bool { return !g.Nodes[i].Kind.IsGate() })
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
	names := lists.Map(g.Sinks, func(sink Sink) string { return sink.Name })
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

// A Summary is all that lists say about a node.
type Summary struct {
	Name     string `json:"name"`
	Function string `json:"function"`
	Label    string `json:"-"` // the function, as Formula has it
	Level    int    `json:"level"`
	Fanouts  int    `json:"fanouts"`
	Figures
}

// Summaries describes some nodes.
func (g *Graph) Summaries(nodes []int) []Summary {
	summaries := make([]Summary, len(nodes))
	for i, node := range nodes {
		n := g.Nodes[node]
		summaries[i] = Summary{n.Name, g.formulaIn(verilog, node), g.Formula(node), n.Level, n.Fanouts, n.Figures}
	}
	return summaries
}

// probe returns an AIG with the circuit's sources, in which sink i is node i.
// It answers every question about functions, whatever the form.
func (g *Graph) probe() *aig.Network {
	if g.probed == nil {
		b := g.design.Circuit().Ports()
		g.probed = g.form.probe(ports.Boundary{Name: b.Name, Inputs: b.SourceNames(), Outputs: make([]string, len(g.Nodes))})
	}
	return g.probed
}

// Extract returns a combinational circuit whose outputs are the named nodes
// or ports. Its inputs are the sources that they read, or all if wholeInputs is set.
func (g *Graph) Extract(names []string, wholeInputs bool) (*aig.Network, error) {
	edges := make([]Edge, len(names))
	for i, name := range names {
		var err error
		if edges[i], err = g.Find(name); err != nil {
			return nil, err
		}
	}
	return g.extract(names, edges, wholeInputs), nil
}

// ExtractSinks is Extract for all sinks.
func (g *Graph) ExtractSinks() *aig.Network {
	return g.extract(lists.Map(g.Sinks, func(s Sink) string { return s.Name }), lists.Map(g.Sinks, func(s Sink) Edge { return s.Edge }), false)
}

func (g *Graph) extract(names []string, edges []Edge, wholeInputs bool) *aig.Network {
	net := g.probe()
	roots := lists.Map(edges, func(e Edge) aig.Lit { return net.Sinks()[e.From].NotIf(e.Inverted) })
	boundary := ports.Boundary{Name: g.Name, Outputs: names}
	needed := net.Cone(roots...)
	var kept []int
	for i := range net.NumSources() {
		if wholeInputs || needed[net.Source(i).Node()] {
			boundary.Inputs, kept = append(boundary.Inputs, net.SourceName(i)), append(kept, i)
		}
	}
	b := aig.NewBuilder(len(kept), 0)
	lits := make([]aig.Lit, net.Len())
	for to, from := range kept {
		lits[net.Source(from).Node()] = b.Source(to)
	}
	for id := range net.Ands() {
		if x, y := net.Fanins(id); needed[id] {
			lits[id] = b.And(x.Map(lits), y.Map(lits))
		}
	}
	return b.Finish(boundary, aig.MapAll(roots, lits))
}
