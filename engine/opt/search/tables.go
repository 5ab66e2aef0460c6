package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/anneal/lutgraph"
	"aigsh/engine/internal/anneal/lutsearch"
	"aigsh/engine/internal/simulate/sim"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/logic"
	"aigsh/engine/mapping"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/ports"
	"aigsh/engine/progress"
)

var tableTuning = tuning{
	schedules: [3]anneal.Schedule{
		estimate.Area:  {Hot: 0.12, Cold: 0.05},
		estimate.Delay: {Hot: 0.12, Cold: 0.05},
		estimate.Power: {Hot: 0.15, Cold: 0.02},
	},
	typicalSteps: 550000, leastStepsPerGate: 100, mostStepsPerGate: 10000, stepsPerGateARound: 40, screeningShare: 0.08,
	excessPenalty: 2,
	wholeGates:    lutgraph.MostTables, partGates: 400,
	quickWords: sampleWords, quickSweeps: 10,
	areaInPower: 0.1, delayFullness: 1, leastDelayMultiplier: 0.05,
}

// Tables is like AIG, for a network of look-up tables of opt.TableInputs inputs, or of six if that is 0. Its figures
// are those of estimate.Tables. A circuit that is no such network is first mapped for the least depth, and
// the limits count from there. The result is nil if the options are wrong.
func Tables(ctx context.Context, circuit ports.Circuit, opt Options) (*logic.Network, Report, error) {
	if opt.Method != Anneal {
		return nil, Report{}, fmt.Errorf("the method %s works on AIGs, not on look-up tables; use the method %s", opt.Method, Anneal)
	}
	opt.TableInputs = cmp.Or(opt.TableInputs, lut.MaxInputs)
	net := convert.ToAIG(circuit)
	tables, _, err := lut.Run(ctx, net, lut.Options{Inputs: opt.TableInputs, Cost: estimate.Delay})
	if tables == nil {
		return nil, Report{}, err
	}
	if lut.Fits(circuit, opt.TableInputs) {
		tables = circuit.(*logic.Network)
	}
	p := newProblem(tables, opt)
	p.form.(*tableForm).given = net
	best := p.solve(ctx, p.evaluate(tables))
	report := p.report(best)
	report.FirstTables = estimate.Tables(tables, p.Stimulus)
	return best.circuit.(*logic.Network), report, ctx.Err()
}

// tableForm is the form of a network of look-up tables.
type tableForm struct {
	*Options
	given      *aig.Network     // the circuit as it came, whose structure the search soon loses
	clocks     []clocking.Clock // by source; nil if there is only one
	validation func() activity.Samples
}

func newTableForm(net *logic.Network, opt *Options) *tableForm {
	const validationWords = 64
	f := &tableForm{Options: opt, validation: sync.OnceValue(func() activity.Samples {
		return opt.Stimulus.Sample(validationWords, validationSeed)
	})}
	if len(net.Latches)+len(net.Boxes) > 0 {
		if domains := clocking.Domains(convert.ToAIG(net)); len(domains.Roots) > 1 {
			f.clocks = domains.OfSource
		}
	}
	return f
}

func (f *tableForm) tuning() *tuning { return &tableTuning }

func (f *tableForm) gates(circuit ports.Circuit) int { return len(circuit.(*logic.Network).Nodes) }

func (f *tableForm) measure(circuit ports.Circuit, withPower bool) (figures, faults) {
	net := circuit.(*logic.Network)
	counted := estimate.Tables(net, nil)
	measured := figures{estimate.Area: float64(counted.Tables), estimate.Delay: float64(counted.Levels)}
	if withPower {
		validation := f.validation()
		graph, lits := sim.Lower(net)
		toggles, switched := sim.NewCounter(graph).Toggles(validation.Before, validation.After, 0, validation.Words), 0
		for _, node := range net.Nodes {
			for _, fanin := range node.Fanins {
				switched += int(toggles[lits[fanin].Node()])
			}
		}
		measured[estimate.Power] = float64(switched) / float64(64*validation.Words)
	}
	return measured, faults{}
}

func (f *tableForm) reportedPower(circuit ports.Circuit) float64 {
	return estimate.Tables(circuit.(*logic.Network), f.Stimulus).Switching
}

func (f *tableForm) annealRound(ctx context.Context, circuit ports.Circuit, r *anneal.Round) ports.Circuit {
	if f.Goal == estimate.Delay {
		r.Deadline = r.Delay
	}
	return lutsearch.Round(ctx, circuit.(*logic.Network), f.TableInputs, f.clocks, r)
}

// restarts map the circuit anew with choices: as it is, after a search of its AIG, and if need be flattened.
func (f *tableForm) restarts(from candidate, bounds figures, epoch int) []func(context.Context) ports.Circuit {
	net := f.given
	if epoch%2 == 1 {
		net = convert.ToAIG(from.circuit)
	}
	opt := Options{
		Goal: f.Goal, Area: Unlimited(), Delay: Growth(0), Power: Unlimited(),
		Effort: f.Effort, Seed: f.Seed + uint64(epoch), Walkers: 1, Stimulus: f.Stimulus,
	}
	if math.IsInf(bounds[estimate.Delay], 1) {
		opt.Delay = Unlimited()
	}
	searched := func(ctx context.Context) *aig.Network {
		const worth = 0.25
		p := newProblem(net, opt)
		p.worth = worth
		return p.solve(progress.With(ctx, func(progress.Update) {}), p.evaluate(net)).circuit.(*aig.Network)
	}
	restarts := []func(context.Context) ports.Circuit{
		func(ctx context.Context) ports.Circuit { return f.remap(ctx, net, bounds) },
		func(ctx context.Context) ports.Circuit { return f.remap(ctx, searched(ctx), bounds) },
	}
	if f.Goal == estimate.Delay || from.figures[estimate.Delay] > bounds[estimate.Delay] {
		restarts = append(restarts, func(ctx context.Context) ports.Circuit { return f.remap(ctx, flatten(ctx, net), bounds) })
	}
	return restarts
}

// flatten balances sums of products for as long as that makes an AIG shallower.
func flatten(ctx context.Context, net *aig.Network) *aig.Network {
	const mostRounds = 8
	for range mostRounds {
		balanced, err := lut.Balance(ctx, net, lut.Options{Cost: estimate.Delay})
		if err != nil || balanced.Depth() >= net.Depth() {
			break
		}
		net = balanced
	}
	return net
}

func (f *tableForm) remap(ctx context.Context, net *aig.Network, bounds figures) ports.Circuit {
	const cuts = 16
	var choices *mapping.Choices
	if f.clocks == nil {
		choices = mapping.FindChoices(ctx, net)
	} else { // a choice could bring a signal from one clock to another
		choices = &mapping.Choices{Network: clocking.Uncross(f.given, net)}
	}
	opt := lut.Options{Inputs: f.TableInputs, Cuts: cuts, Cost: f.Goal, Stimulus: f.Stimulus, Alternatives: choices.Alternatives}
	if limit := bounds[estimate.Delay]; !math.IsInf(limit, 1) {
		opt.KeepDepth, opt.MaxDelay = true, limit
	}
	tables, _, err := lut.Run(ctx, choices.Network, opt)
	if err != nil {
		return nil
	}
	return tables
}
