package draw

import (
	"fmt"
	"slices"
	"strings"

	"aigsh/engine/function"
	"aigsh/shell/internal/layout"
	"aigsh/shell/internal/svg"
)

// A Diagram is a binary decision diagram to draw.
type Diagram struct {
	function.Graph
	Order                []int
	Variables, Functions []string // the names of the variables, and of the roots
	Caption              string
}

// A mark is a node of the drawing, or a point that a long edge passes.
type mark struct {
	label string // empty for a point
	shape shape
	layer int
}

func (m mark) width() float64 {
	if m.label == "" {
		return 0
	}
	return max(markHeight, svg.TextWidth(m.label)+2*padding)
}

// A branch leads down through marks.
type branch struct {
	marks             []int
	low, complemented bool
}

const markHeight, markPitch = 28, 62

// marks returns the nodes that are drawn, on a layer for each variable that is tested, and their edges.
func (d Diagram) marks() (marks []mark, branches []branch) {
	tested := map[int]bool{}
	for _, n := range d.Nodes[function.One+1:] {
		tested[n.Variable] = true
	}
	layers := map[int]int{}
	for _, v := range slices.Backward(d.Order) {
		if tested[v] {
			layers[v] = len(layers) + 1
		}
	}
	drawn := map[int]int{}
	connect := func(from int, e function.Edge, low bool) {
		if _, ok := drawn[e.To]; !ok { // a constant
			drawn[e.To], marks = len(marks), append(marks, mark{fmt.Sprint(e.To), port, 0})
		}
		branches = append(branches, branch{[]int{from, drawn[e.To]}, low, e.Complemented})
	}
	for i := function.One + 1; i < len(d.Nodes); i++ {
		n := d.Nodes[i]
		drawn[i], marks = len(marks), append(marks, mark{shorten(d.Variables[n.Variable]), oval, layers[n.Variable]})
		connect(drawn[i], n.Low, true)
		connect(drawn[i], n.High, false)
	}
	for i, root := range d.Roots {
		marks = append(marks, mark{shorten(d.Functions[i]), bare, len(layers) + 1})
		connect(len(marks)-1, root, false)
	}
	return marks, branches
}

// SVG draws the diagram with its roots at the top.
func (d Diagram) SVG() string {
	marks, branches := d.marks()
	// Each long edge gets points of its own, since edges that shared a wire could not be told apart.
	for i, b := range branches {
		for layer := marks[b.marks[0]].layer - 1; layer > marks[b.marks[1]].layer; layer-- {
			branches[i].marks = slices.Insert(branches[i].marks, len(branches[i].marks)-1, len(marks))
			marks = append(marks, mark{layer: layer})
		}
	}
	nodes, top := make([]layout.Node, len(marks)), 0
	for i, m := range marks {
		nodes[i], top = layout.Node{Layer: m.layer, Width: m.width()}, max(top, m.layer)
	}
	for _, b := range branches {
		for i, lower := range b.marks[1:] {
			nodes[b.marks[i]].Fanins = append(nodes[b.marks[i]].Fanins, lower)
		}
	}
	placement := layout.Place(nodes)
	if zero, one := indexOfMark(marks, "0"), indexOfMark(marks, "1"); zero >= 0 && one >= 0 && placement.X[zero] > placement.X[one] {
		for i, x := range placement.X {
			placement.X[i] = placement.Width - x
		}
	}
	pitch := min(max(markPitch, 0.06*placement.Width), 2*markPitch)
	return sheet(d.legend(), false, figure{
		caption: d.Caption, width: placement.Width, height: float64(float64(top)*pitch) + markHeight,
		draw: func(canvas *svg.Canvas, left, upper float64) {
			at := func(i int) (x, y float64) {
				return left + placement.X[i], upper + markHeight/2 + float64(float64(top-marks[i].layer)*pitch)
			}
			for _, b := range branches {
				b.draw(canvas, at)
			}
			for i, m := range marks {
				x, y := at(i)
				m.draw(canvas, x, y)
			}
		},
	})
}

func indexOfMark(marks []mark, constant string) int {
	return slices.IndexFunc(marks, func(m mark) bool { return m.layer == 0 && m.label == constant })
}

// draw runs from centre to centre, under the nodes, and rounds the corners between.
func (b branch) draw(canvas *svg.Canvas, at func(int) (x, y float64)) {
	x, y := at(b.marks[0])
	nextX, nextY := at(b.marks[1])
	side := 4.0 // which keeps two edges to one node apart
	if b.low {
		side = -side
	}
	dotX, dotY := half(x+nextX), half(y+nextY)
	path := "M" + point(x, y)
	if b.complemented && b.low {
		dotX += side
	}
	path += "L" + point(dotX, dotY)
	for _, next := range b.marks[2:] {
		x, y = nextX, nextY
		nextX, nextY = at(next)
		path += "Q" + point(x, y) + " " + point(half(x+nextX), half(y+nextY))
	}
	style := []svg.Attribute{svg.Str("d", path+"L"+point(nextX, nextY)), svg.Str("fill", "none"), svg.Str("stroke", svg.Ink)}
	if b.low {
		style = append(style, dashed)
	}
	canvas.Shape("path", style...)
	if b.complemented {
		drawDot(canvas, dotX, dotY, bubbleRadius, svg.Ink)
	}
}

func (m mark) draw(canvas *svg.Canvas, x, y float64) {
	if m.label == "" {
		return
	}
	fill, outline, corner := svg.Paper, svg.Ink, 0.0
	switch m.shape {
	case oval:
		corner = markHeight / 2
	case port:
		fill = sinkFill
	case bare:
		outline = "none"
	}
	drawBox(canvas, x, y, m.width(), markHeight, svg.Num("rx", corner), svg.Str("fill", fill), svg.Str("stroke", outline))
	canvas.Text(x, y, svg.Middle, m.label)
}

func (d Diagram) legend() legend {
	line := func(style ...svg.Attribute) func(*svg.Canvas, float64, float64) {
		return func(canvas *svg.Canvas, x, y float64) {
			canvas.Line(x, y, x+sampleWidth, y, append(style, svg.Str("stroke", svg.Ink))...)
		}
	}
	key := legend{{"if 0", line(dashed)}, {"if 1", line()}}
	if _, branches := d.marks(); slices.ContainsFunc(branches, func(b branch) bool { return b.complemented }) {
		key = append(key, legendEntry{"complemented", func(canvas *svg.Canvas, x, y float64) {
			drawDot(canvas, x+sampleWidth-bubbleRadius, y, bubbleRadius, svg.Ink)
		}})
	}
	return key
}

// DOT describes the diagram for Graphviz.
func (d Diagram) DOT() string {
	var out strings.Builder
	fmt.Fprintf(&out, "digraph bdd {\n  label=%s\n  node [fontname=sans]\n  edge [arrowhead=none]\n", dotString(d.Caption))
	marks, branches := d.marks()
	ranks := make([]string, len(d.Order)+2)
	for i, m := range marks {
		fmt.Fprintf(&out, "  n%d [label=%s shape=%s]\n", i, dotString(m.label), map[shape]string{oval: "ellipse", port: "box", bare: "plaintext"}[m.shape])
		ranks[m.layer] += fmt.Sprintf(" n%d", i)
	}
	for _, rank := range ranks {
		if rank != "" {
			fmt.Fprintf(&out, "  {rank=same%s}\n", rank)
		}
	}
	for _, b := range branches {
		attributes := "style=solid"
		if b.low {
			attributes = "style=dashed"
		}
		if b.complemented {
			attributes += " arrowhead=dot"
		}
		fmt.Fprintf(&out, "  n%d -> n%d [%s]\n", b.marks[0], b.marks[1], attributes)
	}
	return out.String() + "}\n"
}
