package lutsearch

import (
	"slices"

	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
)

const (
	mostLeaves = 2*truth.WordVars - 1 // what two tables can read
	mostInner  = 2                    // tables between the leaves and the root

	// Chances.
	expandChance = 0.4 // of each expansion
	expandShared = 0.3 // that a leaf with other readers may be expanded
	dropOne      = 0.9
	dropAnother  = 0.5
)

// cut is the signals that a move starts from.
type cut struct {
	leaves     []id // those nearest the sources first
	inner      []id // the tables between them and the root
	dropped    []id
	freesTable bool // one that only the root reads is left out
}

func (m *mover) drawExpansions() (count int) {
	for count < mostInner && m.rng.Float64() < expandChance {
		count++
	}
	return count
}

// drawCut starts from the root's inputs, and puts up to that many of them in terms of their own.
func (m *mover) drawCut(expansions int) {
	g := &m.graph
	m.leaves = append(m.leaves[:0], g.Nodes[m.root].Inputs()...)
	m.inner, m.dropped, m.freesTable = m.inner[:0], m.dropped[:0], false
	for range expansions {
		random.Shuffle(&m.rng, m.leaves)
		at := slices.IndexFunc(m.leaves, func(leaf id) bool {
			isDrawn := g.IsPrivate(leaf) || m.rng.Float64() < expandShared
			return isDrawn && g.IsTable(leaf) && m.widthWithout(leaf) < 2*m.inputs
		})
		if at < 0 {
			break
		}
		m.expand(m.leaves[at])
	}
}

func (m *mover) expand(leaf id) {
	m.inner, m.freesTable = append(m.inner, leaf), m.freesTable || m.graph.IsPrivate(leaf)
	inputs := m.graph.Nodes[leaf].Inputs()
	m.leaves = slices.DeleteFunc(m.leaves, func(other id) bool { return other == leaf || slices.Contains(inputs, other) })
	for _, in := range inputs {
		if !slices.Contains(m.inner, in) {
			m.leaves = slices.Insert(m.leaves, 0, in)
		}
	}
}

// widthWithout counts the leaves that there would be with one of them expanded.
func (m *mover) widthWithout(leaf id) int {
	width := len(m.leaves) - 1
	for _, in := range m.graph.Nodes[leaf].Inputs() {
		if !slices.Contains(m.leaves, in) {
			width++
		}
	}
	return width
}

func (m *mover) dropLeaves() {
	const most = 3
	for chance := dropOne; len(m.dropped) < most && len(m.leaves) > 0 && m.rng.Float64() < chance; chance = dropAnother {
		m.dropLeaf()
	}
}

// trimLeaves drops leaves until they fit the room, with some to spare for those that replace them.
func (m *mover) trimLeaves(room int) {
	for len(m.leaves) > room || len(m.leaves) == room && len(m.dropped) > 0 {
		m.dropLeaf()
	}
}

// dropLeaf draws two leaves, and drops the later, or else the one that is nearer to going.
func (m *mover) dropLeaf() {
	g := &m.graph
	at, other := m.rng.IntN(len(m.leaves)), m.rng.IntN(len(m.leaves))
	if a, b := m.leaves[at], m.leaves[other]; g.Level(b) > g.Level(a) || g.IsPrivate(b) && !g.IsPrivate(a) {
		at = other
	}
	m.dropped, m.freesTable = append(m.dropped, m.leaves[at]), m.freesTable || m.graph.IsPrivate(m.leaves[at])
	m.leaves = slices.Delete(m.leaves, at, at+1)
}

// tabulateCut sets s to the function that the root is of the leaves.
func (m *mover) tabulateCut(s *spec) {
	s.reset(m.leaves)
	on := truth.Table(s.on[:s.words()])
	m.evaluateCut(on, m.root)
	truth.Table(s.off[:s.words()]).Not(on)
}

func (m *mover) evaluateCut(out truth.Table, node id) {
	if v := slices.Index(m.leaves, node); v >= 0 {
		out.SetVar(v)
		return
	}
	n := &m.graph.Nodes[node]
	var rows [truth.WordVars][specWords]uint64
	for pin, in := range n.Inputs() {
		m.evaluateCut(rows[pin][:len(out)], in)
	}
	var pins block.Pins
	for word := 0; word < len(out); word += block.Words {
		for pin := range n.Inputs() {
			pins[pin] = (*block.Block)(rows[pin][word:])
		}
		var result block.Block
		n.Eval(&result, &pins)
		copy(out[word:], result[:])
	}
	m.graph.Work += 300
}
