package view

import (
	"math/bits"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// probe returns an AIG with the circuit's sources, in which sink i is node i.
// It answers every question about functions, whatever the form.
func (g *Graph) probe() *aig.Network {
	if g.probed == nil {
		b := g.design.Circuit().Ports()
		flat := ports.Boundary{Name: b.Name, Outputs: make([]string, len(g.Nodes))}
		for i := range b.NumSources() {
			flat.Inputs = append(flat.Inputs, b.SourceName(i))
		}
		g.probed = g.form.probe(flat)
	}
	return g.probed
}

func (g *Graph) probabilities() []float64 {
	const work, fewestWords, mostWords = 1 << 24, 16, 4096
	net := g.probe()
	samples := g.design.Stimulus().Sample(min(max(work/net.Len()&^15, fewestWords), mostWords), 1)
	shares := make([]float64, len(g.Nodes))
	sources := make([]uint64, net.NumSources())
	for word := range samples.Words {
		for i := range sources {
			sources[i] = samples.After[i][word]
		}
		values := net.Eval(sources)
		for i, l := range net.Sinks()[:len(shares)] {
			shares[i] += float64(bits.OnesCount64(values[l.Node()]^l.Mask())) / float64(64*samples.Words)
		}
	}
	return shares
}

// Extract returns a combinational circuit whose outputs, of these names, are the
// given signals. Its inputs are the sources that they read, or all if wholeInputs is set.
func (g *Graph) Extract(names []string, signals []Edge, wholeInputs bool) *aig.Network {
	net := g.probe()
	roots := make([]aig.Lit, len(signals))
	for i, e := range signals {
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
	return b.Finish(boundary, aig.MapAll(roots, lits))
}

// TruthTables returns each sink's value, as '0' or '1', for every vector of a
// small circuit's sources. Source 0 is the lowest bit of the index.
func TruthTables(net *aig.Network) [][]byte {
	vectors := 1 << net.NumSources()
	tables := make([][]byte, net.NumSinks())
	for first := 0; first < vectors; first += 64 {
		count := min(vectors-first, 64)
		sources := make([]uint64, net.NumSources())
		for i := range sources {
			for bit := range count {
				sources[i] |= uint64((first+bit)>>i&1) << bit
			}
		}
		values := net.Eval(sources)
		for i, l := range net.Sinks() {
			for bit := range count {
				tables[i] = append(tables[i], '0'+byte((values[l.Node()]^l.Mask())>>bit&1))
			}
		}
	}
	return tables
}
