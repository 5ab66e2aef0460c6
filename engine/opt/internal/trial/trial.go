// Package trial tries changes of structure that are too large for a search's moves.
//
// A pass builds a candidate beside the circuit, and the Bench says what the whole would
// then burn, glitches included, and whether it would be in time. Both come from a quick
// model of gates, since a mapping for each candidate would take far too long. One real
// mapping at the end, by Options.Admits, has the last word on the clock.
package trial

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/aigedit/xclean"
)

// Options is the setting in which changes are priced. The zero value has fair inputs and no clock.
type Options struct {
	Library    *cells.Library // nil for the teaching library
	Conditions estimate.Conditions
	Stimulus   *activity.Stimulus // nil for fair inputs
	XPromise   *xclean.Promise    // from engine.Design; may be nil
	// Admits has the last word on a result that is deeper somewhere, as engine.Referee does.
	// If it is nil, or Conditions set no clock, the circuit gets no deeper.
	Admits func(before, after *aig.Network) bool
	// Overrun, if not nil, returns the delay of the circuit as a multiple of what its clock allows.
	Overrun func() float64
	// LeastShare is the share of the logic's power that a change must save, if that is more than the model can tell.
	LeastShare float64
}

// Report lists the changes that were made.
type Report struct {
	Changes []Change
	Late    bool // some that would have paid were given up, for lack of time
}

// Change is one part of the circuit that was built anew.
type Change struct {
	Kind            string // such as "table"
	Inputs, Outputs int
	SavedUW         float64 // by the model of gates
}

// Run lets improve change net, and returns net itself if it changes nothing. If the result
// misses the clock on cells, improve starts again with less time to spend.
func Run(ctx context.Context, net *aig.Network, opt Options, improve func(*Bench)) (*aig.Network, Report, error) {
	if opt.Library == nil {
		opt.Library = teaching.Library()
	}
	opt.Conditions = opt.Conditions.OrDefault().Cached(opt.Library)
	allowances := []allowance{deeper, asDeep, noLater}
	isClocked := opt.Admits != nil && (opt.Conditions.Constraints != nil || opt.Conditions.MaxDelayNS > 0)
	if !isClocked {
		allowances = []allowance{asDeep}
	}
	var report Report
	for _, allowed := range allowances {
		b := newBench(ctx, net, opt, allowed)
		improve(b)
		if len(b.changes) == 0 {
			break
		}
		result := b.network(b.Sinks)
		if !isClocked || b.isNoLater() || opt.Admits(net, result) {
			report.Changes = b.changes
			return result, report, ctx.Err()
		}
		report.Late = true
	}
	return net, report, ctx.Err()
}
