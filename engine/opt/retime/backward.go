package retime

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

// behind is reach for a step backward: all that reads such an AND is another, or a register.
func (c *circuit) behind(allowed func(aig.ID) bool) region {
	r, isRead := make(region, c.Len()), make([]bool, c.Len())
	read := func(l aig.Lit, by class) {
		if isRead[l.Node()] && r[l.Node()] != by {
			by = pinned
		}
		r[l.Node()], isRead[l.Node()] = by, true
	}
	for i, sink := range c.Sinks() {
		if latch := i - c.LatchSink(0); latch >= 0 && latch < len(c.Latches) {
			read(sink, c.classes[latch])
		} else {
			read(sink, pinned)
		}
	}
	for id := aig.ID(c.Len() - 1); c.IsAnd(id); id-- {
		if !allowed(id) {
			r[id] = pinned
		}
		x, y := c.Fanins(id)
		read(x, r[id])
		read(y, r[id])
	}
	clear(r[:c.FirstAnd()])
	return r
}

// stepBack chooses anew for as long as it meets registers whose values the logic in front of them cannot make.
func (c *circuit) stepBack(ctx context.Context, allowed func(aig.ID) bool, choose func(region) region) *circuit {
	const mostRounds = 32
	barred := make([]bool, c.Len())
	for range mostRounds {
		crossed := choose(c.behind(func(id aig.ID) bool { return !barred[id] && allowed(id) }))
		if crossed.isEmpty() {
			break
		}
		rim := c.rimOf(crossed)
		stuck := rim.justify(ctx)
		if len(stuck) == 0 {
			return rim.move()
		}
		for _, latch := range stuck {
			barred[c.data(latch).Node()] = true
		}
	}
	return c
}

// A tap is a node as registers of one class take it.
type tap struct {
	node  aig.ID
	class class
}

// rim is where the registers of a step backward arrive: the signals that enter its region.
type rim struct {
	*circuit
	crossed region
	taps    []tap
	places  map[tap]int
	values  []values // by tap
}

func (c *circuit) rimOf(crossed region) *rim {
	r := &rim{circuit: c, crossed: crossed, places: map[tap]int{}}
	for id := range c.Ands() {
		for _, fanin := range c.FaninTable()[id] {
			t := tap{fanin.Node(), crossed[id]}
			if _, listed := r.places[t]; !listed && t.class != pinned && crossed[t.node] == pinned {
				r.places[t], r.taps = len(r.taps), append(r.taps, t)
			}
		}
	}
	r.values = make([]values, len(r.taps))
	return r
}

// copyRegion returns the literal that add gives each AND of the region, on these literals for the taps.
func (r *rim) copyRegion(taps []aig.Lit, add func(id aig.ID, read func(aig.ID) aig.Lit) aig.Lit) []aig.Lit {
	image := make([]aig.Lit, r.Len())
	for id := range r.Ands() {
		if r.crossed[id] == pinned {
			continue
		}
		image[id] = add(id, func(fanin aig.ID) aig.Lit {
			if r.crossed[fanin] == pinned {
				return taps[r.places[tap{fanin, r.crossed[id]}]]
			}
			return image[fanin]
		})
	}
	return image
}

// justify finds values for the taps from which the region makes those of the registers that go.
// Where it can, it gives a tap the values of a register that is there already, and may then serve.
// It returns the registers that it had to leave out.
func (r *rim) justify(ctx context.Context) (stuck []int) {
	b := aig.NewBuilder(len(r.taps), 0)
	image := r.copyRegion(b.Sources(), func(id aig.ID, read func(aig.ID) aig.Lit) aig.Lit {
		x, y := r.Fanins(id)
		return b.Append(read(x.Node()).NotIf(x.Inverted()), read(y.Node()).NotIf(y.Inverted()))
	})
	solver := sat.NewCircuit(ctx, b)
	for _, kind := range []values{atPowerUp, whenForced} {
		var demands []demand
		for i, latch := range r.Latches {
			node, isZero := r.data(i).Node(), r.stored(i)&kind == 0
			place, isTap := r.places[tap{node, r.classes[i]}]
			switch {
			case kindsOf(latch)&kind == 0:
			case r.crossed[node] != pinned:
				demands = append(demands, demand{image[node].NotIf(isZero), i, false})
			case isTap:
				demands = append(demands, demand{b.Source(place).NotIf(isZero), i, true})
			}
		}
		cube, unmet := meet(solver, demands)
		stuck = append(stuck, unmet...)
		for _, source := range cube {
			r.values[source.Node()-1] |= kind &^ values(source.Mask())
		}
	}
	return stuck
}

// A demand is a literal that a latch's value makes 1.
type demand struct {
	lit    aig.Lit
	latch  int
	isWish bool
}

// meet gives up demands, wishes first, until the others can be met. It returns literals of sources
// that meet those, and the latches whose demands it gave up and were no mere wishes.
func meet(solver *sat.Circuit, demands []demand) (cube []aig.Lit, unmet []int) {
	const conflicts = 10_000
	for len(demands) > 0 {
		lits := lists.Map(demands, func(d demand) aig.Lit { return d.lit })
		verdict := solver.Solve(conflicts, lits...)
		if verdict == sat.Satisfiable {
			return solver.Justify(lits...), unmet
		}
		if verdict == sat.Undecided {
			return nil, append(unmet, lists.Map(demands, func(d demand) int { return d.latch })...)
		}
		core := solver.Core()
		i := slices.IndexFunc(demands, func(d demand) bool { return d.isWish && slices.Contains(core, d.lit) })
		if i < 0 {
			i = slices.Index(lits, core[0])
			unmet = append(unmet, demands[i].latch)
		}
		demands = slices.Delete(demands, i, i+1)
	}
	return nil, unmet
}

// move puts the ANDs of the region after the registers that they feed.
func (r *rim) move() *circuit {
	stays, models := make([]bool, len(r.Latches)), map[class]int{}
	serving := slices.Repeat([]int{-1}, len(r.taps))
	for i, latch := range slices.Backward(r.Latches) {
		stays[i] = r.crossed[r.data(i).Node()] == pinned
		if !stays[i] {
			models[r.classes[i]] = i
		}
		place, isTap := r.places[tap{r.data(i).Node(), r.classes[i]}]
		if isTap && r.stored(i) == r.values[place]&kindsOf(latch) {
			serving[place] = i
		}
	}
	unserved := lists.Filter(lists.UpTo(len(r.taps)), func(place int) bool { return serving[place] < 0 })
	b := r.rebuild(stays, lists.Map(unserved, func(place int) newcomer { return newcomer{models[r.taps[place].class], r.values[place]} }))

	late := make([]aig.Lit, len(r.taps)) // each tap's value in the cycle before
	for place, latch := range serving {
		if latch >= 0 {
			late[place] = b.Image[r.output(latch)].NotIf(r.data(latch).Inverted())
		}
	}
	for i, place := range unserved {
		late[place] = b.Added[i]
	}
	moved := r.copyRegion(late, func(id aig.ID, read func(aig.ID) aig.Lit) aig.Lit { return b.copyAnd(id, int8(backward), read) })
	for i := range r.Latches {
		if !stays[i] {
			b.Image[r.output(i)] = r.data(i).Map(moved)
		}
	}
	b.copyRest(r.crossed)
	return b.done(lists.Map(unserved, func(place int) aig.Lit { return b.Image[r.taps[place].node] }))
}
