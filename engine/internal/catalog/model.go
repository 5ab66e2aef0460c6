package catalog

import (
	"math"
	"math/bits"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/internal/block"
	"aigsh/engine/internal/truth"
)

// MaxPins is the most inputs that a Model can have.
const MaxPins = truth.WordVars

// Model is one output of a cell, laid out to be timed and priced quickly.
type Model struct {
	Cell     *cells.Cell
	Output   int // index in Cell.Outputs, or Body
	Pins     []Pin
	Function truth.Word
	Kernel   block.Function
	Arcs     []Arc

	Area, LeakageUW      float64
	MaxLoadPF, MaxSlewNS float64
	EnergyPJ             float64 // of a toggle of the output, at a typical slew and load

	slews, loads []float64 // the axes of all arcs
}

// Pin is an input of a Model.
type Pin struct {
	LoadPF      float64 // with its wire
	EnergyPJ    float64 // of a toggle here, the charging of LoadPF included
	Sensitivity float64 // the share of input vectors in which the output follows

	// A straight line through the slower edge's delay, and the output's energy,
	// for choices too many to make from the tables.
	DelayNS, DelayPerPF, OutputEnergyPJ float64
}

// Arc is one edge at a pin causing one edge at the output.
type Arc struct {
	Pin      uint8
	From, To cells.Edge
	Share    float64 // 1 over the number of arcs from this pin
	points   []Point
}

// Point is what the tables say at one slew and load.
type Point struct{ Delay, Slew, Energy float64 }

// Place is a position on an axis: a segment, and how far along it.
type Place struct {
	segment      int
	along, scale float64 // scale is 1 over the segment's length
}

func place(axis []float64, x float64) Place {
	i := 0
	for i+2 < len(axis) && x >= axis[i+1] {
		i++
	}
	scale := 1 / (axis[i+1] - axis[i])
	return Place{i, (x - axis[i]) * scale, scale}
}

// PlaceLoad finds a load among the model's points, once for all arcs.
func (m *Model) PlaceLoad(loadPF float64) Place { return place(m.loads, loadPF) }

// At looks an arc up.
func (m *Model) At(arc *Arc, slewNS float64, load Place) Point {
	slew := place(m.slews, slewNS)
	near := arc.points[slew.segment*len(m.loads)+load.segment:]
	far := near[len(m.loads):]
	return between(between(near[0], near[1], load.along), between(far[0], far[1], load.along), slew.along)
}

// Slopes is At, and also says how the figures grow with slew and with load.
func (m *Model) Slopes(arc *Arc, slewNS float64, load Place) (at, perNS, perPF Point) {
	slew := place(m.slews, slewNS)
	near := arc.points[slew.segment*len(m.loads)+load.segment:]
	far := near[len(m.loads):]
	low, high := between(near[0], near[1], load.along), between(far[0], far[1], load.along)
	light, heavy := between(near[0], far[0], slew.along), between(near[1], far[1], slew.along)
	return between(low, high, slew.along), slope(low, high, slew.scale), slope(light, heavy, load.scale)
}

func between(a, b Point, t float64) Point {
	return Point{a.Delay + (b.Delay-a.Delay)*t, a.Slew + (b.Slew-a.Slew)*t, a.Energy + (b.Energy-a.Energy)*t}
}

func slope(a, b Point, scale float64) Point {
	return Point{(b.Delay - a.Delay) * scale, (b.Slew - a.Slew) * scale, (b.Energy - a.Energy) * scale}
}

// Body is the Output of the model that stands for what the outputs of one cell
// share: its pins' loads, its area and its leakage. The models of those
// outputs have none of these, and one more pin, with no effect, for the body.
const Body = -1

// Fits reports whether Models can describe the cell.
func Fits(cell *cells.Cell) bool {
	pins := len(cell.Inputs)
	if len(cell.Outputs) > 1 {
		pins++
	}
	return cell.Kind == cells.Combinational && len(cell.Inputs) > 0 && len(cell.Outputs) > 0 && pins <= MaxPins
}

func (c *Catalog) newModel(cell *cells.Cell, output int) *Model {
	m := &Model{
		Cell: cell, Output: output, Pins: make([]Pin, len(cell.Inputs)),
		MaxLoadPF: math.Inf(1), MaxSlewNS: math.Inf(1), slews: []float64{0, 1}, loads: []float64{0, 1},
	}
	if output == Body || len(cell.Outputs) == 1 {
		m.Area, m.LeakageUW = cell.Area, cell.LeakageUW
		for i, pin := range cell.Inputs {
			load := pin.CapacitancePF + c.wireLoadPF
			m.Pins[i] = Pin{LoadPF: load, EnergyPJ: load*c.EnergyPerPF + pin.Energy.At(c.typicalSlewNS, c.typicalLoadPF)}
		}
	} else {
		m.Pins = append(m.Pins, Pin{})
	}
	if output == Body {
		return m
	}
	out := &cell.Outputs[output]
	m.Function, m.Kernel = truth.Word(out.Function.Word()), block.Compile(out.Function)
	m.MaxLoadPF, m.MaxSlewNS = out.MaxLoadPF, out.MaxSlewNS
	m.addArcs(out)
	c.summarize(m)
	return m
}

// addArcs resamples every table on the points of them all, which loses nothing.
func (m *Model) addArcs(out *cells.Output) {
	var tables []*cells.Table
	for _, arc := range out.Arcs {
		tables = append(tables, arc.Delay[0], arc.Delay[1], arc.Slew[0], arc.Slew[1])
	}
	if all := cells.Sum(1, slices.DeleteFunc(tables, func(t *cells.Table) bool { return t == nil })...); all != nil {
		m.slews, m.loads = all.Slews, all.Loads
	}
	var fromPin [MaxPins]float64
	for _, arc := range out.Arcs {
		for pair := range cells.Edge(4) {
			from, to := pair&1, pair>>1
			if !arc.Causes(from, to) {
				continue
			}
			points := make([]Point, 0, len(m.slews)*len(m.loads))
			for _, slew := range m.slews {
				for _, load := range m.loads {
					points = append(points, Point{arc.Delay[to].At(slew, load), arc.Slew[to].At(slew, load), out.Energy[arc.From].At(slew, load)})
				}
			}
			m.Arcs = append(m.Arcs, Arc{Pin: uint8(arc.From), From: from, To: to, points: points})
			fromPin[arc.From]++
		}
	}
	for i := range m.Arcs {
		m.Arcs[i].Share = 1 / fromPin[m.Arcs[i].Pin]
	}
}

func (c *Catalog) summarize(m *Model) {
	for i := range m.Arcs {
		arc := &m.Arcs[i]
		pin := &m.Pins[arc.Pin]
		at, _, perPF := m.Slopes(arc, c.typicalSlewNS, m.PlaceLoad(c.typicalLoadPF))
		if at.Delay > pin.DelayNS+pin.DelayPerPF*c.typicalLoadPF {
			pin.DelayNS, pin.DelayPerPF = at.Delay-perPF.Delay*c.typicalLoadPF, perPF.Delay
		}
		pin.OutputEnergyPJ += at.Energy * arc.Share
	}
	var sensitivities float64
	for i := range m.Pins {
		pin := &m.Pins[i]
		pin.Sensitivity = float64(bits.OnesCount64(uint64(m.Function.Cofactor0(i)^m.Function.Cofactor1(i)))) / 64
		m.EnergyPJ += pin.OutputEnergyPJ * pin.Sensitivity
		sensitivities += pin.Sensitivity
	}
	if sensitivities > 0 {
		m.EnergyPJ /= sensitivities
	}
}
