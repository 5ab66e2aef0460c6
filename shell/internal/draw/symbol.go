package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"aigsh/engine/cells"
	"aigsh/internal/lists"
	"aigsh/shell/internal/layout"
	"aigsh/shell/internal/svg"
	"aigsh/shell/internal/view"
)

// Lengths in a symbol, in pixels.
const (
	pinPitch   = 2 * layout.Grid
	pinFont    = 8
	typeFont   = 10
	smallGate  = 20 // the width of one that feeds another within a cell
	smallStub  = 8
	clockWedge = 5
)

// A symbol is a part with its shape. Its y is 0 in the middle.
type symbol struct {
	view.Part
	gate   *gate    // nil for a box or a port
	port   string   // its name, if it is one
	text   []string // in a box
	labels []label  // by output

	in, out             []float64 // where the pins are
	lead, width, height float64   // the room for the stubs of the inputs, and the size of the body

	tooltip, fill, outline string
}

// A label is what stands over and under the wire of an output.
type label struct{ name, figures string }

func textWidth(text string, font float64) float64 { return svg.TextWidth(text) * font / svg.FontSize }

func spread(count int) []float64 {
	return lists.Map(lists.UpTo(count), func(i int) float64 { return float64(layout.Grid * float64(2*i-count+1)) })
}

func widestName(pins []view.Pin) (width float64) {
	for _, pin := range pins {
		width = max(width, textWidth(pin.Name, pinFont))
	}
	return width
}

// measure gives the symbol its size and places its pins.
func (s *symbol) measure() {
	s.in, s.out = spread(len(s.In)), spread(len(s.Out))
	s.lead, s.height = smallStub+2*bubbleRadius, float64(pinPitch*float64(max(len(s.In), len(s.Out))))
	switch {
	case s.port != "":
		s.lead, s.width, s.height = 2*bubbleRadius*float64(len(s.In)), svg.TextWidth(s.port)+2.5*padding, pinPitch
	case s.gate == nil:
		s.measureBox()
	case s.gate.operator == muxGate:
		s.lead, s.width, s.height = smallStub+widestName(s.In), 22, 44
		s.in[s.gate.groups[0][0]], s.in[s.gate.groups[1][0]], s.in[s.gate.groups[2][0]] = -layout.Grid, layout.Grid, 4*layout.Grid
	default:
		s.lead = max(s.lead, smallStub+widestName(s.In))
		if s.gate.inverted != 0 {
			s.lead = smallStub + widestName(s.In) + 2*bubbleRadius
		}
		s.arrange(make([]float64, len(s.In)))
	}
}

func (s *symbol) measureBox() {
	for _, line := range s.text {
		s.width = max(s.width, svg.TextWidth(line))
	}
	s.width = max(s.width+widestName(s.In)+widestName(s.Out)+3*padding, 40)
	s.height = max(s.height+layout.Grid, float64(lineHeight*float64(len(s.text)))+1.5*padding)
	if !s.isClocked() {
		return
	}
	// Data comes first and the clock last, as in a data book.
	s.arrange(lists.Map(s.In, func(pin view.Pin) float64 {
		switch {
		case pin.IsClock:
			return 2
		case pin.Name == "D":
			return 0
		}
		return 1
	}))
	s.width += clockWedge
	if s.Kind != cells.ClockGate {
		s.in = lists.Map(s.in, func(y float64) float64 { return y + math.Copysign(layout.Grid, y-1) })
		s.out, s.height = slices.Sorted(slices.Values(s.in)), s.height+pinPitch
		slices.Reverse(s.out[1:])
		s.out = append(s.out, spread(len(s.Out))...)[:len(s.Out)]
	}
}

func (s *symbol) isClocked() bool {
	return s.Kind == cells.FlipFlop || s.Kind == cells.Latch || s.Kind == cells.ClockGate
}

func (s *symbol) hasFreeInputs() bool {
	return s.Kind == cells.Combinational && s.port == "" && (s.gate == nil || s.gate.operator != muxGate)
}

func mean(values []float64, indexes []int) float64 {
	return lists.Sum(indexes, func(i int) float64 { return values[i] }) / float64(len(indexes))
}

// arrange sorts the inputs by a key, as far as their groups allow, and returns where they are then.
func (s *symbol) arrange(keys []float64) []float64 {
	groups := [][]int{lists.UpTo(len(s.In))}
	if s.gate != nil {
		groups = s.gate.groups
	}
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return cmp.Compare(mean(keys, a), mean(keys, b)) })
	places := spread(len(s.In))
	for place, pin := range slices.Concat(groups...) {
		s.in[pin] = places[place]
	}
	if s.gate != nil {
		s.height = max(float64(pinPitch*float64(len(s.In)))-2, 24)
		s.width = s.outerWidth() + s.innerWidth()
	}
	return s.in
}

func (s *symbol) outerWidth() float64 {
	if len(s.In) == 1 {
		return 22
	}
	return min(20+half(s.height), 44)
}

func (s *symbol) innerWidth() float64 {
	if len(s.gate.groups) == len(s.In) {
		return 0
	}
	return smallGate + smallStub
}

// tail is the room after the body: for a bubble, a pin's name and the labels.
func (s *symbol) tail() (width float64) {
	if s.port != "" {
		return 0
	}
	for i, l := range s.labels {
		width = max(width, textWidth(l.name, typeFont), textWidth(s.under(i), pinFont))
	}
	return width + smallStub + 2*bubbleRadius
}

// under is what stands below the wire of an output.
func (s *symbol) under(output int) string {
	if s.gate != nil && s.Out[output].Name != "" {
		return s.Out[output].Name + " " + s.labels[output].figures
	}
	return s.labels[output].figures
}

// title is the name over the symbol. That of a gate would only crowd the picture.
func (s *symbol) title() string {
	if s.Kind == cells.Combinational {
		return ""
	}
	return s.Name
}

// foot is how far below the middle the symbol ends.
func (s *symbol) foot() float64 {
	return max(half(s.height), slices.Max(append([]float64{0}, s.in...)))
}

// overhang is how far the texts over and under the body reach past its left side.
func (s *symbol) overhang() float64 {
	return max(0, half(max(textWidth(s.Type, typeFont), textWidth(s.title(), typeFont))-s.width))
}

// part returns the symbol as the layout sees it.
func (s *symbol) part(column int, net func(view.Pin) int) layout.Part {
	s.lead = max(s.lead, s.overhang())
	p := layout.Part{Column: column, Width: s.lead + s.width + max(s.tail(), s.overhang()), Height: 2 * s.foot()}
	if s.Type != "" {
		p.Height += 2 * typeFont
	}
	if s.port != "" && len(s.labels) > 0 && s.labels[0].figures != "" {
		p.Width += smallStub + textWidth(s.labels[0].figures, pinFont)
	}
	for i, pin := range s.In {
		p.In = append(p.In, layout.Pin{Net: net(pin), Offset: s.in[i]})
	}
	for i, pin := range s.Out {
		p.Out = append(p.Out, layout.Pin{Net: net(pin), Offset: s.out[i]})
	}
	if s.hasFreeInputs() {
		p.Arrange, p.FreeOutputs = s.arrange, true
	}
	return p
}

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
		if g.operator != muxGate && s.In[pin].Inverted != (g.inverted>>pin&1 != 0) || g.operator == muxGate && s.In[pin].Inverted {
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
			op, left, middle, height = andGate+orGate-op, x, y+mean(s.in, group), float64(pinPitch*float64(len(group)))-6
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
			return []layout.Point{{X: hollow(andGate+orGate-s.gate.operator, y-mean(s.in, group), float64(pinPitch*float64(len(group)))-6), Y: y}}
		}
	}
	return []layout.Point{{X: s.innerWidth() + hollow(s.gate.operator, y, s.height), Y: y}}
}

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
