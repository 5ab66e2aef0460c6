package predecode

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/opt/internal/trial"
	"aigsh/internal/lists"
)

const (
	leastInputs, mostInputs = 4, 10
	// An input of a table has many readers. One with very many is a control.
	leastFanout, mostFanout = 4, 2000
	candidatesTried         = 8
	leastNodesAnOutput      = 6
)

// findTables looks for few signals from which much logic is computed. It starts from each
// signal of high fanout, and adds the neighbour that brings the most nodes with it.
func findTables(b *trial.Bench) (tables []*table) {
	g := &grower{Bench: b, readers: b.Readers(), taken: make([]bool, len(b.Fanouts)), votes: make([]int32, len(b.Fanouts))}
	g.inside.Reset(len(b.Fanouts))
	for id := range aig.ID(len(b.Fanouts)) {
		if !g.mayBeInput(id) || g.taken[id] || b.Ctx.Err() != nil {
			continue
		}
		if inputs := g.grow(id); inputs != nil {
			tables = append(tables, g.tableOf(inputs))
		}
	}
	return tables
}

type grower struct {
	*trial.Bench
	readers [][]aig.ID
	taken   []bool // by node: it is part of a table
	votes   []int32

	// nodes are some inputs, and all that is computed from them alone.
	nodes  []aig.ID
	inside marks.Set[aig.ID]
}

func (g *grower) mayBeInput(id aig.ID) bool {
	return id != 0 && g.Fanouts[id] >= leastFanout && g.Fanouts[id] <= mostFanout
}

// enclose makes nodes those of these inputs.
func (g *grower) enclose(inputs ...aig.ID) {
	g.inside.Clear()
	g.nodes = g.nodes[:0]
	for _, id := range inputs {
		g.inside.Add(id)
		g.nodes = append(g.nodes, id)
	}
	for next := 0; next < len(g.nodes); next++ {
		for _, reader := range g.readers[g.nodes[next]] {
			if g.inside.Has(g.other(reader, g.nodes[next])) && !g.taken[reader] && g.inside.Add(reader) {
				g.nodes = append(g.nodes, reader)
			}
		}
	}
}

// other returns the fanin of reader that is not id.
func (g *grower) other(reader, id aig.ID) aig.ID {
	x, y := g.Fanins(reader)
	return x.Node() ^ y.Node() ^ id
}

// neighbours returns the signals that most often meet one of the nodes in an AND.
func (g *grower) neighbours() (found []aig.ID) {
	for _, id := range g.nodes {
		for _, reader := range g.readers[id] {
			if other := g.other(reader, id); !g.inside.Has(other) && g.mayBeInput(other) {
				if g.votes[other] == 0 {
					found = append(found, other)
				}
				g.votes[other]++
			}
		}
	}
	slices.SortFunc(found, func(a, b aig.ID) int {
		return cmp.Or(cmp.Compare(g.votes[b], g.votes[a]), cmp.Compare(g.Fanouts[b], g.Fanouts[a]), cmp.Compare(a, b))
	})
	for _, id := range found {
		g.votes[id] = 0
	}
	return found[:min(len(found), candidatesTried)]
}

// grow returns the inputs of the table around a seed that has the most nodes for each
// output, or nil if none has about as many nodes as rows.
func (g *grower) grow(seed aig.ID) (best []aig.ID) {
	inputs, most := []aig.ID{seed}, float64(leastNodesAnOutput)
	g.enclose(seed)
	for range 2 * mostInputs {
		added, size, before := aig.ID(0), 0, len(g.nodes)
		for _, id := range g.neighbours() {
			g.enclose(append(inputs, id)...)
			if len(g.nodes) > size {
				added, size = id, len(g.nodes)
			}
		}
		// The logic of a table grows faster with each input.
		if added == 0 || len(inputs) >= leastInputs && size < before+before/4 && size < before+len(inputs)+2 {
			break
		}
		g.enclose(append(inputs, added)...)
		inputs = slices.DeleteFunc(append(inputs, added), g.isComputed)
		g.enclose(inputs...)
		if len(inputs) > mostInputs {
			break
		}
		if len(inputs) < leastInputs || size < 1<<len(inputs) {
			continue
		}
		if density := float64(size) / float64(lists.Count(g.nodes[len(inputs):], g.isOutput)); density > most {
			best, most = slices.Clone(inputs), density
		}
	}
	return best
}

// isComputed reports whether a node follows from the others.
func (g *grower) isComputed(id aig.ID) bool {
	if !g.IsAnd(id) {
		return false
	}
	x, y := g.Fanins(id)
	return g.inside.Has(x.Node()) && g.inside.Has(y.Node())
}

func (g *grower) tableOf(inputs []aig.ID) *table {
	g.enclose(inputs...)
	inner := slices.Sorted(slices.Values(g.nodes[len(inputs):]))
	for _, id := range inner {
		g.taken[id] = true
	}
	return newTable(g.Builder, inputs, inner, lists.Filter(inner, g.isOutput))
}

// isOutput reports whether anything else reads one of the nodes.
func (g *grower) isOutput(id aig.ID) bool {
	return lists.Count(g.readers[id], g.inside.Has) < int(g.Fanouts[id])
}
