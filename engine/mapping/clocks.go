package mapping

import (
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
)

// clocks is the part of a framer that builds the clock network.
type clocks struct {
	gateCells   map[bool]*cells.Cell // by whether they serve the falling edge; may be nil
	multiplexer *cells.Cell          // may be nil
	gates       map[gateKey]*gateGroup
	gated       map[string]int // the registers and gates that each enable clocks
	steadied    map[aig.Lit]wire
	domains     *clocking.Clocks // nil until it is needed
	tested      [][]aig.Lit      // what each node is with the test enable at 0 and at 1; likewise
}

func (f *framer) findClockCells() {
	f.gateCells, f.gates, f.steadied = map[bool]*cells.Cell{}, map[gateKey]*gateGroup{}, map[aig.Lit]wire{}
	f.gated = map[string]int{}
	for _, latch := range f.net.Latches {
		f.gated[latch.Enable]++
	}
	gating := f.net.GateControls()
	for enable, nesting := range f.net.Nested {
		f.gated[nesting.Outer] += count(gating[enable])
	}
	for _, falling := range [...]bool{false, true} {
		f.gateCells[falling] = cells.Smallest(f.usable, func(c *cells.Cell) bool { return c.Gating != nil && c.Gating.Falling == falling })
	}
	f.multiplexer = cells.Smallest(f.usable, (*cells.Cell).IsMultiplexer)
}

// bindMultiplexers gives each generic multiplexer a cell of the library, if that has one.
func (f *framer) bindMultiplexers() {
	if f.multiplexer == nil {
		return
	}
	bound, _ := f.multiplexer.AsMultiplexer()
	for i := range f.boundary.Boxes {
		box := &f.boundary.Boxes[i]
		if box.Cell == nil || !box.Cell.IsGeneric() || !box.Cell.IsMultiplexer() {
			continue
		}
		generic, _ := box.Cell.AsMultiplexer()
		inputs, outputs := box.Wiring()
		pin := func(to, from int) ports.BoxPin {
			return ports.BoxPin{Name: f.multiplexer.Inputs[to].Name, Signals: []string{inputs[from]}}
		}
		box.Type, box.Cell = f.multiplexer.Name, f.multiplexer
		box.Pins = []ports.BoxPin{
			pin(bound.IfZero, generic.IfZero), pin(bound.IfOne, generic.IfOne), pin(bound.Choice, generic.Choice),
			{Name: f.multiplexer.Outputs[0].Name, Signals: outputs},
		}
	}
}

// clockRegister chooses a latch's cell, and returns its clock and whether that has
// passed a gate. Without a suitable gate, the enable is left to the caller.
func (f *framer) clockRegister(latch ports.Latch) (use registerUse, clock wire, gated bool) {
	kind, low := kindOf(latch), latch.Trigger.ActiveLow()
	wantsGate := latch.Enable != "" && !kind.level
	use = f.register(kind)
	if wantsGate && !kind.unnamedClock && f.gateCells[use.cell.Storage.Clock.ActiveLow] == nil {
		// The library may gate the other edge, of an inverted clock.
		kind.low = !use.cell.Storage.Clock.ActiveLow
		if other := f.register(kind); !other.cell.IsGeneric() && f.gateCells[other.cell.Storage.Clock.ActiveLow] != nil {
			use = other
		}
	}
	falling := use.cell.Storage.Clock.ActiveLow
	if latch.Clock != "" {
		clock = f.steady(f.named[latch.Clock].NotIf(low != falling))
	}
	if !wantsGate || f.gateCells[falling] == nil {
		return use, clock, false
	}
	return use, f.gate(gateKey{clock, latch.Enable, falling}, use.cell), true
}

func (f *framer) addClockCell(cell *cells.Cell, inputs []wire) wire {
	f.clockGates = append(f.clockGates, clockedCell{cell: cell, inputs: inputs})
	return wire{kind: fromClockGate, gate: len(f.clockGates) - 1}
}

// steady is like need, for a clock or an asynchronous control. It makes one cell
// of a multiplexer, since one made of gates glitches when its choice changes.
func (f *framer) steady(lit aig.Lit) wire {
	if known, ok := f.steadied[lit]; ok {
		return known
	}
	if choice, ifOne, ifZero, chooses := f.asChoice(lit); chooses && f.multiplexer != nil {
		m, _ := f.multiplexer.AsMultiplexer()
		inputs := make([]wire, 3)
		inputs[m.Choice], inputs[m.IfOne], inputs[m.IfZero] = f.need(choice, 0), f.steady(ifOne), f.steady(ifZero)
		f.steadied[lit] = f.addClockCell(f.multiplexer, inputs)
	} else {
		f.steadied[lit] = f.need(lit, 0)
	}
	return f.steadied[lit]
}

// asChoice recognises the three ANDs of a multiplexer that is no XOR.
func (f *framer) asChoice(lit aig.Lit) (choice, ifOne, ifZero aig.Lit, ok bool) {
	if !f.logic.IsAnd(lit.Node()) {
		return 0, 0, 0, false
	}
	mux, ok := sat.RecognizeMux(f.logic, lit.Node())
	ifOne, ifZero = mux.WhenOne.NotIf(lit.Inverted()), mux.WhenZero.NotIf(lit.Inverted())
	if mux.Select.Inverted() {
		ifOne, ifZero = ifZero, ifOne
	}
	return mux.Select.Node().Lit(), ifOne, ifZero, ok && ifOne != ifZero.Not()
}

// enableIsData reports whether a multiplexer can stand in for the gate of latch i. It
// cannot if the enable changes along with a derived clock: a gate takes the old value.
func (f *framer) enableIsData(i int) bool {
	if f.domains == nil {
		f.domains = clocking.Domains(f.net)
	}
	return f.domains.EnableIsPrompt(i)
}
