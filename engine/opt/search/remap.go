package search

import (
	"cmp"
	"context"
	"math"
	"sync"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/engine/progress"
	"aigsh/internal/lists"
)

// cellBurden is how cells bear the toggles of the AIG that they are mapped from.
var cellBurden = priced.Burden{Hidden: 3, Shared: 4}

// restarts of a netlist, if Remap allows any, search its AIG and map that anew. That finds
// the large changes of structure, for which the moves on cells are too slow.
func (f *netlistForm) restarts(from candidate, bounds figures, epoch int) (restarts []func(context.Context) ports.Circuit) {
	if !f.Remap {
		return nil
	}
	n := from.circuit.(*netlist.Netlist)
	net, worth := convert.ToAIG(n), f.worthOfLogic(n)
	// The moves on cells meet a delay at less cost than the sizer, if they have the time. So a small circuit gets drafts.
	isSmall := from.gates <= netlistTuning.wholeGates
	recipes := f.recipes(from, bounds, isSmall, epoch)
	// An AND stands for less of the block than a cell does, since it leaves the registers out.
	const usualAreaInPower, areaInHaste, shareOfWeight = 0.18, 0.465, 0.5
	areaInPower := cmp.Or(shareOfWeight*f.AreaWeight, usualAreaInPower*f.haste(areaInHaste))
	var shared []func(context.Context) ports.Circuit
	for i, opt := range recipes {
		opt.Effort, opt.Seed, opt.Stimulus, opt.Conditions = f.Effort, f.Seed+uint64(epoch*len(recipes)+i), f.Stimulus, f.Conditions
		opt.Walkers = max(1, cmp.Or(f.Walkers, defaultWalkers)/len(recipes))
		p := newRestructuring(net, opt, worth, areaInPower)
		if i == 0 {
			shared = lists.Map(p.form.restarts(candidate{circuit: net}, p.bounds, 0), once)
		}
		p.firstRestarts = shared
		restarts = append(restarts, func(ctx context.Context) (mapped ports.Circuit) {
			ctx = progress.With(ctx, func(progress.Update) {})
			searched := f.XPromise.Mend(ctx, net, p.solve(ctx, p.evaluate(net)).circuit.(*aig.Network))
			parallel.Together(
				func() {
					mapped = f.remap(ctx, searched, n.Library, bounds[estimate.Delay], isSmall && f.Goal != estimate.Delay)
				},
				func() { f.catalogFor(n) }, // for later, on the thread that the mapper leaves idle
			)
			return mapped
		})
	}
	return restarts
}

// once returns a restart that several searches can share.
func once(restart func(context.Context) ports.Circuit) func(context.Context) ports.Circuit {
	var run sync.Once
	var circuit ports.Circuit
	return func(ctx context.Context) ports.Circuit {
		run.Do(func() { circuit = restart(ctx) })
		return circuit
	}
}

// recipes returns the goals and limits under which to search the AIG. How its delay will turn out in cells is hard to tell,
// so a late netlist gets two. A small one gets them one after the other, since the moves on cells can often meet its delay.
func (f *netlistForm) recipes(from candidate, bounds figures, isSmall bool, epoch int) []Options {
	const hastePercent = 25
	under := func(goal estimate.Cost, area, delay Limit) Options {
		return Options{Goal: goal, Area: area, Delay: delay, Power: Unlimited()}
	}
	asFast := under(f.Goal, Unlimited(), Growth(0))
	faster := under(f.Goal, Unlimited(), Growth(-hastePercent))
	switch {
	case f.Goal == estimate.Delay:
		return []Options{under(estimate.Delay, Growth(0), Unlimited()), under(estimate.Area, Unlimited(), Growth(0))}
	case math.IsInf(bounds[estimate.Delay], 1):
		return []Options{under(f.Goal, Unlimited(), Unlimited())}
	case from.isLate(bounds) && !isSmall:
		return []Options{asFast, faster}
	case from.isLate(bounds) && epoch > 0:
		return []Options{faster}
	}
	return []Options{asFast}
}

// newRestructuring returns the search of an AIG that is to be mapped, with that share of the usual steps.
func newRestructuring(net *aig.Network, opt Options, worth, areaInPower float64) *problem {
	const stepShare, screeningShare, leastDelayMultiplier = 1.05, 0.05, 0.12
	p := newProblem(net, opt)
	p.tuning.stepsInHaste, p.worth = netlistTuning.stepsInHaste, stepShare*worth
	p.tuning.areaInPower, p.tuning.screeningShare = areaInPower, screeningShare
	p.tuning.leastDelayMultiplier = leastDelayMultiplier
	p.form.(*aigForm).burden = cellBurden
	return p
}

// worthOfLogic returns the share of the usual steps that the logic deserves: fewer, if clocks and registers burn the most.
func (f *netlistForm) worthOfLogic(n *netlist.Netlist) float64 {
	const leastShare = 0.1
	if f.Goal != estimate.Power || len(n.Registers)+len(n.Kept) == 0 {
		return 1
	}
	power := estimate.NetlistPower(n, f.Stimulus, f.Conditions)
	if power.TotalUW <= 0 {
		return 1
	}
	return math.Sqrt(max(leastShare, power.LogicUW/power.TotalUW))
}

// remap returns the netlist of an AIG, or nil if ctx ends first.
func (f *netlistForm) remap(ctx context.Context, net *aig.Network, lib *cells.Library, maxDelayNS float64, isDraft bool) ports.Circuit {
	const draftLateness = 1.35 // the moves find it easier to gain time than to give up what a mapper spent on it
	opt := mapping.Options{Cost: f.Goal, Library: lib, Conditions: f.Conditions, Stimulus: f.Stimulus, Draft: isDraft}
	if !isDraft {
		choices := mapping.FindChoices(ctx, net)
		net, opt.Alternatives = f.XPromise.MendChoices(ctx, net, choices.Network, choices.Alternatives)
	}
	switch {
	case math.IsInf(maxDelayNS, 1):
		opt.Conditions.MaxDelayNS = 0
	case isDraft:
		opt.Conditions.MaxDelayNS = draftLateness * maxDelayNS
	default:
		opt.Conditions.MaxDelayNS = maxDelayNS
	}
	mapped, _, err := mapping.Run(ctx, net, opt)
	if err != nil || mapped.NumSources() != net.NumSources() || !f.XPromise.Kept(mapped) { // new boxes would not fit the samples
		return nil
	}
	return mapped
}
