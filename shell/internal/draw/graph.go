package draw

import (
	"cmp"
	"fmt"
	"slices"

	"aigsh/internal/lists"
	"aigsh/shell/internal/layout"
	"aigsh/shell/internal/svg"
)

// SVG draws the scenes over one legend: graphs side by side, and schematics one under the other.
func SVG(scenes ...Scene) string {
	return sheet(legendFor(scenes), scenes[0].Gates, lists.Map(scenes, func(s Scene) figure {
		if s.Gates {
			return s.schematic()
		}
		return s.graph()
	})...)
}

// A panel is one scene, laid out.
type panel struct {
	items            []item
	placement        layout.Placement
	patches          []Patch
	heights, middles []float64 // by layer: of its tallest item, and how far up it is
	left, bottom     float64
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
	p := &panel{items: s.items(), patches: s.Patches}
	nodes := make([]layout.Node, len(p.items))
	for i, it := range p.items {
		nodes[i] = layout.Node{Layer: it.layer, Width: it.width(), Fanins: lists.Map(it.fanins, func(l link) int { return l.from })}
		if len(s.Patches) > 0 {
			nodes[i].Width += patchMargin
		}
		p.heights = append(p.heights, make([]float64, max(0, it.layer+1-len(p.heights)))...)
		p.heights[it.layer] = max(p.heights[it.layer], it.height())
	}
	p.placement = layout.Place(nodes)
	// Wide pictures have long slanting edges, which need more room between layers.
	const leastRoom, mostRoom, roomPerWidth = 34, 110, 0.06
	room := min(max(float64(roomPerWidth*p.placement.Width), leastRoom), mostRoom)
	height := -room
	for _, h := range p.heights {
		p.middles, height = append(p.middles, height+room+half(h)), height+room+h
	}
	return figure{s.Caption, p.placement.Width, max(height, 0), func(canvas *svg.Canvas, left, top float64) {
		p.left, p.bottom = left, top+height
		p.draw(canvas)
	}}
}

func (p *panel) x(i int) float64     { return p.left + p.placement.X[i] }
func (p *panel) y(layer int) float64 { return p.bottom - p.middles[layer] }

const patchMargin = 7

var patchColours = []string{"#42a5f5", "#ffb300", "#66bb6a", "#ab47bc", "#ef5350", "#26c6da"}

// drawPatch lays one ground under the gates of a patch, and under the edges between them.
func (p *panel) drawPatch(canvas *svg.Canvas, patch Patch, colour string) {
	for i, it := range p.items {
		if !slices.Contains(patch.Gates, it.node) {
			continue
		}
		height := it.height() + 2*patchMargin
		drawBox(canvas, p.x(i), p.y(it.layer), it.width()+2*patchMargin, height, svg.Num("rx", min(half(height), 22)), svg.Str("fill", colour))
		for pin, l := range p.sortedLinks(it) {
			if slices.Contains(patch.Gates, p.items[l.from].node) {
				pen := p.wire(l, it)
				pen.curveTo(p.pinX(i, pin), p.y(it.layer)+half(it.height()))
				canvas.Shape("path", svg.Str("d", pen.path), svg.Str("fill", "none"), svg.Str("stroke", colour), svg.Num("stroke-width", 18))
			}
		}
	}
}

// sortedLinks returns the fanins of an item from left to right.
func (p *panel) sortedLinks(it item) []link {
	return slices.SortedStableFunc(slices.Values(it.fanins), func(a, b link) int { return cmp.Compare(p.approach(a, it), p.approach(b, it)) })
}

func (p *panel) pinX(i, pin int) float64 {
	it := p.items[i]
	return p.x(i) + float64(0.8*it.width()*((float64(pin)+0.5)/float64(len(it.fanins))-0.5))
}

// draw puts the critical edges over the others, and the items over both.
func (p *panel) draw(canvas *svg.Canvas) {
	for shade := range len(p.patches) {
		canvas.Open("g", svg.Num("opacity", 0.4), svg.Str("stroke-linecap", "round"))
		for _, patch := range lists.Filter(p.patches, func(patch Patch) bool { return patch.Shade == shade }) {
			p.drawPatch(canvas, patch, patchColours[shade%len(patchColours)])
		}
		canvas.Close("g")
	}
	canvas.Open("g", svg.Str("fill", "none"), svg.Str("stroke", svg.Grey))
	for _, critical := range []bool{false, true} {
		for i, it := range p.items {
			for pin, l := range p.sortedLinks(it) {
				if l.critical == critical {
					p.drawLink(canvas, l, it, p.pinX(i, pin))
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

// wire traces a link up to the layer below the item that it enters.
func (p *panel) wire(l link, to item) *pen {
	from := p.items[l.from]
	pen := moveTo(p.x(l.from), p.y(from.layer)-half(from.height()))
	pen.lineTo(pen.x, p.y(from.layer)-half(p.heights[from.layer]))
	for i, bend := range p.bends(l, to) {
		layer := from.layer + 1 + i
		pen.curveTo(p.left+bend, p.y(layer)+half(p.heights[layer]))
		pen.lineTo(p.left+bend, p.y(layer)-half(p.heights[layer]))
	}
	return pen
}

// drawLink draws the wire of a link, and its last stretch, which alone is dashed if it inverts.
func (p *panel) drawLink(canvas *svg.Canvas, l link, to item, pinX float64) {
	var style []svg.Attribute
	if l.critical {
		style = criticalStyle()
	}
	pen := p.wire(l, to)
	if len(p.bends(l, to)) > 0 {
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
	corner := map[shape]float64{oval: min(height/2, 15), box: 6, port: 0}[it.shape]
	canvas.Open("g")
	canvas.Tooltip(it.tooltip)
	if it.isOpen {
		drawStub(canvas, x, y+half(height))
	}
	drawBox(canvas, x, y, width, height, svg.Num("rx", corner), svg.Str("fill", it.fill), svg.Str("stroke", outline), svg.Num("stroke-width", weight))
	drawLines(canvas, x, y, it.lines)
	canvas.Close("g")
}

// drawLines writes lines of text about their centre.
func drawLines(canvas *svg.Canvas, x, y float64, lines []string) {
	for i, line := range lines {
		canvas.Text(x, y+float64((float64(i)-half(float64(len(lines)-1)))*lineHeight), svg.Middle, line)
	}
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
