package layout

import (
	"math"
	"slices"

	"aigsh/internal/lists"
)

// Grid is the least distance between two wires. All pins lie on it.
const Grid = 8

// A Part is a symbol in a column of a schematic, with inputs on its left and outputs on its right.
type Part struct {
	Column        int
	Width, Height float64
	In, Out       []Pin

	// Arrange, if not nil, gives the inputs their offsets, once it is told from how far down each wire comes.
	Arrange func(comesFrom []float64) []float64
	// FreeOutputs lets the outputs trade their offsets.
	FreeOutputs bool
}

// A Pin lies so far below the middle of its part.
type Pin struct {
	Net    int // below 0 for none
	Offset float64
}

// A Point is measured from the top left corner.
type Point struct{ X, Y float64 }

// A Wire is all the lines of one net, and the dots at which three meet.
type Wire struct {
	Lines [][2]Point
	Dots  []Point
}

// A Wiring is a schematic that has been laid out.
type Wiring struct {
	Width, Height float64
	At            []Point // by part, the middle of its left side
	Wires         []Wire  // by net

	parts []Part
	nets  []net
}

// A net crosses the channels from first on. Channel c lies to the right of column c.
type net struct {
	first    int
	channels []*crossing
}

// A crossing is what one net has to join in one channel.
type crossing struct {
	net         int
	left, right []terminal
	trunks      []*trunk // one; or two, for the left and the right, if it must step aside
}

// A terminal is a pin, or a place where a wire passes through a column.
type terminal struct {
	*vertex
	offset    float64
	part, pin int // part is below 0 for a passing wire
}

func (t terminal) y() float64 { return t.x + t.offset }

// Connect places the parts and joins their pins by wires that run across and down. A
// wire may lead back to an earlier column, but no input may be in the first.
func Connect(parts []Part, nets int) *Wiring {
	w := &Wiring{parts: parts, nets: make([]net, nets), At: make([]Point, len(parts)), Wires: make([]Wire, nets)}
	var graph layers
	vertices := lists.Map(parts, func(p Part) *vertex {
		return graph.add(p.Column, &vertex{width: 2 * Grid * math.Ceil(p.Height/(2*Grid)), gap: Grid})
	})
	w.findTerminals(&graph, vertices)
	w.link(&graph, false)
	graph.order()
	w.arrangeOutputs()
	w.arrangeInputs()
	w.link(&graph, true)
	graph.position()
	graph.snap()
	graph.straighten(12 * Grid).gather()
	w.Height = graph.normalize()
	for i, v := range vertices {
		w.At[i].Y = v.x
	}
	w.route(len(graph))
	return w
}

func (w *Wiring) findTerminals(graph *layers, vertices []*vertex) {
	for i, p := range w.parts {
		for pin, in := range p.In {
			if in.Net >= 0 {
				c := w.crossingAt(in.Net, p.Column-1)
				c.right = append(c.right, terminal{vertices[i], in.Offset, i, pin})
			}
		}
		for pin, out := range p.Out {
			if out.Net >= 0 {
				c := w.crossingAt(out.Net, p.Column)
				c.left = append(c.left, terminal{vertices[i], out.Offset, i, pin})
			}
		}
	}
	for _, n := range w.nets {
		for i := 1; i < len(n.channels); i++ {
			passing := terminal{vertex: graph.add(n.first+i, &vertex{gap: Grid}), part: -1}
			n.channels[i-1].right, n.channels[i].left = append(n.channels[i-1].right, passing), append(n.channels[i].left, passing)
		}
	}
	// A wire that turns back has all its ends on one side. A vertex of no size on the other draws them together.
	w.eachCrossing(func(channel int, c *crossing) {
		if len(c.left) == 0 {
			c.left = []terminal{{vertex: graph.add(channel, &vertex{}), part: -1}}
		} else if len(c.right) == 0 {
			c.right = []terminal{{vertex: graph.add(channel+1, &vertex{}), part: -1}}
		}
	})
}

// crossingAt stretches a net to a channel.
func (w *Wiring) crossingAt(id, channel int) *crossing {
	n := &w.nets[id]
	if len(n.channels) == 0 {
		n.first = channel
	}
	for ; n.first > channel; n.first-- {
		n.channels = slices.Insert(n.channels, 0, &crossing{net: id})
	}
	for n.first+len(n.channels) <= channel {
		n.channels = append(n.channels, &crossing{net: id})
	}
	return n.channels[channel-n.first]
}

func (w *Wiring) eachCrossing(visit func(channel int, c *crossing)) {
	for _, n := range w.nets {
		for i, c := range n.channels {
			visit(n.first+i, c)
		}
	}
}

// link makes the edges anew. Until they are arranged, pins that can move count as one.
func (w *Wiring) link(graph *layers, isArranged bool) {
	for _, v := range slices.Concat(*graph...) {
		v.below, v.above = nil, nil
	}
	w.eachCrossing(func(_ int, c *crossing) {
		for _, from := range c.left {
			for _, to := range c.right {
				if !isArranged && to.part >= 0 && w.parts[to.part].Arrange != nil {
					to.offset = 0
				}
				if !isArranged && from.part >= 0 && w.parts[from.part].FreeOutputs {
					from.offset = 0
				}
				connect(from.vertex, from.offset, to.vertex, to.offset)
			}
		}
	})
}

func (w *Wiring) arrangeOutputs() {
	for i, p := range w.parts {
		if !p.FreeOutputs {
			continue
		}
		wired := lists.Filter(lists.UpTo(len(p.Out)), func(pin int) bool { return p.Out[pin].Net >= 0 })
		offsets := lists.Map(wired, func(pin int) float64 { return p.Out[pin].Offset })
		crossing := func(pin int) *crossing { return w.crossingAt(p.Out[pin].Net, p.Column) }
		slices.SortStableFunc(wired, func(a, b int) int { return crossing(a).right[0].rank - crossing(b).right[0].rank })
		for k, pin := range wired {
			left := crossing(pin).left
			p.Out[pin].Offset = offsets[k]
			left[slices.IndexFunc(left, func(t terminal) bool { return t.part == i && t.pin == pin })].offset = offsets[k]
		}
	}
}

func (w *Wiring) arrangeInputs() {
	sources := lists.Map(w.parts, func(p Part) []float64 { return make([]float64, len(p.In)) })
	w.eachCrossing(func(_ int, c *crossing) {
		for _, to := range c.right {
			if from := c.left[0]; to.part >= 0 {
				sources[to.part][to.pin] = float64(from.rank) + from.offset/(from.width+Grid)
			}
		}
	})
	for i, p := range w.parts {
		if p.Arrange != nil {
			for pin, offset := range p.Arrange(sources[i]) {
				p.In[pin].Offset = offset
			}
		}
	}
	w.eachCrossing(func(_ int, c *crossing) {
		for i, to := range c.right {
			if to.part >= 0 {
				c.right[i].offset = w.parts[to.part].In[to.pin].Offset
			}
		}
	})
}

// Route returns the corners of the way to an input from an output on the same net.
func (w *Wiring) Route(from, output, to, input int) []Point {
	source, target := w.parts[from], w.parts[to]
	n := w.nets[source.Out[output].Net]
	at := Point{w.At[from].X + source.Width, w.At[from].Y + source.Out[output].Offset}
	end := Point{w.At[to].X, w.At[to].Y + target.In[input].Offset}
	corners, entersLeft := []Point{at}, true
	for channel := source.Column; ; {
		c, next := n.channels[channel-n.first], end.Y
		isLast, leavesRight := channel == target.Column-1, channel <= target.Column-1
		if !isLast && leavesRight {
			next = c.right[len(c.right)-1].y()
		} else if !isLast {
			next = c.left[len(c.left)-1].y()
		}
		in, out := c.trunkOn(entersLeft), c.trunkOn(!leavesRight)
		corners = append(corners, Point{in.x, at.Y})
		if in != out {
			step := c.trunks[0].right[0]
			corners = append(corners, Point{in.x, step}, Point{out.x, step})
		}
		corners = append(corners, Point{out.x, next})
		if isLast {
			return append(corners, end)
		}
		at.Y, entersLeft = next, leavesRight
		if channel--; leavesRight {
			channel += 2
		}
	}
}

func (c *crossing) trunkOn(left bool) *trunk {
	if left {
		return c.trunks[0]
	}
	return c.trunks[len(c.trunks)-1]
}
