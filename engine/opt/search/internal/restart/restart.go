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
const leastWork, mostWork = 0.04, 4

// isBrief reports whether the search is so short that a restart must be quick, or not be made.
func (o Options) isBrief() bool { return o.Work < 0.2 }

// Run returns a network with the same function as net, or nil if this kind of
// restart cannot be made or is far too large.
func Run(ctx context.Context, net *aig.Network, kind Kind, opt Options) *aig.Network {
	const widestPLA = 64 // outputs of more inputs seldom share a cube
	if opt.Goal != estimate.Power {
		opt.Stimulus = nil
	}
	work, drawn := min(opt.Work, mostWork), net
	if opt.isBrief() {
		// A diagram starts far behind, and would never catch up.
		if kind == Shannon || kind == CollapseJointly && net.NumSources() > widestPLA {
			return nil
		}
		work = leastWork
	}
	switch kind {
	case Collapse, CollapseJointly:
		drawn, _, _ = rebuild.Run(ctx, net, rebuild.Options{
			Stimulus: opt.Stimulus, Joint: kind == CollapseJointly, Seed: opt.Seed, Work: int(rebuild.DefaultWork * work),
		})
	case Tables:
		drawn = throughTables(ctx, net, opt)
	case Shannon:
		drawn = expand(ctx, net)
	}
	if drawn == net || drawn.NumAnds() > hopeless*net.NumAnds() {
		return nil
	}
	return tidy(ctx, drawn, opt)
}

func throughTables(ctx context.Context, net *aig.Network, opt Options) *aig.Network {
	const widths = 3
	for round := uint64(0); ; round++ {
		inputs := lut.MaxInputs - int((opt.Seed+round)%widths)
		tables, _, _ := lut.Run(ctx, net, lut.Options{Inputs: inputs, Cost: opt.Goal, Stimulus: opt.Stimulus})
		if net = convert.ToAIG(tables); opt.isBrief() || round == widths-1 {
			return net
		}
		net = tidy(ctx, net, opt)
	}
}

// tidy makes the gains that greedy passes find faster than a search would.
func tidy(ctx context.Context, net *aig.Network, opt Options) *aig.Network {
	deepen := opt.Goal == estimate.Area
	net, _, _ = balance.Run(ctx, net, balance.Options{Deepen: deepen})
	net, _, _ = rewrite.Run(ctx, net, rewrite.Options{Deepen: deepen})
	net, _, _ = resub.Run(ctx, net, resub.Options{Deepen: deepen, Gates: 2})
	if opt.isBrief() {
		return net
	}
	net, _, _ = refactor.Run(ctx, net, refactor.Options{Deepen: deepen, ZeroGain: true})
	net, _, _ = balance.Run(ctx, net, balance.Options{Deepen: deepen})
	net, _, _ = rewrite.Run(ctx, net, rewrite.Options{Deepen: deepen, ZeroGain: true})
	return net
}
