package view

import (
	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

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
	net := g.probe()
	roots := make([]aig.Lit, len(names))
	for i, name := range names {
		e, err := g.Find(name)
		if err != nil {
			return nil, err
		}
		roots[i] = net.Sinks()[e.From].NotIf(e.Inverted)
	}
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
	return b.Finish(boundary, aig.MapAll(roots, lits)), nil
}
