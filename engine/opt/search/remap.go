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
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/engine/progress"
)

// cellBurden is how cells bear the toggles of the AIG that they are mapped from.
var cellBurden = priced.Burden{Hidden: 4, Shared: 4}

// restarts of a netlist, if Remap allows any, search its AIG and map that anew. That finds
// the large changes of structure, for which the moves on cells are too slow.
func (f *netlistForm) restarts(from candidate, bounds figures, epoch int) (restarts []func(context.Context) ports.Circuit) {
	if !f.Remap {
		return nil
	}
	n := from.circuit.(*netlist.Netlist)
	net, worth := convert.ToAIG(n), f.worthOfLogic(n)
	recipes := f.recipes(from, bounds)
	// The moves on cells meet a delay at less cost than the sizer, if they have the time. So a small circuit gets drafts.
	leeways := []float64{0}
	if len(recipes) == 1 && from.gates <= netlistTuning.wholeGates && !math.IsInf(bounds[estimate.Delay], 1) {
		leeways = []float64{leastLeeway, mostLeeway}
	}
	for i, opt := range recipes {
		opt.Effort, opt.Seed, opt.Stimulus, opt.Conditions = f.Effort, f.Seed+uint64(epoch*len(recipes)+i), f.Stimulus, f.Conditions
		opt.Walkers = max(1, cmp.Or(f.Walkers, defaultWalkers)/len(recipes))
		var once sync.Once
		var choices *mapping.Choices
		for _, leeway := range leeways {
			restarts = append(restarts, func(ctx context.Context) ports.Circuit {
				once.Do(func() { choices = f.restructure(ctx, net, opt, worth) })
				return f.remap(ctx, choices, n.Library, bounds[estimate.Delay], leeway)
			})
		}
	}
	return restarts
}

const leastLeeway, mostLeeway = 0.03, 0.2

// recipes returns the goals and limits under which to search the AIG.
func (f *netlistForm) recipes(from candidate, bounds figures) []Options {
	const hastePercent = 25
	under := func(goal estimate.Cost, area, delay Limit) Options {
		return Options{Goal: goal, Area: area, Delay: delay, Power: Unlimited()}
	}
	switch {
	case f.Goal == estimate.Delay:
		return []Options{under(estimate.Delay, Growth(0), Unlimited()), under(estimate.Area, Unlimited(), Growth(0))}
	case math.IsInf(bounds[estimate.Delay], 1):
		return []Options{under(f.Goal, Unlimited(), Unlimited())}
	case from.figures[estimate.Delay] > bounds[estimate.Delay]*(1+rounding):
		return []Options{under(f.Goal, Unlimited(), Growth(0)), under(f.Goal, Unlimited(), Growth(-hastePercent))}
	}
	return []Options{under(f.Goal, Unlimited(), Growth(0))}
}

// restructure searches an AIG for that share of the usual steps, and returns it ready to be mapped.
func (f *netlistForm) restructure(ctx context.Context, net *aig.Network, opt Options, worth float64) *mapping.Choices {
	const areaInPower = 0.15
	ctx = progress.With(ctx, func(progress.Update) {})
	p := newProblem(net, opt)
	p.tuning, p.worth = new(aigTuning), worth
	p.tuning.areaInPower, p.form.(*aigForm).burden = areaInPower, cellBurden
	searched := f.XPromise.Mend(ctx, net, p.solve(ctx, p.evaluate(net)).circuit.(*aig.Network))
	choices := mapping.FindChoices(ctx, searched)
	choices.Network, choices.Alternatives = f.XPromise.MendChoices(ctx, searched, choices.Network, choices.Alternatives)
	return choices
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
func (f *netlistForm) remap(ctx context.Context, choices *mapping.Choices, lib *cells.Library, maxDelayNS, leeway float64) ports.Circuit {
	opt := mapping.Options{Cost: f.Goal, Library: lib, Conditions: f.Conditions, Stimulus: f.Stimulus, Alternatives: choices.Alternatives, Leeway: leeway}
	opt.Conditions.MaxDelayNS = maxDelayNS
	if math.IsInf(maxDelayNS, 1) {
		opt.Conditions.MaxDelayNS = 0
	}
	mapped, _, err := mapping.Run(ctx, choices.Network, opt)
	if err != nil || mapped.NumSources() != choices.Network.NumSources() || !f.XPromise.Kept(mapped) { // new boxes would not fit the samples
		return nil
	}
	return mapped
}
