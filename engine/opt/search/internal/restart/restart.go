// Package restart draws a circuit anew, so that a search can reach structures
// that lie too many local moves away.
//
// A restart keeps the function and nothing else. It is often worse at first,
// so callers try several and judge what a short search makes of each.
package restart

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/opt/balance"
	"aigsh/engine/opt/refactor"
	"aigsh/engine/opt/resub"
	"aigsh/engine/opt/rewrite"
	"aigsh/engine/opt/search/internal/rebuild"
)

// Kind is a way to restart.
type Kind uint8

// The kinds of restart.
const (
	Collapse        Kind = iota // to two levels, an output at a time, and factor
	CollapseJointly             // the same, with cubes shared between outputs
	Tables                      // map to look-up tables, and derive each from its function
	Shannon                     // a multiplexer for each node of the BDD
	Kinds
)

// Options says what the restart is for.
type Options struct {
	Goal     estimate.Cost
	Stimulus *activity.Stimulus
	Seed     uint64
	Work     float64 // as a multiple of the usual
}

// hopeless is the growth, before tidying, from which no search has come back.
const hopeless = 6

// Collapsing succeeds or fails early, so its work follows the search's only so far.
const leastWork, mostWork = 0.1, 4

// With less work than this the tables get a round less, and a diagram, which starts far behind, never catches up.
const briefWork = 0.2

// Run returns a network with the same function as net, or nil if this kind of
// restart cannot be made or is far too large.
func Run(ctx context.Context, net *aig.Network, kind Kind, opt Options) *aig.Network {
	if opt.Goal != estimate.Power {
		opt.Stimulus = nil
	}
	drawn := net
	switch kind {
	case Collapse, CollapseJointly:
		drawn, _, _ = rebuild.Run(ctx, net, rebuild.Options{
			Stimulus: opt.Stimulus, Joint: kind == CollapseJointly, Seed: opt.Seed,
			Work: int(rebuild.DefaultWork * min(max(opt.Work, leastWork), mostWork)),
		})
	case Tables:
		drawn = throughTables(ctx, net, opt)
	case Shannon:
		if opt.Work < briefWork {
			return nil
		}
		drawn = expand(ctx, net)
	}
	if drawn == net || drawn.NumAnds() > hopeless*net.NumAnds() {
		return nil
	}
	return tidy(ctx, drawn, opt.Goal != estimate.Area)
}

func throughTables(ctx context.Context, net *aig.Network, opt Options) *aig.Network {
	const widths = 3
	rounds := uint64(widths)
	if opt.Work < briefWork {
		rounds--
	}
	for round := range rounds {
		inputs := lut.MaxInputs - int((opt.Seed+round)%widths)
		tables, _, _ := lut.Run(ctx, net, lut.Options{Inputs: inputs, Cost: opt.Goal, Stimulus: opt.Stimulus})
		net = convert.ToAIG(tables)
		if round < rounds-1 {
			net = tidy(ctx, net, opt.Goal != estimate.Area)
		}
	}
	return net
}

// tidy makes the gains that greedy passes find faster than a search would.
func tidy(ctx context.Context, net *aig.Network, keepDepth bool) *aig.Network {
	net, _, _ = balance.Run(ctx, net, balance.Options{Deepen: !keepDepth})
	net, _, _ = rewrite.Run(ctx, net, rewrite.Options{Deepen: !keepDepth})
	net, _, _ = resub.Run(ctx, net, resub.Options{Deepen: !keepDepth, Gates: 2})
	net, _, _ = refactor.Run(ctx, net, refactor.Options{Deepen: !keepDepth, ZeroGain: true})
	net, _, _ = balance.Run(ctx, net, balance.Options{Deepen: !keepDepth})
	net, _, _ = rewrite.Run(ctx, net, rewrite.Options{Deepen: !keepDepth, ZeroGain: true})
	return net
}
