package arith

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/internal/lists"
)

// A bit is a literal of a heap, or an output of an adder on other bits.
type bit struct {
	lit     aig.Lit
	in      *[3]*bit // nil for a literal
	isCarry bool
	values  signature
	key     uint64
}

func newBit(b bit) *bit {
	b.key = b.values.key()
	return &b
}

// A plan is a way to reduce a heap, as far as some column.
type plan struct {
	outputs      []*bit
	bits, passed []*bit // of that column, and its carries
	misses       int    // the sums and carries that the other logic lacks
	halves       int    // the half adders
}

// A follower reduces a heap by the adders whose outputs some other logic seems to have.
type follower struct {
	other map[uint64]bool // by key
	zero  *bit
	isTop bool // the column has no carries
	work  int
}

const (
	plansKept     = 6
	fewBits       = 6       // among which all adders are tried
	mostBits      = 24      // among which they are, if nothing else helps
	workPerColumn = 1 << 22 // lookups, past which only one plan is kept
)

// follow returns the outputs, unless they take more than so many misses.
func follow(s *Sum, values []signature, other map[uint64]bool, mostMisses int) ([]*bit, bool) {
	f, plans := &follower{other: other, zero: &bit{}}, []plan{{}}
	for i, column := range s.Columns {
		f.isTop, f.work = i == len(s.Columns)-1, 0
		own := lists.Map(column, func(l aig.Lit) *bit { return newBit(bit{lit: l, values: values[l.Node()].xor(l.Mask())}) })
		for k, p := range plans {
			plans[k].bits, plans[k].passed = slices.Concat(own, p.passed), nil
		}
		plans = f.reduce(plans)
		if plans[0].misses > mostMisses {
			return nil, false
		}
	}
	return plans[0].outputs, true
}

// cost counts a half adder as a miss, or each full adder would be taken for the two that it is made of.
func (p plan) cost() int { return p.misses + p.halves }

// reduce is a beam search for the cheapest ways to leave one bit of a column.
func (f *follower) reduce(open []plan) (done []plan) {
	for i, p := range open {
		open[i] = f.withSureAdders(p, 0)
	}
	for len(open) > 0 {
		var next []plan
		for _, p := range open {
			if len(p.bits) > 1 {
				next = append(next, f.continuations(p)...)
				continue
			}
			p.outputs = append(slices.Clip(p.outputs), append(p.bits, f.zero)[0])
			done = append(done, p)
		}
		// A step that lets sure adders follow is likely the right one.
		open = f.best(next, func(p plan) int { return 2*p.cost() + len(p.bits) })
	}
	return f.best(done, plan.cost)
}

// best returns the first few plans that differ.
func (f *follower) best(plans []plan, rank func(plan) int) (kept []plan) {
	slices.SortStableFunc(plans, func(p, q plan) int { return cmp.Compare(rank(p), rank(q)) })
	seen := map[uint64]bool{}
	for _, p := range plans {
		var key uint64
		for _, b := range slices.Concat(p.bits, p.passed) {
			key += b.key
		}
		if !seen[key] && len(kept) < plansKept && (f.work < workPerColumn || kept == nil) {
			seen[key], kept = true, append(kept, p)
		}
	}
	return kept
}

// withSureAdders adds the full adders whose sum and carry are both there. No such has only bits before from.
func (f *follower) withSureAdders(p plan, from int) plan {
	for k := from; k < len(p.bits); k++ {
		if i, j, ok := f.surePartners(p.bits[:k], p.bits[k]); ok {
			p, k = f.with(p, i, j, k), k-3
		}
	}
	return p
}

func (f *follower) surePartners(among []*bit, z *bit) (i, j int, ok bool) {
	f.work += len(among) * len(among) / 2
	for j, y := range among {
		for i, x := range among[:j] {
			// With a constant it would be a half adder, and any XOR looks like one.
			if f.other[x.key^y.key^z.key] && x.key != 0 && y.key != 0 && z.key != 0 && f.hasCarry(x, y, z) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

func (f *follower) hasCarry(x, y, z *bit) bool {
	return f.isTop || f.other[new(majority(x.values, y.values, z.values)).key()]
}

// continuations tries each adder of which an output is there. If those are not enough, it tries all.
func (f *follower) continuations(p plan) (next []plan) {
	const half = -1
	var blind [][3]int
	isStuck := true
	try := func(at [3]int) {
		q := f.with(p, at[:]...)
		q = f.withSureAdders(q, len(q.bits)-1)
		isStuck = isStuck && at[0] == half && len(q.bits) == len(p.bits)-1 && !f.isTop
		next = append(next, q)
	}
	for k, z := range p.bits {
		for j, y := range p.bits[:k] {
			for i := half; i < j; i++ {
				x := f.zero
				if i != half {
					x = p.bits[i]
				}
				f.work += 4
				if f.other[x.key^y.key^z.key] || !f.isTop && f.hasCarry(x, y, z) {
					try([3]int{i, j, k})
				} else if len(p.bits) <= mostBits && f.work < workPerColumn || blind == nil && i != half || len(p.bits) == 2 {
					blind = append(blind, [3]int{i, j, k})
				}
			}
		}
	}
	if isStuck || len(p.bits) <= fewBits {
		for _, at := range blind {
			try(at)
		}
	}
	return next
}

// with returns the plan with an adder on the bits at three ascending places. One below 0 makes it a half adder.
func (f *follower) with(p plan, at ...int) plan {
	in, rest := [3]*bit{f.zero, f.zero, f.zero}, slices.Clone(p.bits)
	for k, place := range slices.Backward(at) {
		if place >= 0 {
			in[k] = rest[place]
			rest = slices.Delete(rest, place, place+1)
		} else if !f.isTop {
			p.halves++
		}
	}
	sum := newBit(bit{in: &in, values: parity(in[0].values, in[1].values, in[2].values)})
	p.bits = append(rest, sum)
	made := []*bit{sum}
	if !f.isTop {
		carry := newBit(bit{in: &in, isCarry: true, values: majority(in[0].values, in[1].values, in[2].values)})
		p.passed, made = append(slices.Clip(p.passed), carry), append(made, carry)
	}
	p.misses += lists.Count(made, func(b *bit) bool { return !f.other[b.key] })
	f.work += 16
	return p
}
