package draw

import (
	"cmp"
	"fmt"
	"slices"

	"aigsh/engine/cells"
	"aigsh/shell/internal/layout"
	"aigsh/shell/internal/svg"
	"aigsh/shell/internal/view"
)

func small(canvas *svg.Canvas, x, y float64, anchor svg.Anchor, text string, font float64, colour string) {
	if text != "" {
		canvas.Text(x, y-float64(0.35*(svg.FontSize-font)), anchor, text, svg.Num("font-size", font), svg.Str("fill", colour))
	}
}

// draw puts the body at x, over the ends of its wires.
func (s *symbol) draw(canvas *svg.Canvas, x, y float64) {
	style := []svg.Attribute{svg.Str("fill", s.fill), svg.Str("stroke", cmp.Or(s.outline, svg.Ink)), svg.Num("stroke-width", 1.2)}
	if s.outline != "" {
		style[2] = svg.Num("stroke-width", 3)
	}
	canvas.Open("g")
	canvas.Tooltip(s.tooltip)
	body := func(path string) { canvas.Shape("path", append(slices.Clip(style), svg.Str("d", path))...) }
	switch top, bottom, end := y-half(s.height), y+half(s.height), x+s.width; {
	case s.port != "":
		body(polygon(x, top, end-padding, top, end, y, end-padding, bottom, x, bottom))
		canvas.Text(x+half(s.width-padding/2), y, svg.Middle, s.port)
		s.drawBubbles(canvas, x, y)
	case s.Kind == cells.ClockGate:
		body(outlineOf(andGate, x, y, s.width, s.height))
		s.drawBox(canvas, x, y)
	case s.gate == nil:
		body(polygon(x, top, end, top, end, bottom, x, bottom))
		s.drawBox(canvas, x, y)
	default:
		s.drawGate(canvas, x, y, body)
	}
	small(canvas, x+half(s.width), y+s.foot()+0.75*typeFont, svg.Middle, s.Type, typeFont, svg.Grey)
	small(canvas, x+half(s.width), y-half(s.height)-0.7*typeFont, svg.Middle, s.title(), typeFont, svg.Grey)
	for i, l := range s.labels {
		at := x + s.width + 2*bubbleRadius + 2
		if s.port != "" {
			at -= 2 * bubbleRadius
		}
		small(canvas, at, y+s.out[i]-0.75*typeFont, svg.Start, l.name, typeFont, svg.Ink)
		small(canvas, at, y+s.out[i]+0.7*pinFont, svg.Start, s.under(i), pinFont, svg.Grey)
	}
	canvas.Close("g")
}

var inked = svg.Str("stroke", svg.Ink)

func (s *symbol) drawBubbles(canvas *svg.Canvas, x, y float64) {
	for i, pin := range s.In {
		if pin.Inverted {
			drawBubble(canvas, x-bubbleRadius, y+s.in[i], inked)
		}
	}
	for i, pin := range s.Out {
		if pin.Inverted {
			drawBubble(canvas, x+s.width+bubbleRadius, y+s.out[i], inked)
		}
	}
}

func (s *symbol) drawBox(canvas *svg.Canvas, x, y float64) {
	for i, pin := range s.In {
		at, indent := y+s.in[i], 3.0
		if pin.IsClock && s.Kind != cells.Latch {
			canvas.Shape("path", svg.Str("d", polygon(x, at-clockWedge, x+clockWedge+1, at, x, at+clockWedge)), svg.Str("fill", "none"), inked)
			indent += clockWedge
		}
		if pin.IsClock && pin.From == view.Unwired { // the one clock of a circuit that names none
			canvas.Line(x-s.lead+padding/2, at, x, at, inked)
			small(canvas, x-2, at-0.8*pinFont, svg.End, "clk", pinFont, svg.Grey)
		}
		small(canvas, x+indent, at, svg.Start, pin.Name, pinFont, svg.Ink)
	}
	for i, pin := range s.Out {
		small(canvas, x+s.width-3, y+s.out[i], svg.End, pin.Name, pinFont, svg.Ink)
	}
	s.drawBubbles(canvas, x, y)
	drawLines(canvas, x+half(s.width+widestName(s.In)-widestName(s.Out)), y, s.text)
}

// drawGate draws the groups, each as a small gate, and then the one that they feed.
func (s *symbol) drawGate(canvas *svg.Canvas, x, y float64, body func(path string)) {
	g, outer := s.gate, x
	input := func(pin int, op operator, left, middle, height float64) {
		at, name := y+s.in[pin], left-2
		if s.In[pin].Inverted != (g.inverted>>pin&1 != 0) {
			drawBubble(canvas, left+hollow(op, at-middle, height)-bubbleRadius, at, inked)
			name = min(name, left-2*bubbleRadius)
		}
		small(canvas, name, at-0.65*pinFont, svg.End, s.In[pin].Name, pinFont, svg.Grey)
	}
	if g.operator != muxGate {
		outer += s.innerWidth()
	}
	for _, group := range g.groups {
		if len(group) > 1 {
			middle := y + mean(s.in, group)
			canvas.Line(x+smallGate, middle, outer+hollow(g.operator, middle-y, s.height), middle, inked)
		}
	}
	if len(s.In) == 1 {
		body(polygon(x, y-half(s.height), x+s.width, y, x, y+half(s.height)))
	} else {
		body(outlineOf(g.operator, outer, y, x+s.width-outer, s.height))
	}
	for i, group := range g.groups {
		op, left, middle, height := g.operator, outer, y, s.height
		if len(group) > 1 {
			op, left, middle, height = andGate+orGate-op, x, y+mean(s.in, group), groupHeight(group)
			body(outlineOf(op, left, middle, smallGate, height))
		}
		for _, pin := range group {
			input(pin, op, left, middle, height)
		}
		if g.operator == muxGate && i < 2 {
			small(canvas, x+3, y+s.in[group[0]], svg.Start, fmt.Sprint(i), pinFont, svg.Ink)
		}
	}
	if g.inverts {
		drawBubble(canvas, x+s.width+bubbleRadius, y, inked)
	}
}

// inlet returns the corners of the wire of an input, from where the body starts to where the body hides it.
func (s *symbol) inlet(pin int) []layout.Point {
	y := s.in[pin]
	switch g := s.gate; {
	case g == nil:
		return []layout.Point{{Y: y}}
	case g.operator == muxGate && pin == g.groups[2][0]:
		return []layout.Point{{X: half(s.width), Y: y}, {X: half(s.width)}}
	case g.operator == muxGate:
		return []layout.Point{{Y: y}}
	}
	for _, group := range s.gate.groups {
		if len(group) > 1 && slices.Contains(group, pin) {
			return []layout.Point{{X: hollow(andGate+orGate-s.gate.operator, y-mean(s.in, group), groupHeight(group)), Y: y}}
		}
	}
	return []layout.Point{{X: s.innerWidth() + hollow(s.gate.operator, y, s.height), Y: y}}
}

func groupHeight(group []int) float64 { return float64(pinPitch*len(group) - 6) }

// hollowDepth is how far the back of an OR curves in.
const hollowDepth = 5

// hollow returns how far in the back of a gate is, at some way from its middle.
func hollow(op operator, y, height float64) float64 {
	if op != orGate && op != xorGate {
		return 0
	}
	share := 2 * y / height
	return float64(hollowDepth * (1 - float64(share*share)))
}

func outlineOf(op operator, x, y, width, height float64) string {
	top, bottom, end := y-half(height), y+half(height), x+width
	back := func(x, to float64) string { return "Q" + point(x+2*hollowDepth, y) + " " + point(x, to) }
	switch op {
	case andGate:
		radius := min(half(height), float64(0.65*width))
		return "M" + point(x, top) + "L" + point(end-radius, top) + "A" + point(radius, half(height)) + " 0 0 1 " + point(end-radius, bottom) + "L" + point(x, bottom) + "Z"
	case muxGate:
		return polygon(x, top, end, top+10, end, bottom-10, x, bottom)
	case xorGate: // its second back is traced there and back, so that it holds no fill
		const gap = 5
		return "M" + point(x, top) + back(x, bottom) + back(x, top) + outlineOf(orGate, x+gap, y, width-gap, height)
	}
	bend := x + float64(0.7*width)
	return "M" + point(x, top) + "Q" + point(bend, top) + " " + point(end, y) + "Q" + point(bend, bottom) + " " + point(x, bottom) + back(x, top) + "Z"
}

func polygon(coordinates ...float64) string {
	path := "M"
	for i := 0; i < len(coordinates); i += 2 {
		path += point(coordinates[i], coordinates[i+1]) + " "
	}
	return path + "Z"
}
