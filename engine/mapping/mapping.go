// Package mapping turns an And-Inverter Graph into a netlist of library cells.
package mapping

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/mapping/internal/cover"
	"aigsh/engine/mapping/internal/cuts"
	"aigsh/engine/mapping/internal/price"
	"aigsh/engine/netlist"
)

// Options tunes Run. The zero value minimizes area with the teaching library.
type Options struct {
	Cost       estimate.Cost
	Library    *cells.Library // nil for the teaching library
	Conditions estimate.Conditions
	Stimulus   *activity.Stimulus // serves the cost Power; nil for fair inputs

	// Alternatives, if not nil, are the network's structural choices; see Choices.
	Alternatives []aig.Lit

	// Stretch, if not 0, makes any cost trade with delay as the cost Delay does, for that multiple of its delay.
	Stretch float64

	// Draft stops at the first cover that brief sizing brings within the delay, for a search to go on from.
	// With the cost Delay, or a Stretch, it stops at the first cover of all.
	Draft bool

	Ties        bool // drive constants from tie cells
	KeepLatches bool // leave latches as generic registers, for another tool to map
}

// Report describes the result.
type Report struct {
	DelayNS          float64
	Overloaded       bool // some net passes the library's limit of slew or load
	GenericRegisters int  // latches that the library has no cell for

	SlackNS, TotalSlackNS float64 // under constraints: the worst, and the sum of those below 0
}

// Run returns a netlist that computes net's functions. The gates that it builds for
// clocks, clears and presets are boxes of it, which later passes keep. If it cannot meet
// MaxDelayNS, or the constraints that hold in its place, it returns the fastest that it found.
// If ctx ends first, it returns
// the best so far, if there is one, along with ctx's error.
func Run(ctx context.Context, net *aig.Network, opt Options) (*netlist.Netlist, Report, error) {
	opt = opt.withDefaults()
	t, err := tryCovers(ctx, net, opt)
	if err != nil {
		return nil, Report{}, err
	}
	mapped := t.best.Netlist
	if opt.Ties {
		if mapped, err = withTies(mapped, t.mapper.Cells); err != nil {
			return nil, Report{}, err
		}
	}
	if !opt.KeepLatches {
		if mapped, err = netlist.Keep(mapped, nil); err != nil {
			return nil, Report{}, err
		}
	}
	report := Report{DelayNS: t.best.DelayNS(), Overloaded: t.best.Overloaded()}
	if mapped != t.best.Netlist || opt.Conditions.Constraints != nil {
		report = reportOn(mapped, t.mapper.Prices)
	}
	report.GenericRegisters = t.generic
	return mapped, report, ctx.Err()
}

// tryCovers returns the trials once they have found their best.
func tryCovers(ctx context.Context, net *aig.Network, opt Options) (*trials, error) {
	usable := opt.Library.Usable(opt.Conditions.DontUse)
	f, logic, err := newFrame(net, usable, opt)
	if err != nil {
		return nil, err
	}
	problem := cover.Problem{
		Graph: cuts.Graph{Network: logic, Alternatives: opt.Alternatives}, Sources: f.sources, Sinks: f.sinks,
		Cells: usable, Prices: price.For(opt.Cost, usable, opt.Library, opt.Conditions),
		Timed:   opt.Stretch > 0 || opt.Conditions.MaxDelayNS > 0 || opt.Conditions.Constraints != nil,
		Toggles: make([]float32, logic.Len()), Draft: opt.Draft && opt.Stretch == 0,
	}
	if opt.Cost == estimate.Power {
		problem.Toggles = cuts.Toggles(logic, opt.Stimulus.OrDefault(net))
	}
	m, err := cover.New(ctx, problem)
	if err != nil {
		return nil, err
	}
	t := &trials{frame: &f.frame, generic: f.generic, isDraft: opt.Draft, lane: newLane(m)}
	return t, t.search(ctx, opt.Stretch, opt.Conditions.MaxDelayNS)
}

func (opt Options) withDefaults() Options {
	if opt.Library == nil {
		opt.Library = teaching.Library()
	}
	if opt.Cost == estimate.Delay {
		opt.Stretch = max(opt.Stretch, 1)
	}
	opt.Conditions = opt.Conditions.OrDefault()
	return opt
}

func reportOn(n *netlist.Netlist, prices price.List) Report {
	analysis := timing.Analyze(n, prices.Timing)
	report := Report{DelayNS: analysis.DelayNS, Overloaded: analysis.Overload() > 0}
	if analysis.Slacks != nil {
		report.SlackNS, report.TotalSlackNS = analysis.Slacks.WorstNS, analysis.Slacks.TotalNS
	}
	return report
}
