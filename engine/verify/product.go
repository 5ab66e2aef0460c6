package verify

import (
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
)

// A problem is a question about all runs of one circuit or two, before it is
// decided how finely to divide time.
type problem struct {
	Options
	circuits []*circuit
	// names has the inputs of any model of it: the circuits' own, and then one
	// for each latch that may start with anything.
	names     []string
	ports     int          // how many are the circuits' own
	unknown   map[int]bool // the inputs that are X, if any
	registers registers
	compare   func(graph *aig.Builder, parts []placed) []comparison
	notes     []string
}

// circuit is a side as a problem connects and starts it.
type circuit struct {
	*side
	wires  []int   // by source that is no latch: the problem's input
	starts []start // by latch
}

// A start is a latch's first value: 0 or an input of the problem, perhaps inverted.
type start struct {
	free, inverted bool
	input          int
}

// input returns a literal that comes straight from outside, in the problem's terms.
func (c *circuit) input(l aig.Lit) aig.Lit { return inputLit(c.wires[l.Node()-1]).NotIf(l.Inverted()) }

// inputLit returns an input of a problem, in the graph of any of its models.
func inputLit(i int) aig.Lit { return aig.ID(1 + i).Lit() }

func (p *problem) addInput(name string) int {
	p.names = append(p.names, name)
	return len(p.names) - 1
}

// connect adds a circuit. What a macro gives out may be anything, as an input may.
func (p *problem) connect(s *side, shared func(source int) int) *circuit {
	c := &circuit{side: s, wires: make([]int, s.NumSources()), starts: make([]start, len(s.Latches))}
	for _, source := range s.externals() {
		c.wires[source] = shared(source)
		if c.wires[source] == unmatched {
			c.wires[source] = p.addInput(s.SourceName(source))
		}
	}
	p.circuits, p.ports = append(p.circuits, c), len(p.names)
	return c
}

func nothingShared(int) int { return unmatched }

// matters reports whether a latch must be modelled. An assumption may read any flip-flop.
func (p *problem) matters(c *circuit, latch int) bool {
	return c.isLive(latch) || p.Assume != nil && !c.Latches[latch].Trigger.Transparent()
}

func (p *problem) startAlone(c *circuit, i int) start {
	latch := c.Latches[i]
	if latch.Init.Known() || !p.matters(c, i) {
		return start{inverted: latch.Init == ports.One}
	}
	return start{free: true, input: p.addInput(latch.Name)}
}

func (p *problem) noteFreeStarts() {
	if free := len(p.names) - p.ports; free > 0 {
		p.notes = append(p.notes, fmt.Sprintf("latches with no known reset value (%d) may start with any", free))
	}
}

// property asks whether an output of the circuit can be 1.
func property(of ports.Circuit, opt Options) *problem {
	s := newSide(of, opt.ZeroInit)
	if !s.saysNothingOfClocks() {
		input, trigger := mainClock(s)
		s = s.nameClock(input, trigger)
	}
	if opt.FromReset {
		s = s.afterOwnReset()
	}
	p := &problem{Options: opt, compare: func(_ *aig.Builder, parts []placed) []comparison { return asserted(parts[0]) }}
	c := p.connect(s, nothingShared)
	for i := range c.starts {
		c.starts[i] = p.startAlone(c, i)
	}
	p.noteFreeStarts()
	return p
}

// product asks whether two circuits can differ on the same inputs.
func (p *pairing) product(r registers, opt Options) (*problem, error) {
	named, err := p.withNamedClocks()
	if err != nil {
		return nil, err
	}
	q := &problem{Options: opt, registers: r, notes: p.allNotes()}
	q.compare = func(graph *aig.Builder, parts []placed) []comparison {
		return named.compareOutside(graph, parts[0], parts[1])
	}
	first := q.connect(named.sides[0], nothingShared)
	q.connect(named.sides[1], func(source int) int {
		if named.shared[source] == unmatched {
			return unmatched
		}
		return first.wires[named.shared[source]]
	})
	q.startPairs()
	q.noteFreeStarts()
	q.notes = append(q.notes, r.notes()...)
	return q, nil
}

// startPairs starts a latch with no known reset value as its partner starts:
// the two stand for one flip-flop, which powers up in one way. Before a reset
// sequence, a value that only one circuit gives is not relied on.
func (p *problem) startPairs() {
	a, b, borrowed := p.circuits[0], p.circuits[1], 0
	for _, j := range p.registers.rest(1) {
		b.starts[j] = p.startAlone(b, j)
	}
	for i, j := range p.registers.partner[0] {
		if j == unmatched {
			a.starts[i] = p.startAlone(a, i)
			continue
		}
		x, y, inverted := a.Latches[i].Init, b.Latches[j].Init, p.registers.inverted[i]
		var both start
		switch {
		case x.Known() && y.Known():
			a.starts[i], b.starts[j] = p.startAlone(a, i), p.startAlone(b, j)
			continue
		case x.Known() != y.Known() && len(p.Reset) == 0:
			both.inverted = x == ports.One || y.Known() && (y == ports.One) != inverted
			borrowed++
		case p.matters(a, i) || p.matters(b, j):
			both = start{free: true, input: p.addInput(a.Latches[i].Name)}
		}
		a.starts[i], b.starts[j] = both, both
		b.starts[j].inverted = both.inverted != inverted
	}
	if borrowed > 0 {
		p.notes = append(p.notes, fmt.Sprintf("latches whose reset value only one circuit gives (%d) start with it in both", borrowed))
	}
}

// withNamedClocks puts latches with the implicit clock on the one that most others have.
func (p *pairing) withNamedClocks() (*pairing, error) {
	if p.sides[0].saysNothingOfClocks() && p.sides[1].saysNothingOfClocks() {
		return p, nil
	}
	k := 0
	if !slices.ContainsFunc(p.sides[0].pins, func(pins clocking.Pins) bool { return pins.Named }) {
		k = 1
	}
	input, trigger := mainClock(p.sides[k])
	otherInput := input
	if i := slices.Index(p.sides[k].Inputs, input); i >= 0 && p.inputs.partner[k][i] != unmatched {
		otherInput = p.sides[1-k].Inputs[p.inputs.partner[k][i]]
	}
	var sides [2]*side
	sides[k], sides[1-k] = p.sides[k].nameClock(input, trigger), p.sides[1-k].nameClock(otherInput, trigger)
	return pairPorts(sides, p.byOrder)
}

func (s *side) nameClock(input string, trigger ports.Trigger) *side {
	return s.with(clocking.NameClock(s.Network, input, trigger))
}

// mainClock returns the input and edge that clock most flip-flops, or else a new name.
func mainClock(s *side) (string, ports.Trigger) {
	counts, busiest := map[aig.Lit]int{}, aig.False
	for i, pins := range s.pins {
		isInput := s.isExternal(pins.Clock) && int(pins.Clock.Node()) <= len(s.Inputs)
		if !isInput || s.Latches[i].Trigger.Transparent() {
			continue
		}
		counts[pins.Clock]++
		if counts[pins.Clock] > counts[busiest] {
			busiest = pins.Clock
		}
	}
	if busiest == aig.False {
		return clocking.Namer(&s.Boundary)("clock"), ports.Rising
	}
	return s.Inputs[busiest.Node()-1], ports.TriggerOf(false, busiest.Inverted())
}
