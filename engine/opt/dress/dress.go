// Package dress gives the signals of an optimized circuit the names that they had before.
//
// A name goes to a signal that is proved to compute the same function of the sources,
// as in ABC's command of this name.
package dress

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/opt/fraig"
	"aigsh/engine/opt/internal/wires"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Report says what Run did.
type Report struct{ Named int }

// Run returns circuit with the names of model's signals. Sources pair off by name, and
// ports keep theirs. An AIG has no names to give or to take.
func Run(ctx context.Context, circuit, model ports.Circuit) (ports.Circuit, Report, error) {
	ours, theirs := signalsOf(circuit), signalsOf(model)
	ourLits, theirLits, err := merge(ctx, ours, theirs)
	if err != nil {
		return nil, Report{}, err
	}
	boundary := circuit.Ports()
	isPort := ident.Set(slices.Concat(boundary.SourceNames(), boundary.Outputs, boundary.Controls))
	offered := map[aig.Lit]string{}
	for i, name := range slices.Backward(theirs.names) {
		if name != "" && !isPort[name] {
			offered[theirLits[i]] = name
		}
	}
	var report Report
	names, isTheirs := slices.Clone(ours.names), ident.Set(theirs.names)
	for i, name := range ours.names {
		if isPort[name] || ours.isFixed(i) {
			continue
		}
		if better := offered[ourLits[i]]; better != "" {
			names[i] = better
			delete(offered, ourLits[i])
			report.Named++
		} else if isTheirs[name] {
			names[i] = "" // it would be taken for their signal
		}
	}
	dressed, err := withNames(circuit, names)
	return dressed, report, err
}

// signals are the nodes or nets of a circuit, as literals of an AIG.
type signals struct {
	net     *aig.Network
	sources []string
	lits    []aig.Lit
	names   []string
}

// isFixed reports whether a signal is a constant or a source, whose name is not the logic's.
func (s signals) isFixed(i int) bool {
	return !s.net.IsAnd(s.lits[i].Node()) && !s.lits[i].Inverted() || s.lits[i] == aig.True
}

func signalsOf(circuit ports.Circuit) signals {
	s := signals{sources: circuit.Ports().SourceNames()}
	s.net, s.names, s.lits = wires.Of(circuit)
	return s
}

// merge returns for each signal a literal that equal ones share.
func merge(ctx context.Context, ours, theirs signals) (ourLits, theirLits []aig.Lit, err error) {
	places := map[string]int{}
	for _, name := range slices.Concat(ours.sources, theirs.sources) {
		if _, seen := places[name]; !seen {
			places[name] = len(places)
		}
	}
	b := aig.NewBuilder(len(places), ours.net.NumAnds()+theirs.net.NumAnds())
	var sinks []aig.Lit
	for _, side := range [...]signals{ours, theirs} {
		sources := lists.Map(side.sources, func(name string) aig.Lit { return b.Source(places[name]) })
		sinks = append(sinks, aig.MapAll(side.lits, b.Import(side.net, sources))...)
	}
	merged, _, err := fraig.Run(ctx, b.Finish(ports.Anonymous(len(places), len(sinks)), sinks), fraig.Options{})
	return merged.Sinks()[:len(ours.lits)], merged.Sinks()[len(ours.lits):], err
}

func withNames(circuit ports.Circuit, names []string) (ports.Circuit, error) {
	switch c := circuit.(type) {
	case *netlist.Netlist:
		renamed := *c
		renamed.NetNames, renamed.Gates, renamed.Registers = names, slices.Clone(c.Gates), slices.Clone(c.Registers)
		return netlist.New(renamed)
	case *logic.Network:
		renamed := *c
		renamed.Nodes = slices.Clone(c.Nodes)
		for i, name := range names {
			renamed.Nodes[i].Name = name
		}
		return &renamed, nil
	}
	return circuit, nil
}
