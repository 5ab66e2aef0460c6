package trigger

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// WithWires lets events name internal wires, which have no names in an AIG. It adds an output for each
// wanted wire of source, an earlier form of the circuit, that reads only inputs and latches which net still has.
func WithWires(net *aig.Network, source ports.Circuit, wanted func(name string) bool) *aig.Network {
	wired, names, lits := wiresOf(source)
	if wired == nil {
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

// wiresOf returns a circuit as an AIG, with the name and the literal of each wire; nil if its form names none.
func wiresOf(circuit ports.Circuit) (net *aig.Network, names []string, lits []aig.Lit) {
	switch c := circuit.(type) {
	case *netlist.Netlist:
		net, lits = convert.NetLiterals(c)
		return net, c.NetNames, lits
	case *logic.Network:
		sinks := lists.Map(lists.UpTo(len(c.Nodes)), c.NodeSignal)
		net = convert.ToAIG(&logic.Network{Boundary: ports.Anonymous(c.NumSources(), len(sinks)), Nodes: c.Nodes, Sinks: sinks})
		return net, lists.Map(c.Nodes, func(n logic.Node) string { return n.Name }), net.Sinks()
	}
	return nil, nil, nil
}
