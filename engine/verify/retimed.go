package verify

import "aigsh/engine/aig"

// addRetimingHints helps induction where registers have moved. A register that has gone forward
// holds what some node of the other circuit will be in a later cycle. With nodes that say
// so, the prover finds it out (van Eijk, IEEE TCAD 2000).
func (m *model) addRetimingHints() {
	namesakes := m.registers.withoutGuesses()
	if len(namesakes.rest(0)) == 0 || len(namesakes.rest(1)) == 0 {
		return
	}
	for _, part := range m.parts {
		m.graph.Import(part.lookingAhead(), part.sources)
	}
}

// lookingAhead returns the circuit with more nodes: for each that only latches decide, its value after they next load.
func (s *side) lookingAhead() *aig.Network {
	const mostCycles, mostGrowth, unknown = 32, 8, ^aig.Lit(0)
	b := aig.NewBuilder(s.NumSources(), s.NumAnds())
	sinks := aig.MapAll(s.Sinks(), b.Import(s.Network, b.Sources()))
	ahead := []aig.Lit{aig.False}
	for range s.NumSources() {
		ahead = append(ahead, unknown)
	}
	for i := range s.Latches {
		ahead[s.Source(s.LatchSource(i)).Node()] = sinks[s.LatchSink(i)]
	}
	for range mostCycles {
		for end := min(b.Len(), mostGrowth*s.Len()); len(ahead) < end; {
			x, y := b.Fanins(aig.ID(len(ahead)))
			if ahead[x.Node()] == unknown || ahead[y.Node()] == unknown {
				ahead = append(ahead, unknown)
			} else {
				ahead = append(ahead, b.And(x.Map(ahead), y.Map(ahead)))
			}
		}
	}
	return b.FinishWhole(s.Boundary, sinks)
}
