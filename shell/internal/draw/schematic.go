package draw

import (
	"cmp"
	"slices"
	"strings"

	"aigsh/engine/cells"
	"aigsh/internal/lists"
	"aigsh/shell/internal/layout"
	"aigsh/shell/internal/svg"
	"aigsh/shell/internal/view"
)

// A schematic is a scene as symbols and wires.
type schematic struct {
	Scene
	symbols []*symbol
	nets    map[int]int // by node, for those that a symbol drives
	parts   []layout.Part
	*layout.Wiring
}

// schematic lays the scene out from left to right.
func (s Scene) schematic() figure {
	c := &schematic{Scene: s, symbols: s.symbols(), nets: map[int]int{}}
	if len(c.symbols) == 0 {
		return figure{s.Caption, 0, 0, func(*svg.Canvas, float64, float64) {}}
	}
	for _, sym := range c.symbols {
		for _, pin := range sym.Out {
			if _, ok := c.nets[pin.From]; !ok && pin.From != view.Unwired {
				c.nets[pin.From] = len(c.nets)
			}
		}
	}
	for i, column := range columnsOf(c.symbols) {
		c.parts = append(c.parts, c.symbols[i].part(column, c.net))
	}
	c.Wiring = layout.Connect(c.parts, len(c.nets))
	for i, p := range c.parts {
		c.symbols[i].out = lists.Map(p.Out, func(pin layout.Pin) float64 { return pin.Offset })
	}
	return figure{s.Caption, c.Width, c.Height, func(canvas *svg.Canvas, left, top float64) {
		canvas.Open("g", svg.Str("transform", "translate("+point(left, top)+")"))
		c.drawWires(canvas)
		for i, sym := range c.symbols {
			sym.draw(canvas, c.At[i].X+sym.lead, c.At[i].Y)
		}
		canvas.Close("g")
	}}
}

func (c *schematic) net(pin view.Pin) int {
	if net, ok := c.nets[pin.From]; ok {
		return net
	}
	return -1
}

// symbols returns the ports, gates, registers and boxes of the scene.
func (s Scene) symbols() (symbols []*symbol) {
	g, parts, isDriven := s.Graph, s.surroundings(), map[int]bool{}
	note := func(p view.Part) {
		for _, pin := range p.Out {
			isDriven[pin.From] = true
		}
	}
	for _, p := range parts {
		note(p)
	}
	for _, node := range s.Nodes {
		switch {
		case isDriven[node]:
		case g.Nodes[node].Kind.IsGate():
			parts = append(parts, g.Gate(node))
			note(parts[len(parts)-1])
		default:
			source := &symbol{Part: view.Part{Out: []view.Pin{{Edge: view.Edge{From: node}}}}, port: shorten(g.Nodes[node].Name)}
			symbols = append(symbols, source)
		}
	}
	for _, p := range parts {
		sym := &symbol{Part: p}
		if found, ok := gateFor(p.Function, len(p.In)); ok {
			sym.gate = &found
		} else if p.Kind == cells.Combinational && p.Type == "" {
			sym.text = foldFormula(g.Formula(p.Out[0].From))
		}
		symbols = append(symbols, sym)
	}
	named := map[string]bool{}
	for _, sink := range lists.Pick(g.Sinks, s.Sinks) {
		if sink.IsOutput {
			end := view.Part{In: []view.Pin{{Edge: sink.Edge, Sink: sink.Name}}}
			symbols, named[sink.Name] = append(symbols, &symbol{Part: end, port: shorten(sink.Name)}), true
		}
	}
	for _, sym := range symbols {
		s.dress(sym, named)
		sym.measure()
	}
	return symbols
}

// surroundings returns the registers and boxes at which the scene's logic begins or ends, and their clock gates.
func (s Scene) surroundings() (parts []view.Part) {
	const mostPins = 24 // of a box, beyond which only those with wires are drawn
	g, drawn, ends := s.Graph, indexOf(s.Nodes), map[string]bool{}
	for _, sink := range lists.Pick(g.Sinks, s.Sinks) {
		ends[sink.Name] = !sink.IsOutput || ends[sink.Name]
	}
	isDrawn := func(pin view.Pin) bool { _, ok := drawn[pin.From]; return ok }
	all := g.Surroundings()
	for _, p := range slices.Backward(all) { // a clock gate comes before its registers
		if !slices.ContainsFunc(p.Out, isDrawn) && !slices.ContainsFunc(p.In, func(pin view.Pin) bool { return ends[pin.Sink] && isDrawn(pin) }) {
			continue
		}
		for _, pin := range p.In {
			if pin.From >= len(g.Nodes) {
				drawn[pin.From] = 0
			}
		}
		if len(p.In)+len(p.Out) > mostPins {
			p.In, p.Out = lists.Filter(p.In, isDrawn), lists.Filter(p.Out, isDrawn)
		}
		parts = append(parts, p)
	}
	slices.Reverse(parts)
	return parts
}

// dress gives a symbol its colours and texts. A net that an output names needs no label of its own.
func (s Scene) dress(sym *symbol, named map[string]bool) {
	g, toggles := s.Graph, 0.0
	tips := []string{strings.TrimSpace(sym.Name + " " + sym.Type)}
	sym.labels = make([]label, len(sym.Out))
	for i, pin := range sym.Out {
		if pin.From == view.Unwired || pin.From >= len(g.Nodes) {
			continue
		}
		node := g.Nodes[pin.From]
		toggles, tips = max(toggles, node.Toggles), append(tips, s.tooltip(pin.From))
		if !pin.IsClock {
			sym.labels[i].figures = strings.Join(s.figures(pin.From), " ")
		}
		if sym.port == "" && !named[node.Name] {
			sym.labels[i].name = shorten(node.Name)
		}
		if l := sym.labels[i]; len(sym.Out) > 1 { // the wires are too close for text on both sides
			sym.labels[i] = label{name: strings.TrimSpace(l.name + " " + l.figures)}
		}
		if slices.Contains(s.Marked, pin.From) {
			sym.outline = s.Mark.colour
		}
	}
	sym.fill, sym.tooltip = s.fill(toggles), cmp.Or(strings.TrimSpace(strings.Join(tips, "\n")), sym.port)
	sym.Name = shorten(sym.Name)
}

func trace(corners ...layout.Point) string {
	return "M" + strings.Join(lists.Map(corners, func(p layout.Point) string { return point(p.X, p.Y) }), "L")
}

// inlet returns the wire of an input within its symbol's room.
func (c *schematic) inlet(i, pin int) []layout.Point {
	sym, at := c.symbols[i], c.At[i]
	corners := []layout.Point{{X: at.X, Y: at.Y + sym.in[pin]}}
	for _, p := range sym.inlet(pin) {
		corners = append(corners, layout.Point{X: at.X + sym.lead + p.X, Y: at.Y + p.Y})
	}
	return corners
}

// outlet is inlet for an output.
func (c *schematic) outlet(i, pin int) []layout.Point {
	sym, at := c.symbols[i], c.At[i]
	return []layout.Point{{X: at.X + sym.lead + sym.width, Y: at.Y + sym.out[pin]}, {X: at.X + c.parts[i].Width, Y: at.Y + sym.out[pin]}}
}

func (c *schematic) drawWires(canvas *svg.Canvas) {
	paths, colours, loose := make([]string, len(c.nets)), make([]string, len(c.nets)), ""
	for i, sym := range c.symbols {
		for pin, in := range sym.In {
			net := c.net(in)
			if net >= 0 {
				paths[net] += trace(c.inlet(i, pin)...)
			} else if in.From != view.Unwired {
				loose += trace(c.inlet(i, pin)...)
			}
			if net >= 0 && in.IsClock && !c.Plain {
				colours[net] = clockColour
			}
		}
		for pin, out := range sym.Out {
			if net := c.net(out); net >= 0 {
				paths[net] += trace(c.outlet(i, pin)...)
			}
		}
	}
	canvas.Open("g", svg.Str("fill", "none"), svg.Str("stroke-linejoin", "round"), svg.Str("stroke-linecap", "round"))
	for net, wire := range c.Wires {
		for _, line := range wire.Lines {
			paths[net] += trace(line[:]...)
		}
		canvas.Shape("path", svg.Str("d", paths[net]), svg.Str("stroke", cmp.Or(colours[net], svg.Ink)))
	}
	if loose != "" {
		canvas.Shape("path", svg.Str("d", loose), inked, dotted)
	}
	if path := c.criticalPath(); path != "" {
		canvas.Shape("path", append(criticalStyle(), svg.Str("d", path))...)
	}
	for net, wire := range c.Wires {
		for _, dot := range wire.Dots {
			drawDot(canvas, dot.X, dot.Y, 2.4, cmp.Or(colours[net], svg.Ink))
		}
	}
	canvas.Close("g")
}

var dotted = svg.Str("stroke-dasharray", "1 3")

// criticalPath traces each wire of the path, from the output that drives it to the one input that it goes on through.
func (c *schematic) criticalPath() (path string) {
	type output struct{ symbol, pin int }
	g, steps, drivers := c.Graph, indexOf(c.path()), map[int]output{}
	for i, sym := range c.symbols {
		for pin, out := range sym.Out {
			drivers[out.From] = output{i, pin}
		}
	}
	for i, sym := range c.symbols {
		for pin, in := range sym.In {
			step, isOnPath := steps[in.From]
			if !isOnPath || c.net(in) < 0 {
				continue
			}
			goesOn := step+1 < len(g.Path) && slices.ContainsFunc(sym.Out, func(out view.Pin) bool { return out.From == g.Path[step+1] })
			ends := step+1 == len(g.Path) && (g.PathSink < 0 && sym.Kind == cells.ClockGate || g.PathSink >= 0 && g.Sinks[g.PathSink].Name == in.Sink)
			if from := drivers[in.From]; goesOn || ends {
				path += trace(slices.Concat(c.outlet(from.symbol, from.pin), c.Route(from.symbol, from.pin, i, pin), c.inlet(i, pin))...)
			}
		}
	}
	return path
}
