package verify

import (
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// model is a problem in the plain form that the provers take: one clock, and
// latches that all start at 0. What one of its cycles stands for depends on how
// it was made: a clock cycle, an edge of any clock, or any change of an input.
//
// A latch that starts at 1 is stored inverted. One that may start with anything
// reads an input of its own in the first cycle. A cycle that breaks the
// assumption fails nothing and leads back to reset, so the states that can be
// reached are just those that the assumption allows.
type model struct {
	*problem
	graph        *aig.Builder
	inputs       []string  // the problem's, and then the model's own
	seen         []aig.Lit // what the circuits see of each of their inputs
	next         []aig.Lit // by latch; the first says that the first cycle is over
	firstLatches []int     // by circuit, the place of its latches among the model's
	parts        []placed  // the circuits

	comparisons []comparison
	races       []comparison // fail where a simulator is free to differ from the model
	assumption  *side        // or nil
	holds       aig.Lit      // the assumption does, so the comparisons count
	assumed     aig.Lit      // the run may go on

	// A model may have runs that the circuits have not, or lack some that they
	// have. Then it can only prove, or only refute.
	extraRuns, missingRuns bool
	// cycle is how a cycle of a reset sequence is played.
	cycle    []phase
	stepwise bool
	clock    aig.Lit // rises at the end of each cycle, if that is a clock's and it has a name
}

// A phase gives some of the model's inputs their values for one of its cycles.
type phase map[int]bool

// newModel makes room for so many inputs and latches besides the problem's.
func (p *problem) newModel(inputs []string, latches int) *model {
	m := &model{problem: p, inputs: slices.Concat(p.names, inputs), holds: aig.True, assumed: aig.True, next: []aig.Lit{aig.True}}
	ands := 0
	for _, c := range p.circuits {
		latches, ands = latches+len(c.Latches), ands+c.NumAnds()
	}
	if p.Assume != nil {
		m.assumption = newSide(p.Assume, p.ZeroInit)
		latches += 2*len(m.assumption.Latches) + 1
		for _, latch := range m.assumption.Latches {
			if !latch.Init.Known() {
				m.inputs = append(m.inputs, latch.Name)
			}
		}
	}
	m.graph = aig.NewBuilder(len(m.inputs)+1+latches, ands)
	m.seen = m.graph.Sources()[:p.ports]
	return m
}

// started is 0 in the first cycle.
func (m *model) started() aig.Lit { return m.graph.Source(len(m.inputs)) }

// addLatch returns a new latch's value, and a function that sets its next one.
func (m *model) addLatch(s start) (aig.Lit, func(next aig.Lit)) {
	i := len(m.next)
	m.next = append(m.next, aig.False)
	state := m.graph.Source(len(m.inputs) + i)
	if s.free {
		state = m.graph.Mux(m.started(), state, inputLit(s.input))
	}
	return state.NotIf(s.inverted), func(next aig.Lit) { m.next[i] = next.NotIf(s.inverted) }
}

// addSources gives a circuit its inputs and its latches.
func (m *model) addSources(c *circuit) (sources []aig.Lit, store []func(aig.Lit)) {
	sources, store = make([]aig.Lit, c.NumSources()), make([]func(aig.Lit), len(c.Latches))
	for _, source := range c.externals() {
		sources[source] = m.seen[c.wires[source]]
	}
	m.firstLatches = append(m.firstLatches, len(m.next))
	for i, s := range c.starts {
		sources[c.LatchSource(i)], store[i] = m.addLatch(s)
	}
	return sources, store
}

// finish adds the comparisons, once the circuits are in place.
func (m *model) finish() {
	m.comparisons = append(m.comparisons, m.compare(m.graph, m.parts)...)
	if len(m.parts) == 2 {
		m.addHints()
		m.addRetimingHints()
	}
}

// addHints helps induction with latches that are gated while nobody looks. They
// differ from their partners, but what they load while clocked does not, and
// a node that says so lets the prover find that out.
func (m *model) addHints() {
	a, b := m.parts[0], m.parts[1]
	for i, j := range m.registers.partner[0] {
		if j == unmatched {
			continue
		}
		clocked := m.graph.And(a.pinsOf(i).Enable, b.pinsOf(j).Enable)
		if clocked != aig.True {
			m.graph.And(clocked, m.graph.Xor(a.next(m.graph, i), b.next(m.graph, j).NotIf(m.registers.inverted[i])))
		}
	}
}

// assume wires the assumption to the signals of the first circuit. state makes
// each of its latches, as addLatch does.
func (m *model) assume(state func(start) (aig.Lit, func(aig.Lit))) error {
	s, first := m.assumption, m.parts[0]
	if s == nil {
		return nil
	}
	if len(s.BoxOutputs) > 0 || len(s.Boxes) > 0 {
		return errors.New("the assumption has black boxes; give it as plain logic")
	}
	signals := map[string]aig.Lit{}
	for i, name := range first.outputs {
		signals[name] = first.sink(i)
	}
	for _, source := range first.externals() {
		signals[first.SourceName(source)] = first.sources[source]
	}
	for i, latch := range first.Latches {
		if m.matters(m.circuits[0], i) {
			signals[latch.Name] = first.state(i)
		}
	}
	sources, read := make([]aig.Lit, s.NumSources()), s.Cone(s.Sinks()[:s.ControlSink(0)]...)
	for i, name := range s.Inputs {
		signal, found := signals[name]
		if !found && read[s.Source(i).Node()] {
			return fmt.Errorf("the assumption reads %q; name its inputs after inputs, latches or outputs of the circuit", name)
		}
		sources[i] = signal
	}
	store, freeInput := make([]func(aig.Lit), len(s.Latches)), len(m.inputs)
	for i, latch := range slices.Backward(s.Latches) {
		if latch.Trigger.Transparent() {
			return &ClockError{fmt.Sprintf("latch %q of the assumption is level-sensitive", latch.Name)}
		}
		begins := start{inverted: latch.Init == ports.One}
		if !latch.Init.Known() {
			freeInput--
			begins = start{free: true, input: freeInput}
		}
		sources[s.LatchSource(i)], store[i] = state(begins)
	}
	own := place(m.graph, s, sources)
	for i := range s.Latches {
		store[i](own.next(m.graph, i))
	}
	m.holds = m.graph.AndAll(aig.MapAll(s.Sinks()[:len(s.outputs)], own.image))
	m.assumed = m.holds
	return nil
}

// ClockError says that a circuit has clocking that the provers cannot model,
// such as a loop of open latches that never settles.
type ClockError struct{ Reason string }

func (e *ClockError) Error() string { return e.Reason }

// failures returns, for each comparison, where it fails.
func (m *model) failures() []aig.Lit {
	var failures []aig.Lit
	for _, c := range m.comparisons {
		counts := m.assumed
		if c.sink != unsettled {
			counts = m.graph.And(counts, m.holds)
		}
		failures = append(failures, m.graph.And(counts, c.failure(m.graph)))
	}
	return failures
}

// network returns the model with these outputs, which goes back to reset unless
// goesOn is 1. It keeps the graph's literals.
func (m *model) network(outputs []aig.Lit, goesOn aig.Lit) *aig.Network {
	boundary := ports.Boundary{Name: "miter", Inputs: m.inputs, Outputs: ports.Numbered("differ", len(outputs))}
	next := make([]aig.Lit, len(m.graph.Sources())-len(m.inputs))
	copy(next, m.next)
	sinks := slices.Clone(outputs)
	for i, name := range ports.Numbered("state", len(next)) {
		boundary.Latches = append(boundary.Latches, ports.Latch{Name: name})
		sinks = append(sinks, m.graph.And(next[i], goesOn))
	}
	return m.graph.FinishWhole(boundary, sinks)
}
