package boolnet

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// Network returns the present state as a value. A node that sinks read only
// inverted changes its phase, which spares an inverter.
func (n *Net) Network() *logic.Network {
	out := &logic.Network{Boundary: n.original.Boundary, DontCare: n.original.DontCare}
	readPlain := make([]bool, len(n.nodes))
	for _, sink := range n.sinks {
		readPlain[sink.Var()] = readPlain[sink.Var()] || !sink.Inverted()
	}
	moved := make([]sop.Lit, len(n.nodes))
	for v := range sop.Var(n.Sources()) {
		moved[v] = v.Lit()
	}
	for _, v := range n.Nodes() {
		f, name := n.Function(v), n.nodes[v].name
		f.Sum = f.Sum.Rename(func(u sop.Var) sop.Lit { return moved[u] })
		flip := n.DrivesSink(v) && !readPlain[v]
		if flip {
			f.Inverted, name = !f.Inverted, ""
		}
		moved[v] = sop.Var(out.Add(f.node(name))).Lit().NotIf(flip)
	}
	inverters := map[sop.Lit]logic.Signal{}
	for _, sink := range n.sinks {
		l := moved[sink.Var()].NotIf(sink.Inverted())
		signal := logic.Signal(l.Var())
		if l.Inverted() {
			if _, made := inverters[l]; !made {
				inverters[l] = out.Add(Function{Sum: sop.Sum{{l}}}.node(""))
			}
			signal = inverters[l]
		}
		out.Sinks = append(out.Sinks, signal)
	}
	return out
}

// node returns f as a node whose fanins are numbered like f's variables.
func (f Function) node(name string) logic.Node {
	f = f.Plain()
	support := f.Sum.Support()
	fanins := lists.Map(support, func(v sop.Var) logic.Signal { return logic.Signal(v) })
	return logic.Node{Name: name, Fanins: fanins, Cover: f.Sum.Cover(support), Inverted: f.Inverted}
}

// Plain returns f without its inversion, if that takes no more literals: for
// a constant, one cube, or a sum of single literals.
func (f Function) Plain() Function {
	switch {
	case !f.Inverted:
		return f
	case len(f.Sum) <= 1 || f.Sum.Literals() == len(f.Sum):
		sum, _ := f.Sum.Tree().Not().Expand(f.Sum.Literals() + 1)
		return Function{Sum: sum}
	}
	return f
}

// Build adds f to an AIG, given the literal of each variable.
func (f Function) Build(b *aig.Builder, lit func(sop.Var) aig.Lit) aig.Lit {
	products := lists.Map(f.Sum, func(c sop.Cube) aig.Lit {
		return b.AndAll(lists.Map(c, func(l sop.Lit) aig.Lit { return lit(l.Var()).NotIf(l.Inverted()) }))
	})
	return b.OrAll(products).NotIf(f.Inverted)
}
