package fsm

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/bdd"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// ReachOptions tunes Reach.
type ReachOptions struct {
	Frames      int  // the most cycles to look ahead; 0 for no limit
	Nodes       int  // the most nodes of the diagrams; 0 for DefaultNodes
	SkipOutputs bool // leave Asserted empty, and spare the outputs' diagrams
}

// Reached says how far a circuit gets.
type Reached struct {
	// Counts has the number of states that can be reached in no cycles, in at most one, and so on while it grows.
	Counts     []*big.Int
	IsComplete bool // there are no more
	IsTooLarge bool // it stopped at the limit of nodes
	Unreset    int  // latches that were taken to start with any value

	Asserted string // the first output that can be 1, if any
	Frame    int    // the first in which it can
}

// mostReachedLatches bounds the schedule and each image, which grow with its square however small the diagrams are.
const mostReachedLatches = 1 << 12

// Reach counts the states of a circuit of flip-flops on one clock, breadth first and with sets of states
// as decision diagrams (Coudert, Berthet and Madre, 1989). The transition relation stays in parts, and a
// variable is quantified after the last that reads it. If ctx ends, it returns what it has along with ctx's error.
func Reach(ctx context.Context, net *aig.Network, opt ReachOptions) (Reached, error) {
	if len(net.Latches) > mostReachedLatches {
		return Reached{}, fmt.Errorf("the circuit has %d latches, and the limit is %d; pdr and bmc take more", len(net.Latches), mostReachedLatches)
	}
	c, err := newClocked(net)
	if err != nil {
		return Reached{}, err
	}
	starts, _ := c.starts()
	if net, err = c.wholeCycle(starts); err != nil {
		return Reached{}, err
	}
	if opt.Nodes == 0 {
		opt.Nodes = DefaultNodes
	}
	reached := Reached{Unreset: lists.Count(starts, isUnknown)}
	err = reached.traverse(ctx, net, opt)
	if errors.Is(err, bdd.ErrLimit) {
		reached.IsTooLarge, err = true, nil
	}
	return reached, err
}

// A relation is a circuit with one more input for each latch: its value in the next cycle.
// Its sinks are the start, the parts that an image is multiplied by in turn, and the outputs.
func relation(net *aig.Network, outputs int) *aig.Network {
	b := aig.NewBuilder(net.NumSources()+len(net.Latches), net.NumAnds())
	now, next := b.Sources()[:net.NumSources()], b.Sources()[net.NumSources():]
	sinks := aig.MapAll(net.Sinks(), b.Import(net, now))
	var start, steps, renamings []aig.Lit
	for i, latch := range net.Latches {
		state := now[net.LatchSource(i)]
		if latch.Init.Known() {
			start = append(start, state.NotIf(latch.Init == ports.Zero))
		}
		steps, renamings = append(steps, b.Xor(next[i], sinks[net.LatchSink(i)]).Not()), append(renamings, b.Xor(next[i], state).Not())
	}
	all := slices.Concat([]aig.Lit{b.AndAll(start)}, steps, renamings, sinks[:outputs])
	return b.Finish(ports.Anonymous(len(now)+len(next), len(all)), all)
}

// schedule marks, for each part of a relation, the variables to quantify with it.
func schedule(net, relation *aig.Network) [][]bool {
	latches := len(net.Latches)
	marks := lists.Map(make([]int, 2*latches), func(int) []bool { return make([]bool, relation.NumSources()) })
	isLeft := slices.Repeat([]bool{true}, net.NumSources())
	for i := latches - 1; i >= 0; i-- {
		cone := relation.Cone(relation.Sinks()[1+i])
		for v := range isLeft {
			if isLeft[v] && (cone[1+v] || i == 0) {
				marks[i][v], isLeft[v] = true, false
			}
		}
		marks[latches+i][net.NumSources()+i] = true
	}
	return marks
}

func (r *Reached) traverse(ctx context.Context, net *aig.Network, opt ReachOptions) error {
	outputs := len(net.Outputs)
	if opt.SkipOutputs {
		outputs = 0
	}
	whole := relation(net, outputs)
	m, sinks, err := sinkDiagrams(ctx, whole, opt.Nodes)
	if err != nil {
		return err
	}
	marks, everything := schedule(net, whole), slices.Repeat([]bool{true}, whole.NumSources())
	// replace keeps one hold on a set as it changes. After an error it does nothing.
	replace := func(set *bdd.Ref, with bdd.Ref, quantified []bool) {
		if err = errors.Join(err, ctx.Err()); err == nil {
			old := *set
			*set, err = m.AndExists(old, with, quantified)
			m.Release(old)
		}
	}
	frontier, unseen, nothing := sinks[0], m.Hold(bdd.True), make([]bool, whole.NumSources())
	for frame := 0; frontier != bdd.False && err == nil; frame++ {
		if opt.Frames > 0 && frame > opt.Frames {
			return nil
		}
		if replace(&unseen, frontier.Not(), nothing); err != nil {
			break
		}
		count := m.Count(unseen.Not())
		r.Counts = append(r.Counts, count.Rsh(count, uint(whole.NumSources()-len(net.Latches))))
		for i := 0; i < outputs && r.Asserted == ""; i++ {
			isOne := m.Hold(frontier)
			if replace(&isOne, sinks[1+len(marks)+i], everything); err == nil && isOne == bdd.True {
				r.Asserted, r.Frame = net.Outputs[i], frame
			}
		}
		for i, quantified := range marks {
			replace(&frontier, sinks[1+i], quantified)
		}
		replace(&frontier, unseen, nothing)
	}
	r.IsComplete = err == nil
	return err
}
