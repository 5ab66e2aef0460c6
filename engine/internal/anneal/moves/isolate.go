package moves

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/vector"
)

const (
	guardsWeighed = 16
	fewestServed  = 2 // for one reader, a guard at that reader does as well
)

// isolate guards a fanin of the root, for all those of its readers that are idle under
// one condition. It is operand isolation, a signal at a time, and serves sources too.
func (m *Mover) isolate() {
	g, s := m.g, &m.global
	x, y := g.Fanins(m.root)
	if m.rng.Float64()*(g.Activity(x.Node())+g.Activity(y.Node())) > g.Activity(x.Node()) {
		x = y
	}
	signal := x.Node()
	readers := g.Readers(signal)
	if len(readers) < fewestServed {
		return
	}
	s.collectCone(g, signal)
	m.work += int64(2 * workPerConeNode * len(s.order))
	passed := signal.Lit().NotIf(m.rng.Bool()) // what the guard lets through, or holds at 0
	s.guessNeeds(g, passed)
	seed := slices.IndexFunc(readers, func(e priced.Edge) bool { return !e.IsSink() && e.Reader() == m.root })
	required, _ := g.EdgeTimes(readers[seed])
	s.collectDivisors(g, signal, required)
	guard, found := m.guardForMost(passed, seed)
	if !found {
		return
	}
	existing, _ := g.Lookup(passed, guard)
	m.edges = slices.DeleteFunc(append(m.edges[:0], s.serve(g, signal, guard)...), func(e priced.Edge) bool { return e.Reader() == existing })
	if len(m.edges) == 0 {
		return
	}
	m.work += int64(workPerConeNode * len(s.order))
	s.observe(g, signal, m.edges)
	if needed := [2][]uint64{s.on, s.off}[passed&1]; !covers(g, guard, needed) {
		return
	}
	m.draft.Root, m.draft.Only, m.draft.UsesDontCares, m.draft.FromPatterns = signal, m.edges, true, true
	g.FocusOnly(signal, m.edges)
	g.Echo(signal, s.echo(g))
	m.propose(m.and(passed, guard) ^ passed&1)
}

func covers(g *priced.Graph, lit aig.Lit, set []uint64) bool {
	rows, words := g.Patterns()
	row, mask := rows[int(lit.Node())*words:][:len(set)], lit.Mask()
	for k, word := range set {
		if word&^(row[k]^mask) != 0 {
			return false
		}
	}
	return true
}

// guessNeeds finds for each reader of a literal's node where the literal is 1 and a path
// is open from that reader to a sink. Paths that meet again make it only a guess.
func (s *global) guessNeeds(g *priced.Graph, lit aig.Lit) {
	rows, words := g.Patterns()
	open := func(dst []uint64, e priced.Edge) {
		if e.IsSink() {
			vector.And(dst, rows[:words], rows[:words], aig.True.Mask(), aig.True.Mask())
			return
		}
		sibling := g.Sibling(e)
		vector.And(dst, s.flipped[int(e.Reader())*words:][:words], rows[int(sibling.Node())*words:][:words], 0, sibling.Mask())
	}
	for _, id := range s.order[:len(s.order)-1] {
		seen := s.flipped[int(id)*words:][:words]
		open(seen, g.Readers(id)[0])
		for _, e := range g.Readers(id)[1:] {
			open(s.on, e)
			for k, word := range s.on {
				seen[k] |= word
			}
		}
	}
	readers := g.Readers(lit.Node())
	s.needs = slices.Grow(s.needs[:0], len(readers)*words)[:len(readers)*words]
	for i, e := range readers {
		need := s.needs[i*words:][:words]
		open(need, e)
		vector.And(need, need, rows[int(lit.Node())*words:][:words], 0, lit.Mask())
	}
}

// serve returns the readers of a signal whose needs a guard covers. The slice lasts until the next call.
func (s *global) serve(g *priced.Graph, signal aig.ID, guard aig.Lit) []priced.Edge {
	_, words := g.Patterns()
	s.served = s.served[:0]
	for i, e := range g.Readers(signal) {
		if !e.IsSink() && covers(g, guard, s.needs[i*words:][:words]) {
			s.served = append(s.served, e)
		}
	}
	return s.served
}

// guardForMost returns, of some guards that suit one reader, that which spares the most toggles on all that it suits.
func (m *Mover) guardForMost(passed aig.Lit, reader int) (guard aig.Lit, found bool) {
	g, s, f := m.g, &m.global, &m.finder
	rows, words := g.Patterns()
	f.use(m, divisors{rows: rows, words: words, nodes: s.nodes})
	keep := &f.levels[0].sides[0]
	keep.set = s.needs[reader*words:][:words]
	if keep.size = vector.Ones(keep.set); keep.size == 0 {
		return 0, false
	}
	idle := f.onesOf(passed, keep.set)
	f.findCovers(keep)
	misses, total := f.count(keep.covers, idle.set)
	lots, most := f.newLottery(total, guardsWeighed), 0.0
	for i, r := range keep.covers {
		if !lots.wins(misses[i]) {
			continue
		}
		served := len(s.serve(g, passed.Node(), f.lit(r)))
		spared := float64(served*int(misses[i])) / float64(idle.size+keep.size)
		if gain := float64(spared*g.Activity(passed.Node())) - float64(g.Activity(f.nodes[r>>1])/2); served >= fewestServed && gain > most {
			guard, most, found = f.lit(r), gain, true
		}
	}
	return guard, found
}
