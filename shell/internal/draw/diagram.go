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
		if m.layer == 0 { // many edges meet at a constant
			nodes[i].Width *= 2
		}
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
	depth := func(layer int) float64 {
		if layer == 0 { // the edges that cross toward the constants need more room
			return float64((float64(top) + 0.4) * pitch)
		}
		return float64(float64(top-layer) * pitch)
	}
	return sheet(d.legend(), false, figure{
		caption: d.Caption, width: placement.Width, height: depth(0) + markHeight,
		draw: func(canvas *svg.Canvas, left, upper float64) {
			at := func(i int) (x, y float64) {
				return left + placement.X[i], upper + markHeight/2 + depth(marks[i].layer)
			}
			for i, b := range branches {
				bow := 0.0 // which keeps two edges to one node apart
				if i^1 < len(branches) && slices.Equal(b.marks, branches[i^1].marks) {
					bow = float64(24*(i%2) - 12)
				}
				b.draw(canvas, at, bow)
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

// draw runs from centre to centre, under the nodes, in a smooth curve through the points between.
func (b branch) draw(canvas *svg.Canvas, at func(int) (x, y float64), bow float64) {
	last := len(b.marks) - 1
	// drift is how far the curve goes sideways in a layer. The lesser side counts most, which keeps it off the nodes.
	drift := func(i int) float64 {
		before, _ := at(b.marks[max(i-1, 0)])
		here, _ := at(b.marks[i])
		after, _ := at(b.marks[min(i+1, last)])
		switch in, out := here-before, after-here; {
		case i == 0 || i == last:
			return in + out
		case in*out > 0:
			return 2 * in * out / (in + out)
		}
		return 0
	}
	x, y := at(b.marks[0])
	path, dotX, dotY := "M"+point(x, y), 0.0, 0.0
	for i, next := range b.marks[1:] {
		nextX, nextY := at(next)
		leave, reach, third := x+drift(i)/3+bow, nextX-drift(i+1)/3+bow, (nextY-y)/3
		if i == 0 {
			dotX, dotY = (x+nextX+float64(3*(leave+reach)))/8, half(y+nextY)
		}
		path += "C" + point(leave, y+third) + " " + point(reach, nextY-third) + " " + point(nextX, nextY)
		x, y = nextX, nextY
	}
	style := []svg.Attribute{svg.Str("d", path), svg.Str("fill", "none"), inked}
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
	key := legend{{"if 0", lineSample(inked, dashed)}, {"if 1", lineSample(inked)}}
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
