package rules

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/base/heap"
	"aigsh/engine/internal/base/random"
)

// visit applies the best rule at each of the nodes in turn.
func (t *Tool) visit(ctx context.Context, nodes []aig.ID) {
	for _, node := range nodes {
		if ctx.Err() != nil {
			return
		}
		if c, weight := t.best(node); weight > 0 {
			t.take(c)
		}
	}
}

// sortedBy returns the ANDs by a key, lowest first.
func (t *Tool) sortedBy(key func(aig.ID) float64) []aig.ID {
	nodes := slices.Clone(t.Graph.Sorted())
	slices.SortStableFunc(nodes, func(a, b aig.ID) int { return cmp.Compare(key(a), key(b)) })
	return nodes
}

// ByLevel visits the nodes from the inputs up: T1 of section 6.5.3.
func (t *Tool) ByLevel(ctx context.Context) {
	g := &t.Graph
	levels := make([]float64, g.Cap())
	for _, id := range g.Sorted() {
		x, y := g.Fanins(id)
		levels[id] = 1 + max(levels[x.Node()], levels[y.Node()])
	}
	t.visit(ctx, t.sortedBy(func(id aig.ID) float64 { return levels[id] }))
}

// ByActivity visits the hottest nodes first: T2.
func (t *Tool) ByActivity(ctx context.Context) {
	t.visit(ctx, t.sortedBy(func(id aig.ID) float64 { return -t.power(id) }))
}

func (t *Tool) power(id aig.ID) float64 {
	return t.Graph.Activity(id) * float64(len(t.Graph.Readers(id)))
}

// ByUniformCost always goes on to the node of greatest weight: T3, Algorithm 3.
// The thesis weighs every node again after each step. Here a node is weighed
// again when it reaches the head of the queue, when a neighbour changes, and
// when the queue runs dry.
func (t *Tool) ByUniformCost(ctx context.Context) {
	var queue heap.Heap[aig.ID] // by weight, negated
	outweighed := func(weight float64) bool {
		_, key := queue.Peek()
		return weight < -key
	}
	push := func(nodes ...aig.ID) {
		for _, node := range nodes {
			if ctx.Err() != nil {
				return
			}
			if _, weight := t.best(node); weight > 0 {
				queue.Push(node, -weight)
			}
		}
	}
	for ctx.Err() == nil {
		if queue.Len() == 0 {
			push(slices.Clone(t.Graph.Sorted())...)
			if queue.Len() == 0 {
				return
			}
		}
		node, _ := queue.Pop()
		c, weight := t.best(node)
		switch {
		case weight <= 0:
		case queue.Len() > 0 && outweighed(weight):
			queue.Push(node, -weight)
		default:
			result := t.take(c)
			push(append(t.neighbours(result), result)...)
		}
	}
}

// Walk goes from a node to its best neighbour, and applies a rule there if
// one gains. It shuns the last so many nodes: with none this is Algorithm 4,
// local search, and otherwise Algorithm 5, tabu search. With none and the
// weights of WeightedByShares it is Algorithm 6. Where the thesis would circle
// for ever, it starts again at a node that it has not yet seen.
func (t *Tool) Walk(ctx context.Context, tabu int) {
	seen := make([]bool, t.Graph.Cap())
	for _, node := range slices.Clone(t.Graph.Sorted()) {
		if seen[node] || !t.Graph.IsAnd(node) {
			continue
		}
		var path []aig.ID
		for options := []aig.ID{node}; len(options) > 0 && ctx.Err() == nil; {
			next, gained := t.step(options)
			if !gained && seen[next] {
				break
			}
			seen[next], path = true, append(path, next)
			recent := path[max(0, len(path)-tabu):]
			options = slices.DeleteFunc(t.neighbours(next), func(id aig.ID) bool { return slices.Contains(recent, id) })
		}
	}
}

// step applies the best rule at any of the nodes, and returns where the walk
// then stands: at the first of them if no rule gains.
func (t *Tool) step(nodes []aig.ID) (at aig.ID, gained bool) {
	var best Choice
	most := 0.0
	for _, node := range nodes {
		if c, weight := t.best(node); weight > most {
			best, most = c, weight
		}
	}
	if most == 0 {
		return nodes[0], false
	}
	return t.take(best), true
}

// ByPartition sorts the nodes into ten bands of heat, and visits each band in
// random order, the hottest first: Algorithm 7. For the goal of delay, which
// chapter 8 does not treat, a node's heat is the longest path through it.
func (t *Tool) ByPartition(ctx context.Context, goal estimate.Cost, rng *random.Source) {
	const bands = 10
	heat := t.power
	if goal == estimate.Delay {
		heat = t.Graph.PathThrough
	}
	nodes, hottest := slices.Clone(t.Graph.Sorted()), noChange
	for _, id := range nodes {
		hottest = max(hottest, heat(id))
	}
	band := func(id aig.ID) int { return min(bands-1, int(bands*heat(id)/hottest)) }
	random.Shuffle(rng, nodes)
	slices.SortStableFunc(nodes, func(a, b aig.ID) int { return band(b) - band(a) })
	t.visit(ctx, nodes)
}
