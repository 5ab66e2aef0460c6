// Package redraw offers a search the circuit as package structure would draw it:
// all of it if it has few sources, and otherwise the pieces that read few.
package redraw

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/structure"
	"aigsh/internal/lists"
)

// How many ANDs a drawing may have for each that it replaces. One of a known kind is mostly adders, which a
// search shrinks fast. Any other has had no such head start, and a piece gets no trial of its own.
const (
	growthIfKnown = 1.4
	growthIfNot   = 0.7
	growthOfPiece = 0.9
)

// A piece whose table has more rows than this for each AND is not worth a thorough look.
const rowsPerAnd = 32

// drawsPerPick is how many drawings are made for each that is offered.
const drawsPerPick = 4

// A Survey is what has been found in a circuit.
type Survey struct {
	net    *aig.Network
	whole  *structure.Found // or nil, if there are pieces
	pieces []piece
}

// Take surveys a circuit. Unless it is thorough, it looks only for what takes a millisecond or so to rule out.
func Take(ctx context.Context, net *aig.Network, thorough bool) *Survey {
	limit := structure.Threshold
	if thorough {
		limit = structure.Kinds
	}
	if net.NumSources() <= structure.MaxSources && net.NumSinks() <= structure.MaxSinks {
		return &Survey{net: net, whole: structure.Find(ctx, net, limit)}
	}
	s := &Survey{net: net, pieces: piecesOf(net)}
	parallel.For(len(s.pieces), func(i int) {
		p, limit := &s.pieces[i], limit
		if len(p.ands)*rowsPerAnd < 1<<len(p.sources) {
			limit = structure.Threshold
		}
		p.found = structure.Find(ctx, p.net, limit)
	})
	return s
}

// Drawings returns at most that many networks with the circuit's function, or none if nothing
// promises a gain. They are the smallest that it comes by and, if depth matters, the shallowest.
func (s *Survey) Drawings(ctx context.Context, count int, seed uint64, depthMatters bool) []*aig.Network {
	if s.whole == nil {
		return s.withPiecesRedrawn(ctx, seed)
	}
	var queues [][]*aig.Network
	for _, kind := range s.whole.Kinds() {
		growth := growthIfKnown
		if kind == structure.Decomposed {
			growth = growthIfNot
		}
		drawn := draw(ctx, s.whole, kind, drawsPerPick*count, seed, growth*float64(s.net.NumAnds()))
		if depthMatters {
			queues = append(queues, slices.SortedStableFunc(slices.Values(drawn), func(a, b *aig.Network) int { return a.Depth() - b.Depth() }))
		}
		queues = append(queues, drawn)
	}
	var picks []*aig.Network
	for rank := range count {
		for _, queue := range queues {
			if rank < len(queue) && len(picks) < count && !slices.Contains(picks, queue[rank]) {
				picks = append(picks, queue[rank])
			}
		}
	}
	return picks
}

// draw returns drawings of at most so many ANDs, the smallest first. It stops early if the first few are far from that.
func draw(ctx context.Context, found *structure.Found, kind structure.Kind, count int, seed uint64, mostAnds float64) []*aig.Network {
	const trials, near = drawsPerPick, 1.2
	drawn := make([]*aig.Network, count)
	batch := func(from, to int) {
		parallel.For(to-from, func(i int) {
			if ctx.Err() == nil {
				drawn[from+i] = found.Draw(kind, random.Mix(seed)+uint64(from+i))
			}
		})
	}
	within := func(ands float64) []*aig.Network {
		return lists.Filter(drawn, func(net *aig.Network) bool { return net != nil && float64(net.NumAnds()) <= ands })
	}
	if batch(0, trials); within(near*mostAnds) != nil {
		batch(trials, count)
	}
	return slices.SortedStableFunc(slices.Values(within(mostAnds)), bySize)
}

func bySize(a, b *aig.Network) int { return cmp.Compare(a.NumAnds(), b.NumAnds()) }

// withPiecesRedrawn puts each piece in after its last source. A root before that keeps its logic, since that source may read it.
func (s *Survey) withPiecesRedrawn(ctx context.Context, seed uint64) []*aig.Network {
	after := map[aig.ID][]piece{}
	for _, p := range s.pieces {
		var drawn []*aig.Network
		for _, kind := range p.found.Kinds() {
			drawn = append(drawn, draw(ctx, p.found, kind, drawsPerPick, seed, growthOfPiece*float64(p.net.NumAnds()))...)
		}
		if last := slices.Max(p.sources); drawn != nil {
			p.net = slices.MinFunc(drawn, bySize)
			after[last] = append(after[last], p)
		}
	}
	if len(after) == 0 {
		return nil
	}
	b := aig.NewBuilder(s.net.NumSources(), s.net.NumAnds())
	lits, redrawn := append([]aig.Lit{aig.False}, b.Sources()...), map[aig.ID]aig.Lit{}
	for id := range aig.ID(s.net.Len()) {
		if lit, isRoot := redrawn[id]; isRoot {
			lits = append(lits, lit)
		} else if s.net.IsAnd(id) {
			x, y := s.net.Fanins(id)
			lits = append(lits, b.And(x.Map(lits), y.Map(lits)))
		}
		for _, p := range after[id] {
			for i, lit := range aig.MapAll(p.net.Sinks(), b.Import(p.net, lists.Pick(lits, p.sources))) {
				redrawn[p.roots[i]] = lit
			}
		}
	}
	return []*aig.Network{b.Finish(s.net.Boundary, aig.MapAll(s.net.Sinks(), lits))}
}
