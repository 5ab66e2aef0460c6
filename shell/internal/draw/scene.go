// Package draw turns the view of a circuit into a picture, as SVG or for Graphviz.
//
// A graph has its inputs at the bottom, and a dashed edge with a bubble inverts. A schematic has
// them on the left. In both a node is redder the more it toggles, and the critical path is blue.
package draw

import (
	"slices"

	"aigsh/internal/lists"
	"aigsh/shell/internal/view"
)

// A Scene is the part of a measured graph to draw.
type Scene struct {
	Graph   *view.Graph
	Caption string
	Nodes   []int // fanins first
	Sinks   []int

	// Marked nodes get a heavy outline, which the legend explains.
	Marked []int
	Mark   Mark

	Gates           bool // draw a schematic, and not a graph
	Plain           bool // show no activity and no critical path
	Rates, Arrivals bool // write each node's toggles, or its time, under its name

	Patches []Patch // of a graph

	open map[int]bool // gates whose fanins are left out
}

// A Patch is some gates that lie on one ground, such as those that a cell covers.
type Patch struct {
	Root  int
	Gates []int
	Shade int      // patches of one shade have one colour
	Label []string // stands under the root's name
}

// PatchOf returns the patch of the gates between a root and its leaves.
func PatchOf(g *view.Graph, root int, leaves []int, label ...string) Patch {
	p, taken := Patch{Root: root, Label: label}, map[int]bool{}
	for _, leaf := range leaves {
		taken[leaf] = leaf != root
	}
	for frontier := []int{root}; len(frontier) > 0; frontier = untakenFanins(g, frontier, taken) {
		for _, node := range frontier {
			taken[node] = true
		}
		p.Gates = append(p.Gates, lists.Filter(frontier, func(node int) bool { return g.Nodes[node].Kind.IsGate() })...)
	}
	return p
}

// A Mark is a reason to stand out.
type Mark struct{ meaning, colour string }

// The marks.
var (
	Removed = Mark{"removed", "#8e24aa"}
	Added   = Mark{"added", "#00897b"}
	Leaves  = Mark{"leaf", "#d84315"}
)

// Whole returns the scene of all of g.
func Whole(g *view.Graph) Scene {
	s := Scene{Graph: g, Nodes: g.Order}
	for i := range g.Sinks {
		s.Sinks = append(s.Sinks, i)
	}
	return s
}

// Cone returns the scene of a node and what it depends on: up to depth gates
// away from it, and no further than fits in about limit nodes.
func Cone(g *view.Graph, root, depth, limit int) Scene {
	taken := map[int]bool{root: true}
	frontier := []int{root}
	for step := 0; step < depth && len(frontier) > 0; step++ {
		next := untakenFanins(g, frontier, taken)
		if step > 0 && len(taken)+len(next) > limit {
			break
		}
		for _, node := range next {
			taken[node] = true
		}
		frontier = next
	}
	return part(g, taken, limit, func(sink view.Sink) bool { return sink.From == root })
}

// Around returns the scene of some nodes with their fanins: of as many, from
// the first on, as fit in about limit nodes.
func Around(g *view.Graph, nodes []int, limit int) Scene {
	taken, chosen := map[int]bool{}, map[int]bool{}
	for _, node := range nodes {
		fanins := untakenFanins(g, []int{node}, taken)
		if len(taken) > 0 && len(taken)+len(fanins) >= limit {
			break
		}
		taken[node], chosen[node] = true, true
		for _, fanin := range fanins {
			taken[fanin] = true
		}
	}
	return part(g, taken, limit, func(sink view.Sink) bool { return chosen[sink.From] })
}

// Path returns the scene of the critical path, or of its last stretch, with its side inputs.
func Path(g *view.Graph, limit int) Scene {
	fromEnd := slices.Clone(g.Path)
	slices.Reverse(fromEnd)
	return Around(g, fromEnd, limit)
}

func untakenFanins(g *view.Graph, nodes []int, taken map[int]bool) []int {
	var fanins []int
	for _, node := range nodes {
		for _, e := range g.Nodes[node].Fanins {
			if !taken[e.From] {
				fanins = append(fanins, e.From)
			}
		}
	}
	slices.Sort(fanins)
	return slices.Compact(fanins)
}

// part returns the scene of the taken nodes, with up to limit of the wanted sinks.
func part(g *view.Graph, taken map[int]bool, limit int, wanted func(view.Sink) bool) Scene {
	s := Scene{Graph: g, open: map[int]bool{}}
	for _, node := range g.Order {
		if !taken[node] {
			continue
		}
		s.Nodes = append(s.Nodes, node)
		if len(untakenFanins(g, []int{node}, taken)) > 0 {
			s.open[node] = true
		}
	}
	for i, sink := range g.Sinks {
		if wanted(sink) && len(s.Sinks) < limit {
			s.Sinks = append(s.Sinks, i)
		}
	}
	return s
}

// path returns the critical path, if the scene shows it.
func (s Scene) path() []int {
	if s.Plain {
		return nil
	}
	return s.Graph.Path
}

// Size counts the nodes and sinks of the scene.
func (s Scene) Size() int { return len(s.Nodes) + len(s.Sinks) }

// Cut reports whether the scene leaves out logic that it depends on.
func (s Scene) Cut() bool { return len(s.open) > 0 }
