package draw

import (
	"fmt"
	"math"
	"strings"

	"aigsh/internal/lists"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/svg"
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
	node     int      // Unwired for a sink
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
	output, input      string // the pins of cells
}

// items returns the nodes of the scene, and then its sinks. The outputs of one cell share an item.
func (s Scene) items() (items []item) {
	g, place, outputs, top := s.Graph, map[int]int{}, map[int]string{}, 0
	step, marked := indexOf(s.path()), indexOf(s.Marked)
	for _, node := range s.Nodes {
		if _, drawn := place[node]; drawn {
			continue
		}
		part := view.Part{Out: []view.Pin{{Edge: view.Edge{From: node}}}}
		if g.Nodes[node].Kind.IsGate() {
			part = g.Gate(node)
		}
		part.Out = lists.Filter(part.Out, func(pin view.Pin) bool { return pin.From != view.Unwired })
		it, before := s.describe(part), view.Unwired
		it.isOpen = s.open[node]
		for _, pin := range part.Out {
			place[pin.From], outputs[pin.From] = len(items), pin.Name
			at, critical := step[pin.From]
			it.critical = it.critical || critical
			if at > 0 {
				before = g.Path[at-1]
			}
			if _, ok := marked[pin.From]; ok {
				it.outline = s.Mark.colour
			}
		}
		for _, pin := range part.In {
			if from, drawn := place[pin.From]; drawn {
				it.fanins = append(it.fanins, link{from, pin.Inverted, pin.From == before, outputs[pin.From], pin.Name})
				it.layer = max(it.layer, items[from].layer+1)
			}
		}
		top, items = max(top, it.layer+1), append(items, it)
	}
	for _, i := range s.Sinks {
		sink, critical := g.Sinks[i], i == g.PathSink && !s.Plain
		items = append(items, item{
			shape: port, lines: []string{shorten(sink.Name)}, tooltip: sink.Name + " = " + g.EdgeName(sink.Edge),
			fill: sinkFill, layer: top, critical: critical, node: view.Unwired,
			fanins: []link{{place[sink.From], sink.Inverted, critical, outputs[sink.From], ""}},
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

func (s Scene) describe(part view.Part) item {
	g := s.Graph
	it, toggles := item{shape: port, node: part.Out[0].From}, 0.0
	for _, pin := range part.Out {
		it.lines = append(append(it.lines, shorten(g.Nodes[pin.From].Name)), s.figures(pin.From)...)
		it.tooltip, toggles = strings.TrimSpace(it.tooltip+"\n"+s.tooltip(pin.From)), max(toggles, g.Nodes[pin.From].Toggles)
	}
	it.fill = s.fill(toggles)
	switch g.Nodes[it.node].Kind {
	case view.And:
		it.shape = oval
	case view.Sum:
		it.shape, it.lines = box, append(it.lines, foldFormula(g.Formula(it.node))...)
	case view.Cell:
		it.shape, it.lines = box, append(it.lines, shorten(part.Type))
	}
	for _, patch := range s.Patches {
		if patch.Root == it.node {
			it.lines = append(it.lines, patch.Label...)
		}
	}
	return it
}

func (s Scene) tooltip(i int) string {
	g, node := s.Graph, s.Graph.Nodes[i]
	return fmt.Sprintf("%s = %s\nprobability %.3f, toggles %.3f, fanouts %d\n%s\n%s",
		node.Name, phrase.Shorten(g.Formula(i), 200), node.Probability, node.Toggles, node.Fanouts,
		strings.TrimSpace(fmt.Sprintf("power %.4g %s", node.Power, g.PowerUnit)),
		strings.TrimSpace(fmt.Sprintf("arrival %.4g, slack %.4g %s", node.Arrival, node.Slack, g.DelayUnit)))
}

// figures returns those of a node that the scene is to show.
func (s Scene) figures(node int) (texts []string) {
	if s.Rates {
		texts = append(texts, fmt.Sprintf("%.2f", s.Graph.Nodes[node].Toggles))
	}
	if s.Arrivals {
		texts = append(texts, fmt.Sprintf("@%.3g", s.Graph.Nodes[node].Arrival))
	}
	return texts
}

func (s Scene) fill(toggles float64) string {
	if s.Plain {
		return svg.Paper
	}
	return heat(toggles)
}

func shorten(label string) string { return phrase.Shorten(label, 48) }

// foldFormula keeps a function whole, unless it would fill a page.
func foldFormula(formula string) []string {
	const lineWidth, mostLines = 32, 40
	lines := phrase.WrapTerms(phrase.Shorten(formula, 2*lineWidth*mostLines), lineWidth)
	if len(lines) > mostLines {
		return append(lines[:mostLines], "… print gives the rest")
	}
	return lines
}

const (
	criticalColour = "#1565c0"
	clockColour    = "#2e7d32"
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
