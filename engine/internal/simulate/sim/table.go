package sim

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/ports"
)

// Table holds a row of values for every node of a network.
type Table struct {
	net     *aig.Network
	program vector.Program
	words   int
	values  []uint64
}

// NewTable returns a table of zeros, with rows of that many words.
func NewTable(net *aig.Network, words int) *Table {
	gates := make([]vector.Gate, 0, net.NumAnds())
	for id := range net.Ands() {
		a, b := net.Fanins(id)
		gates = append(gates, vector.Gate{Out: uint32(id), A: uint32(a), B: uint32(b)})
	}
	return &Table{net, vector.NewProgram(gates), words, make([]uint64, net.Len()*words)}
}

// Row returns the values of a node, in the table's own memory.
func (t *Table) Row(id aig.ID) []uint64 { return t.values[int(id)*t.words:][:t.words:t.words] }

// Source returns the row of source i, for the caller to fill.
func (t *Table) Source(i int) []uint64 { return t.Row(t.net.Source(i).Node()) }

// Word returns one word of a literal's values.
func (t *Table) Word(l aig.Lit, word int) uint64 {
	return t.values[int(l.Node())*t.words+word] ^ l.Mask()
}

// Run computes the row of each AND from the rows of the sources.
func (t *Table) Run() {
	if t.words > 1 {
		t.program.Run(t.values, t.words)
		return
	}
	// A vector that is stored under a mask cannot be read back at once, which makes a single word several times slower.
	values, first := t.values, int(t.net.FirstAnd())
	for i, fanins := range t.net.FaninTable()[first:] {
		x, y := fanins[0], fanins[1]
		values[first+i] = (values[x.Node()] ^ x.Mask()) & (values[y.Node()] ^ y.Mask())
	}
}

// Machine runs a circuit from cycle to cycle, one independent copy in each
// bit of a row. In each cycle fill the inputs' rows, Run, and Clock.
type Machine struct {
	*Table
	next    []uint64
	changes *changes // of a machine of one word, once it has run
}

// NewMachine returns net at reset; latches with no reset value start at 0.
// It simulates net.WithPlainLatches(), whose sources and outputs are net's.
func NewMachine(net *aig.Network, words int) *Machine {
	m := &Machine{Table: NewTable(net.WithPlainLatches(), words), next: make([]uint64, len(net.Latches)*words)}
	for i, latch := range net.Latches {
		row := m.Source(net.LatchSource(i))
		for w := range row {
			row[w] = vector.Mask(latch.Init == ports.One)
		}
	}
	return m
}

// Run computes all ANDs from the inputs and the latches.
func (m *Machine) Run() {
	if m.changes != nil {
		m.changes.update(m.Table)
		return
	}
	m.Table.Run()
	if m.words == 1 {
		m.changes = newChanges(m.net, m.values)
	}
}

// Sink returns one word of the values of sink i, an output or a latch's data.
func (m *Machine) Sink(i, word int) uint64 { return m.Word(m.net.Sinks()[i], word) }

// Clock makes each latch take the data that Run computed.
func (m *Machine) Clock() {
	for i := range m.net.Latches {
		for w := range m.words {
			m.next[i*m.words+w] = m.Sink(m.net.LatchSink(i), w)
		}
	}
	copy(m.values[(1+m.net.LatchSource(0))*m.words:], m.next)
}
