// Package cases carries a proof past logic that is alike in two circuits only in some case.
//
// A multiplier whose operands are masked shares no signal with one whose operands are not,
// which leaves sweeping nothing to merge. While the mask is open they share all, and while
// it is closed nothing looks at either. Simulation finds some such case, however narrow, and
// widens it to the signals that open the masks. Bridge then states, as Ackermann's constraints do
// (1954), that the masked logic gives what the other gives whenever they are 1. Where few sources
// decide all the masks, Cubes offers to try each way of setting them instead.
package cases

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

const (
	conflicts   = 200     // for one example of a case
	leastFanout = 4       // of a signal that makes a case
	mostSignals = 200     // that are tried
	workToFind  = 1 << 25 // nodes simulated
	// So many signals are also tried together with each of the widest few.
	mostPaired, widestPaired = 100, 4
)

// Finder looks for the cases of one circuit.
type Finder struct {
	ctx    context.Context
	net    *aig.Network
	solver *sat.Circuit
	rng    random.Source
	seen   []aig.ID // a hash table with no memory of collisions, which lose a few twins
	work   int
}

// NewFinder returns a Finder for net.
func NewFinder(ctx context.Context, net *aig.Network) *Finder {
	return &Finder{ctx: ctx, net: net, solver: sat.NewCircuit(ctx, net), rng: random.New(1), seen: make([]aig.ID, 2<<bits.Len(uint(net.Len())))}
}

// widestInto returns both phases of the signals that many of the marked nodes read, the most read first.
func (f *Finder) widestInto(wanted, among []bool) (widest []aig.Lit) {
	fanouts := make([]int32, f.net.Len())
	for id := range f.net.Ands() {
		if x, y := f.net.Fanins(id); wanted[id] || among[id] {
			fanouts[x.Node()]++
			fanouts[y.Node()]++
		}
	}
	for id := aig.ID(1); int(id) < f.net.Len(); id++ {
		if fanouts[id] >= leastFanout {
			widest = append(widest, id.Lit(), id.Lit().Not())
		}
	}
	slices.SortStableFunc(widest, func(a, b aig.Lit) int { return cmp.Compare(fanouts[b.Node()], fanouts[a.Node()]) })
	return widest[:min(len(widest), 2*mostSignals)]
}

// A Case is some literals that are all 1.
type Case struct {
	Lits    []aig.Lit
	Twinned []aig.Lit   // the wanted nodes that then seem to have an equal
	often   int         // of 64 arbitrary vectors, those that fall under it
	rivals  [][]aig.Lit // other cases that do about as well
}

// Best returns the case, within a given one, in which the most wanted nodes have an equal
// among some others, if there are at least so many. Both lists are by node.
func (f *Finder) Best(given []aig.Lit, wanted, among []bool, least int) (Case, bool) {
	f.work = 0
	widest := f.widestInto(wanted, among)
	arbitrary := f.Sample(nil, Fair)
	var found []Case
	twinsUnder := func(lits ...aig.Lit) []aig.Lit {
		if f.work > workToFind || f.ctx.Err() != nil {
			return nil
		}
		return f.twinned(f.Sample(slices.Concat(given, lits), Fair), wanted, among)
	}
	// Nodes that look alike on the other side too owe nothing to the case.
	offer := func(twinned, anyway []aig.Lit, lits ...aig.Lit) {
		gained := lists.Filter(twinned, func(l aig.Lit) bool {
			_, is := slices.BinarySearch(anyway, l)
			return !is
		})
		if len(gained) >= least {
			found = append(found, Case{Lits: slices.Concat(given, lits), Twinned: gained, often: bits.OnesCount64(holds(arbitrary, lits))})
		}
	}
	for pair := range slices.Chunk(widest, 2) {
		high, low := twinsUnder(pair[0]), twinsUnder(pair[1])
		offer(high, low, pair[0])
		offer(low, high, pair[1])
	}
	if len(found) == 0 {
		f.work = 0
		anyway := twinsUnder()
		for i, first := range widest[:min(len(widest), 2*mostPaired)] {
			for _, second := range widest[:min(i&^1, 2*widestPaired)] {
				offer(twinsUnder(first, second), anyway, first, second)
			}
		}
	}
	if len(found) == 0 {
		return Case{}, false
	}
	// Of cases that do about as well, the widest is the nearest to what the masks ask.
	most := slices.Max(lists.Map(found, func(c Case) int { return len(c.Twinned) }))
	found = lists.Filter(found, func(c Case) bool { return 10*len(c.Twinned) >= 8*most })
	slices.SortStableFunc(found, func(a, b Case) int {
		return cmp.Or(cmp.Compare(b.often, a.often), cmp.Compare(len(b.Twinned), len(a.Twinned)))
	})
	found[0].rivals = lists.Map(found[1:], func(c Case) []aig.Lit { return c.Lits })
	return found[0], true
}

func (f *Finder) twinned(values []uint64, wanted, among []bool) []aig.Lit {
	return lists.Map(f.pairs(values, wanted, among), func(pair [2]aig.ID) aig.Lit { return pair[0].Lit() })
}

// pairs lists the wanted nodes that have the values of another, each with that other.
func (f *Finder) pairs(values []uint64, wanted, among []bool) (pairs [][2]aig.ID) {
	if values == nil {
		return nil
	}
	plain := func(id aig.ID) uint64 { return values[id] ^ -(values[id] & 1) }
	// A gate that the case makes a wire agrees with its input.
	tells := func(id aig.ID) bool {
		x, y := f.net.Fanins(id)
		return isTelling(values[id]) && plain(id) != plain(x.Node()) && plain(id) != plain(y.Node())
	}
	slot := func(id aig.ID) *aig.ID { return &f.seen[random.Mix(plain(id))&uint64(len(f.seen)-1)] }
	clear(f.seen)
	for id := range f.net.Ands() {
		if among[id] && tells(id) {
			*slot(id) = id
		}
	}
	for id := range f.net.Ands() {
		if wanted[id] && tells(id) && *slot(id) != id && plain(*slot(id)) == plain(id) {
			pairs = append(pairs, [2]aig.ID{id, *slot(id)})
		}
	}
	return pairs
}

// Lean says how often the sources of a sample are 1, where they are free.
type Lean uint8

// The leans.
const (
	Fair Lean = iota
	Low
	High
)

// Sample returns the values of all nodes in 64 vectors that make the literals 1, or nil if it finds none.
func (f *Finder) Sample(lits []aig.Lit, lean Lean) []uint64 {
	if len(lits) == 0 {
		return f.net.Eval(f.randomSources(lean))
	}
	if f.solver.Solve(conflicts, lits...) != sat.Satisfiable {
		return nil
	}
	cube, sources := f.solver.Justify(lits...), f.randomSources(lean)
	for _, l := range cube {
		sources[l.Node()-1] = ^l.Mask()
	}
	f.wander(sources, cube, lits)
	f.work += f.net.Len()
	return f.net.Eval(sources)
}

// wander flips the sources of a cube at random wherever the literals stay 1, so that the vectors have no more in common than they must.
func (f *Finder) wander(sources []uint64, cube, lits []aig.Lit) {
	const steps = 24
	if len(cube) <= len(lits) && !slices.ContainsFunc(lits, func(l aig.Lit) bool { return f.net.IsAnd(l.Node()) }) {
		return
	}
	values, cone := make([]uint64, max(slices.Max(lits).Node()+1, f.net.FirstAnd())), []aig.ID(nil)
	for id, needed := range f.net.Cone(lits...) {
		if needed && f.net.IsAnd(aig.ID(id)) {
			cone = append(cone, aig.ID(id))
		}
	}
	for range steps {
		copy(values[1:], sources)
		for _, l := range cube {
			values[l.Node()] ^= f.rng.Sparse() & f.rng.Uint64()
		}
		for _, id := range cone {
			x, y := f.net.Fanins(id)
			values[id] = (values[x.Node()] ^ x.Mask()) & (values[y.Node()] ^ y.Mask())
		}
		kept := holds(values, lits)
		for _, l := range cube {
			sources[l.Node()-1] ^= (sources[l.Node()-1] ^ values[l.Node()]) & kept
		}
	}
	f.work += steps * len(cone) / 4 // these need no table
}

func (f *Finder) randomSources(lean Lean) []uint64 {
	sources := make([]uint64, f.net.NumSources())
	for i := range sources {
		if lean == Fair {
			sources[i] = f.rng.Uint64()
		} else {
			sources[i] = f.rng.Sparse() ^ aig.False.NotIf(lean == High).Mask()
		}
	}
	return sources
}

func holds(values []uint64, lits []aig.Lit) uint64 {
	all := ^uint64(0)
	for _, l := range lits {
		all &= values[l.Node()] ^ l.Mask()
	}
	return all
}

// CopyOf returns a builder in which the nodes of net have the same IDs.
func CopyOf(net *aig.Network) *aig.Builder {
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	for id := range net.Ands() {
		b.Append(net.Fanins(id))
	}
	return b
}

// isTelling reports whether values that agree with these are likely to do so by more than chance.
func isTelling(values uint64) bool {
	const leastOnes = 6
	ones := bits.OnesCount64(values)
	return min(ones, 64-ones) >= leastOnes
}
