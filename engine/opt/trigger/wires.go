package trigger

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/opt/internal/wires"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// WithWires lets events name internal wires, which have no names in an AIG. It adds an output for each
// wanted wire of source, an earlier form of the circuit, that reads only inputs and latches which net still has.
func WithWires(net *aig.Network, source ports.Circuit, wanted func(name string) bool) *aig.Network {
	wired, names, lits := wires.Of(source)
	if len(names) == 0 {
		return net
	}
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	sinks, places := aig.MapAll(net.Sinks(), b.Import(net, b.Sources())), map[string]aig.Lit{}
	for i, name := range net.SourceNames() {
		places[name] = b.Source(i)
	}
	sources := lists.Map(source.Ports().SourceNames(), func(name string) aig.Lit { return places[name] })
	lost := slices.Concat([]bool{false}, lists.Map(sources, func(l aig.Lit) bool { return l == aig.False }))
	for id := range wired.Ands() {
		x, y := wired.Fanins(id)
		lost = append(lost, lost[x.Node()] || lost[y.Node()])
	}
	boundary, image, taken := net.Clone(), b.Import(wired, sources), ident.Set(slices.Concat(net.SourceNames(), net.Outputs, net.Controls))
	var shown []aig.Lit
	for i, name := range names {
		if name != "" && !taken[name] && !lost[lits[i].Node()] && wanted(name) {
			boundary.Outputs, shown, taken[name] = append(boundary.Outputs, name), append(shown, lits[i].Map(image)), true
		}
	}
	if len(shown) == 0 {
		return net
	}
	return b.Finish(boundary, slices.Insert(sinks, len(net.Outputs), shown...))
}

// WithoutWires keeps only the first so many outputs.
func WithoutWires(net *aig.Network, outputs int) *aig.Network {
	boundary := net.Clone()
	boundary.Outputs = boundary.Outputs[:outputs]
	return net.WithSinks(boundary, slices.Concat(net.Sinks()[:outputs], net.Sinks()[len(net.Outputs):]))
}
