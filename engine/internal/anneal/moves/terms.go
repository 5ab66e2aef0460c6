package moves

import (
	"slices"

	"aigsh/engine/internal/base/vector"
)

// term is a literal, or the OR of two.
type term struct {
	a, b     ref // equal for a literal
	inverted bool
	removes  int // minterms of the other side on which it is 0
	rank     float64
}

// count returns how many minterms of a set each of the literals is 0 on, and
// the sum of those. The slice lasts until the next call.
func (f *finder) count(literals []ref, set []uint64) (misses []uint32, total uint64) {
	misses = f.counts[:len(literals)]
	f.m.work += int64(len(literals) * (workPerLiteral + workPerCountedWord*f.words))
	vector.Misses(set, f.rows, literals, misses)
	for _, n := range misses {
		total += uint64(n)
	}
	return misses, total
}

// lottery picks some of a long list of literals, each with a chance in
// proportion to the minterms that it removes, by systematic sampling.
type lottery struct{ stride, ahead int64 }

func (f *finder) newLottery(total uint64, winners int) lottery {
	stride := int64(total)/int64(winners) + 1
	return lottery{stride, 1 + int64(f.m.rng.IntN(int(stride)))}
}

func (l *lottery) wins(tickets uint32) bool {
	l.ahead -= int64(tickets)
	if l.ahead > 0 {
		return false
	}
	l.ahead = max(1, l.ahead+l.stride)
	return true
}

// literalTerms lists the literals that cover keep but do not suffice alone.
func (f *finder) literalTerms(keep, drop *side, inverted bool) []term {
	terms := f.levels[len(f.chain)].terms[:0]
	misses, total := f.count(keep.covers, drop.set)
	all, lots := len(misses) <= maxCovers, f.newLottery(total, maxCovers)
	for i, r := range keep.covers {
		removes := int(misses[i])
		if removes == 0 || removes == drop.size || !all && !lots.wins(misses[i]) {
			continue
		}
		terms = append(terms, term{a: r, b: r, inverted: inverted, removes: removes})
	}
	f.levels[len(f.chain)].terms = terms
	return terms
}

// pairTerms lists ORs of two literals that cover keep where neither does alone.
func (f *finder) pairTerms(keep, drop *side, inverted bool) []term {
	depth := len(f.chain)
	terms, rest := f.levels[depth].terms[:0], f.scratchSide(depth+1)
	for range f.seeds {
		a := f.guess()
		if f.nodes[a>>1] == 0 {
			continue
		}
		rest.size = f.restrict(rest.set, keep.set, a^1, a^1)
		if rest.size == 0 || rest.size == keep.size {
			continue
		}
		f.findCovers(rest)
		f.restrict(rest.set, drop.set, a^1, a^1)
		misses, total := f.count(rest.covers, rest.set)
		lots := f.newLottery(total, pairPartners)
		for i, b := range rest.covers {
			if removes := int(misses[i]); removes < drop.size && lots.wins(misses[i]) && !contains(keep.covers, b) {
				terms = append(terms, term{a: a, b: b, inverted: inverted, removes: removes})
			}
		}
	}
	f.levels[depth].terms = terms
	return terms
}

func contains(sorted []ref, r ref) bool {
	_, found := slices.BinarySearch(sorted, r)
	return found
}

// guess returns a random literal.
func (f *finder) guess() ref {
	draw := ref(f.m.rng.IntN(2 * len(f.nodes)))
	if f.near != nil {
		return ref(f.near[f.m.rng.IntN(len(f.near))])<<1 | draw&1
	}
	return draw
}
