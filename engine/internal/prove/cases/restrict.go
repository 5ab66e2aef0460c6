package cases

import (
	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/internal/lists"
)

// Half is a circuit on one side of a signal. Whatever its sources are, its sinks are those
// of the whole circuit at some vector on that side, and at that same vector if it is one.
type Half struct {
	*aig.Network
	whole *aig.Network
	side  aig.Lit
	cube  []aig.Lit // what stands in for the vectors of the other side
}

// Split returns the halves in which a literal is 1 and 0, with other sinks, unless it cannot find a vector of each.
func (f *Finder) Split(on aig.Lit, sinks []aig.Lit) (halves [2]Half, ok bool) {
	for i, side := range [...]aig.Lit{on, on.Not()} {
		if f.solver.Solve(conflicts, side) != sat.Satisfiable {
			return halves, false
		}
		halves[i] = Half{whole: f.net, side: side, cube: append([]aig.Lit(nil), f.solver.Justify(side)...)}
		halves[i].build(sinks)
	}
	return halves, true
}

func (h *Half) build(sinks []aig.Lit) {
	b := aig.NewBuilder(h.whole.NumSources(), 2*h.whole.NumAnds())
	moved := b.Import(h.whole, b.Sources())
	isOnSide := h.side.Map(moved)
	for _, l := range h.cube {
		moved[l.Node()] = b.Or(l, isOnSide.Not()).NotIf(l.Inverted())
	}
	known := map[aig.ID]aig.Lit{}
	for implied := []aig.Lit{h.side}; len(implied) > 0; implied = implied[1:] {
		l := implied[0]
		_, isOld := known[l.Node()]
		known[l.Node()] = aig.True.NotIf(l.Inverted())
		if x, y := h.whole.Fanins(l.Node()); h.whole.IsAnd(l.Node()) && !l.Inverted() && !isOld {
			implied = append(implied, x, y)
		}
	}
	for id := range aig.ID(h.whole.Len()) {
		if value, ok := known[id]; ok {
			moved[id] = value
		} else if h.whole.IsAnd(id) {
			x, y := h.whole.Fanins(id)
			moved[id] = b.And(x.Map(moved), y.Map(moved))
		}
	}
	h.Network = b.Finish(h.whole.Boundary, aig.MapAll(sinks, moved))
}

// Vector returns the vector of the whole circuit that one of the half stands for.
func (h Half) Vector(sources []bool) []bool {
	values := h.whole.Eval(lists.Map(sources, func(is bool) uint64 { return aig.False.NotIf(is).Mask() }))
	if holds(values, []aig.Lit{h.side}) == 0 {
		for _, l := range h.cube {
			sources[l.Node()-1] = !l.Inverted()
		}
	}
	return sources
}
