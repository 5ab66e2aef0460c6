package cases

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

const (
	leastTwins = 24 // pairs that a span must bring
	mostSpans  = 12
	mostOpen   = 16 // literals of a span's case
)

// A span is logic that the two circuits have alike, if it takes some literals for 1.
type span struct {
	open    []aig.Lit // the case in which they are
	implied []aig.Lit // by those
	ones    []aig.Lit // of the implied, the ones to take for 1
	twins   [][2]aig.ID
}

// A Survey has the spans of a miter.
type Survey struct {
	*Finder
	values []uint64 // by node, in arbitrary vectors
	// By node: it is of the first circuit, and has no equal; and no span has brought it one; it is of the second.
	lonely, wanted, among []bool
	spans                 []span
}

// FindMasks returns nil if it finds none. stuck lists pairs of nodes that seem equal, and that sweeping could not merge.
func FindMasks(ctx context.Context, net *aig.Network, stuck [][2]aig.ID) *Survey {
	s, sides := &Survey{Finder: NewFinder(ctx, net)}, sidesOf(net, stuck)
	s.lonely, s.among = lists.Map(sides, func(side int) bool { return side > 0 }), lists.Map(sides, func(side int) bool { return side < 0 })
	s.values = s.Sample(nil, Fair)
	for _, pair := range s.pairs(s.values, s.lonely, s.among) {
		s.lonely[pair[0]] = false
	}
	s.wanted = slices.Clone(s.lonely)
	s.addSpans(1, func() []aig.Lit { return nil })
	if s.spans == nil {
		return nil
	}
	return s
}

// addSpans goes on for as long as some case, within the one that is given, brings enough wanted nodes an equal.
func (s *Survey) addSpans(mostMisses int, given func() []aig.Lit) {
	for misses := 0; len(s.spans) < mostSpans && misses < mostMisses; {
		narrow, ok := s.Best(given(), s.wanted, s.among, leastTwins)
		if !ok {
			return
		}
		found := s.widen(narrow)
		if s.isNews(found) {
			s.spans = append(s.spans, found)
		} else {
			misses++
		}
		for _, l := range narrow.Twinned {
			s.wanted[l.Node()] = false
		}
		for _, pair := range found.twins {
			s.wanted[pair[0]] = false
		}
	}
}

// isNews asks more of a span that only narrows a known one, since any case makes a few more nodes alike.
func (s *Survey) isNews(found span) bool {
	const narrowerShare = 4
	gained := lists.Count(found.twins, func(pair [2]aig.ID) bool { return s.wanted[pair[0]] })
	narrows := slices.ContainsFunc(s.spans, func(known span) bool {
		return !slices.ContainsFunc(known.open, func(l aig.Lit) bool { return !slices.Contains(found.implied, l) })
	})
	return gained >= leastTwins && (!narrows || narrowerShare*gained >= len(found.twins))
}

// whereNoneIsOpen adds that signal to the circuit, and makes all lonely nodes wanted again.
func (s *Survey) whereNoneIsOpen() []aig.Lit {
	b := CopyOf(s.net)
	closed := b.AndAll(lists.Map(s.spans, func(found span) aig.Lit { return b.AndAll(found.open).Not() }))
	more := b.Len() - s.net.Len()
	s.Finder = NewFinder(s.ctx, b.FinishWhole(s.net.Boundary, s.net.Sinks()))
	s.lonely, s.among = append(s.lonely, make([]bool, more)...), append(s.among, make([]bool, more)...)
	s.wanted, s.values = slices.Clone(s.lonely), append(s.values, make([]uint64, more)...)
	return []aig.Lit{closed}
}

// widen keeps, of all that is constant in a case, only what its twins need. It may return the zero span.
func (s *Survey) widen(narrow Case) span {
	values := s.sampleWidely(narrow)
	if values == nil {
		return span{}
	}
	const lossPercent = 10 // by which the pairs fall for a literal that only narrows the case
	constants, pairs := s.constantsRead(values), s.pairs(values, s.wanted, s.among)
	open := s.neededBy(pairs, constants, lossPercent)
	if len(open) == 0 || len(open) > mostOpen {
		return span{}
	}
	// Optimization leaves many forms of one guard. But a signal that is fixed in one circuit alone would part them.
	implied := lists.Filter(constants, func(l aig.Lit) bool {
		const conflicts = 30
		return s.solver.Solve(conflicts, append(slices.Clone(open), l.Not())...) == sat.Unsatisfiable
	})
	ones := s.neededBy(s.pairs(values, s.lonely, s.among), implied, 0)
	if len(s.pairs(s.valuesWith(ones), s.lonely, s.among)) < len(s.pairs(s.valuesWith(open), s.lonely, s.among)) {
		ones = open
	}
	return span{open, implied, ones, s.pairs(s.valuesWith(ones), s.lonely, s.among)}
}

// sampleWidely mixes in vectors of those rivals that have the same twins, since a case may fix bits of the data too.
func (s *Survey) sampleWidely(narrow Case) []uint64 {
	const lanesOfRival, mostRivals, leastKeptPercent = 12, 4, 70
	values := s.Sample(narrow.Lits, Fair)
	least := len(s.pairs(values, s.wanted, s.among)) * leastKeptPercent / 100
	for i := 0; i < min(len(narrow.rivals), mostRivals) && values != nil; i++ {
		mixed := s.Sample(narrow.rivals[i], Fair)
		for id, lanes := 0, uint64(1<<lanesOfRival-1)<<(lanesOfRival*i); id < len(mixed); id++ {
			mixed[id] = mixed[id]&lanes | values[id]&^lanes
		}
		if mixed != nil && len(s.pairs(mixed, s.wanted, s.among)) >= least {
			values = mixed
		}
	}
	return values
}

// neededBy drops ever smaller runs of the literals, wherever few of the pairs part for it.
func (s *Survey) neededBy(pairs [][2]aig.ID, ones []aig.Lit, mostLossPercent int) []aig.Lit {
	const leastKeptPercent = 50
	holding := func(ones []aig.Lit) int {
		values := s.valuesWith(ones)
		return lists.Count(pairs, func(pair [2]aig.ID) bool {
			x, y := values[pair[0]], values[pair[1]]
			return (x == y || x == ^y) && isTelling(x)
		})
	}
	first := holding(ones)
	for now, run := first, (len(ones)+1)/2; run > 0; {
		before := len(ones)
		for at := 0; at < len(ones) && s.ctx.Err() == nil; {
			fewer := slices.Concat(ones[:at], ones[min(at+run, len(ones)):])
			if left := holding(fewer); 100*(now-left) <= mostLossPercent*first && 100*left >= leastKeptPercent*first {
				ones, now = fewer, left
			} else {
				at += run
			}
		}
		if run > 1 || len(ones) == before {
			run /= 2
		}
	}
	return ones
}

// constantsRead returns the literals that are always 1, and are read by a node that is not constant. They ascend.
func (s *Survey) constantsRead(values []uint64) (constants []aig.Lit) {
	isConstant := func(id aig.ID) bool { return values[id] == 0 || ^values[id] == 0 }
	for id := range s.net.Ands() {
		for _, l := range s.net.FaninTable()[id] {
			if isConstant(l.Node()) && !isConstant(id) {
				constants = append(constants, l)
			}
		}
	}
	slices.Sort(constants)
	return slices.Compact(constants)
}

// valuesWith returns what the nodes are if some literals, which ascend, are taken for 1.
func (s *Survey) valuesWith(ones []aig.Lit) []uint64 {
	values := slices.Clone(s.values)
	for _, l := range ones {
		values[l.Node()] = ^l.Mask()
	}
	for id := range s.net.Ands() {
		for len(ones) > 0 && ones[0].Node() < id {
			ones = ones[1:]
		}
		if len(ones) == 0 || ones[0].Node() != id {
			x, y := s.net.Fanins(id)
			values[id] = (values[x.Node()] ^ x.Mask()) & (values[y.Node()] ^ y.Mask())
		}
	}
	return values
}
