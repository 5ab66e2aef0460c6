package rewire

import (
	"math/bits"
	"slices"

	"aigsh/engine/internal/base/vector"
)

// A change is a formula in place of the root, not yet made.
type change struct {
	root          uint32
	result        lit
	gates         []vector.Gate // the new ones, and then the cone as it would be
	fresh         int           // how many are new
	formula, cone vector.Program
}

func (c *change) moved(l lit) lit {
	if l>>1 == c.root {
		return c.result ^ l&1
	}
	return l
}

// replace puts a formula in place of the root, whose fanins have been released, if it is right on all vectors.
func (g *graph) replace(f *formula) bool {
	if len(g.free) < mostGates {
		return false
	}
	c := g.draft(f)
	for b, block := range g.blocks {
		if !g.simulate(&c, block) {
			continue
		}
		if word, wrong := g.check(&c, b); wrong != 0 {
			old := vector.NewProgram(g.cone)
			for _, touched := range g.blocks[:b+1] {
				if differ(touched.row(c.result), touched.row(c.root<<1), c.result) {
					g.run(old, len(g.cone), touched)
				}
			}
			g.learn(block, word, bits.TrailingZeros64(wrong))
			return false
		}
	}
	g.simulate(&c, g.sample)
	g.commit(&c)
	return true
}

func (g *graph) draft(f *formula) change {
	c := change{root: g.root.Out, result: f.last, gates: g.trial[:0]}
	for _, t := range slices.Backward(f.terms[:f.gates]) {
		node := g.free[len(g.free)-1-len(c.gates)]
		c.gates, c.result = append(c.gates, vector.Gate{Out: node, A: t.lit, B: c.result}), node<<1^t.inverted
	}
	c.fresh = len(c.gates)
	for _, gate := range g.cone {
		c.gates = append(c.gates, vector.Gate{Out: gate.Out, A: c.moved(gate.A), B: c.moved(gate.B)})
	}
	g.trial, c.formula, c.cone = c.gates, vector.NewProgram(c.gates[:c.fresh]), vector.NewProgram(c.gates[c.fresh:])
	return c
}

// differ reports whether two rows do, the first in the phase of a literal.
func differ(a, b []uint64, phase lit) bool { return vector.Differences(a, b) != int(phase&1)*64*len(a) }

// simulate brings a table up to a change, and reports whether that alters the root's values.
func (g *graph) simulate(c *change, t table) bool {
	g.run(c.formula, c.fresh, t)
	if g.work += 2 * t.words; !differ(t.row(c.result), t.row(c.root<<1), c.result) {
		return false
	}
	g.run(c.cone, len(g.cone), t)
	return true
}

// check returns some vectors of a block at which a change spoils a sink, if it does.
func (g *graph) check(c *change, b int) (word int, wrong uint64) {
	for i, sink := range g.sinks {
		if g.shadow[sink>>1] == 0 {
			continue
		}
		sink = c.moved(sink)
		got, wanted := g.blocks[b].row(sink), g.wanted[b].row(lit(2*i))
		if g.work += len(got); differ(got, wanted, sink) {
			for got[word]^mask(sink) == wanted[word] {
				word++
			}
			return word, got[word] ^ mask(sink) ^ wanted[word]
		}
	}
	return 0, 0
}

// learn copies a vector of a block into the sample, so that the same mistake is not proposed again.
func (g *graph) learn(block table, word, bit int) {
	toWord, toBit := g.vectors.Recycle()
	for node := range g.fanins {
		cell := &g.sample.values[node*g.sample.words+toWord]
		*cell = *cell&^toBit | -(block.values[node*block.words+word]>>bit&1)&toBit
	}
	for v, row := range g.vectors.Rows {
		row[toWord] = g.sample.row(lit(2*v + 2))[toWord]
	}
}

// commit moves the cone to the end of the list, which puts it after whatever the formula reads.
func (g *graph) commit(c *change) {
	g.free = g.free[:len(g.free)-c.fresh]
	for _, gate := range c.gates {
		g.fanins[gate.Out] = [2]lit{gate.A, gate.B}
	}
	for _, gate := range c.gates[:c.fresh] {
		g.shadow[gate.Out] = 0
	}
	g.hold(c.result)
	g.readers[c.result>>1] += g.readers[c.root] - 1
	g.readers[c.root] = 0
	for i, sink := range g.sinks {
		g.sinks[i] = c.moved(sink)
	}
	n := 0
	for _, gate := range g.gates {
		if g.readers[gate.Out] == 0 {
			g.free, g.shadow[gate.Out] = append(g.free, gate.Out), unused
			continue
		}
		g.gates[n] = gate
		n += int((g.shadow[gate.Out] - 1) >> 31)
	}
	g.gates = append(g.gates[:n], c.gates...)
}
