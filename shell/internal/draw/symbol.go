package draw

import (
	"cmp"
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
