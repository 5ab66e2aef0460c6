package verify

import (
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// compareLatches compares what each pair of latches stores in a cycle, so that
// a clock gate equals the multiplexer it replaced. It also compares whatever
// else both circuits say about the pair; not every format can say everything.
func (m *miter) compareLatches() {
	a, b := m.sides[0], m.sides[1]
	if len(a.Latches) == 0 {
		return
	}
	sources := [2]map[string]int{a.sourcesByName(), b.sourcesByName()}
	oneSided := 0
	for i, j := range m.latches.partner[0] {
		x, y := a.Latches[i], b.Latches[j]
		both := func(kind string, first, second aig.Lit) {
			m.compare(kind+" of latch", x.Name, first.Map(m.images[0]), second.Map(m.images[1]), aig.True)
		}
		m.compare("next state of latch", x.Name,
			a.nextState(m.graph, m.images[0], i), b.nextState(m.graph, m.images[1], j), m.care(a.LatchSink(i), b.LatchSink(j)))
		if x.Init.Known() && y.Init.Known() {
			both("reset value", constant(x.Init == ports.One), constant(y.Init == ports.One))
		}
		if x.Trigger != ports.Implicit && y.Trigger != ports.Implicit {
			both("level sensitivity", constant(x.Trigger.Transparent()), constant(y.Trigger.Transparent()))
		}
		firstClock, named := a.clock(x, sources[0])
		if secondClock, alsoNamed := b.clock(y, sources[1]); named && alsoNamed {
			both("clock", firstClock, secondClock)
		}
		if forced(x) && forced(y) {
			both("clear", a.control(x.Clear, aig.False), b.control(y.Clear, aig.False))
			m.compare("preset of latch", x.Name, m.preset(0, x), m.preset(1, y), aig.True)
		} else if forced(x) || forced(y) {
			oneSided++
		}
	}
	if oneSided > 0 {
		m.notes = append(m.notes, fmt.Sprintf(
			"latches with an asynchronous clear or preset in only one circuit (%d) were compared at clock edges alone", oneSided))
	}
}

// preset returns where a latch is forced to 1; a clear wins.
func (m *miter) preset(side int, latch ports.Latch) aig.Lit {
	s, image := m.sides[side], m.images[side]
	return m.graph.And(s.control(latch.Preset, aig.False).Map(image), s.control(latch.Clear, aig.False).Map(image).Not())
}

// nextState builds, in the graph that image maps to, what latch i holds after a cycle.
func (s *side) nextState(graph *aig.Builder, image []aig.Lit, i int) aig.Lit {
	latch := s.Latches[i]
	data, state := s.Sinks()[s.LatchSink(i)].Map(image), s.Source(s.LatchSource(i)).Map(image)
	next := graph.Mux(s.control(latch.Enable, aig.True).Map(image), data, state)
	next = graph.Or(next, s.control(latch.Preset, aig.False).Map(image))
	return graph.And(next, s.control(latch.Clear, aig.False).Map(image).Not())
}

func forced(latch ports.Latch) bool { return latch.Clear != "" || latch.Preset != "" }

func constant(value bool) aig.Lit { return aig.False.NotIf(value) }
