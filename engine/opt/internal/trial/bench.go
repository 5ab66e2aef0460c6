package trial

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// Bench holds a circuit in a builder, to which a pass may add any nodes. A node
// never changes its function: a change gives the sinks other literals.
type Bench struct {
	*aig.Builder
	*Version // the circuit as it is now
	Options

	Ctx      context.Context
	Boundary *ports.Boundary

	model    *model
	first    *Version
	deadline []float64 // by sink
	image    []aig.Lit // by node of the first version
	changes  []Change
	weighed  int                // versions
	arrivals map[aig.ID]float64 // of nodes that the circuit lacks
	// goal is the depth that the clock calls for, if the circuit is late. Each level by which a sink misses it has a price.
	goal, priceOfLateness float64
}

// Version is the circuit with one set of sinks.
type Version struct {
	Sinks   []aig.Lit
	Ands    []aig.ID  // those that the sinks need, ascending
	Fanouts []int32   // by node
	Arrival []float64 // by node, in levels
	Depth   float64
	PowerUW float64

	price float64   // the power, and what its area and its depth are held to cost
	moved []aig.Lit // by node of the version that it was made of
}

func newBench(ctx context.Context, net *aig.Network, opt Options, allowed allowance) *Bench {
	b := &Bench{Builder: aig.NewBuilder(net.NumSources(), 2*net.NumAnds()), Ctx: ctx, Boundary: &net.Boundary, Options: opt, arrivals: map[aig.ID]float64{}}
	b.first = b.timed(aig.MapAll(net.Sinks(), b.Import(net, b.Sources())))
	b.model = newModel(b.Builder, net, opt)
	b.Version, b.deadline = b.first, b.deadlines(allowed)
	b.Settle()
	b.weigh(b.first)
	return b
}

// An Edit returns what stands for a node in a new version, or false to keep it.
// moved has what stands for each earlier node.
type Edit func(id aig.ID, moved []aig.Lit) (aig.Lit, bool)

// Replace returns the edit that puts literals in the place of others, of the same function.
func Replace(old, with []aig.Lit) Edit {
	by := make(map[aig.ID]aig.Lit, len(old))
	for i, l := range old {
		by[l.Node()] = with[i].NotIf(l.Inverted())
	}
	return func(id aig.ID, _ []aig.Lit) (aig.Lit, bool) {
		l, ok := by[id]
		return l, ok
	}
}

// Try returns the version that an edit makes, if it is in time and cheaper than rival,
// and otherwise rival. A nil rival stands for the circuit as it is.
func (b *Bench) Try(edit Edit, rival *Version) *Version {
	moved := lists.Map(lists.UpTo(aig.ID(len(b.Fanouts))), aig.ID.Lit)
	for _, id := range b.Ands {
		x, y := b.Fanins(id)
		if l, edited := edit(id, moved); edited {
			moved[id] = l
		} else if x.Map(moved) != x || y.Map(moved) != y {
			moved[id] = b.And(x.Map(moved), y.Map(moved))
		}
	}
	v := b.timed(aig.MapAll(b.Sinks, moved))
	if !b.isInTime(v) {
		return rival
	}
	v.moved = moved
	b.model.keepOnly(b.Fanouts, v.Fanouts)
	b.weigh(v)
	if v.price < b.price-b.least(v) && (rival == nil || v.price < rival.price) {
		return v
	}
	return rival
}

// Best returns the version with the best of some stand-ins for literals, or nil. They are ranked
// by what they burn themselves, which spares simulating all that follows them for each.
func (b *Bench) Best(old []aig.Lit, candidates [][]aig.Lit) (best *Version) {
	const mostWeighed = 2
	ranked := lists.UpTo(len(candidates))
	prices := lists.Map(candidates, b.OwnPrice)
	slices.SortStableFunc(ranked, func(i, j int) int { return cmp.Compare(prices[i], prices[j]) })
	first := b.weighed
	for _, i := range ranked {
		if best == nil && b.weighed < first+mostWeighed && b.Ctx.Err() == nil {
			best = b.Try(Replace(old, candidates[i]), nil)
		}
	}
	return best
}

// OwnPrice returns that of the gates that some literals would add to the circuit, and of their toggles in what follows.
func (b *Bench) OwnPrice(lits []aig.Lit) (price float64) {
	const pinsAfter = 8
	seen, open := map[aig.ID]bool{}, slices.Clone(lits)
	for ; len(open) > 0; open = open[1:] {
		if id := open[0].Node(); !seen[id] && b.IsAnd(id) && !b.has(id) {
			seen[id], open = true, append(open, b.model.gateOf(id).pins()...)
			price += b.NodeUW(id) + b.model.areaUW(id)
		}
	}
	return price + float64(pinsAfter*b.ToggleUW()*lists.Sum(lits, b.Toggles))
}

func (v *Version) has(id aig.ID) bool { return int(id) < len(v.Fanouts) && v.Fanouts[id] > 0 }

// IsWorthTrying reports whether some ANDs of the first version burn enough that a better form of them could count.
func (b *Bench) IsWorthTrying(ands []aig.ID) bool {
	const leastShare = 0.007
	now := lists.Filter(b.Now(lists.Map(ands, aig.ID.Lit)), func(l aig.Lit) bool { return b.IsAnd(l.Node()) })
	power := lists.Sum(now, func(l aig.Lit) float64 { return b.NodeUW(l.Node()) })
	return b.Ctx.Err() == nil && (b.goal > 0 || power > max(leastShare, b.LeastShare)*b.PowerUW)
}

// least is the gain below which the model is not to be trusted: a share of what is replaced.
func (b *Bench) least(v *Version) float64 {
	const share, ofAll = 0.1, 0.002
	replaced := 0.0
	for _, id := range b.Ands {
		if v.moved[id] == id.Lit() && v.Fanouts[id] == 0 {
			replaced += b.NodeUW(id)
		}
	}
	return max(float64(share*replaced), float64(max(ofAll, b.LeastShare)*b.price))
}

// Adopt makes a version from Try the circuit, unless it is nil or would keep a register at X for longer.
func (b *Bench) Adopt(v *Version, change Change) bool {
	if v == nil || b.XPromise != nil && !b.XPromise.Kept(b.network(v.Sinks)) {
		return false
	}
	for id, l := range b.image {
		b.image[id] = l.Map(v.moved)
	}
	change.SavedUW = b.PowerUW - v.PowerUW
	b.Version, b.changes = v, append(b.changes, change)
	clear(b.arrivals)
	return true
}

// Settle makes the circuit as it is now the one whose literals Now takes.
func (b *Bench) Settle() { b.image = lists.Map(lists.UpTo(aig.ID(len(b.Fanouts))), aig.ID.Lit) }

// Now returns what stands for literals of the circuit as it first was.
func (b *Bench) Now(first []aig.Lit) []aig.Lit { return aig.MapAll(first, b.image) }

func (b *Bench) network(sinks []aig.Lit) *aig.Network { return b.Finish(*b.Boundary, sinks) }

// Readers lists, by node, the ANDs that read it.
func (b *Bench) Readers() [][]aig.ID {
	readers := make([][]aig.ID, len(b.Fanouts))
	for _, id := range b.Ands {
		x, y := b.Fanins(id)
		readers[x.Node()], readers[y.Node()] = append(readers[x.Node()], id), append(readers[y.Node()], id)
	}
	return readers
}

// weigh gives a version its power and its price.
func (b *Bench) weigh(v *Version) {
	// A deeper circuit needs larger cells to meet the same clock.
	const powerForDepth = 0.3
	b.weighed++
	needed := make([]bool, len(v.Fanouts))
	for _, sink := range v.Sinks {
		needed[sink.Node()] = true
	}
	var gates []aig.ID
	for _, id := range slices.Backward(v.Ands) {
		if needed[id] {
			gates = append(gates, id)
			for _, in := range b.model.gateOf(id).pins() {
				needed[in.Node()] = true
			}
		}
	}
	areaUW := 0.0
	for _, id := range slices.Backward(gates) {
		v.PowerUW += b.NodeUW(id)
		areaUW += b.model.areaUW(id)
	}
	growth := max(0, v.Depth/max(1, b.first.Depth)-1)
	v.price = float64(v.PowerUW*(1+float64(powerForDepth*growth))) + areaUW + float64(b.priceOfLateness*b.lateness(v))
}
