package draw

import (
	"cmp"
	"fmt"
	"slices"

	"aigsh/internal/lists"
	"aigsh/shell/internal/layout"
	"aigsh/shell/internal/svg"
)

// SVG draws the scenes side by side, over one legend.
func SVG(scenes ...Scene) string {
	return sheet(legendFor(scenes), false, lists.Map(scenes, Scene.graph)...)
}

// A panel is one scene, laid out.
type panel struct {
	items        []item
	placement    layout.Placement
	rowHeight    float64 // of the tallest item
	pitch        float64 // from one layer to the next
	left, bottom float64
}

func (it item) height() float64 { return float64(float64(len(it.lines))*lineHeight) + 1.5*padding }

func (it item) width() float64 {
	width := it.height()
	for _, line := range it.lines {
		width = max(width, svg.TextWidth(line)+2*padding)
	}
	return width
}

// graph lays the scene out as nodes and edges, from the bottom up.
func (s Scene) graph() figure {
	p := &panel{items: s.items()}
	nodes := make([]layout.Node, len(p.items))
	top := 0
	for i, it := range p.items {
		nodes[i] = layout.Node{Layer: it.layer, Width: it.width()}
		for _, l := range it.fanins {
			nodes[i].Fanins = append(nodes[i].Fanins, l.from)
		}
		top, p.rowHeight = max(top, it.layer), max(p.rowHeight, it.height())
	}
	p.placement = layout.Place(nodes)
	// Wide pictures have long slanting edges, which need more room between layers.
	const leastRoom, mostRoom, roomPerWidth = 30, 110, 0.04
	p.pitch = p.rowHeight + min(max(roomPerWidth*p.placement.Width, leastRoom), mostRoom)
	height := float64(float64(top)*p.pitch) + p.rowHeight
	return figure{s.Caption, p.placement.Width, height, func(canvas *svg.Canvas, left, top float64) {
		p.left, p.bottom = left, top+height
		p.draw(canvas)
	}}
}

func (p *panel) x(i int) float64 { return p.left + p.placement.X[i] }
func (p *panel) y(layer int) float64 {
	return p.bottom - float64(p.rowHeight/2) - float64(float64(layer)*p.pitch)
}

// draw puts the critical edges over the others, and the items over both.
func (p *panel) draw(canvas *svg.Canvas) {
	canvas.Open("g", svg.Str("fill", "none"), svg.Str("stroke", svg.Grey))
	for _, critical := range []bool{false, true} {
		for i, it := range p.items {
			links := slices.Clone(it.fanins)
			slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(p.approach(a, it), p.approach(b, it)) })
			for pin, l := range links {
				if l.critical == critical {
					pinX := p.x(i) + float64(0.8*it.width()*((float64(pin)+0.5)/float64(len(links))-0.5))
					p.drawLink(canvas, l, it, pinX)
				}
			}
		}
	}
	canvas.Close("g")
	for i, it := range p.items {
		it.draw(canvas, p.x(i), p.y(it.layer))
	}
}

// bends returns where a link crosses the layers between its ends.
func (p *panel) bends(l link, to item) []float64 {
	return p.placement.Bends[l.from][:to.layer-p.items[l.from].layer-1]
}

// approach returns where a link is in the layer below the item that it enters.
func (p *panel) approach(l link, to item) float64 {
	if bends := p.bends(l, to); len(bends) > 0 {
		return p.left + bends[len(bends)-1]
	}
	return p.x(l.from)
}

// drawLink draws the wire of a link, and its last stretch, which alone is dashed if it inverts.
func (p *panel) drawLink(canvas *svg.Canvas, l link, to item, pinX float64) {
	var style []svg.Attribute
	if l.critical {
		style = criticalStyle()
	}
	from := p.items[l.from]
	pen := moveTo(p.x(l.from), p.y(from.layer)-half(from.height()))
	if bends := p.bends(l, to); len(bends) > 0 {
		for i, bend := range bends {
			y := p.y(from.layer + 1 + i)
			pen.curveTo(p.left+bend, y+float64(p.rowHeight/2))
			pen.lineTo(p.left+bend, y-float64(p.rowHeight/2))
		}
		canvas.Shape("path", append(style, svg.Str("d", pen.path))...)
		pen = moveTo(pen.x, pen.y)
	}
	pinY := p.y(to.layer) + half(to.height())
	if to.shape == oval {
		pinY-- // its outline curves up toward the sides
	}
	if !l.inverted {
		pen.curveTo(pinX, pinY)
		pen.lineTo(pinX, p.y(to.layer))
		canvas.Shape("path", append(style, svg.Str("d", pen.path))...)
		return
	}
	pen.curveTo(pinX, pinY+2*bubbleRadius)
	canvas.Shape("path", append(style, svg.Str("d", pen.path), dashed)...)
	drawBubble(canvas, pinX, pinY+bubbleRadius, style...)
}

func criticalStyle() []svg.Attribute {
	return []svg.Attribute{svg.Str("stroke", criticalColour), svg.Num("stroke-width", 2.4)}
}

func (it item) draw(canvas *svg.Canvas, x, y float64) {
	outline, weight := svg.Grey, 1.0
	switch {
	case it.outline != "":
		outline, weight = it.outline, 3.5
	case it.critical:
		outline, weight = criticalColour, 2
	}
	width, height := it.width(), it.height()
	corner := map[shape]float64{oval: height / 2, box: 6, port: 0}[it.shape]
	canvas.Open("g")
	canvas.Tooltip(it.tooltip)
	if it.isOpen {
		drawStub(canvas, x, y+half(height))
	}
	drawBox(canvas, x, y, width, height, svg.Num("rx", corner), svg.Str("fill", it.fill), svg.Str("stroke", outline), svg.Num("stroke-width", weight))
	for i, line := range it.lines {
		canvas.Text(x, y+float64((float64(i)-half(float64(len(it.lines)-1)))*lineHeight), svg.Middle, line)
	}
	canvas.Close("g")
}

// drawStub shows that there is more logic below a point.
func drawStub(canvas *svg.Canvas, x, y float64) {
	for _, side := range []float64{-1, 1} {
		canvas.Line(x, y, x+float64(side*stubLength/2), y+stubLength, svg.Str("stroke", svg.Grey))
	}
}

// A pen traces an SVG path that leaves and reaches each point vertically.
type pen struct {
	path string
	x, y float64
}

func moveTo(x, y float64) *pen { return &pen{"M" + point(x, y), x, y} }

func (p *pen) lineTo(x, y float64) { *p = pen{p.path + "L" + point(x, y), x, y} }

func (p *pen) curveTo(x, y float64) {
	middle := (p.y + y) / 2
	*p = pen{fmt.Sprintf("%sC%s %s %s", p.path, point(p.x, middle), point(x, middle), point(x, y)), x, y}
}
