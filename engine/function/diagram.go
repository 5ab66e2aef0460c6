package function

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/bdd"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// Diagram is the reduced, ordered binary decision diagram that all sinks of a circuit share (Bryant, 1986).
type Diagram struct {
	net   *aig.Network
	m     *bdd.Manager
	roots []bdd.Ref
}

// NewDiagram builds a circuit's diagram with each source in its place in order, from the top down.
// With no order it takes one from the structure, and sifts whenever the diagram grows.
func NewDiagram(ctx context.Context, net *aig.Network, order []int) (*Diagram, error) {
	d := &Diagram{net: net, m: bdd.NewInOrder(order, mostNodes), roots: make([]bdd.Ref, len(net.Sinks()))}
	if order == nil {
		d.m = bdd.ForAIG(net, mostNodes)
	}
	sinksOf := map[aig.ID][]int{}
	for sink, lit := range net.Sinks() {
		sinksOf[lit.Node()] = append(sinksOf[lit.Node()], sink)
	}
	err := d.m.Build(ctx, net, func(id aig.ID, ref bdd.Ref) error {
		for _, sink := range sinksOf[id] {
			d.roots[sink] = d.m.Hold(ref).NotIf(net.Sinks()[sink].Inverted())
		}
		return nil
	})
	if err != nil {
		return nil, exported(err)
	}
	return d, nil
}

// Order returns the sources from the top down.
func (d *Diagram) Order() []int { return d.m.Order() }

// A Step of sifting tries one variable on each level, and leaves it on the best.
type Step struct {
	Variable, From, To int
	Size               int // of the plain Graph after it
}

// Sift takes a step for each variable, the one with the most nodes first (Rudell, 1993).
// It takes fewer if ctx ends, or its budget of work, and then reports that it is not done.
func (d *Diagram) Sift(ctx context.Context) (steps []Step, done bool) {
	lasted := d.m.SiftEach(d.roots, func(variable, from, to, size int) bool {
		steps = append(steps, Step{variable, from, to, size})
		return ctx.Err() == nil
	})
	return steps, lasted && ctx.Err() == nil
}

// The first two Nodes of a Graph are the constants.
const (
	Zero = iota
	One
)

// Graph lists the nodes of a diagram, each after its branches.
type Graph struct {
	Nodes []Node
	Roots []Edge // by sink
}

// A Node tests a variable, and goes on to Low if that is 0.
type Node struct {
	Variable  int
	Low, High Edge
}

// An Edge leads to a node.
type Edge struct {
	To           int
	Complemented bool
}

// Size counts the nodes that test a variable.
func (g Graph) Size() int { return len(g.Nodes) - 2 }

// Graph returns the diagram. With complemented edges a function and its
// complement share their nodes, no High edge is complemented, and none leads to Zero.
func (d *Diagram) Graph(complemented bool) Graph { return graphOf(d.m, complemented, d.roots...) }

func graphOf(m *bdd.Manager, complemented bool, roots ...bdd.Ref) Graph {
	g, place := Graph{Nodes: make([]Node, 2)}, map[bdd.Ref]int{bdd.False: Zero, bdd.True: One}
	stored := func(f bdd.Ref) bdd.Ref { return f.NotIf(complemented && f.IsComplemented()) }
	edge := func(f bdd.Ref) Edge { return Edge{place[stored(f)], stored(f) != f} }
	for _, f := range m.Below(roots...) {
		if _, placed := place[stored(f)]; !placed {
			v, low, high := m.Branch(stored(f))
			place[stored(f)] = len(g.Nodes)
			g.Nodes = append(g.Nodes, Node{v, edge(low), edge(high)})
		}
	}
	g.Roots = lists.Map(roots, edge)
	return g
}

// Multiplexers returns the circuit with a multiplexer for each node of the diagram.
func (d *Diagram) Multiplexers() *logic.Network {
	b := newBuilder(d.net)
	for _, root := range b.multiplexers(d.Graph(true), func(v int) literal { return literal{signal: logic.Signal(v)} }) {
		b.Sinks = append(b.Sinks, b.plain(root))
	}
	return b.finish()
}

// multiplexers adds a graph whose variables are those literals, and returns its roots.
func (b *builder) multiplexers(g Graph, variable func(int) literal) []literal {
	made := slices.Repeat([]literal{b.product()}, len(g.Nodes))
	made[Zero].inverted = true
	follow := func(e Edge) literal { return made[e.To].notIf(e.Complemented) }
	for i := One + 1; i < len(g.Nodes); i++ {
		n := g.Nodes[i]
		choice := variable(n.Variable)
		made[i] = b.sum([][]literal{{choice, follow(n.High)}, {choice.notIf(true), follow(n.Low)}})
	}
	return lists.Map(g.Roots, follow)
}
