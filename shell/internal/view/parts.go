package view

import (
	"slices"
	"strconv"

	"aigsh/engine/cells"
	"aigsh/engine/logic"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// A Part is one thing in a schematic: a gate with all of its outputs, a register or a box.
type Part struct {
	Kind       cells.Kind
	Name, Type string // of the instance and its cell, if it has them
	In, Out    []Pin

	// Function is that of a small gate with one output, of its inputs as their edges give them.
	Function cells.Truth
}

// A Pin is on the signal of a node. A gated clock that is no node has a number past them all.
type Pin struct {
	Name    string
	Edge           // inverted if it acts on 0, or shows the complement
	IsClock bool   // it takes a clock, or gives one
	Sink    string // the name of the sink that it is, if any
}

// Unwired stands for the node of a pin that has none.
const Unwired = -1

// widestFunction is the most inputs of a part that has a Function.
const widestFunction = 8

// Gate returns the part that drives a node, which must be a gate's.
func (g *Graph) Gate(node int) Part {
	if f, ok := g.form.(netlistForm); ok {
		return instancePart(&f.net.Gates[f.drivers[node]])
	}
	p := Part{In: lists.Map(g.Nodes[node].Fanins, func(e Edge) Pin { return Pin{Edge: e} }), Out: []Pin{{Edge: Edge{From: node}}}}
	if f, ok := g.form.(logicForm); !ok {
		p.Function = cells.Truth{cells.Variable(0, 2).Word() & cells.Variable(1, 2).Word()}
	} else if len(p.In) <= widestFunction {
		p.Function = tableOf(f.net.Driver(logic.Signal(node)))
	}
	return p
}

func tableOf(n *logic.Node) cells.Truth {
	table := cells.Zero(len(n.Fanins))
	for word := range table {
		for cube := range n.Cover.Len() {
			product := ^uint64(0)
			for v, value := range n.Cover.Cube(cube).Literals() {
				column := cells.Variable(v, len(n.Fanins))[word]
				if value == logic.Negative {
					column = ^column
				}
				product &= column
			}
			table[word] |= product
		}
		if n.Inverted {
			table[word] = ^table[word]
		}
	}
	return table
}

func instancePart(instance *netlist.Instance) Part {
	cell := instance.Cell
	p := Part{Kind: cell.Kind, Name: instance.Name, Type: ShortCellName(cell.Name)}
	for i, net := range instance.In {
		name := cell.Inputs[i].Name
		p.In = append(p.In, Pin{name, Edge{From: int(net)}, i == netlist.ClockPin(cell), instance.Name + "/" + name})
	}
	for i, net := range instance.Out {
		p.Out = append(p.Out, Pin{Name: cell.Outputs[i].Name, Edge: Edge{int(net), cell.Outputs[i].Inverted}, IsClock: cell.Gating != nil})
	}
	if s := cell.Storage; s != nil {
		for _, control := range lists.Filter([]cells.Control{s.Clock, s.Clear, s.Preset}, cells.Control.Present) {
			p.In[control.Pin].Inverted = control.ActiveLow
		}
	}
	if cell.IsGate() && len(p.In) <= widestFunction {
		p.Function = cell.Outputs[0].Function
	}
	return p
}

// Surroundings returns what lies outside the logic: the registers, the clock gates that they imply, and the boxes.
func (g *Graph) Surroundings() (parts []Part) {
	b, signals := g.design.Circuit().Ports(), g.namedSignals()
	if f, ok := g.form.(netlistForm); ok {
		for i := range f.net.Registers {
			parts = append(parts, instancePart(&f.net.Registers[i]))
		}
	} else {
		parts = g.latchParts(b, signals)
	}
	driven := ident.Set(b.BoxOutputs)
	for _, box := range b.Boxes {
		p := Part{Kind: cells.Opaque, Name: box.Name, Type: ShortCellName(box.Type)}
		for _, pin := range box.Pins {
			for i, signal := range pin.Signals {
				wired := signals.pin(pin.Name, signal)
				if bits := len(pin.Signals); bits > 1 { // counted from the right, whatever the declaration says
					wired.Name += "[" + strconv.Itoa(bits-1-i) + "]"
				}
				if box.Cell != nil && box.Cell.Kind != cells.Combinational {
					input := box.Cell.Input(pin.Name)
					wired.IsClock = input != cells.NoPin && box.Cell.Inputs[input].Clock
				}
				if driven[signal] && (box.Cell == nil || box.Cell.Output(pin.Name) != cells.NoPin) {
					p.Out = append(p.Out, wired)
				} else {
					p.In = append(p.In, wired)
				}
			}
		}
		parts = append(parts, p)
	}
	return parts
}

// namedSignals holds the sources and the controls.
type namedSignals map[string]Edge

func (s namedSignals) pin(name, signal string) Pin {
	edge, ok := s[signal]
	if !ok {
		edge.From = Unwired
	}
	return Pin{Name: name, Edge: edge, Sink: signal}
}

func (g *Graph) namedSignals() namedSignals {
	b, signals := g.design.Circuit().Ports(), namedSignals{}
	if f, ok := g.form.(netlistForm); ok {
		names := slices.Concat(b.Inputs, b.BoxOutputs, b.Controls)
		for i, net := range slices.Concat(f.net.InputNets, f.net.BoxOutputNets, f.net.ControlNets) {
			signals[names[i]] = Edge{From: int(net)}
		}
		return signals
	}
	for i, node := range g.Nodes {
		if node.Kind == Input || node.Kind == Latch {
			signals[node.Name] = Edge{From: i}
		}
	}
	for _, sink := range g.Sinks[b.ControlSink(0):] {
		signals[sink.Name] = sink.Edge
	}
	return signals
}

func (g *Graph) latchParts(b *ports.Boundary, signals namedSignals) (parts []Part) {
	type gate struct{ clock, enable string }
	gated := map[gate]int{}
	first := slices.IndexFunc(g.Nodes, func(n Node) bool { return n.Kind == Latch })
	for i, latch := range b.Latches {
		clock := signals.pin("", latch.Clock)
		clock.IsClock = true
		if latch.Enable != "" {
			key := gate{latch.Clock, latch.Enable}
			if gated[key] == 0 {
				gated[key] = len(g.Nodes) + len(gated)
				output := Pin{Edge: Edge{From: gated[key]}, IsClock: true}
				parts = append(parts, Part{Kind: cells.ClockGate, Type: "clock gate", In: []Pin{signals.pin("E", latch.Enable), clock}, Out: []Pin{output}})
			}
			clock.Edge = Edge{From: gated[key]}
		}
		clock.Inverted = clock.Inverted != latch.Trigger.ActiveLow()
		data := g.Sinks[b.LatchSink(i)]
		p := Part{Kind: cells.FlipFlop, In: []Pin{{Name: "D", Edge: data.Edge, Sink: data.Name}}, Out: []Pin{{Name: "Q", Edge: Edge{From: first + i}}}}
		if latch.Trigger.Transparent() {
			p.Kind, clock.Name = cells.Latch, "G"
		}
		if latch.Clear != "" {
			p.In = append(p.In, signals.pin("R", latch.Clear))
		}
		if latch.Preset != "" {
			p.In = append(p.In, signals.pin("S", latch.Preset))
		}
		p.In = append(p.In, clock)
		parts = append(parts, p)
	}
	return parts
}

// HasParts reports whether the circuit has cells, registers or boxes, which only a schematic can show.
func (g *Graph) HasParts() bool {
	_, isMapped := g.form.(netlistForm)
	b := g.design.Circuit().Ports()
	return isMapped || len(b.Latches)+len(b.Boxes) > 0
}
