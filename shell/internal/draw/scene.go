// Package draw turns the view of a circuit into a picture, as SVG or for Graphviz.
//
// Inputs stand at the bottom and outputs at the top. A dashed edge with a
// bubble inverts. A node is redder the more it toggles, and the critical path is blue.
package draw

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"aigsh/shell/internal/view"
)

// A Scene is the part of a measured graph to draw.
type Scene struct {
	Graph   *view.Graph
	Caption string
	Nodes   []int // fanins first
	Sinks   []int

	// Marked nodes get a heavy outline, which the legend calls Mark.
	Marked []int
	Mark   Mark

	open map[int]bool // gates whose fanins are left out
}

// A Mark is a reason to stand out.
type Mark struct{ meaning, colour string }

// The marks.
var (
	Removed = Mark{"removed", "#8e24aa"}
	Added   = Mark{"added", "#00897b"}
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
		var next []int
		for _, node := range frontier {
			for _, e := range g.Nodes[node].Fanins {
				if !taken[e.From] {
					next = append(next, e.From)
				}
			}
		}
		slices.Sort(next)
		if next = slices.Compact(next); step > 0 && len(taken)+len(next) > limit {
			break
		}
		for _, node := range next {
			taken[node] = true
		}
		frontier = next
	}

	s := Scene{Graph: g, open: map[int]bool{}}
	for _, node := range frontier {
		if slices.ContainsFunc(g.Nodes[node].Fanins, func(e view.Edge) bool { return !taken[e.From] }) {
			s.open[node] = true
		}
	}
	s.Nodes = slices.DeleteFunc(slices.Clone(g.Order), func(node int) bool { return !taken[node] })
	for i, sink := range g.Sinks {
		if sink.From == root && len(s.Sinks) < limit {
			s.Sinks = append(s.Sinks, i)
		}
	}
	return s
}

// Cut reports whether the scene leaves out logic that it depends on.
func (s Scene) Cut() bool { return len(s.open) > 0 }

// A shape is how an item is outlined.
type shape int

const (
	oval shape = iota // an AND
	box               // any other gate
	port              // a source or a sink
)

// An item is a node or a sink, ready to be drawn.
type item struct {
	shape    shape
	lines    []string // its label
	tooltip  string
	fill     string
	outline  string // empty for the plain one
	layer    int
	isOpen   bool
	critical bool
	fanins   []link
}

// A link is an edge between items.
type link struct {
	from               int
	inverted, critical bool
}

// items returns the nodes of the scene, and then its sinks.
func (s Scene) items() []item {
	g := s.Graph
	place, step := indexOf(s.Nodes), indexOf(g.Path)
	marked := indexOf(s.Marked)
	var items []item
	top := 0
	for _, node := range s.Nodes {
		it := describe(g, node)
		it.isOpen = s.open[node]
		at, critical := step[node]
		it.critical = critical
		if _, ok := marked[node]; ok {
			it.outline = s.Mark.colour
		}
		for _, e := range g.Nodes[node].Fanins {
			if !it.isOpen {
				it.fanins = append(it.fanins, link{place[e.From], e.Inverted, at > 0 && g.Path[at-1] == e.From})
				it.layer = max(it.layer, items[place[e.From]].layer+1)
			}
		}
		top = max(top, it.layer+1)
		items = append(items, it)
	}
	for _, i := range s.Sinks {
		sink := g.Sinks[i]
		items = append(items, item{
			shape: port, lines: []string{shorten(sink.Name)}, tooltip: sink.Name + " = " + g.EdgeName(sink.Edge),
			fill: sinkFill, layer: top, critical: i == g.PathSink,
			fanins: []link{{place[sink.From], sink.Inverted, i == g.PathSink}},
		})
	}
	return items
}

func indexOf(nodes []int) map[int]int {
	index := make(map[int]int, len(nodes))
	for i, node := range nodes {
		index[node] = i
	}
	return index
}

func describe(g *view.Graph, i int) item {
	node, formula := g.Nodes[i], g.Formula(i)
	it := item{
		shape: port, lines: []string{shorten(node.Name)}, fill: heat(node.Toggles),
		tooltip: fmt.Sprintf("%s = %.200s\nprobability %.3f, toggles %.3f, fanouts %d\n%s\n%s",
			node.Name, formula, node.Probability, node.Toggles, node.Fanouts,
			strings.TrimSpace(fmt.Sprintf("power %.4g %s", node.Power, g.PowerUnit)),
			strings.TrimSpace(fmt.Sprintf("arrival %.4g, slack %.4g %s", node.Arrival, node.Slack, g.DelayUnit))),
	}
	switch node.Kind {
	case view.And:
		it.shape = oval
	case view.Sum:
		it.shape, it.lines = box, append(it.lines, shorten(formula))
	case view.Cell:
		cell := g.CellName(i)
		if _, short, hasPrefix := strings.Cut(cell, "__"); hasPrefix { // as in sky130_fd_sc_hd__nand2_1
			cell = short
		}
		it.shape, it.lines = box, append(it.lines, shorten(cell))
	}
	return it
}

func shorten(label string) string {
	const longest = 26
	if runes := []rune(label); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return label
}

const (
	criticalColour = "#1565c0"
	sinkFill       = "#eef1f4"
	hottestToggles = 0.5 // a fair coin's
)

// heat runs from white through yellow to a red on which black can still be read.
func heat(toggles float64) string {
	stops := [][3]float64{{255, 255, 255}, {255, 237, 160}, {254, 178, 76}, {250, 112, 84}}
	at := min(toggles/hottestToggles, 1) * float64(len(stops)-1)
	low := min(int(at), len(stops)-2)
	colour := "#"
	for channel, from := range stops[low] {
		colour += fmt.Sprintf("%02x", int(math.Round(from+(at-float64(low))*(stops[low+1][channel]-from))))
	}
	return colour
}
