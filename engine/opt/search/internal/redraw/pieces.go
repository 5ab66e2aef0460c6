package redraw

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/structure"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

const (
	// How many supports are tried as those of pieces.
	fewestCandidates, andsPerCandidate, mostCandidates = 16, 64, 512

	leastTopAnds = 8 // that read all the sources of a piece
	// Logic with fewer ANDs for each source has little structure left to find.
	leastAndsPerSource = 6
	// An AND with many readers may be a bit of a table's address. Within a table, only those of few sources have so many.
	leastSourcesOfAddress, leastReadersOfAddress, leastReadersIfWide = 5, 8, 4
)

// A piece is all the logic that reads only some few sources, which may be ANDs of the network.
type piece struct {
	sources, ands []aig.ID
	roots         []aig.ID     // its ANDs that other logic, or a sink, reads
	net           *aig.Network // from the one to the other
	found         *structure.Found
}

// A support is the sources below a node, in order, and then zeros.
type support [structure.MaxSources]aig.ID

func (s *support) members() []aig.ID {
	if end := slices.Index(s[:], 0); end >= 0 {
		return s[:end]
	}
	return s[:]
}

func (s *support) holds(other *support) bool {
	return !slices.ContainsFunc(other.members(), func(id aig.ID) bool { return !slices.Contains(s[:], id) })
}

// supports numbers the distinct supports of a network's nodes. Number 0 stands for all that are too wide.
type supports struct {
	sets    []support
	nodes   [][]aig.ID         // the ANDs that have each
	byFirst map[aig.ID][]int32 // the sets that start with a source
}

// supportsOf takes the ANDs that may be addresses as sources to their readers.
func supportsOf(net *aig.Network, readers []int32) *supports {
	s := &supports{sets: make([]support, 1), nodes: make([][]aig.ID, 1), byFirst: map[aig.ID][]int32{}}
	numbers, of := map[support]int32{}, make([]int32, net.Len())
	number := func(members ...aig.ID) int32 {
		var set support
		copy(set[:], members)
		n, known := numbers[set]
		if !known {
			n = int32(len(s.sets))
			numbers[set], s.byFirst[set[0]] = n, append(s.byFirst[set[0]], n)
			s.sets, s.nodes = append(s.sets, set), append(s.nodes, nil)
		}
		return n
	}
	for id := aig.ID(1); id < net.FirstAnd(); id++ {
		of[id] = number(id)
	}
	var both []aig.ID
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		if a, b := of[x.Node()], of[y.Node()]; a != 0 && b != 0 {
			both = append(append(both[:0], s.sets[a].members()...), s.sets[b].members()...)
			slices.Sort(both)
			if both = slices.Compact(both); len(both) <= structure.MaxSources {
				of[id] = number(both...)
				s.nodes[of[id]] = append(s.nodes[of[id]], id)
			}
		}
		if of[id] == 0 && readers[id] >= leastReadersIfWide || readers[id] >= leastReadersOfAddress && s.sets[of[id]][leastSourcesOfAddress-1] != 0 {
			of[id] = number(id)
		}
	}
	return s
}

// within returns the ANDs that read no source outside a support, in order.
func (s *supports) within(set *support) (ands []aig.ID) {
	for _, first := range set.members() {
		for _, i := range s.byFirst[first] {
			if set.holds(&s.sets[i]) {
				ands = append(ands, s.nodes[i]...)
			}
		}
	}
	slices.Sort(ands)
	return ands
}

// piecesOf takes first the pieces with most ANDs for their sources and roots, and lets no two share most of their logic.
func piecesOf(net *aig.Network) (pieces []piece) {
	readers := net.FanoutCounts()
	s := supportsOf(net, readers)
	numbers := lists.Filter(lists.UpTo(len(s.sets)), func(i int) bool { return len(s.nodes[i]) >= leastTopAnds })
	slices.SortStableFunc(numbers, func(a, b int) int { return len(s.nodes[b]) - len(s.nodes[a]) })
	var candidates []piece
	for _, i := range numbers[:min(len(numbers), fewestCandidates+net.NumAnds()/andsPerCandidate, mostCandidates)] {
		p := piece{sources: s.sets[i].members(), ands: s.within(&s.sets[i])}
		if len(p.ands) < leastAndsPerSource*len(p.sources) {
			continue
		}
		if p.findRoots(net, readers); len(p.roots) <= structure.MaxSinks {
			candidates = append(candidates, p)
		}
	}
	slices.SortStableFunc(candidates, func(a, b piece) int { return len(b.ands)*a.rim() - len(a.ands)*b.rim() })
	taken := make([]bool, net.Len())
	for _, p := range candidates {
		if 2*lists.Count(p.ands, func(id aig.ID) bool { return taken[id] }) <= len(p.ands) {
			p.cutOut(net)
			pieces = append(pieces, p)
			for _, id := range p.ands {
				taken[id] = true
			}
		}
	}
	return pieces
}

func (p *piece) rim() int { return len(p.sources) * (len(p.sources) + len(p.roots)) }

// findRoots leaves the counts of readers as it found them.
func (p *piece) findRoots(net *aig.Network, readers []int32) {
	count := func(step int32) {
		for _, id := range p.ands {
			x, y := net.Fanins(id)
			readers[x.Node()] += step
			readers[y.Node()] += step
		}
	}
	count(-1)
	p.roots = lists.Filter(p.ands, func(id aig.ID) bool { return readers[id] > 0 })
	count(1)
}

func (p *piece) cutOut(net *aig.Network) {
	b := aig.NewBuilder(len(p.sources), len(p.ands))
	lits := map[aig.ID]aig.Lit{}
	for i, id := range p.sources {
		lits[id] = b.Source(i)
	}
	for _, id := range p.ands {
		x, y := net.Fanins(id)
		lits[id] = b.And(lits[x.Node()].NotIf(x.Inverted()), lits[y.Node()].NotIf(y.Inverted()))
	}
	boundary := ports.Boundary{Inputs: make([]string, len(p.sources)), Outputs: make([]string, len(p.roots))}
	p.net = b.Finish(boundary, lists.Map(p.roots, func(id aig.ID) aig.Lit { return lits[id] }))
}
