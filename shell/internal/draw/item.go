package draw

import (
	"fmt"
	"math"
	"strings"

	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

// A shape is how an item is outlined.
type shape int

const (
	oval shape = iota // an AND
	box               // any other gate
	port              // a source or a sink
	bare              // a name alone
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
		if s.Rates {
			it.lines = append(it.lines, fmt.Sprintf("%.2f", g.Nodes[node].Toggles))
		}
		it.isOpen = s.open[node]
		at, critical := step[node]
		it.critical = critical
		if _, ok := marked[node]; ok {
			it.outline = s.Mark.colour
		}
		for _, e := range g.Nodes[node].Fanins {
			if from, drawn := place[e.From]; drawn {
				it.fanins = append(it.fanins, link{from, e.Inverted, at > 0 && g.Path[at-1] == e.From})
				it.layer = max(it.layer, items[from].layer+1)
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
		it.shape, it.lines = box, append(it.lines, shorten(view.ShortCellName(g.CellName(i))))
	}
	return it
}

func shorten(label string) string { return phrase.Shorten(label, 26) }

const (
	criticalColour = "#1565c0"
	sinkFill       = "#eef1f4"
	hottestToggles = 0.5 // a fair coin's
)

// heat runs from white through yellow to a red on which black can still be read.
func heat(toggles float64) string {
	stops := [][3]float64{{255, 255, 255}, {255, 237, 160}, {254, 178, 76}, {250, 112, 84}}
	at := float64(min(toggles/hottestToggles, 1) * float64(len(stops)-1))
	low := min(int(at), len(stops)-2)
	colour := "#"
	for channel, from := range stops[low] {
		colour += fmt.Sprintf("%02x", int(math.Round(from+float64((at-float64(low))*(stops[low+1][channel]-from)))))
	}
	return colour
}
