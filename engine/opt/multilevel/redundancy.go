package multilevel

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/heap"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// Limits on the search for one test.
const (
	followedNodes  = 200 // after the fault; a change that passes them counts as seen
	testGates      = 4000
	testConflicts  = 200
	randomTestRows = 8 // of 64 vectors
)

// RemoveRedundancy removes each cube that can be stuck at 0, and each literal that can be stuck at 1,
// with no sink the wiser. Random vectors test most faults, and SAT the rest (Larrabee, "Test pattern
// generation using Boolean satisfiability", IEEE Trans. CAD, 1992). A fault that it cannot settle stays.
func RemoveRedundancy(ctx context.Context, net *logic.Network) (*logic.Network, Report, error) {
	return Options{}.apply(ctx, net, func(ctx context.Context, n *boolnet.Net) (removed int) {
		// One removal can make another possible, anywhere.
		for before := -1; removed > before && ctx.Err() == nil; {
			before = removed
			t := newTester(ctx, n)
			for _, v := range t.order {
				if t.graph.Len() > t.crowded {
					t.start()
				}
				if n.IsNode(v) && ctx.Err() == nil {
					removed += t.prune(v)
				}
			}
			sweep(ctx, n)
		}
		return removed
	})
}

// A tester holds the network as an AIG, to which it adds the logic of each question.
type tester struct {
	ctx     context.Context
	net     *boolnet.Net
	order   []sop.Var
	place   []int // by variable: in order
	graph   *aig.Builder
	crowded int       // the size at which the graph is begun again
	lits    []aig.Lit // by variable
	rows    [][randomTestRows]uint64
	solver  *sat.Circuit
	queued  marks.Set[sop.Var]
}

func newTester(ctx context.Context, n *boolnet.Net) *tester {
	t := &tester{ctx: ctx, net: n, order: n.Nodes(), place: make([]int, n.Len()), lits: make([]aig.Lit, n.Len())}
	for i, v := range t.order {
		t.place[v] = i
	}
	t.queued.Reset(n.Len())
	t.start()
	return t
}

func (t *tester) start() {
	const spareNodes = 1 << 15
	t.graph = aig.NewBuilder(t.net.Sources(), len(t.order))
	copy(t.lits, t.graph.Sources())
	t.rebuild(t.order)
	t.crowded = 2*t.graph.Len() + spareNodes
	t.solver = sat.NewCircuit(t.ctx, t.graph)
	t.solver.Window = testGates
	t.rows = make([][randomTestRows]uint64, 1+t.net.Sources())
	rng := random.New(sampleSeed)
	for source := range t.net.Sources() {
		for word := range randomTestRows {
			t.rows[1+source][word] = rng.Uint64()
		}
	}
}

func (t *tester) lit(v sop.Var) aig.Lit { return t.lits[v] }

func (t *tester) rebuild(nodes []sop.Var) {
	for _, v := range nodes {
		if t.net.IsNode(v) {
			t.lits[v] = t.net.Function(v).Build(t.graph, t.lit)
		}
	}
}

// prune removes the redundant cubes and literals of a node, and returns their number.
func (t *tester) prune(v sop.Var) (removed int) {
	f, after := t.net.Function(v), t.follow(v)
	seen := t.seen(after)
	literals := func(c sop.Cube) []aig.Lit {
		return lists.Map(c, func(l sop.Lit) aig.Lit { return t.lits[l.Var()].NotIf(l.Inverted()) })
	}
	later := make([]aig.Lit, len(f.Sum)+1) // the sum of the cubes from each on
	for i, c := range slices.Backward(f.Sum) {
		later[i] = t.graph.Or(t.graph.AndAll(literals(c)), later[i+1])
	}
	var kept []sop.Cube
	earlier := aig.False
	for i, c := range f.Sum {
		// A fault shows only where the node is seen, and its other cubes are 0.
		shows := []aig.Lit{seen, earlier.Not(), later[i+1].Not()}
		if t.isImpossible(slices.Concat(shows, literals(c))) {
			removed++
			continue
		}
		for at := len(c) - 1; at >= 0; at-- {
			wrong := literals(c)
			wrong[at] = wrong[at].Not()
			if t.isImpossible(slices.Concat(shows, wrong)) {
				c = slices.Delete(slices.Clone(c), at, at+1)
				removed++
			}
		}
		kept, earlier = append(kept, c), t.graph.Or(earlier, t.graph.AndAll(literals(c)))
	}
	if removed > 0 {
		t.net.Set(v, boolnet.Function{Sum: sop.NewSum(kept...), Inverted: f.Inverted})
		t.rebuild(after)
	}
	return removed
}

// follow returns a node and the first of those that depend on it, in order.
func (t *tester) follow(root sop.Var) (after []sop.Var) {
	var queue heap.Heap[sop.Var]
	t.queued.Clear()
	for queue.Push(root, 0); queue.Len() > 0 && len(after) < followedNodes; {
		v, _ := queue.Pop()
		after = append(after, v)
		for _, reader := range t.net.Fanouts(v) {
			if t.queued.Add(reader) {
				queue.Push(reader, float64(t.place[reader]))
			}
		}
	}
	return after
}

// seen returns the condition under which a change of the first of these nodes gets past them all.
func (t *tester) seen(after []sop.Var) aig.Lit {
	t.rebuild(after) // so that the good and the faulty copy share all that they can
	faulty := map[sop.Var]aig.Lit{after[0]: t.lits[after[0]].Not()}
	lit := func(v sop.Var) aig.Lit {
		if l, differs := faulty[v]; differs {
			return l
		}
		return t.lits[v]
	}
	for _, v := range after[1:] {
		faulty[v] = t.net.Function(v).Build(t.graph, lit)
	}
	isPast := func(reader sop.Var) bool { return t.place[reader] > t.place[after[len(after)-1]] }
	var differences []aig.Lit
	for _, v := range after {
		if t.net.DrivesSink(v) || slices.ContainsFunc(t.net.Fanouts(v), isPast) {
			differences = append(differences, t.graph.Xor(t.lits[v], faulty[v]))
		}
	}
	return t.graph.OrAll(differences)
}

// isImpossible reports whether it is proved that no vector makes all of lits 1.
func (t *tester) isImpossible(lits []aig.Lit) bool {
	for id := aig.ID(len(t.rows)); int(id) < t.graph.Len(); id++ {
		a, b := t.graph.Fanins(id)
		t.rows = append(t.rows, t.product(a, b))
	}
	return t.product(lits...) == [randomTestRows]uint64{} && t.solver.Solve(testConflicts, lits...) == sat.Unsatisfiable
}

func (t *tester) product(lits ...aig.Lit) (row [randomTestRows]uint64) {
	for word := range row {
		row[word] = ^uint64(0)
		for _, l := range lits {
			row[word] &= t.rows[l.Node()][word] ^ l.Mask()
		}
	}
	return row
}
