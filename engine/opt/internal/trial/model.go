package trial

import (
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/timed"
)

// A kind of gate. The three ANDs of a multiplexer or an XOR count as one gate, as they will in cells.
type kind uint8

const (
	and kind = iota
	xor
	mux
)

// traits has, for each kind, its delay in ticks, and what a toggle costs at each pin and
// at the output, in charges of a small pin. ANDs are cheap because several share a cell.
var traits = [...]struct {
	ticks  int32
	pins   []float64
	output float64
	area   float64
}{
	and: {1, []float64{0.7, 0.7}, 0.5, 1},
	xor: {2, []float64{1.6, 1.6}, 2, 3},
	mux: {2, []float64{1.4, 1, 1}, 2, 3},
}

type gate struct {
	kind kind
	in   [3]aig.Lit
}

func (g gate) pins() []aig.Lit { return g.in[:len(traits[g.kind].pins)] }

// model simulates the nodes of a builder with delays, each when it is first asked for.
type model struct {
	logic     *aig.Builder
	waves     []*timed.Wave
	functions map[gate]*block.Function // by kind and the phases of its pins
	simulator timed.Simulator
	scratch   timed.Wave
	toggleUW  float64 // of a small pin that toggles in one sample
}

func newModel(logic *aig.Builder, net *aig.Network, opt Options) *model {
	const seed = 0x747269616c
	m := &model{logic: logic, waves: make([]*timed.Wave, logic.Len()), functions: map[gate]*block.Function{}}
	m.waves[0] = &timed.Wave{Values: make([]block.Block, 1)}
	samples := opt.Stimulus.OrDefault(net).SharedSample(block.Words, seed)
	for i := range net.NumSources() {
		m.waves[1+i] = new(timed.Wave)
		m.waves[1+i].Step((*block.Block)(samples.Before[i]), (*block.Block)(samples.After[i]), 0)
	}
	const usualPinPF = 0.002 // for a library that gives none
	pinPF := usualPinPF
	small := cells.Smallest(opt.Library.Usable(opt.Conditions.DontUse), func(c *cells.Cell) bool { return c.IsGate() && len(c.Inputs) == 2 })
	if small != nil && small.Inputs[0].CapacitancePF > 0 {
		pinPF = small.Inputs[0].CapacitancePF
	}
	volts := max(opt.Library.Volts, 0.1)
	m.toggleUW = (pinPF + opt.Conditions.WireLoadPF) * volts * volts / 2 * opt.Conditions.FrequencyMHz / block.Bits
	return m
}

// gateOf returns the gate that computes an AND node. A mux or an xor gives its complement.
func (m *model) gateOf(id aig.ID) gate {
	x, y := m.logic.Fanins(id)
	if x.Inverted() && y.Inverted() && m.logic.IsAnd(x.Node()) && m.logic.IsAnd(y.Node()) {
		a, b := m.logic.Fanins(x.Node())
		c, d := m.logic.Fanins(y.Node())
		for _, way := range [...][4]aig.Lit{{a, b, c, d}, {a, b, d, c}, {b, a, c, d}, {b, a, d, c}} {
			switch {
			case way[0] != way[2].Not():
			case way[1] == way[3].Not():
				return gate{xor, [3]aig.Lit{way[0], way[3]}}
			default:
				return gate{mux, [3]aig.Lit{way[0], way[1], way[3]}}
			}
		}
	}
	return gate{and, [3]aig.Lit{x, y}}
}

func (m *model) functionOf(g gate) *block.Function {
	for i := range g.in {
		g.in[i] &= 1
	}
	if m.functions[g] == nil {
		var in [3]uint64
		for i := range in {
			in[i] = cells.Variable(i, len(in)).Word() ^ g.in[i].Mask()
		}
		table := [...]uint64{and: in[0] & in[1], xor: ^(in[0] ^ in[1]), mux: ^(in[0]&in[1] | ^in[0]&in[2])}[g.kind]
		m.functions[g] = new(block.Compile(cells.Truth{table}))
	}
	return m.functions[g]
}

func (m *model) wave(id aig.ID) *timed.Wave {
	if int(id) >= len(m.waves) {
		m.waves = append(m.waves, make([]*timed.Wave, m.logic.Len()-len(m.waves))...)
	}
	if m.waves[id] != nil {
		return m.waves[id]
	}
	g := m.gateOf(id)
	var inputs [3]timed.Input
	for i, in := range g.pins() {
		inputs[i] = timed.Input{Wave: m.wave(in.Node()), Delay: traits[g.kind].ticks}
	}
	m.simulator.Gate(&m.scratch, m.functionOf(g), inputs[:len(g.pins())])
	m.waves[id] = &timed.Wave{Ticks: append([]int32(nil), m.scratch.Ticks...), Values: append([]block.Block(nil), m.scratch.Values...), Toggles: m.scratch.Toggles}
	return m.waves[id]
}

// keepOnly forgets the waves of the ANDs that nothing reads in either of two versions.
func (m *model) keepOnly(older, newer []int32) {
	for id := range m.waves {
		if m.logic.IsAnd(aig.ID(id)) && newer[id] == 0 && (id >= len(older) || older[id] == 0) {
			m.waves[id] = nil
		}
	}
}

// areaUW is what a gate is held to cost even if it never toggles, since area means wire.
func (m *model) areaUW(id aig.ID) float64 {
	const togglesACycle = 0.03
	return float64(togglesACycle * block.Bits * m.toggleUW * traits[m.gateOf(id).kind].area)
}

// NodeUW returns the power of the gate that computes an AND node.
func (b *Bench) NodeUW(id aig.ID) float64 {
	g := b.model.gateOf(id)
	toggles := float64(traits[g.kind].output * float64(b.model.wave(id).Toggles))
	for i, in := range g.pins() {
		toggles += float64(traits[g.kind].pins[i] * float64(b.model.wave(in.Node()).Toggles))
	}
	return float64(toggles * b.model.toggleUW)
}

// ToggleUW returns the power of a small pin that toggles in every cycle.
func (b *Bench) ToggleUW() float64 { return float64(b.model.toggleUW * block.Bits) }

// Toggles returns how often a literal toggles in a cycle, with glitches.
func (b *Bench) Toggles(l aig.Lit) float64 {
	return float64(float64(b.model.wave(l.Node()).Toggles) / block.Bits)
}

// Sampled returns the values of a literal's node in the samples, once they have settled.
func (b *Bench) Sampled(l aig.Lit) *block.Block { return b.model.wave(l.Node()).Last() }

// Multiplexer returns the plain select of a literal that is one, and what it is while that is 1 and 0.
func (b *Bench) Multiplexer(l aig.Lit) (on aig.Lit, data [2]aig.Lit, ok bool) {
	if !b.IsAnd(l.Node()) {
		return 0, data, false
	}
	g := b.model.gateOf(l.Node())
	if g.in[0].Inverted() {
		g.in = [3]aig.Lit{g.in[0].Not(), g.in[2], g.in[1]}
	}
	return g.in[0], [2]aig.Lit{g.in[1].NotIf(!l.Inverted()), g.in[2].NotIf(!l.Inverted())}, g.kind == mux
}
