package resub

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/truth"
)

const (
	maxDivisors = 150
	maxReaders  = 64 // looked at for each divisor
)

// signal is a literal with its function over the cut.
type signal struct {
	table truth.Table
	mask  uint64 // all ones if lit is inverted
	first uint64 // word(0), which settles most comparisons
	lit   aig.Lit
}

func (s *signal) word(i int) uint64 { return s.table[i] ^ s.mask }

func (s signal) not() signal { return signal{s.table, ^s.mask, ^s.first, s.lit.Not()} }

func (s *search) signal(id aig.ID) signal {
	table := s.cone.Table(id)
	return signal{table: table, first: table[0], lit: id.Lit()}
}

// collect finds the divisors: the nodes of the cone that outlive the root, and
// the nodes beside it that read nothing but divisors.
func (s *search) collect() {
	ids := s.ids[:0]
	for _, id := range s.cone.Nodes {
		if !s.graph.Freed(id) {
			ids = append(ids, id)
		}
	}
	for i := 0; i < len(ids) && len(ids) < maxDivisors; i++ {
		s.readers = s.graph.AppendReaders(s.readers[:0], ids[i], maxReaders)
		for _, reader := range s.readers {
			if a, b := s.graph.Fanins(reader); s.isDivisor(a.Node()) && s.isDivisor(b.Node()) && !s.cone.Has(reader) {
				s.graph.Relevel(reader)
				s.cone.Add(reader)
				ids = append(ids, reader)
			}
		}
	}
	s.ids, s.divisors = ids, s.divisors[:0]
	for _, id := range ids {
		if s.graph.Level(id) <= s.graph.Required() {
			s.divisors = append(s.divisors, s.signal(id))
		}
	}
}

func (s *search) isDivisor(id aig.ID) bool { return s.cone.Has(id) && !s.graph.Freed(id) }

// disjoint reports whether x and y are never true together.
func disjoint(x, y *signal) bool { return x.first&y.first == 0 && disjoint3(x, y, y) }

// disjoint3 reports whether x, y and z are never all true together.
func disjoint3(x, y, z *signal) bool {
	for i := range x.table {
		if x.word(i)&y.word(i)&z.word(i) != 0 {
			return false
		}
	}
	return true
}
