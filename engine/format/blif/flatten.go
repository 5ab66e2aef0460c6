package blif

import (
	"math"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/format/internal/draft"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// constants holds the names that tools use without defining them: Yosys's
// signals, and the gates that ABC adds to a library.
var constants = map[string]draft.Lit{
	"$false": draft.False, "$true": draft.True, "$undef": draft.False,
	"_const0_": draft.False, "_const1_": draft.True,
}

// A flattener copies models into a draft, once for each instance.
type flattener struct {
	d      *draft.Draft
	models map[string]*model
	clocks []draft.Signal // of all latches

	// hasTristates makes wires of the buffers, since BLIF has no other way to join two nets.
	hasTristates bool
}

func newFlattener(d *draft.Draft, models []*model) *flattener {
	f := &flattener{d: d, models: map[string]*model{}}
	for _, m := range models {
		if earlier := f.models[m.name]; earlier != nil {
			d.Line = m.line
			d.Failf("model %s is defined twice; the first is on %s", m.name, d.Cite(earlier.line))
		}
		f.models[m.name] = m
	}
	f.hasTristates = slices.ContainsFunc(models, func(m *model) bool { return slices.ContainsFunc(m.parts, f.canFloat) })
	return f
}

// canFloat reports whether a part has a tristate or an inout pin.
func (f *flattener) canFloat(p part) bool {
	if cell := f.d.Cell(p.kind); cell != nil {
		return slices.ContainsFunc(cell.Outputs, func(o cells.Output) bool { return o.Floats != nil || o.Inout }) ||
			slices.ContainsFunc(cell.Inputs, func(pin cells.Pin) bool { return pin.Inout })
	}
	inner := f.models[p.kind]
	if inner == nil || !inner.blackBox {
		return p.kind == draft.YosysTristate
	}
	return slices.ContainsFunc(p.pins, func(pin pin) bool {
		_, way := inner.port(pin.formal)
		return way == inout && !draft.IsSupply(pin.formal)
	})
}

func (f *flattener) addTop(top *model) {
	d := f.d
	if !d.Afford(f.measure(top, 0)) {
		return
	}
	signals := lists.Map(top.names, d.NewSignal)
	inouts := f.inouts(top)
	for _, port := range top.inputs {
		d.Line = port.line
		if inouts[port.local] {
			d.Inout(signals[port.local])
		} else {
			d.Input(signals[port.local])
		}
	}
	for _, port := range top.outputs {
		d.Line = port.line
		if !inouts[port.local] {
			d.Output(signals[port.local])
		}
	}
	f.add(top, signals, site{})
	// A latch's clock need not be a port, whether or not .clock declares it.
	for _, clock := range f.clocks {
		if !d.Driven(clock) {
			d.ExternalClock(clock)
		}
	}
}

// inouts finds the ports that go both ways. In plain BLIF an input that is listed
// as an output just passes through, but nothing there could drive it.
func (f *flattener) inouts(top *model) map[local]bool {
	if !top.isFromYosys() && !f.hasTristates {
		return nil
	}
	inouts := map[local]bool{}
	for _, port := range top.inputs {
		_, way := top.port(top.names[port.local])
		inouts[port.local] = way == inout
	}
	return inouts
}

// measure returns the flattened size of m. It finds recursion, and lets a
// hierarchy that explodes be refused before any of it is built.
func (f *flattener) measure(m *model, depth int) int {
	if m.size > 0 {
		return m.size
	}
	m.size = -1
	size := m.ownSize()
	for _, p := range m.parts {
		inner := f.models[p.kind]
		if inner == nil || p.isGate {
			continue
		}
		f.d.Line = p.line
		if inner.size < 0 {
			f.d.Failf("model %s contains itself; a hierarchy cannot be recursive", inner.name)
		} else if depth == draft.MaxDepth {
			f.d.Failf("model %s is nested more than %d deep; flatten the file", inner.name, draft.MaxDepth)
		} else if f.d.Err() == nil {
			size = min(size+f.measure(inner, depth+1), math.MaxInt32)
		}
	}
	m.size = size
	return size
}

func (m *model) ownSize() int { return 1 + len(m.names) + len(m.fanins)/2 + len(m.parts) }

// A site is where an instance of a model stands in the hierarchy.
type site struct {
	prefix string
	keep   bool // it is marked, or an instance around it is
}

// marks returns what is said of a part or a latch here.
func (s site) marks(a annotations) draft.Marks {
	marks := a.marks
	marks.Keep = marks.Keep || s.keep
	if a.name != "" {
		marks.Instance = s.prefix + a.name
	}
	if marks.State != "" {
		marks.State = s.prefix + marks.State
	}
	return marks
}

// add copies the content of m, whose locals stand for these signals.
func (f *flattener) add(m *model, signals []draft.Signal, at site) {
	d := f.d
	fanins := lists.Pick(signals, m.fanins)
	for _, t := range m.tables {
		d.Line = int(t.line)
		if f.hasTristates && t.isBuffer() {
			d.Assign(signals[t.output], fanins[0].Lit())
		} else {
			d.Define(signals[t.output], fanins[:t.cover.Vars()], t.cover, t.inverted)
		}
		fanins = fanins[t.cover.Vars():]
	}
	for _, w := range m.wires {
		d.Line = w.line
		d.Assign(signals[w.to], signals[w.from].Lit())
	}
	for _, l := range m.latches {
		d.Line = l.line
		added := draft.Latch{Output: signals[l.output], Data: signals[l.data], Trigger: l.trigger}
		added.Mark(at.marks(l.annotations))
		added.Init = l.init
		if l.clock != noLocal {
			added.Clock = signals[l.clock]
			f.clocks = append(f.clocks, added.Clock)
		}
		d.AddLatch(added)
	}
	for i := 0; i < len(m.parts) && d.Err() == nil; i++ {
		d.Line = m.parts[i].line
		f.addPart(placed{&m.parts[i], i, signals, at})
	}
	for _, name := range [...]string{"$false", "$true", "$undef"} {
		if l, used := m.locals[name]; used && !d.Driven(signals[l]) {
			d.Define(signals[l], nil, logic.Cover{}, constants[name] == draft.True)
		}
	}
}
