package verify

import (
	"cmp"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// unmatched stands for the partner of a port that has none.
const unmatched = -1

// matching pairs two lists of names. A name that repeats is paired in order.
type matching struct {
	names   [2][]string
	partner [2][]int // for each name, its place in the other list
}

func match(first, second []string, byOrder bool) matching {
	m := matching{names: [2][]string{first, second}}
	for side, names := range m.names {
		m.partner[side] = slices.Repeat([]int{unmatched}, len(names))
	}
	if byOrder || slices.Equal(first, second) {
		m.pairRestInOrder()
		return m
	}
	places := make(map[string][]int, len(second))
	for j, name := range second {
		places[name] = append(places[name], j)
	}
	for i, name := range first {
		if free := places[name]; len(free) > 0 {
			m.partner[0][i], m.partner[1][free[0]], places[name] = free[0], i, free[1:]
		}
	}
	return m
}

// rest returns the places of one side's names that have no partner.
func (m matching) rest(side int) []int {
	var rest []int
	for i, partner := range m.partner[side] {
		if partner == unmatched {
			rest = append(rest, i)
		}
	}
	return rest
}

func (m matching) pairRestInOrder() {
	first, second := m.rest(0), m.rest(1)
	for k := range min(len(first), len(second)) {
		m.partner[0][first[k]], m.partner[1][second[k]] = second[k], first[k]
	}
}

// complete returns an error for the first name without a partner that is not excused.
func (m matching) complete(kind string, excused func(side, i int) bool) error {
	for side := range m.names {
		for _, i := range m.rest(side) {
			if excused == nil || !excused(side, i) {
				return &MismatchError{
					Kind: kind, Name: m.names[side][i], InFirst: side == 0,
					Counts: [2]int{len(m.names[0]), len(m.names[1])},
				}
			}
		}
	}
	return nil
}

// MismatchError says that two circuits cannot be compared, because one has a
// port or a latch that the other lacks.
type MismatchError struct {
	Kind    string // "input", "output", "latch" or "black-box pin"
	Name    string
	InFirst bool
	Counts  [2]int // how many of that kind each circuit has
}

func (e *MismatchError) Error() string {
	has, lacks := "first", "second"
	if !e.InFirst {
		has, lacks = lacks, has
	}
	return fmt.Sprintf("the %s circuit has %s %q and the %s has not", has, e.Kind, e.Name, lacks)
}

// side is one circuit, with the pins of its black boxes counted as ports: the
// signals on them are internal and may have any name.
type side struct {
	*aig.Network
	controls map[string]int // to the sink

	boxOutputs, boxInputs []string // pins
	boxSources, boxSinks  []int    // and what is on them
}

func newSide(net *aig.Network) *side {
	s := &side{Network: net, controls: make(map[string]int, len(net.Controls))}
	for i, name := range net.Controls {
		s.controls[name] = net.ControlSink(i)
	}
	driven := make(map[string]int, len(net.BoxOutputs))
	for i, name := range net.BoxOutputs {
		driven[name] = net.LatchSource(len(net.Latches)) + i
	}
	for _, box := range net.Boxes {
		for p, pin := range box.Pins {
			for bit, signal := range pin.Signals {
				name := pinName(box, p, bit)
				if source, ok := driven[signal]; ok {
					s.boxOutputs, s.boxSources = append(s.boxOutputs, name), append(s.boxSources, source)
				} else if sink, ok := s.controls[signal]; ok {
					s.boxInputs, s.boxSinks = append(s.boxInputs, name), append(s.boxSinks, sink)
				}
			}
		}
	}
	return s
}

func pinName(box ports.Box, p, bit int) string {
	pin := box.Pins[p]
	name := pin.Name
	if name == "" {
		name = fmt.Sprint(p)
	}
	if len(pin.Signals) > 1 {
		name = ident.Bit(name, len(pin.Signals)-1-bit)
	}
	return box.Type + "." + name
}

// clock returns the literal of a latch's clock, inverted if the latch acts on a
// fall or while it is low, and false if the clock has no name.
func (s *side) clock(latch ports.Latch, sources map[string]int) (aig.Lit, bool) {
	inverted := latch.Trigger.ActiveLow()
	if sink, ok := s.controls[latch.Clock]; ok && latch.Clock != "" {
		return s.Sinks()[sink].NotIf(inverted), true
	}
	if source, ok := sources[latch.Clock]; ok && latch.Clock != "" {
		return s.Source(source).NotIf(inverted), true
	}
	return aig.False, false
}

func (s *side) sourcesByName() map[string]int {
	sources := make(map[string]int, s.NumSources())
	for i := range s.NumSources() {
		sources[s.SourceName(i)] = i
	}
	return sources
}

// control returns the literal of the named control, or absent if the name is empty.
func (s *side) control(name string, absent aig.Lit) aig.Lit {
	if name == "" {
		return absent
	}
	return s.Sinks()[s.controls[name]]
}

// pairing matches the ports of two circuits.
type pairing struct {
	sides                                           [2]*side
	inputs, outputs, latches, boxOutputs, boxInputs matching
}

// pairPorts insists on partners for all but the latches, and for inputs that
// are at most clocks: some formats name the clock and others do not.
func pairPorts(first, second *aig.Network, byOrder bool) (*pairing, error) {
	a, b := newSide(first), newSide(second)
	p := &pairing{
		sides:      [2]*side{a, b},
		inputs:     match(a.Inputs, b.Inputs, byOrder),
		outputs:    match(a.Outputs, b.Outputs, byOrder),
		latches:    match(a.LatchNames(), b.LatchNames(), byOrder),
		boxOutputs: match(a.boxOutputs, b.boxOutputs, byOrder),
		boxInputs:  match(a.boxInputs, b.boxInputs, byOrder),
	}
	var read [2][]bool
	unread := func(side, i int) bool {
		net := p.sides[side]
		if read[side] == nil {
			read[side] = net.Cone(net.Sinks()[:net.ControlSink(0)]...)
		}
		return !read[side][net.Source(i).Node()]
	}
	return p, cmp.Or(
		p.inputs.complete("input", unread), p.outputs.complete("output", nil),
		p.boxOutputs.complete("black-box pin", nil), p.boxInputs.complete("black-box pin", nil),
	)
}
