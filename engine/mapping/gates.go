package mapping

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/netlist"
	"aigsh/internal/lists"
)

// gateKey tells apart the gated clocks of a circuit.
type gateKey struct {
	clock   wire
	enable  string
	falling bool
}

// gateGroup is the clock gates of one gated clock: several, if one could not drive all its registers.
type gateGroup struct {
	cell          *cells.Cell
	inputs        []wire
	each, clocked int // the registers for one gate, and so far
	newest        wire
}

// gate returns the gated clock for one more register, or gate.
func (f *framer) gate(key gateKey, register *cells.Cell) wire {
	if f.gates[key] == nil {
		f.gates[key] = f.newGateGroup(key, register)
	}
	g := f.gates[key]
	if g.clocked%g.each == 0 {
		g.newest = f.addClockCell(g.cell, g.inputs)
	}
	g.clocked++
	return g.newest
}

func (f *framer) newGateGroup(key gateKey, register *cells.Cell) *gateGroup {
	own := f.named[key.enable]
	nesting, isNested := f.net.Nested[key.enable]
	if isNested {
		own = f.named[nesting.Own]
	}
	enable, test := f.withoutTest(own)
	candidates := lists.Filter(f.usable, func(c *cells.Cell) bool { return c.Gating != nil && c.Gating.Falling == key.falling })
	withTestPin := lists.Filter(candidates, func(c *cells.Cell) bool { return c.Gating.Test != cells.NoPin && !c.Gating.LateTest })
	if test != aig.False && len(withTestPin) > 0 {
		candidates = withTestPin
	} else {
		enable, test = own, aig.False
	}
	g := f.sizeGates(candidates, register, f.gated[key.enable])
	gating := g.cell.Gating
	g.inputs = make([]wire, len(g.cell.Inputs))
	if gating.Test != cells.NoPin {
		g.inputs[gating.Test] = f.need(test, f.setup(&g.cell.Inputs[gating.Test]))
	}
	g.inputs[gating.Clock], g.inputs[gating.Enable] = key.clock, f.need(enable, f.setup(&g.cell.Inputs[gating.Enable]))
	if isNested {
		g.inputs[gating.Clock] = f.gate(gateKey{key.clock, nesting.Outer, key.falling}, register)
	}
	return g
}

// sizeGates chooses the smallest cell that can drive so many registers within the library's
// limits, or else the fewest gates that can. A clock tree takes all but some of the load.
func (f *framer) sizeGates(candidates []*cells.Cell, register *cells.Cell, registers int) *gateGroup {
	conditions, pin := f.opt.Conditions, &register.Inputs[netlist.ClockPin(register)]
	drives := func(gate *cells.Cell, count int) bool {
		out, loadPF := &gate.Outputs[0], float64(count)*(pin.CapacitancePF+conditions.WireLoadPF)
		if conditions.EstimatesClockTree() {
			loadPF = min(loadPF, clocking.TreeLoadPF)
		}
		return loadPF <= out.MaxLoadPF && !slices.ContainsFunc(out.Arcs, func(arc cells.Arc) bool {
			slewNS := max(arc.Slew[cells.Rise].At(conditions.InputSlewNS, loadPF), arc.Slew[cells.Fall].At(conditions.InputSlewNS, loadPF))
			return slewNS > min(out.MaxSlewNS, pin.MaxSlewNS)
		})
	}
	slices.SortStableFunc(candidates, func(a, b *cells.Cell) int { return cmp.Compare(a.Area, b.Area) })
	for gates := 1; gates <= registers; gates++ {
		each := (registers + gates - 1) / gates
		if i := slices.IndexFunc(candidates, func(c *cells.Cell) bool { return drives(c, each) }); i >= 0 {
			return &gateGroup{cell: candidates[i], each: each}
		}
	}
	return &gateGroup{cell: candidates[0], each: registers}
}

// withoutTest splits an enable into the test enable, if that opens the gate, and the rest.
func (f *framer) withoutTest(enable aig.Lit) (rest, test aig.Lit) {
	port := slices.Index(f.net.Inputs, f.opt.Conditions.TestEnable)
	if port < 0 || f.opt.Conditions.TestEnable == "" {
		return enable, aig.False
	}
	if f.tested == nil {
		for _, value := range [...]aig.Lit{aig.False, aig.True} {
			sources := f.logic.Sources()
			sources[port] = value
			f.tested = append(f.tested, f.logic.Import(f.net, sources))
		}
	}
	if enable.Map(f.tested[1]) != aig.True {
		return enable, aig.False
	}
	return enable.Map(f.tested[0]), f.logic.Source(port)
}
