// Package scorr merges the latches and nodes that are equal in every state
// that can be reached from reset, and drops the latches that nothing needs.
//
// The method, signal correspondence, is that of package safety. It reasons
// about the flip-flops of the busiest clock whose reset value is known; any
// other latch, and a synchroniser, may hold anything at any time, as an input may.
package scorr

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/prove/safety"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/opt/internal/reach"
)

// DefaultConflicts is a budget that lasts some tens of seconds.
const DefaultConflicts = 1_000_000

// Options tunes Run.
type Options struct {
	Depth       int  // the cycles that induction assumes; 0 for 1
	LatchesOnly bool // compare latches alone, which is much faster
	ZeroInit    bool // give latches with no known reset value 0
	FromReset   bool // start in the state that the circuit's own reset leaves, if it has one
	// Constraints may be nil. A latch that their exceptions name is merged with no other.
	Constraints *estimate.Constraints
	Conflicts   int // the budget; 0 for DefaultConflicts
}

// Report says what Run did.
type Report struct {
	Removed  int  // latches
	Skipped  int  // latches that were taken for inputs
	Finished bool // if not, the budget ran out and nothing was merged
}

// Run returns a network whose outputs equal net's in every cycle from reset.
// If ctx ends first, it returns what it has reached, along with ctx's error.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	if opt.ZeroInit {
		net = net.WithBoundary(clocking.StartAtZero(&net.Boundary))
	}
	start := reach.PowerUp(net)
	if opt.FromReset {
		start = reach.AfterReset(net)
	}
	budget := safety.NewBudget(ctx, cmp.Or(opt.Conflicts, DefaultConflicts))
	merged, tracked := reduce(net, start, opt, budget)
	if len(start.Reset) > 0 && !slices.Equal(clocking.AfterReset(merged, start.Reset), start.Values) {
		// The reset went by way of a signal that is gone.
		merged, tracked = reduce(net, reach.PowerUp(net), opt, budget)
	}
	result := clocking.Prune(merged)
	return result, Report{
		Removed: len(net.Latches) - len(result.Latches), Skipped: len(net.Latches) - tracked, Finished: !budget.Spent(),
	}, ctx.Err()
}

// reduce returns the circuit with its equal signals merged, and how many latches it has followed.
func reduce(net *aig.Network, start reach.Start, opt Options, budget *safety.Budget) (*aig.Network, int) {
	excepted := opt.Constraints.RegisterClasses()
	tracked := slices.DeleteFunc(start.Tracked(net), func(i int) bool { return excepted[net.Latches[i].Name] != 0 })
	m := reach.NewModel(net, start, tracked, func(_ *aig.Builder, image []aig.Lit) []aig.Lit { return aig.MapAll(net.Sinks(), image) })
	how := safety.Correspondence{LatchesOnly: opt.LatchesOnly, Depth: max(opt.Depth, 1)}
	return clocking.Uncross(net, m.Restore(safety.Reduce(m.Network, how, budget))), len(tracked)
}
