// Package structure finds out what kind of function a small circuit computes, and
// draws it as one would who knew: a counter, a weighted sum, a multiplier, a divider,
// an inverse in a finite field, or smaller functions that feed one another.
//
// It reads nothing but truth tables. Each kind can be drawn in many ways, of which
// it picks at random, and leaves it to a search to tell which is best.
package structure

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

// The largest circuit that Find looks at.
const (
	MaxSources = truth.MaxVars
	MaxSinks   = 256
)

const (
	leastInputs = 5  // of a function that local moves might not get right
	leastAnds   = 16 // likewise
	mostMisses  = 3  // parts in which nothing is found
	// A finding is dropped if it takes this many times the ANDs that its outputs have.
	mostGrowth = 2
)

// Kind is a kind of structure.
type Kind int

// The kinds, those that say most about a function first.
const (
	Affine Kind = iota
	Symmetric
	Arithmetic
	FieldInverse
	Threshold
	Decomposed
	Kinds
)

var finders = [Kinds]func(*part) *finding{findAffine, findSymmetric, findArithmetic, findFieldInverse, findThreshold, findDecomposition}

// A part is some outputs, over the inputs of the first, on which alone the others depend too.
type part struct {
	inputs int
	tables []truth.Table
	ands   int  // that the outputs take now
	hasty  bool // only what is quick to rule out is looked for
}

// A finding is a way to draw some outputs of a part, the first among them.
type finding struct {
	outputs []int
	// draw returns a literal for each of the outputs, or nil if its random choices led nowhere.
	draw func(s *sketch, inputs []aig.Lit) []aig.Lit
}

// placed is a finding, with the sources and sinks that it is about.
type placed struct {
	*finding
	sources, sinks []int
}

// Found is what is known of a circuit.
type Found struct {
	net    *aig.Network
	tables []truth.Table
	parts  [][Kinds]*placed
}

// Find looks for the kinds below limit in a circuit within MaxSources and MaxSinks.
func Find(ctx context.Context, net *aig.Network, limit Kind) *Found {
	f := &Found{net: net, tables: tablesOf(net)}
	supports := lists.Map(f.tables, func(t truth.Table) varSet { return supportOf(t, net.NumSources()) })
	open := lists.UpTo(net.NumSinks())
	// The output that changes most tells most about the order of the inputs.
	steepness := lists.Map(f.tables, func(t truth.Table) int { return lists.Sum(slopesOf(t, net.NumSources()), slope.changes) })
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Or(supports[b].size()-supports[a].size(), steepness[b]-steepness[a]) })
	for misses := 0; len(open) > 0 && misses < mostMisses && ctx.Err() == nil; {
		support := supports[open[0]]
		if support.size() < leastInputs {
			break
		}
		settled := f.examine(support, lists.Filter(open, func(sink int) bool { return supports[sink]&^support == 0 }), limit)
		if settled == nil {
			misses++
			settled = lists.Filter(open, func(sink int) bool { return supports[sink] == support })
		}
		open = slices.DeleteFunc(open, func(sink int) bool { return slices.Contains(settled, sink) })
	}
	return f
}

// examine tries each kind on a part, and returns the most sinks that one accounts for.
func (f *Found) examine(support varSet, sinks []int, limit Kind) (settled []int) {
	p := &part{inputs: support.size(), ands: f.andsOf(sinks), hasty: limit <= Threshold}
	if p.ands < leastAnds {
		return nil
	}
	for _, sink := range sinks {
		p.tables = append(p.tables, narrow(f.tables[sink], f.net.NumSources(), support))
	}
	var ways [Kinds]*placed
	for kind, find := range finders[:limit] {
		found := find(p)
		if found == nil {
			continue
		}
		way := &placed{found, support.members(), lists.Pick(sinks, found.outputs)}
		if ands := f.andsOf(way.sinks); ands < leastAnds || way.trialSize() > mostGrowth*ands {
			continue
		}
		if ways[kind] = way; len(way.sinks) > len(settled) {
			settled = way.sinks
		}
		if len(settled) == len(sinks) && Kind(kind) < Threshold {
			break
		}
	}
	if settled != nil {
		f.parts = append(f.parts, ways)
	}
	return settled
}

func (f *Found) andsOf(sinks []int) int {
	cone := f.net.Cone(lists.Pick(f.net.Sinks(), sinks)...)
	return lists.Count(cone[f.net.FirstAnd():], func(inside bool) bool { return inside })
}

// trialSize returns the ANDs of one drawing, or 0 if that fails.
func (p *placed) trialSize() int {
	s := newSketch(len(p.sources), random.New(0))
	return s.network(p.draw(s, s.Sources())).NumAnds()
}

// Kinds lists what was found.
func (f *Found) Kinds() []Kind {
	return lists.Filter(lists.UpTo(Kinds), func(kind Kind) bool {
		return slices.ContainsFunc(f.parts, func(ways [Kinds]*placed) bool { return ways[kind] != nil })
	})
}

// Draw returns a network with the circuit's function, or nil if this seed leads nowhere. Parts of that kind
// are drawn as such, other parts as the first kind that they are, and the rest keeps its logic.
// It may be called from several threads.
func (f *Found) Draw(kind Kind, seed uint64) *aig.Network {
	s := newSketch(f.net.NumSources(), random.New(seed, uint64(kind)))
	sinks := aig.MapAll(f.net.Sinks(), s.Import(f.net, s.Sources()))
	for _, ways := range f.parts {
		way := ways[kind]
		if way == nil {
			way = ways[slices.IndexFunc(ways[:], func(p *placed) bool { return p != nil })]
		}
		drawn := way.draw(s, lists.Pick(s.Sources(), way.sources))
		if drawn == nil {
			return nil
		}
		for i, sink := range way.sinks {
			sinks[sink] = drawn[i]
		}
	}
	net := s.Finish(f.net.Boundary, sinks)
	if !slices.EqualFunc(tablesOf(net), f.tables, truth.Table.Equal) { // hashes and rounded numbers only propose
		return nil
	}
	return net
}
