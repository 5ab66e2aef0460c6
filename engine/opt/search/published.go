package search

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/anneal/rules"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/ports"
	"aigsh/engine/progress"
)

// Method is a way to search. All but Anneal come from Mehrotra's thesis
// (University College Cork, 2013): they apply only its rules, take only moves
// that gain, and have no use for Effort. See docs/published-methods.md.
type Method uint8

// The methods.
const (
	Anneal    Method = iota
	Thesis           // OPT-P and OPT-T of chapter 6: weighted gains, with the limits relaxed in steps
	Local            // chapter 8: from each node on to its best neighbour
	Tabu             // the same, shunning the nodes last visited
	Partition        // in random order within ten bands, the hottest first
	Weighted         // the annealing of section 8.5: Local, with gains weighed against losses
)

// String returns the method's name in lower case.
func (m Method) String() string {
	return [...]string{"anneal", "thesis", "local", "tabu", "partition", "weighted"}[m]
}

// Order is the order in which the method Thesis visits nodes.
type Order uint8

// The orders of section 6.5.3, which calls them T3, T1 and T2.
const (
	UniformCost Order = iota // always the node whose move weighs most
	ByLevel                  // from the inputs up
	ByActivity               // the hottest first
)

// String returns the order's name in lower case.
func (o Order) String() string { return [...]string{"ucs", "level", "activity"}[o] }

// Measure is the figure of power that a published method lowers or limits.
// Package reorder names the measures.
type Measure = rules.Measure

// propagatedForm is the form of an AIG whose power is SP(f) of the thesis.
type propagatedForm struct {
	form
	inputs rules.Inputs
}

func (f propagatedForm) measure(circuit ports.Circuit, withPower bool) (figures, faults) {
	measured, faults := f.form.measure(circuit, false)
	if withPower {
		measured[estimate.Power] = f.reportedPower(circuit)
	}
	return measured, faults
}

func (f propagatedForm) reportedPower(circuit ports.Circuit) float64 {
	return f.inputs.Power(circuit.(*aig.Network))
}

// underMeasure returns the form of an AIG, with its power as the options measure it.
func (o *Options) underMeasure(f form, net *aig.Network) form {
	if o.Measure == rules.Sampled || o.Method == Anneal {
		return f
	}
	return propagatedForm{f, o.Measure.Inputs(net, o.Stimulus, o.Seed)}
}

const (
	relaxations = 10
	tabuLength  = 10
)

// applyRules is solve for the published methods.
func (p *problem) applyRules(ctx context.Context, start candidate) candidate {
	stages := 1
	if p.Method == Thesis {
		stages = relaxations
	}
	inputs, rng := p.Measure.Inputs(start.circuit.(*aig.Network), p.Stimulus, p.Seed), random.New(p.Seed)
	now := p.confirm(start)
	best := now
	for stage := 1; stage <= stages && ctx.Err() == nil; stage++ {
		share := float64(stage) / float64(stages)
		room := func(cost estimate.Cost) float64 {
			return max(0, start.figures[cost]+float64(share*(p.bounds[cost]-start.figures[cost]))-now.figures[cost])
		}
		editor := rules.Open(now.circuit.(*aig.Network), inputs, p.Conditions, rules.Room{
			Ands: room(estimate.Area), Delay: room(estimate.Delay), Power: sampledShare * room(estimate.Power),
		})
		tool := p.toolFor(editor)
		p.visitNodes(ctx, tool, &rng)
		p.count.Tried.Add(tool.Tried)
		p.count.Taken.Add(tool.Taken)
		now = p.confirm(p.evaluate(tool.Network()))
		best = p.least(best, now)
		progress.Report(ctx, progress.Update{Task: "applying rules", Done: share, Best: best.figures[p.Goal]})
	}
	return best
}

// sampledShare of the room for power is used, since the rules see it on
// samples of their own and the limit is held to the reported figure.
const sampledShare = 0.95

func (p *problem) toolFor(editor *rules.Editor) *rules.Tool {
	tool := &rules.Tool{Editor: editor, Rules: rules.ForPower, Weigh: rules.Gain(p.Goal)}
	if p.Goal == estimate.Delay {
		tool.Rules = rules.ForDelay
	}
	switch p.Method {
	case Thesis:
		tool.Weigh = rules.Weighted(p.Goal)
	case Weighted:
		tool.Weigh = rules.WeightedByShares(p.Goal, editor.Graph.Power(), editor.Graph.Delay())
	}
	return tool
}

func (p *problem) visitNodes(ctx context.Context, tool *rules.Tool, rng *random.Source) {
	switch {
	case p.Method == Local || p.Method == Weighted:
		tool.Walk(ctx, 0)
	case p.Method == Tabu:
		tool.Walk(ctx, tabuLength)
	case p.Method == Partition:
		tool.ByPartition(ctx, p.Goal, rng)
	case p.Order == ByLevel:
		tool.ByLevel(ctx)
	case p.Order == ByActivity:
		tool.ByActivity(ctx)
	default:
		tool.ByUniformCost(ctx)
	}
}
