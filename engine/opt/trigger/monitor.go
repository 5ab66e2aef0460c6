package trigger

import (
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// monitor is a circuit with the automaton of a trigger (the thesis's figure 4.9) beside it.
type monitor struct {
	*aig.Builder
	boundary ports.Boundary
	sinks    []aig.Lit
	latches  []int   // of the trigger
	idle     aig.Lit // the trigger says that the coming edge changes none of them
	waking   aig.Lit // unless this is 1: the edge brings the start about

	signals signals
	name    func(string) string
	nexts   []aig.Lit // of the automaton's latches
	first   int       // the source of the first of those
}

func newMonitor(net *aig.Network, t Trigger) (*monitor, error) {
	m := &monitor{boundary: net.Clone(), signals: signalsOf(net), name: clocking.Namer(&net.Boundary), first: net.LatchSource(len(net.Latches))}
	if err := m.check(net, t); err != nil {
		return nil, err
	}
	added := t.latches()
	m.Builder = aig.NewBuilder(net.NumSources()+added, net.NumAnds())
	moved := m.Import(net, slices.Delete(m.Sources(), m.first, m.first+added))
	ahead := slices.Clone(moved[1:net.FirstAnd()])
	for i, pins := range clocking.PinsOf(net) {
		pins = pins.Map(moved)
		ahead[net.LatchSource(i)] = m.Mux(pins.Enable, pins.Data, ahead[net.LatchSource(i)])
	}
	coming := aig.MapAll(m.signals.lits, m.Import(net, ahead))
	m.signals.lits = aig.MapAll(m.signals.lits, moved)
	for _, part := range lists.Filter(t.Start.parts(), m.signals.foresees) {
		m.waking = m.Or(m.waking, m.holds(part, coming, func(was aig.Lit) aig.Lit { return was }))
	}

	quiet := m.happens(t.Start).Not()
	stopped := m.And(m.happens(t.Stop), quiet)
	for range t.Offset {
		stopped = m.And(m.before("trigger_stopping", stopped), quiet)
	}
	wasIdle := m.Source(m.first + len(m.nexts))
	m.idle = m.Or(stopped, m.And(wasIdle, quiet))
	m.before("trigger_idle", m.idle)
	m.sinks = slices.Insert(aig.MapAll(net.Sinks(), moved), net.ControlSink(0), m.nexts...)
	return m, nil
}

func (m *monitor) check(net *aig.Network, t Trigger) error {
	if len(t.Registers) == 0 || len(t.Start) == 0 || len(t.Stop) == 0 || t.Offset < 0 || t.Offset > MaxOffset {
		return fmt.Errorf("a trigger needs registers, a start, a stop, and an offset of at most %d", MaxOffset)
	}
	free := map[string]int{}
	for _, latch := range m.signals.gateable {
		free[net.Latches[latch].Name] = latch
	}
	for _, name := range t.Registers {
		latch, known := free[name]
		if !known {
			return fmt.Errorf("%s is gated already, is a synchroniser or kept, or is no flip-flop on the main clock; leave it out", name)
		}
		m.latches = append(m.latches, latch)
	}
	for _, term := range slices.Concat(t.Start, t.Stop) {
		if _, err := m.signals.columns(term); err != nil {
			return err
		}
	}
	return nil
}

// before adds a latch, and returns what l was a cycle before; 0 in the first.
func (m *monitor) before(name string, l aig.Lit) aig.Lit {
	like := m.boundary.Latches[m.latches[0]]
	m.boundary.Latches = append(m.boundary.Latches, ports.Latch{Name: m.name(name), Init: ports.Zero, Trigger: like.Trigger, Clock: like.Clock})
	m.nexts = append(m.nexts, l)
	return m.Source(m.first + len(m.nexts) - 1)
}

func (m *monitor) happens(event Event) aig.Lit {
	remembered := func(was aig.Lit) aig.Lit { return m.before("trigger_was", was) }
	return m.OrAll(lists.Map(event.parts(), func(part Event) aig.Lit { return m.holds(part, m.signals.lits, remembered) }))
}

// holds returns where all of some terms do, in the cycle in which the signals are lits.
// earlier turns a literal of the present cycle into one of the cycle before that.
func (m *monitor) holds(terms Event, lits []aig.Lit, earlier func(aig.Lit) aig.Lit) aig.Lit {
	all := aig.True
	for _, term := range terms {
		is := func(lits []aig.Lit, value uint64) aig.Lit {
			equal := aig.True
			for bit, column := range m.signals.find(term.Signal) {
				equal = m.And(equal, lits[column].NotIf(value>>bit&1 == 0))
			}
			return equal
		}
		all = m.And(all, is(lits, term.To))
		if term.Change {
			all = m.And(all, earlier(is(m.signals.lits, term.From)))
		}
	}
	return all
}

// core marks the latches that any proof will need: the automaton's, and those that the events read.
func (m *monitor) core() []bool {
	own := len(m.boundary.Latches) - len(m.nexts)
	read := m.FinishWhole(m.boundary, m.sinks).Cone(m.nexts...)
	return lists.Map(lists.UpTo(len(m.boundary.Latches)), func(i int) bool { return i >= own || read[m.Source(m.boundary.LatchSource(i)).Node()] })
}

// changes returns where the coming edge changes one of the trigger's registers.
func (m *monitor) changes() aig.Lit {
	changes := aig.False
	for _, latch := range m.latches {
		changes = m.Or(changes, m.Xor(m.sinks[m.boundary.LatchSink(latch)], m.Source(m.boundary.LatchSource(latch))))
	}
	return changes
}
