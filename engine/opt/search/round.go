package search

import (
	"context"
	"slices"
	"sync"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/moves"
	"aigsh/engine/internal/parallel"
	"aigsh/engine/internal/patterns"
	"aigsh/engine/internal/priced"
	"aigsh/engine/internal/random"
	"aigsh/engine/internal/region"
	"aigsh/engine/internal/sim"
	"aigsh/engine/internal/vector"
)

// round is a stretch of annealing at one temperature, under one cost.
type round struct {
	rng         random.Source
	parts       int
	stepsPerAnd float64
	sweeps      int // greedy passes over all nodes, after the steps
	temperature float64

	samples            activity.Samples // none if power does not matter
	patterns           *patterns.Set    // for a round in one part; may be nil
	weights            priced.Weights
	delays             priced.Delays
	deadline           float64
	andRoom, powerRoom float64
}

// workshop is the memory in which one thread anneals.
type workshop struct {
	graph priced.Graph
	mover moves.Mover
}

var workshops = sync.Pool{New: func() any { return new(workshop) }}

// play runs a round on net, in parts if it is large.
func (p *problem) play(ctx context.Context, net *aig.Network, r round) *aig.Network {
	if r.parts <= 1 {
		task := r.task(net, priced.WholeSetting(net, r.deadline), 1)
		task.Samples, task.Patterns = priced.Rows(r.samples), r.patterns
		return p.anneal(ctx, task, r, r.rng)
	}
	plan := region.Split(net, r.parts, r.delays, r.deadline, &r.rng)
	rows, seed := crossingRows(plan, r.samples), r.rng.Uint64()
	parts := make([]region.Part, plan.Len())
	parallel.For(len(parts), func(i int) {
		part := plan.Part(i)
		task := r.task(part.Net, part.Setting, float64(part.Net.NumAnds())/float64(net.NumAnds()))
		task.Samples = rows.of(part.Inputs)
		parts[i] = region.Part{Net: p.anneal(ctx, task, r, random.New(seed, uint64(i))), Inputs: part.Inputs, Outputs: part.Outputs}
	})
	return plan.Join(parts)
}

// task returns the round's task for that share of the whole network.
func (r *round) task(net *aig.Network, setting priced.Setting, share float64) priced.Task {
	return priced.Task{
		Net: net, Setting: setting, Delays: r.delays, Weights: r.weights,
		AndRoom: share * r.andRoom, PowerRoom: share * r.powerRoom,
	}
}

func (p *problem) anneal(ctx context.Context, task priced.Task, r round, rng random.Source) *aig.Network {
	if task.Net.NumAnds() == 0 || ctx.Err() != nil {
		return task.Net
	}
	shop := workshops.Get().(*workshop)
	defer workshops.Put(shop)
	graph, mover := &shop.graph, &shop.mover
	graph.Load(task)
	mover.Start(graph, rng, r.temperature)

	const stepsPerCheck = 1 << 10
	var tried, taken int64
	count := func(moved bool) {
		if tried++; moved {
			taken++
		}
	}
	for work := int64(moves.StepWork * r.stepsPerAnd * float64(task.Net.NumAnds())); mover.Work() < work && (tried%stepsPerCheck != 0 || ctx.Err() == nil); {
		count(mover.Wander())
	}
	for range r.sweeps {
		for _, id := range slices.Clone(graph.Sorted()) {
			if graph.IsAnd(id) {
				count(mover.Step(id))
			}
		}
	}
	p.tried.Add(tried)
	p.taken.Add(taken)
	return graph.Network(task.Net.Boundary)
}

// sampleRows holds the samples of the nodes that cross between parts.
type sampleRows struct {
	width int
	index []int32 // by ID
	words []uint64
}

// crossingRows simulates the whole network a word at a time, so that memory
// goes only to the few rows that the parts need.
func crossingRows(plan *region.Plan, samples activity.Samples) sampleRows {
	if samples.Words == 0 {
		return sampleRows{}
	}
	net := plan.Net
	rows := sampleRows{width: 2 * samples.Words, index: make([]int32, net.Len())}
	var crossing []aig.ID
	for id := range aig.ID(net.Len()) {
		if plan.Crosses(id) {
			rows.index[id], crossing = int32(len(crossing)), append(crossing, id)
		}
	}
	rows.words = make([]uint64, len(crossing)*rows.width)
	const block = 2
	table := sim.NewTable(net, block)
	for frame, values := range [...][][]uint64{samples.Before, samples.After} {
		for word := 0; word < samples.Words; word += block {
			for source, row := range values {
				copy(table.Source(source), row[word:])
			}
			table.Run()
			for i, id := range crossing {
				copy(rows.words[i*rows.width+frame*samples.Words+word:], table.Row(id))
			}
		}
	}
	return rows
}

// of returns the rows of these literals.
func (s sampleRows) of(lits []aig.Lit) (rows [][]uint64) {
	if s.width == 0 {
		return nil
	}
	words := make([]uint64, len(lits)*s.width)
	for i, lit := range lits {
		row, plain := words[i*s.width:][:s.width], s.words[int(s.index[lit.Node()])*s.width:]
		vector.And(row, plain, plain, lit.Mask(), lit.Mask())
		rows = append(rows, row)
	}
	return rows
}
