package mapping

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/mapping/internal/cover"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// framer chooses the registers and clock gates of a circuit.
type framer struct {
	frame
	net       *aig.Network
	logic     *aig.Builder // net's nodes under the same IDs, and any that registers add; nil if there are no latches
	opt       Options
	usable    []*cells.Cell
	named     map[string]aig.Lit // controls, and the sources that no control hides
	kinds     map[registerKind]registerUse
	instances *ident.Pool // the names that are taken
	generic   int         // latches that got no cell of the library
	clocks
}

// newFrame returns the frame of a circuit, and its logic, which registers may have added to.
func newFrame(net *aig.Network, usable []*cells.Cell, opt Options) (*framer, *aig.Network, error) {
	f := &framer{
		net: net, opt: opt, usable: usable,
		named: map[string]aig.Lit{}, kinds: map[registerKind]registerUse{},
	}
	f.boundary, f.library = net.Boundary, opt.Library
	f.sources = make([]cover.Source, net.NumSources())
	f.outputs = net.Sinks()[:len(net.Outputs)]
	for _, lit := range f.outputs {
		f.need(lit, 0)
	}
	if len(net.Latches)+len(net.Controls) == 0 {
		return f, net, nil
	}
	f.boundary, f.logic = net.Boundary.Clone(), aig.NewBuilder(net.NumSources(), net.NumAnds())
	for id := range net.Ands() {
		f.logic.Append(net.Fanins(id))
	}
	for i := range net.NumSources() {
		f.named[net.SourceName(i)] = net.Source(i)
	}
	for i, name := range net.Controls {
		f.named[name] = net.Sinks()[net.ControlSink(i)]
	}
	f.findClockCells()
	f.instances = instanceNames(&net.Boundary)
	for i := range net.Latches {
		if err := f.addRegister(i); err != nil {
			return nil, nil, err
		}
	}
	f.bindMultiplexers()
	f.addControls(slices.Concat(f.separateBoxPins(), f.bindTristates()))
	sinks := lists.Map(f.sinks, func(sink cover.Sink) aig.Lit { return sink.Lit })
	nameless := ports.Boundary{Inputs: make([]string, net.NumSources()), Outputs: make([]string, len(sinks))}
	return f, f.logic.FinishWhole(nameless, sinks), nil
}

func (f *framer) addRegister(i int) error {
	latch := &f.boundary.Latches[i]
	if _, known := f.named[latch.Clock]; !known && latch.Clock != "" {
		return fmt.Errorf("latch %s has the clock %s, which nothing drives; make it an input", latch.Name, latch.Clock)
	}
	use, clock, gated := f.clockRegister(*latch)
	cell, storage, source := use.cell, use.cell.Storage, f.net.LatchSource(i)
	f.generic += count(cell.IsGeneric())
	data := f.net.Sinks()[f.net.LatchSink(i)]
	if !gated && latch.Enable != "" {
		if !f.enableIsData(i) {
			return fmt.Errorf("the gate of latch %s is enabled from another clock, and the library has no cell for it; read one that has, or check dont_use", latch.Name)
		}
		data, latch.Enable = f.logic.Mux(f.named[latch.Enable], data, f.net.Source(source)), ""
	}

	clears, presets := f.control(latch.Clear), f.control(latch.Preset)
	if !use.clearWins() {
		presets = f.logic.And(presets, clears.Not())
	}
	inputs := make([]wire, len(cell.Inputs))
	for pin := range inputs {
		switch pin {
		case storage.Clock.Pin:
			inputs[pin] = clock
		case use.data:
			inputs[pin] = f.need(data.NotIf(use.invertsData), f.setup(&cell.Inputs[pin]))
		case storage.Clear.Pin:
			inputs[pin] = f.steady(clears.NotIf(storage.Clear.ActiveLow))
		case storage.Preset.Pin:
			inputs[pin] = f.steady(presets.NotIf(storage.Preset.ActiveLow))
		default:
			inputs[pin] = f.need(aig.False.NotIf(use.high>>pin&1 != 0), 0)
		}
	}
	f.registers = append(f.registers, clockedCell{cell, inputs, use.output, f.instanceName(*latch)})
	f.sources[source] = cover.Source{Inverted: cell.Outputs[use.output].Inverted, ArrivalNS: f.clockToOutput(cell, use.output), Driven: true}
	return nil
}

func instanceNames(b *ports.Boundary) *ident.Pool {
	names := lists.Map(b.Latches, func(latch ports.Latch) string { return latch.Instance })
	for _, box := range b.Boxes {
		names = append(names, box.Name)
	}
	return ident.PoolOf(names)
}

// instanceName returns the name that a latch's cell had, or else x_reg[3] for x[3], as constraints expect.
func (f *framer) instanceName(latch ports.Latch) string {
	if latch.Instance != "" {
		return latch.Instance
	}
	word, index := latch.Name, ""
	if at := strings.IndexByte(word, '['); at > 0 && !strings.ContainsAny(word[at:], "./") {
		word, index = word[:at], word[at:]
	}
	return f.instances.Fresh(word + "_reg" + index)
}

func (f *framer) control(name string) aig.Lit {
	if name == "" {
		return aig.False
	}
	return f.named[name]
}

// addControls gives a net to each control that is more than the enable, clear or
// preset of latches, and drops those that nothing names any more.
func (f *framer) addControls(added []string) {
	clocks, wired, implied := map[string]bool{}, f.boundary.OnBoxes(), f.boundary.GateControls()
	for _, latch := range f.boundary.Latches {
		clocks[latch.Clock] = true
		implied[latch.Clear], implied[latch.Preset] = true, true
	}
	maps.DeleteFunc(f.boundary.Nested, func(enable string, _ ports.Nesting) bool { return !implied[enable] })
	f.boundary.Controls = nil
	for _, name := range slices.Concat(f.net.Controls, added) {
		switch {
		case clocks[name]:
			f.controls = append(f.controls, f.steady(f.named[name]))
		case wired[name]:
			f.controls = append(f.controls, f.need(f.named[name], 0))
		case implied[name]:
			f.controls = append(f.controls, wire{})
		default:
			continue
		}
		f.boundary.Controls = append(f.boundary.Controls, name)
	}
}

func (f *framer) setup(pin *cells.Pin) float64 {
	slew := f.opt.Conditions.InputSlewNS
	return max(pin.Setup[cells.Rise].At(slew, slew), pin.Setup[cells.Fall].At(slew, slew))
}

// clockToOutput is a register's delay under no load.
func (f *framer) clockToOutput(cell *cells.Cell, output int) float64 {
	delay := 0.0
	for _, arc := range cell.Outputs[output].Arcs {
		for _, table := range arc.Delay {
			if arc.From == netlist.ClockPin(cell) {
				delay = max(delay, table.At(f.opt.Conditions.InputSlewNS, 0))
			}
		}
	}
	return delay
}
