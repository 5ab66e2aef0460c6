package sweep

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/arith"
	"aigsh/engine/internal/prove/sat"
)

// Witness is a vector that makes a sink 1.
type Witness struct {
	Sink    int
	Sources []bool
}

func newWitness(net *aig.Network, sink int, value func(source aig.Lit) bool) *Witness {
	w := &Witness{Sink: sink, Sources: make([]bool, net.NumSources())}
	for i := range w.Sources {
		w.Sources[i] = value(net.Source(i))
	}
	return w
}

// Answer is what Satisfy found.
type Answer struct {
	Verdict sat.Verdict
	Witness *Witness // if Satisfiable
	Open    []int    // if Undecided: the sinks not proved 0
	Spent   int      // conflicts
}

// The effort of Satisfy's first round, and its growth from one to the next.
const (
	firstConflicts   = 300
	firstWorkPerNode = 5000
	firstWordOps     = 1 << 27 // of exhaustive simulation
	firstPatience    = 16
	growth           = 6
)

// Satisfy looks for a vector that makes any sink of net 1. It takes turns, with
// growing effort, at sweeping what is left, at the sinks themselves and at cases. It gives
// up in the round in which it has met so many conflicts, or once ctx ends.
func Satisfy(ctx context.Context, net *aig.Network, conflicts int) Answer {
	q := &query{ctx: ctx, conflicts: conflicts}
	answer := q.satisfy(net)
	answer.Spent = conflicts - q.conflicts
	return answer
}

// A query has the budget that all its cases share.
type query struct {
	ctx       context.Context
	conflicts int
	nested    int // splits
	isAligned bool
}

func (q *query) satisfy(net *aig.Network) Answer {
	given := net
	net = ByLevel(net)
	var labels []uint64
	for scale := 1; len(openSinks(net)) > 0; scale *= growth {
		if q.conflicts < 0 || q.ctx.Err() != nil {
			return Answer{Verdict: sat.Undecided, Open: openSinks(net)}
		}
		s := newSweeper(q.ctx, net, Effort{min(firstConflicts*scale, q.conflicts), firstWorkPerNode * scale, firstPatience * scale})
		s.sim.watchSinks = true
		s.sim.start(labels)
		if scale == 1 {
			s.passedOver = s.insideWideAnds()
		}
		s.run()
		witness := s.sim.witness
		if witness == nil {
			witness = s.solveSinks(min(growth*firstConflicts*scale, q.conflicts))
		}
		if witness == nil {
			q.conflicts -= max(s.solver.Conflicts(), scale)
			net, labels = s.remainder()
			net, witness = exhaust(q.ctx, net, firstWordOps*scale)
		}
		if witness == nil && !q.isAligned && len(openSinks(net)) > 0 {
			// Sums are recovered from the gates as they were given, before any has been merged or dropped.
			q.isAligned = true
			if aligned := arith.Align(q.ctx, given); aligned != nil {
				return q.satisfy(aligned)
			}
		}
		if witness == nil && q.conflicts >= 0 {
			whole := net
			if net, witness = q.split(net, labels, scale); net != whole {
				net, labels = ByLevel(net), nil
			}
		}
		if witness != nil {
			return Answer{Verdict: sat.Satisfiable, Witness: witness}
		}
	}
	return Answer{Verdict: sat.Unsatisfiable}
}

func openSinks(net *aig.Network) []int {
	var open []int
	for sink, lit := range net.Sinks() {
		if lit != aig.False {
			open = append(open, sink)
		}
	}
	return open
}

// solveSinks tries the sinks of the swept graph, the shallowest first, until a
// few have proved too hard. It makes those False that cannot be 1.
func (s *sweeper) solveSinks(conflicts int) *Witness {
	const maxTooHard = 3
	open := openSinks(s.net)
	slices.SortStableFunc(open, func(a, b int) int { return int(s.Sinks[a]) - int(s.Sinks[b]) })
	s.solver.Window = 0
	for tooHard := 0; len(open) > 0 && tooHard < maxTooHard && s.ctx.Err() == nil; open = open[1:] {
		sink := open[0]
		if s.Sinks[sink] == aig.False {
			continue
		}
		switch s.solver.Solve(conflicts, s.Sinks[sink]) {
		case sat.Satisfiable:
			return newWitness(s.net, sink, s.solver.Value)
		case sat.Unsatisfiable:
			s.Sinks[sink] = aig.False
		default:
			tooHard++
		}
	}
	return nil
}

// remainder returns what is left of the graph, and labels for its nodes that
// spare the next round from refuting the same pairs again.
func (s *sweeper) remainder() (*aig.Network, []uint64) {
	whole := s.Graph.FinishWhole(s.net.Boundary, s.Sinks)
	rest, moved := sortBy(whole, whole.Levels())
	if rest.NumAnds() == 0 {
		return rest, nil
	}
	s.sim.flush()
	labels := make([]uint64, rest.Len())
	for id, image := range s.image {
		if node := image.Map(moved).Node(); node != 0 {
			labels[node] = uint64(s.sim.classes.Head(aig.ID(id)))
		}
	}
	return rest, labels
}
