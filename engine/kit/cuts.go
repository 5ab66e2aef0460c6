package kit

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/truth"
)

// A Cut is a set of nodes through which every path from the sources to a node leads.
type Cut struct {
	Leaves []aig.ID // in ascending order
	// Function is the node's truth table: bit m is its value where leaf i equals
	// bit i of m. A table of fewer than six leaves repeats to fill the word.
	Function uint64
}

// mostCuts bounds the work for one node.
const mostCuts = 256

// Cuts returns cuts of an AND with at most so many leaves, and at most six, the nearest first.
// Each comes from one before by putting a leaf's fanins in its place. There are 256 at most.
func (g *Graph) Cuts(node aig.ID, leaves int) []Cut {
	type key [truth.WordVars]aig.ID
	seen := map[key]bool{}
	cuts := []Cut{{Leaves: []aig.ID{node}}}
	for next := 0; next < len(cuts); next++ {
		for i := range cuts[next].Leaves {
			deeper := g.expand(cuts[next].Leaves, i)
			var k key
			copy(k[:], deeper)
			if deeper != nil && len(deeper) <= min(leaves, len(k)) && !seen[k] && len(cuts) <= mostCuts {
				seen[k] = true
				cuts = append(cuts, Cut{deeper, uint64(g.function(node, deeper))})
			}
		}
	}
	return cuts[1:]
}

// expand returns the leaves with the fanins of leaf i in its place, or nil if it has none.
func (g *Graph) expand(leaves []aig.ID, i int) []aig.ID {
	if !g.IsAnd(leaves[i]) {
		return nil
	}
	a, b := g.Fanins(leaves[i])
	deeper := append(slices.Clone(leaves), b.Node())
	deeper[i] = a.Node()
	slices.Sort(deeper)
	return slices.DeleteFunc(slices.Compact(deeper), func(id aig.ID) bool { return id == 0 })
}

func (g *Graph) function(node aig.ID, leaves []aig.ID) truth.Word {
	tables := map[aig.ID]truth.Word{}
	for v, leaf := range leaves {
		tables[leaf] = truth.Var(v)
	}
	for _, id := range g.cone(node.Lit(), func(id aig.ID) bool { return !slices.Contains(leaves, id) }) {
		a, b := g.Fanins(id)
		tables[id] = tables[a.Node()].NotIf(a.Inverted()) & tables[b.Node()].NotIf(b.Inverted())
	}
	return tables[node]
}
