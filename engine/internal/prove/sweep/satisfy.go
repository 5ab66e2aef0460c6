package sweep

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/arith"
	"aigsh/engine/internal/prove/cases"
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
// growing effort, at sweeping what is left and at the sinks themselves. Where that is stuck it
// looks for other trees of adders, and for masks. It gives up in the round in which it has met so many conflicts, or once ctx ends.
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
	isAligned bool
	isInCube  bool
}

func (q *query) satisfy(net *aig.Network) Answer {
	given := net
	net = ByLevel(net)
	var labels []uint64
	var masks *cases.Survey
	var unbridged *aig.Network // during the round after the masks were bridged
	for scale := 0; len(openSinks(net)) > 0; {
		if q.conflicts < 0 || q.ctx.Err() != nil {
			return Answer{Verdict: sat.Undecided, Open: openSinks(net)}
		}
		scale = max(1, growth*scale)
		var witness *Witness
		net, labels, witness = q.round(net, labels, scale)
		open := len(openSinks(net))
		switch {
		case witness != nil:
			return Answer{Verdict: sat.Satisfiable, Witness: witness}
		case open == 0 || q.conflicts < 0 || q.isInCube && scale == 1: // a cube mostly needs only a little more time
			continue
		case unbridged != nil && !q.isInCube && 2*open > len(openSinks(unbridged)): // bridges that overlap get in each other's way
			if cubes := masks.Cubes(); cubes != nil {
				return q.byCubes(unbridged, cubes)
			}
		}
		unbridged = nil
		if !q.isAligned {
			// Sums are recovered from the gates as they were given, before any has been merged or dropped.
			q.isAligned = true
			if aligned := arith.Align(q.ctx, given); aligned != nil {
				return q.satisfy(aligned)
			}
		}
		if masks == nil && scale <= growth {
			if masks = cases.FindMasks(q.ctx, net, stuckPairs(net, labels)); masks != nil {
				unbridged, scale = net, 0
				net, labels = withJointsApart(masks.Bridge())
			}
		}
	}
	return Answer{Verdict: sat.Unsatisfiable}
}

// round sweeps a circuit and tries its sinks, with that multiple of the first effort. It returns what is left, with the labels of remainder.
func (q *query) round(net *aig.Network, labels []uint64, scale int) (*aig.Network, []uint64, *Witness) {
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
	if witness != nil {
		return net, nil, witness
	}
	q.conflicts -= max(s.solver.Conflicts(), scale)
	net, labels = s.remainder()
	net, witness = exhaust(q.ctx, net, firstWordOps*scale)
	return net, labels, witness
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
