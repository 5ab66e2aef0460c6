package draw

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"aigsh/internal/lists"
	"aigsh/shell/internal/layout"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/svg"
)

// A StateGraph is a state machine to draw.
type StateGraph struct {
	States    []State
	Arrows    []Arrow
	Start     int
	HasShares bool
	Caption   string
}

// A State has a share of the cycles, and perhaps a code.
type State struct {
	Name, Code string
	Share      float64
}

// An Arrow stands for all the transitions between two states.
type Arrow struct {
	From, To int
	Labels   []string
	Share    float64
}

// Lengths, in pixels.
const (
	stateHalfHeight = 22
	loopHeight      = 24
	startLength     = 26
	columnGap       = 30
	headLength      = 9
)

func (s State) lines() []string {
	if s.Code == "" {
		return []string{shorten(s.Name)}
	}
	return []string{shorten(s.Name), shorten(s.Code)}
}

func (s State) halfWidth() float64 { return max(stateHalfHeight, half(widest(s.lines()))+padding+2) }

func (a Arrow) lines() []string {
	const mostLines, longest = 4, 32
	lines := lists.Map(a.Labels, func(label string) string { return phrase.Shorten(label, longest) })
	if len(lines) > mostLines {
		return append(lines[:mostLines-1], fmt.Sprintf("%d more", len(lines)-mostLines+1))
	}
	return lines
}

func (a Arrow) labelHeight() float64 { return float64(len(a.lines())*lineHeight + 2) }

func (a Arrow) thickness() float64 { return 1 + float64(4*math.Sqrt(a.Share)) }

func widest(lines []string) float64 { return slices.Max(lists.Map(lines, svg.TextWidth)) }

// columns puts each state to the right of all its neighbours that a breadth-first walk
// from the start finds before it. It leaves a column between them for the arrows' labels.
func (g StateGraph) columns() []int {
	var order []int
	for _, root := range append([]int{g.Start}, lists.UpTo(len(g.States))...) {
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			if slices.Contains(order, queue[0]) {
				continue
			}
			order = append(order, queue[0])
			for _, a := range g.Arrows {
				if a.From == queue[0] {
					queue = append(queue, a.To)
				}
			}
		}
	}
	columns := make([]int, len(g.States))
	for n, s := range order {
		for _, a := range g.Arrows {
			if other := a.From + a.To - s; (a.From == s || a.To == s) && slices.Contains(order[:n], other) {
				columns[s] = max(columns[s], columns[other]+2)
			}
		}
	}
	return columns
}

// A stateLayout has a node for each state, and then for each place where an arrow crosses a column.
// The columns are its layers, so a node's width is its height here.
type stateLayout struct {
	StateGraph
	nodes   []layout.Node
	above   []float64 // by node: how far its label or its loop lifts its middle
	routes  [][]int   // by arrow: its nodes, from left to right
	labels  []int     // by arrow: the place in its route that has the label
	widths  []float64 // by column
	centres []float64
	gap     float64
	layout.Placement
}

func (g StateGraph) layOut() *stateLayout {
	columns := g.columns()
	l := &stateLayout{StateGraph: g, widths: make([]float64, slices.Max(columns)+1)}
	add := func(column int, height float64) int {
		l.nodes, l.above = append(l.nodes, layout.Node{Layer: column, Width: height}), append(l.above, 0)
		return len(l.nodes) - 1
	}
	for s, state := range g.States {
		add(columns[s], 2*stateHalfHeight)
		l.widths[columns[s]] = max(l.widths[columns[s]], 2*state.halfWidth())
	}
	for _, a := range g.Arrows {
		left, right := a.From, a.To
		if columns[left] > columns[right] {
			left, right = right, left
		}
		route, label, room := []int{left}, 1, a.labelHeight()
		if left != a.From { // the label stands where the arrow sets out
			label = columns[right] - columns[left] - 1
		}
		for column := columns[left] + 1; column < columns[right]; column++ {
			route = append(route, add(column, 0))
		}
		route = append(route, right)
		if left == right {
			label, room = 0, room+loopHeight
		} else {
			for i, node := range route[1:] {
				l.nodes[node].Fanins = append(l.nodes[node].Fanins, route[i])
			}
		}
		holder := &l.nodes[route[label]]
		holder.Width, l.above[route[label]] = holder.Width+room, half(room)
		l.widths[holder.Layer] = max(l.widths[holder.Layer], widest(a.lines()))
		l.routes, l.labels = append(l.routes, route), append(l.labels, label)
	}
	l.Placement = layout.Place(l.nodes)
	l.gap = min(max(columnGap, l.Width/10), 3*columnGap)
	left := float64(startLength)
	for _, width := range l.widths {
		l.centres, left = append(l.centres, left+half(width)), left+width+l.gap
	}
	return l
}

// A spot is a point of a drawing.
type spot struct{ x, y float64 }

func (p spot) String() string { return point(p.x, p.y) }

// toward returns the spot at that distance on the way to another.
func (p spot) toward(q spot, distance float64) spot {
	dx, dy := q.x-p.x, q.y-p.y
	share := distance / math.Sqrt(float64(dx*dx)+float64(dy*dy))
	return spot{p.x + float64(share*dx), p.y + float64(share*dy)}
}

func (l *stateLayout) at(node int) spot {
	return spot{l.centres[l.nodes[node].Layer], l.X[node] + l.above[node]}
}

// rim returns where the line from a state to a spot leaves its oval.
func (l *stateLayout) rim(state int, to spot) spot {
	centre := l.at(state)
	dx, dy := (to.x-centre.x)/l.States[state].halfWidth(), (to.y-centre.y)/stateHalfHeight
	beyond := math.Sqrt(float64(dx*dx) + float64(dy*dy))
	return spot{centre.x + (to.x-centre.x)/beyond, centre.y + (to.y-centre.y)/beyond}
}

// SVG draws the graph from left to right.
func (g StateGraph) SVG() string {
	var key legend
	if g.HasShares {
		key = legend{{"taken in a quarter of the cycles", func(canvas *svg.Canvas, x, y float64) {
			drawArrow(canvas, "M"+point(x, y)+"L", spot{x, y}, spot{x + sampleWidth, y}, Arrow{Share: 0.25}.thickness())
		}}}
	}
	l := g.layOut()
	last := len(l.widths) - 1
	return sheet(key, false, figure{
		caption: g.Caption, width: l.centres[last] + half(l.widths[last]), height: l.Width,
		draw: func(canvas *svg.Canvas, left, top float64) {
			canvas.Open("g", svg.Str("transform", "translate("+point(left, top)+")"))
			for i := range g.Arrows {
				l.drawTransition(canvas, i)
			}
			for s := range g.States {
				l.drawState(canvas, s)
			}
			canvas.Close("g")
		},
	})
}

func (l *stateLayout) tooltip(canvas *svg.Canvas, share float64, lines ...string) {
	if l.HasShares {
		lines = append(slices.Clip(lines), phrase.Share(share, 1)+" of the cycles")
	}
	canvas.Tooltip(strings.Join(lines, "\n"))
}

func (l *stateLayout) drawState(canvas *svg.Canvas, s int) {
	state, centre := l.States[s], l.at(s)
	if tip := (spot{centre.x - state.halfWidth(), centre.y}); s == l.Start {
		tail := spot{tip.x - startLength, tip.y}
		drawArrow(canvas, fmt.Sprint("M", tail, "L"), tail, tip, 1)
	}
	canvas.Open("g")
	l.tooltip(canvas, state.Share, strings.TrimSpace(state.Name+" "+state.Code))
	canvas.Shape("ellipse", svg.Num("cx", centre.x), svg.Num("cy", centre.y), svg.Num("rx", state.halfWidth()), svg.Num("ry", stateHalfHeight),
		svg.Str("fill", svg.Paper), svg.Str("stroke", svg.Ink), svg.Num("stroke-width", 1.5))
	drawLinesAbove(canvas, spot{centre.x, centre.y + float64(len(state.lines())*lineHeight/2)}, state.lines())
	canvas.Close("g")
}

func (l *stateLayout) drawTransition(canvas *svg.Canvas, i int) {
	a, route := l.Arrows[i], l.routes[i]
	canvas.Open("g")
	defer canvas.Close("g")
	l.tooltip(canvas, a.Share, a.Labels...)
	label := l.at(route[l.labels[i]])
	if a.From == a.To {
		const spread, lift = 22, stateHalfHeight + 1.35*loopHeight
		out, back := spot{label.x - spread, label.y - lift}, spot{label.x + spread, label.y - lift}
		drawArrow(canvas, fmt.Sprint("M", l.rim(a.From, out), "C", out, " ", back, " "), back, l.rim(a.To, back), a.thickness())
		drawLinesAbove(canvas, spot{label.x, label.y - stateHalfHeight - loopHeight - 2}, a.lines())
		return
	}
	// It runs level under its label and through the middle of each column, and bends between them.
	var spots []spot
	for _, node := range route[1 : len(route)-1] {
		p, reach := l.at(node), half(half(l.widths[l.nodes[node].Layer]))
		if p == label {
			reach = half(widest(a.lines()))
		}
		spots = append(spots, spot{p.x - reach, p.y}, spot{p.x + reach, p.y})
	}
	if route[0] != a.From {
		slices.Reverse(spots)
	}
	first, last := l.approach(a.From, spots[0]), l.approach(a.To, spots[len(spots)-1])
	path := fmt.Sprint("M", l.rim(a.From, first), "C", first, " ", spot{first.x, spots[0].y}, " ", spots[0], "L", spots[1])
	for n := 2; n < len(spots); n += 2 {
		middle := half(spots[n-1].x + spots[n].x)
		path += fmt.Sprint("C", spot{middle, spots[n-1].y}, " ", spot{middle, spots[n].y}, " ", spots[n], "L", spots[n+1])
	}
	drawArrow(canvas, fmt.Sprint(path, "C", spot{last.x, spots[len(spots)-1].y}, " ", last, " "), last, l.rim(a.To, last), a.thickness())
	drawLinesAbove(canvas, spot{label.x, label.y - 2}, a.lines())
}

// approach returns a spot beside a state's column, from which an arrow can come in clear of the state's loop.
func (l *stateLayout) approach(state int, from spot) spot {
	centre := l.at(state)
	aside, rise := half(l.widths[l.nodes[state].Layer]+l.gap)+padding, from.y-centre.y
	return spot{centre.x + math.Copysign(aside, from.x-centre.x), centre.y + 1.3*aside*rise/(aside+math.Abs(rise))}
}

// drawArrow completes a path that lacks its last point, with a head that points from behind to the tip.
func drawArrow(canvas *svg.Canvas, path string, behind, tip spot, thickness float64) {
	base := tip.toward(behind, headLength+thickness-1)
	dx, dy := float64(0.4*(base.y-tip.y)), float64(0.4*(tip.x-base.x))
	canvas.Shape("path", svg.Str("d", path+base.String()), svg.Str("fill", "none"), svg.Str("stroke", svg.Grey), svg.Num("stroke-width", thickness))
	canvas.Shape("path", svg.Str("d", fmt.Sprint("M", tip, "L", spot{base.x + dx, base.y + dy}, "L", spot{base.x - dx, base.y - dy}, "Z")), svg.Str("fill", svg.Grey))
}

func drawLinesAbove(canvas *svg.Canvas, foot spot, lines []string) {
	for i, line := range lines {
		canvas.Text(foot.x, foot.y-float64((len(lines)-i)*lineHeight-lineHeight/2), svg.Middle, line)
	}
}

// DOT describes the graph for Graphviz.
func (g StateGraph) DOT() string {
	var out strings.Builder
	fmt.Fprintf(&out, "digraph states {\n  label=%s\n  rankdir=LR\n  node [fontname=sans]\n  edge [fontname=sans]\n", dotString(g.Caption))
	fmt.Fprintf(&out, "  start [shape=point]\n  start -> s%d\n", g.Start)
	for s, state := range g.States {
		fmt.Fprintf(&out, "  s%d [label=%s]\n", s, dotString(strings.TrimSpace(state.Name+"\n"+state.Code)))
	}
	for _, a := range g.Arrows {
		fmt.Fprintf(&out, "  s%d -> s%d [label=%s penwidth=%s]\n", a.From, a.To, dotString(strings.Join(a.Labels, "\n")), svg.Format(a.thickness()))
	}
	return out.String() + "}\n"
}
