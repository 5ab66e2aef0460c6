package rewire

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/patterns"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// blockVars is how many sources vary within a block of vectors.
const blockVars = 11

// lit is an aig.Lit, as package vector takes it.
type lit = uint32

func mask(l lit) uint64 { return aig.Lit(l).Mask() }

// A table has a row of values for each node.
type table struct {
	values []uint64
	words  int
}

func (t table) row(l lit) []uint64 { return t.values[int(l>>1)*t.words:][:t.words] }

// graph is an AIG as a list of gates, with the values of all its nodes on all vectors.
type graph struct {
	boundary ports.Boundary
	firstAnd uint32
	gates    []vector.Gate // fanins first
	sinks    []lit
	fanins   [][2]lit // by node
	readers  []int32  // by node
	free     []uint32
	work     int

	// Moves are found on the sample. Its second half is for the values with the root inverted.
	vectors *patterns.Set
	sample  table
	// Blocks has all vectors, unless the sample does, and wanted the sinks' values on them.
	blocks, wanted []table

	// The root is the gate in hand, and its cone the gates that depend on it.
	root vector.Gate
	cone []vector.Gate
	// shadow is 0 for a node that may replace the root. For one in the cone, it leads to the sample's second half.
	shadow         []uint32
	flipped, trial []vector.Gate // scratch
}

const unused = 1 // as a shadow

func newGraph(net *aig.Network, vectors *patterns.Set) graph {
	nodes, sources := net.Len()+net.NumAnds()/8+8*mostGates, net.NumSources()
	g := graph{
		boundary: net.Boundary, firstAnd: uint32(net.FirstAnd()), vectors: vectors,
		sinks:  lists.Map(net.Sinks(), func(l aig.Lit) lit { return lit(l) }),
		fanins: make([][2]lit, nodes), readers: append(net.FanoutCounts(), make([]int32, nodes-net.Len())...),
		shadow: make([]uint32, nodes), cone: make([]vector.Gate, nodes), flipped: make([]vector.Gate, nodes),
	}
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		g.gates, g.fanins[id] = append(g.gates, vector.Gate{Out: uint32(id), A: lit(x), B: lit(y)}), [2]lit{lit(x), lit(y)}
	}
	for node := nodes - 1; node >= net.Len(); node-- {
		g.free, g.shadow[node] = append(g.free, uint32(node)), unused
	}
	simulate := func(rows, words int, fill func(source int, row truth.Table)) table {
		t := table{make([]uint64, rows*words), words}
		for v := range sources {
			fill(v, t.row(lit(net.Source(v))))
		}
		g.run(vector.NewProgram(g.gates), len(g.gates), t)
		return t
	}
	g.sample = simulate(2*nodes, len(vectors.Rows[0]), func(v int, row truth.Table) { copy(row, vectors.Rows[v]) })
	for b := 0; !vectors.Exhaustive && b < 1<<max(0, sources-blockVars); b++ {
		block := simulate(nodes, truth.Words(blockVars), func(v int, row truth.Table) {
			if v < blockVars {
				row.SetVar(v)
			} else {
				row.Fill(truth.False.NotIf(b>>(v-blockVars)&1 != 0))
			}
		})
		wanted := table{make([]uint64, len(g.sinks)*block.words), block.words}
		for i, sink := range g.sinks {
			vector.And(wanted.row(lit(2*i)), block.row(sink), block.row(sink), mask(sink), mask(sink))
		}
		g.blocks, g.wanted = append(g.blocks, block), append(g.wanted, wanted)
	}
	return g
}

func (g *graph) run(p vector.Program, gates int, t table) {
	p.Run(t.values, t.words)
	g.work += gates * (1 + t.words/4)
}

func (g *graph) network(gates []vector.Gate, sinks []lit) *aig.Network {
	b := aig.NewBuilder(int(g.firstAnd-1), len(gates))
	lits := make([]aig.Lit, len(g.fanins))
	copy(lits[1:], b.Sources())
	for _, gate := range gates {
		lits[gate.Out] = b.And(aig.Lit(gate.A).Map(lits), aig.Lit(gate.B).Map(lits))
	}
	return b.Finish(g.boundary, lists.Map(sinks, func(sink lit) aig.Lit { return aig.Lit(sink).Map(lits) }))
}

// hold adds a reader to a node, and returns how many ANDs that revives.
func (g *graph) hold(l lit) int {
	node := l >> 1
	if g.readers[node]++; g.readers[node] > 1 || node < g.firstAnd {
		return 0
	}
	return 1 + g.hold(g.fanins[node][0]) + g.hold(g.fanins[node][1])
}

// release takes a reader from a node, and returns how many ANDs are left with none.
func (g *graph) release(l lit) int {
	node := l >> 1
	if g.readers[node]--; g.readers[node] > 0 || node < g.firstAnd {
		return 0
	}
	return 1 + g.release(g.fanins[node][0]) + g.release(g.fanins[node][1])
}

// focus makes a gate the root. The loop has no branch, which would be a guess at each gate.
func (g *graph) focus(at int) {
	g.root = g.gates[at]
	shadow, offset, later := g.shadow, uint32(2*len(g.fanins)), g.gates[at+1:]
	cone, flipped := g.cone[:len(later)], g.flipped[:len(later)+1]
	shadow[g.root.Out] = offset
	flipped[0] = vector.Gate{Out: g.root.Out + offset>>1, A: g.root.Out<<1 | 1, B: lit(aig.True)}
	n := 0
	for _, gate := range later {
		a, b := shadow[gate.A>>1], shadow[gate.B>>1]
		shadow[gate.Out] = a | b
		cone[n], flipped[n+1] = gate, vector.Gate{Out: gate.Out + offset>>1, A: gate.A + a, B: gate.B + b}
		n += int(-(a | b) >> 31)
	}
	g.cone, g.flipped = cone[:n], flipped[:n+1]
}

// observe finds the vectors of the sample at which the root must be 1, and 0.
func (g *graph) observe(on, off []uint64) {
	care := off
	if slices.ContainsFunc(g.sinks, func(sink lit) bool { return sink>>1 == g.root.Out }) {
		truth.Table(care).Fill(truth.True)
	} else {
		g.run(vector.NewProgram(g.flipped), len(g.flipped), g.sample)
		clear(care)
		for _, sink := range g.sinks {
			if offset := g.shadow[sink>>1]; offset != 0 {
				plain, flipped := g.sample.row(sink)[:len(care)], g.sample.row(sink + offset)[:len(care)]
				for k := range care {
					care[k] |= plain[k] ^ flipped[k]
				}
				g.work += len(care)
			}
		}
	}
	for k, word := range g.sample.row(g.root.Out << 1) {
		on[k], off[k] = care[k]&word, care[k]&^word
	}
}
