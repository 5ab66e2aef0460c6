package arith

import (
	"context"
	"maps"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/engine/internal/prove/cases"
	"aigsh/internal/lists"
)

// leastToAlign is the number of adders below which SAT needs no help.
const leastToAlign = 16

// Align returns net with the same functions, and with sums built anew in the likeness of
// other logic that it has, as in a miter of two multipliers. It returns nil if there are none.
func Align(ctx context.Context, net *aig.Network) *aig.Network {
	a := &aligner{net: net, finder: cases.NewFinder(ctx, net), outputs: map[aig.ID]output{}, isModel: make([]bool, net.Len())}
	sums := lists.Filter(Recover(ctx, net, leastToAlign).Sums, func(s *Sum) bool { return !s.IsPlain() })
	slices.SortStableFunc(sums, func(x, y *Sum) int { return len(y.Private) - len(x.Private) })
	if len(sums) == 0 {
		return nil
	}
	free := simulate(net, a.finder, nil)
	for _, s := range sums {
		if ctx.Err() == nil && !a.isSettled(s) {
			a.align(s, free)
		}
	}
	if len(a.outputs) == 0 {
		return nil
	}
	return a.rebuilt()
}

type aligner struct {
	net     *aig.Network
	finder  *cases.Finder
	outputs map[aig.ID]output
	isModel []bool // by node: a sum that was done has its likeness
}

type output struct {
	*bit
	inverted bool
}

// isSettled reports whether s is a part of what another sum was made to resemble.
func (a *aligner) isSettled(s *Sum) bool {
	return 2*lists.Count(s.adders, func(cell adder) bool { return a.isModel[cell.sum.Node()] }) > len(s.adders)
}

// align looks for the other logic in all vectors, and then in ever narrower cases, since its operands may be masked.
func (a *aligner) align(s *Sum, values []signature) {
	const mostMasks = 3
	var given []aig.Lit
	free, seemsMasked := values, !hasTwins(s, a.alone(values))
	for masks := range mostMasks + 1 {
		if (masks > 0 || !seemsMasked) && a.follows(s, values) {
			return
		}
		wanted, among := make([]bool, a.net.Len()), a.alone(values)
		for _, id := range slices.Concat(s.Private, lists.Map(slices.Concat(s.Columns...), aig.Lit.Node)) {
			wanted[id], among[id] = wanted[id] || among[id], false
		}
		best, ok := a.finder.Best(given, wanted, among, leastToAlign/2+len(slices.Concat(s.Columns...))/8)
		if !ok {
			break
		}
		given = best.Lits
		values = simulate(a.net, a.finder, given)
	}
	if seemsMasked {
		a.follows(s, free)
	}
}

// hasTwins reports whether some other logic has a good part of the outputs of s. If none has, to follow it takes long and mostly fails.
func hasTwins(s *Sum, alone []bool) bool {
	return 4*lists.Count(s.Outputs, func(l aig.Lit) bool { return !alone[l.Node()] }) >= len(s.Outputs)
}

// alone marks the nodes that have no equal, other than their own inputs.
func (a *aligner) alone(values []signature) []bool {
	keys, counts := lists.Map(values, func(s signature) uint64 { return s.key() }), map[uint64]int{}
	for id, key := range keys {
		if x, y := a.net.Fanins(aig.ID(id)); key != keys[x.Node()] && key != keys[y.Node()] {
			counts[key]++
		}
	}
	return lists.Map(keys, func(key uint64) bool { return counts[key] <= 1 })
}

// follows reports whether s is, or can be made, much like the rest of the circuit.
func (a *aligner) follows(s *Sum, values []signature) bool {
	isOwn, other := make([]bool, a.net.Len()), map[uint64]bool{}
	for _, id := range s.Private {
		isOwn[id] = true
	}
	for id := range values {
		if !isOwn[id] {
			other[values[id].key()] = true
		}
	}
	misses := lists.Sum(s.adders, func(cell adder) int {
		return lists.Count([]aig.Lit{cell.sum, cell.carry}, func(l aig.Lit) bool { return !other[values[l.Node()].key()] })
	})
	// Of the two outputs of each adder, a search may have dissolved a few.
	mostMisses := len(slices.Concat(s.Columns...)) / 2
	outputs, ok := follow(s, values, other, min(mostMisses, misses/2))
	if !ok && misses > len(s.adders)/2 {
		// The adders of another sum on the same bits lead a follower astray.
		followAmong := func(fewer map[uint64]bool) bool {
			if fewer != nil {
				outputs, ok = follow(s, values, fewer, mostMisses)
			}
			return ok
		}
		ok = followAmong(withoutShared(s, isOwn, values, other)) || followAmong(a.behindTwins(s, isOwn, values))
	}
	if !ok {
		return misses <= len(s.adders)/2
	}
	made := map[uint64]bool{}
	var note func(b *bit)
	note = func(b *bit) {
		if b.in != nil && !made[b.key] {
			made[b.key] = true
			for _, in := range b.in {
				note(in)
			}
		}
	}
	for i, l := range s.Outputs {
		a.outputs[l.Node()] = output{outputs[i], l.Inverted()}
		note(outputs[i])
	}
	for id := range values {
		a.isModel[id] = a.isModel[id] || made[values[id].key()]
	}
	return true
}

// withoutShared returns the other logic less the adders that s shares with it, or nil if there are none.
func withoutShared(s *Sum, isOwn []bool, values []signature, other map[uint64]bool) map[uint64]bool {
	shared := lists.Filter(s.adders, func(cell adder) bool { return !isOwn[cell.sum.Node()] })
	if len(shared) == 0 {
		return nil
	}
	other = maps.Clone(other)
	for _, cell := range shared {
		delete(other, values[cell.sum.Node()].key())
		delete(other, values[cell.carry.Node()].key())
	}
	return other
}

// behindTwins returns the keys of s's outputs, and of all that the equals of its top ones depend on, or nil if there are no equals.
func (a *aligner) behindTwins(s *Sum, isOwn []bool, values []signature) map[uint64]bool {
	const topOutputs = 3
	twinsOf := map[uint64][]aig.Lit{}
	for id := range a.net.Ands() {
		if !isOwn[id] {
			twinsOf[values[id].key()] = append(twinsOf[values[id].key()], id.Lit())
		}
	}
	keys := lists.Map(s.Outputs, func(l aig.Lit) uint64 { return values[l.Node()].key() })
	twinned := lists.Filter(keys, func(key uint64) bool { return key != 0 && twinsOf[key] != nil })
	if len(twinned) == 0 {
		return nil
	}
	top := lists.Map(twinned[max(0, len(twinned)-topOutputs):], func(key uint64) []aig.Lit { return twinsOf[key] })
	behind := map[uint64]bool{}
	for id, is := range a.net.Cone(slices.Concat(top...)...) {
		if is && !isOwn[id] {
			behind[values[id].key()] = true
		}
	}
	for _, key := range twinned {
		behind[key] = true
	}
	return behind
}

func (a *aligner) rebuilt() *aig.Network {
	b, moved := cases.CopyOf(a.net), lists.Map(lists.UpTo(aig.ID(a.net.Len())), aig.ID.Lit)
	built := map[*[3]*bit][2]aig.Lit{}
	var build func(x *bit) aig.Lit
	build = func(x *bit) aig.Lit {
		if x.in == nil {
			return x.lit.Map(moved)
		}
		both, ok := built[x.in]
		if !ok {
			both[0], both[1] = addition.Full(b, build(x.in[0]), build(x.in[1]), build(x.in[2]))
			built[x.in] = both
		}
		if x.isCarry {
			return both[1]
		}
		return both[0]
	}
	for id := range a.net.Ands() {
		if o, ok := a.outputs[id]; ok {
			moved[id] = build(o.bit).NotIf(o.inverted)
		} else {
			x, y := a.net.Fanins(id)
			moved[id] = b.And(x.Map(moved), y.Map(moved))
		}
	}
	return b.Finish(a.net.Boundary, aig.MapAll(a.net.Sinks(), moved))
}
