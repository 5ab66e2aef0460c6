package structure

import (
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

// findAffine finds the outputs that are XORs of inputs.
func findAffine(p *part) *finding {
	var inputs span
	for v := range p.inputs {
		table := truth.NewTable(p.inputs)
		table.SetVar(v)
		inputs.add(table)
	}
	isAffine := func(o int) bool {
		_, _, inside := inputs.express(p.tables[o])
		return inside
	}
	if !isAffine(0) {
		return nil
	}
	outputs := lists.Filter(lists.UpTo(len(p.tables)), isAffine)
	return &finding{outputs, func(s *sketch, lits []aig.Lit) []aig.Lit {
		given := lists.Map(lists.UpTo(p.inputs), func(v int) signal { return signal{lits[v], inputs.tables[v]} })
		return litsOf(s.xors(given, lists.Pick(p.tables, outputs)))
	}}
}

// A signal is a literal with its table.
type signal struct {
	lit   aig.Lit
	table truth.Table
}

func litsOf(signals []signal) []aig.Lit {
	return lists.Map(signals, func(s signal) aig.Lit { return s.lit })
}

// A span is the XORs of some independent tables, and their complements.
type span struct {
	tables  []truth.Table
	reduced []truth.Table // the same span in echelon form, each with row 0 false
	pivots  []int         // the first true row of each of those
	recipes []varSet      // the tables that make up each of those
}

// reduce returns what is left of a table outside the span, and the tables that were taken from it.
func (s *span) reduce(table truth.Table) (rest truth.Table, taken varSet) {
	rest = slices.Clone(table)
	if rest.At(0) {
		rest.Not(rest)
	}
	for i, pivot := range s.pivots {
		if rest.At(pivot) {
			for k, word := range s.reduced[i] {
				rest[k] ^= word
			}
			taken ^= s.recipes[i]
		}
	}
	return rest, taken
}

// add extends the span if the table lies outside it.
func (s *span) add(table truth.Table) {
	rest, taken := s.reduce(table)
	if k := slices.IndexFunc(rest, func(word uint64) bool { return word != 0 }); k >= 0 {
		s.reduced, s.pivots = append(s.reduced, rest), append(s.pivots, 64*k+bits.TrailingZeros64(rest[k]))
		s.recipes, s.tables = append(s.recipes, taken|1<<len(s.tables)), append(s.tables, table)
	}
}

// express returns the tables whose XOR, perhaps inverted, is the given one.
func (s *span) express(table truth.Table) (terms varSet, inverted, inside bool) {
	rest, terms := s.reduce(table)
	inverted = table.At(0)
	for _, i := range terms.members() {
		inverted = inverted != s.tables[i].At(0)
	}
	return terms, inverted, rest.Is(truth.False)
}

// xors draws tables from the given signals with few XORs, or returns nil if one is out of their reach. It keeps adding the
// XOR that brings the tables nearest (Boyar and Peralta, SEA 2010), and looks distances up in a list of the whole span.
func (s *sketch) xors(given []signal, wanted []truth.Table) []signal {
	var all span
	for _, g := range given {
		all.add(g.table)
	}
	distance := make([]uint8, 1<<len(all.tables)) // in signals to combine
	for terms := range distance {
		distance[terms] = uint8(varSet(terms).size())
	}
	var known []varSet
	litOf := map[varSet]aig.Lit{0: aig.False}
	learn := func(terms varSet, lit aig.Lit) {
		if _, has := litOf[terms]; has {
			return
		}
		known, litOf[terms] = append(known, terms), lit
		if distance[terms] > 1 {
			for other, d := range distance {
				distance[other] = min(d, distance[varSet(other)^terms]+1)
			}
		}
	}
	for _, g := range given {
		terms, inverted, _ := all.express(g.table)
		learn(terms, g.lit.NotIf(inverted))
	}
	targets, inverted := make([]varSet, len(wanted)), make([]bool, len(wanted))
	for i, table := range wanted {
		var inside bool
		if targets[i], inverted[i], inside = all.express(table); !inside {
			return nil
		}
	}
	for slices.ContainsFunc(targets, func(t varSet) bool { return distance[t] > 1 }) {
		a, b := s.bestXor(known, targets, distance)
		learn(a^b, s.Xor(litOf[a], litOf[b]))
	}
	return lists.Map(lists.UpTo(len(wanted)), func(i int) signal { return signal{litOf[targets[i]].NotIf(inverted[i]), wanted[i]} })
}

// bestXor prefers one that is a target, then one that helps most targets, then one that helps the near ones.
func (s *sketch) bestXor(known, targets []varSet, distance []uint8) (a, b varSet) {
	const perFinished, perHelped, noise = 1 << 20, 1 << 10, 3
	most := 0
	for i, x := range known {
		for _, y := range known[:i] {
			merit := 0
			for _, t := range targets {
				if t == x^y && distance[t] > 1 {
					merit += perFinished
				} else if distance[t^x^y]+1 < distance[t] {
					merit += perHelped - int(distance[t])
				}
			}
			if merit > 0 {
				if merit += s.rng.IntN(noise); merit > most {
					a, b, most = x, y, merit
				}
			}
		}
	}
	return a, b
}
