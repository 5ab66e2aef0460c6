package catalog

import (
	"math"

	"aigsh/engine/cells"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/delay"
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
	Tables   *delay.Model
	Links    []Link // by the Stages of Tables

	// Shape is nil for a cell that may not be used, and for one of several outputs.
	Shape  *Shape
	Orders []Order // the ways to connect it as that Shape

	Area, LeakageUW float64

	// Straight lines through the tables at a typical slew and load, for choices
	// too many to make from the tables themselves. They are means over all arcs.
	EnergyPJ, DelayNS Line
}

// Pin is an input of a Model.
type Pin struct {
	delay.Load          // with its wire
	EnergyPJ    float64 // of a toggle here, the charging of LoadPF included
	MaxSlewNS   float64 // 0 for no limit
	Sensitivity float64 // the share of input vectors in which the output follows

	Follows        block.Function // is 1 for those vectors
	outputEnergyPJ Line           // of a toggle of the output, summed over Links
	Links          []Link         // the part of the model's that start here
}

// Line is a figure that grows in proportion to the load.
type Line struct{ Unloaded, PerPF float64 }

// At returns the figure under a load.
func (l Line) At(loadPF float64) float64 { return l.Unloaded + float64(l.PerPF*loadPF) }

func (l *Line) add(other Line, weight float64) {
	l.Unloaded, l.PerPF = l.Unloaded+float64(weight*other.Unloaded), l.PerPF+float64(weight*other.PerPF)
}

// MaxLinks is the most Links of a Model.
const MaxLinks = 4 * MaxPins

// Link is a delay.Stage as straight lines.
type Link struct {
	Pin             uint8
	From, To        cells.Edge
	DelayNS, SlewNS Line    // the delay is for an input of no slew
	DelayPerSlew    float64 // and grows by this
	PathNS          Line    // the delay, and what the slew adds to the paths that follow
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
		Tables: delay.NewModel(&cells.Output{MaxLoadPF: math.Inf(1), MaxSlewNS: math.Inf(1)}, nil),
	}
	if output == Body || len(cell.Outputs) == 1 {
		m.Area, m.LeakageUW = cell.Area, cell.LeakageUW
		for i, pin := range cell.Inputs {
			load := c.conditions.PinLoad(&pin)
			m.Pins[i] = Pin{Load: load, MaxSlewNS: pin.MaxSlewNS, EnergyPJ: float64(load.LoadPF*c.EnergyPerPF) + pin.Energy.At(c.typicalSlewNS, c.typicalLoadPF)}
		}
	} else {
		m.Pins = append(m.Pins, Pin{})
	}
	if output == Body {
		return m
	}
	out := &cell.Outputs[output]
	m.Function, m.Kernel = truth.Word(out.Function.Word()), block.Compile(out.Function)
	m.Tables = c.conditions.Models.Of(cell)[output]
	c.summarize(m)
	return m
}
