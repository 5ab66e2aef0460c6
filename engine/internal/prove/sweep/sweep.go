// Package sweep merges the nodes of an AIG that compute the same function.
//
// This is SAT sweeping (Kuehlmann, ICCAD 2004; Mishchenko et al., ICCAD 2006).
// Simulation sorts the nodes into classes of candidates. The graph is then
// rebuilt from its sources up, and each node is compared with the earlier ones
// of its class, so that every proof finds the logic below it already shared.
// A failed proof gives a vector that splits classes further.
//
// Each pair meets the cheapest test first: truth tables over a small common
// cut, which settle most of what local rewriting has changed; then SAT on a
// window; and only then SAT on the whole cone.
package sweep

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/progress"
)

// Effort bounds a sweep.
type Effort struct {
	Conflicts   int // for one pair of nodes
	WorkPerNode int // for all whole-cone proofs together, in the units of sat.Solver.Work
	// Patience, unless 0, is the number of undecided pairs after which SAT is spared all that follows from one.
	Patience int
}

// Result is a swept graph.
type Result struct {
	Graph *aig.Builder // also holds nodes that nothing needs
	Sinks []aig.Lit

	// Merges lists the nodes of Graph that were proved equal to an earlier one.
	// No node or sink reads them.
	Merges []Merge

	Undecided int // pairs
}

// Merge says that a node computes the same function as a literal.
type Merge struct {
	Node aig.ID
	Into aig.Lit
}

// Run sweeps net. Of two equal nodes the earlier survives; see ByLevel. Once
// ctx ends, the rest of net is copied as it is.
func Run(ctx context.Context, net *aig.Network, effort Effort) Result {
	s := newSweeper(ctx, net, effort)
	s.sim.start(nil)
	s.passedOver = s.insideWideAnds()
	s.run()
	return s.Result
}

const (
	nodesPerPoll = 1 << 10
	// freeNodes makes the allowance of work for a small graph that of a larger one.
	freeNodes = 10_000
)

type sweeper struct {
	Result
	ctx    context.Context
	net    *aig.Network
	effort Effort

	sim    *simulator
	local  localProver
	solver *sat.Circuit

	image   []aig.Lit // by node of net: its literal in Graph
	forward []aig.Lit // by node of Graph: its own literal, or what it was merged into

	// The survivors of a class are the nodes, so far, that were not merged.
	// They form a list from the head, which is followed by the newest.
	survivors []aig.ID
	next      []aig.ID // by node of net; 0 ends a list

	isInDoubt     []bool // by node of net: it was left undecided, or reads one that is in doubt
	passedOver    []bool // by node of net: it is held against no other
	wholeConeWork int
}

func newSweeper(ctx context.Context, net *aig.Network, effort Effort) *sweeper {
	graph := aig.NewBuilder(net.NumSources(), net.NumAnds())
	s := &sweeper{
		Result: Result{Graph: graph}, ctx: ctx, net: net, effort: effort,
		sim: newSimulator(net), local: localProver{graph: graph}, solver: sat.NewCircuit(ctx, graph),
		image: make([]aig.Lit, net.Len()), forward: make([]aig.Lit, 0, net.Len()), next: make([]aig.ID, net.Len()),
		passedOver: make([]bool, net.Len()), isInDoubt: make([]bool, net.Len()),
	}
	for id := range net.FirstAnd() {
		s.image[id] = id.Lit()
		s.forward = append(s.forward, id.Lit())
	}
	return s
}

// run rebuilds the graph, unless the simulator finds what it watches for.
func (s *sweeper) run() {
	stopped := false
	for id := range s.net.Ands() {
		if (id-s.net.FirstAnd())%nodesPerPoll == 0 {
			stopped = s.ctx.Err() != nil
			progress.Report(s.ctx, progress.Update{Task: "sweeping", Done: float64(id) / float64(s.net.Len())})
		}
		if s.sim.witness != nil {
			return
		}
		x, y := s.net.Fanins(id)
		s.isInDoubt[id] = s.isInDoubt[x.Node()] || s.isInDoubt[y.Node()]
		fresh := s.copyNode(id)
		if fresh && !stopped && !s.passedOver[id] {
			s.settle(id)
		}
	}
	s.Sinks = aig.MapAll(s.net.Sinks(), s.image)
}

// copyNode gives id an image, and reports whether that is a new node.
func (s *sweeper) copyNode(id aig.ID) bool {
	x, y := s.net.Fanins(id)
	lit := s.Graph.And(x.Map(s.image), y.Map(s.image))
	fresh := int(lit.Node()) == len(s.forward)
	if fresh {
		s.forward = append(s.forward, lit)
	}
	s.image[id] = lit.Map(s.forward)
	return fresh
}

// settle merges id into an equal survivor, or else makes it one.
func (s *sweeper) settle(id aig.ID) {
	if equal, ok := s.findEqual(id); ok {
		node := s.image[id].Node()
		s.Merges = append(s.Merges, Merge{node, equal})
		s.forward[node], s.image[id], s.isInDoubt[id] = equal, equal, false
	} else {
		s.survivors = append(s.survivors, id)
		s.link(id)
	}
}

func (s *sweeper) link(id aig.ID) {
	if head := s.sim.classes.Head(id); head != id {
		s.next[id], s.next[head] = s.next[head], id
	}
}

// refine splits the classes by the vectors found since the last time.
func (s *sweeper) refine() {
	s.sim.flush()
	clear(s.next)
	for _, id := range s.survivors {
		s.link(id)
	}
}
