package search

import (
	"context"
	"sync"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/moves"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/anneal/region"
	"aigsh/engine/internal/anneal/rewire"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/sim"
	"aigsh/engine/opt/search/internal/restart"
	"aigsh/engine/ports"
)

var aigTuning = tuning{
	schedules: [3]anneal.Schedule{
		estimate.Area:  {Hot: 0.3, Cold: 0.08},
		estimate.Delay: {Hot: 0.2, Cold: 0.04},
		estimate.Power: {Hot: 0.5, Cold: 0.045},
	},
	typicalSteps: 300000, leastStepsPerGate: 30, mostStepsPerGate: 2000, stepsPerGateARound: 6, screeningShare: 0.12,
	excessPenalty: 2,
	wholeGates:    5000, partGates: 2500,
	quickWords: 8, quickSweeps: 1,
	areaInPower: 0.1, delayFullness: 1, leastDelayMultiplier: 0.05, scouts: true,
}

// aigSoftness is the softness of timing, in AND delays.
var aigSoftness = anneal.Schedule{Hot: 0.6, Cold: 0.15}

// aigForm is the form of an And-Inverter Graph, whose area is its ANDs.
type aigForm struct {
	*Options
	validation func() activity.Samples
	burden     priced.Burden
}

func newAIGForm(net *aig.Network, opt *Options) *aigForm {
	const (
		words     = 256
		nodeWords = 1 << 23 // a large network averages its errors, and needs fewer
	)
	return &aigForm{Options: opt, validation: sync.OnceValue(func() activity.Samples {
		return opt.Stimulus.Sample(min(words, max(activity.Batches, nodeWords/net.Len())), validationSeed)
	})}
}

func (f *aigForm) tuning() *tuning { return &aigTuning }

func (f *aigForm) gates(circuit ports.Circuit) int { return circuit.(*aig.Network).NumAnds() }

func (f *aigForm) measure(circuit ports.Circuit, withPower bool) (figures, faults) {
	net := circuit.(*aig.Network)
	measured := figures{estimate.Area: float64(net.NumAnds()), estimate.Delay: estimate.AIGDelay(net, f.Conditions)}
	if withPower {
		validation := f.validation()
		toggles, switched := sim.NewCounter(net).Toggles(validation.Before, validation.After, 0, validation.Words), 0
		for id, load := range net.FanoutCounts() {
			switched += int(f.burden.Of(int32(load), aig.ID(id) >= net.FirstAnd())) * int(toggles[id])
		}
		measured[estimate.Power] = float64(switched) / float64(64*priced.EdgeBurden*validation.Words)
	}
	return measured, faults{}
}

func (f *aigForm) reportedPower(circuit ports.Circuit) float64 {
	return estimate.AIGPower(circuit.(*aig.Network), f.Stimulus)
}

func (f *aigForm) restarts(from candidate, _ figures, epoch int) (restarts []func(context.Context) ports.Circuit) {
	const hopelessGrowth = 2
	net := from.circuit.(*aig.Network)
	opt := restart.Options{Goal: f.Goal, Stimulus: f.Stimulus, Seed: f.Seed + uint64(epoch), Work: anneal.Work(f.Effort)}
	for kind := range restart.Kinds {
		restarts = append(restarts, func(ctx context.Context) ports.Circuit {
			restarted := restart.Run(ctx, net, kind, opt)
			if restarted != nil && restarted.NumAnds() <= hopelessGrowth*net.NumAnds() {
				return restarted
			}
			return nil
		})
	}
	return restarts
}

func (f *aigForm) annealRound(ctx context.Context, circuit ports.Circuit, r *anneal.Round) ports.Circuit {
	net := circuit.(*aig.Network)
	if rewire.Suits(net, r) {
		net, r.Passed = rewire.Round(ctx, net, r)
		return net
	}
	if r.Parts <= 1 {
		subcircuit := f.subcircuit(r, net, priced.WholeSetting(net, r.Deadline), 1)
		subcircuit.Samples, subcircuit.Patterns = priced.Rows(r.Samples), r.PatternsFor(net.NumSources(), &r.Random)
		return annealAIG(ctx, subcircuit, r, r.Random)
	}
	plan := region.Split(net, r.Parts, f.delays(r), r.Deadline, &r.Random)
	rows, seed := crossingRows(plan, r.Samples), r.Random.Uint64()
	parts := make([]region.Part, plan.Len())
	parallel.For(len(parts), func(i int) {
		part := plan.Part(i)
		if ctx.Err() != nil {
			parts[i] = region.Part{Net: part.Net, Inputs: part.Inputs, Outputs: part.Outputs}
			return
		}
		subcircuit := f.subcircuit(r, part.Net, part.Setting, float64(part.Net.NumAnds())/float64(net.NumAnds()))
		subcircuit.Samples = rows.of(part.Inputs)
		parts[i] = region.Part{Net: annealAIG(ctx, subcircuit, r, random.New(seed, uint64(i))), Inputs: part.Inputs, Outputs: part.Outputs}
	})
	return plan.Join(parts)
}

func (f *aigForm) delays(r *anneal.Round) priced.Delays {
	if !r.Timed {
		return priced.Delays{And: 1}
	}
	delays := priced.DelaysUnder(f.Conditions)
	if r.Weights.Delay > 0 {
		delays.Softness = delays.Gate(1) * aigSoftness.At(r.Done)
	}
	return delays
}

// subcircuit returns the round's subcircuit for that share of the whole network.
func (f *aigForm) subcircuit(r *anneal.Round, net *aig.Network, setting priced.Setting, share float64) priced.Subcircuit {
	return priced.Subcircuit{
		Net: net, Setting: setting, Delays: f.delays(r), Weights: r.Weights, Burden: f.burden,
		AndRoom: share * r.AreaRoom, PowerRoom: share * r.PowerRoom,
	}
}

// aigWorkspace is the memory in which one thread anneals.
type aigWorkspace struct {
	graph priced.Graph
	mover moves.Mover
	scout moves.Scout
}

var aigWorkspaces parallel.Pool[aigWorkspace]

func annealAIG(ctx context.Context, subcircuit priced.Subcircuit, r *anneal.Round, rng random.Source) *aig.Network {
	if subcircuit.Net.NumAnds() == 0 || ctx.Err() != nil {
		return subcircuit.Net
	}
	space := aigWorkspaces.Get()
	graph := &space.graph
	work := moves.StepWork * r.StepsPerGate * float64(subcircuit.Net.NumAnds())
	start := func() {
		graph.Load(subcircuit)
		space.mover.Start(graph, rng, r.Temperature)
	}
	if r.Scouted {
		parallel.Together(start, func() { space.scout.Load(subcircuit) })
		space.scout.Walk(ctx, r, &space.mover, work)
	} else {
		start()
		anneal.Walk(ctx, r, &space.mover, work)
	}
	annealed := graph.Network(subcircuit.Net.Boundary)
	aigWorkspaces.Put(space) // not after a panic, which would leave its open edit to the next search
	return annealed
}
