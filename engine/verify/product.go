package verify

import (
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// productModel runs two circuits on the same inputs, and fails where their
// outputs differ.
func productModel(first, second ports.Circuit, opt Options) (*model, error) {
	pairs, err := pairCircuits(first, second, opt.ByOrder)
	if err != nil {
		return nil, err
	}
	m := &model{names: slices.Concat(pairs.sides[0].Inputs, pairs.sides[0].BoxOutputs)}
	inputs := slices.Clone(pairs.inputs.partner[1])
	for _, j := range pairs.inputs.rest(1) {
		inputs[j] = m.addInput(pairs.sides[1].Inputs[j])
	}
	m.ports = len(m.names)
	a, b := m.addPair(pairs, opt)
	m.open(opt)

	m.wireInOrder(a)
	for j, i := range inputs {
		b.sources[j] = m.graph.Source(i)
	}
	for j, i := range pairs.boxOutputs.partner[1] {
		b.sources[b.boxSources[j]] = a.sources[a.boxSources[i]]
	}
	m.instantiate(a)
	m.instantiate(b)

	outputs := &miter{pairing: pairs, graph: m.graph, sources: [2][]aig.Lit{a.sources, b.sources}, images: [2][]aig.Lit{a.image, b.image}}
	outputs.compareOutputs(first, second)
	m.comparisons, m.notes = outputs.comparisons, append(m.notes, outputs.notes...)
	m.addHints(a, b, pairs.latches.partner[0])
	return m, m.complete(opt)
}

// addPair starts a latch with no known reset value as its namesake starts: the
// two stand for one flip-flop, which powers up in one way.
func (m *model) addPair(pairs *pairing, opt Options) (a, b *part) {
	borrowed := 0
	a = m.addPart(pairs.sides[0], opt, func(i int) (start, bool) {
		j := pairs.latches.partner[0][i]
		if j == unmatched || !pairs.sides[1].Latches[j].Init.Known() {
			return start{}, false
		}
		borrowed++
		return start{one: pairs.sides[1].Latches[j].Init == ports.One}, true
	})
	b = m.addPart(pairs.sides[1], opt, func(j int) (start, bool) {
		i := pairs.latches.partner[1][j]
		if i == unmatched {
			return start{}, false
		}
		if a.Latches[i].Init.Known() {
			borrowed++
		}
		return a.starts[i], true
	})
	if borrowed > 0 {
		m.notes = append(m.notes, fmt.Sprintf("latches whose reset value only one circuit gives (%d) start with it in both", borrowed))
	}
	return a, b
}

// addHints helps induction with latches that are gated while nobody looks. They
// differ from their namesakes, but what they load while clocked does not, and
// a node that says so lets the prover find that out.
func (m *model) addHints(a, b *part, partner []int) {
	for i, j := range partner {
		if j == unmatched {
			continue
		}
		clocked := m.graph.And(a.control(a.Latches[i].Enable, aig.True).Map(a.image), b.control(b.Latches[j].Enable, aig.True).Map(b.image))
		if clocked != aig.True {
			m.graph.And(clocked, m.graph.Xor(a.nextState(m.graph, a.image, i), b.nextState(m.graph, b.image, j)))
		}
	}
}
