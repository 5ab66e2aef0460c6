// Package retime moves registers across logic, for a shorter clock, fewer registers or less power.
//
// Every retiming is made of steps, each of which takes one register forward or backward across
// a set of ANDs. Only registers of one class go together (Eckl, Madre, Zepter and Legl, DAC 1999).
// Minimum cuts choose the steps for area (Hurst, Mishchenko and Brayton, FMCAD 2007), and with
// glitches as weights for power (after Monteiro, Devadas and Ghosh, ICCAD 1993). For delay they
// follow Leiserson and Saxe (1991), with the arrival times of Pan and Liu (DAC 1996). See docs/state.md.
package retime

import (
	"context"
	"math"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/opt/internal/proven"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// Goal says what a retiming is for.
type Goal uint8

// The goals.
const (
	AreaThenDelay Goal = iota // the fewest levels, starting from the fewest registers
	Area                      // the fewest registers
	Delay                     // the fewest levels
	Power                     // the least power, as Options.Better judges it
	Farthest                  // as far as registers will go: backward if NoForward, and else forward
)

// Options tunes Run.
type Options struct {
	Goal                  Goal
	NoForward, NoBackward bool
	// Levels, if not 0, is a depth that is good enough for Delay, and that Area may not exceed unless it did.
	Levels int
	// ZeroInit gives latches with no known reset value 0.
	ZeroInit bool

	Constraints *estimate.Constraints // may be nil; the registers that they name stay
	Activity    *activity.Profile     // serves Power; nil for fair inputs
	// Better has the last word on a result. If it is nil, Power goes by the toggles of the AIG.
	Better func(before, after *aig.Network) bool
}

// Report says what Run did.
type Report struct {
	Removed, Added int // registers
	Pinned         int // registers that clocks, marks or constraints keep in their place
	Unreset        int // registers that stay because they have no reset value
}

// Run returns a network with net's outputs in every cycle from reset, or net if no move pays.
// If ctx ends first, it returns what it has reached, along with ctx's error.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	if len(net.Latches) == 0 {
		return net, Report{}, nil
	}
	start := net.Strash()
	if opt.ZeroInit {
		start = start.WithBoundary(clocking.StartAtZero(&net.Boundary))
	}
	movable := clocking.Movable(start, opt.Constraints)
	report := Report{Pinned: countFalse(movable)}
	for _, scope := range scopes(start, movable) {
		report.Unreset = countFalse(scope) - report.Pinned
		moved := opt.run(ctx, newCircuit(start, scope))
		result, added := moved.finish(&net.Boundary), len(moved.Latches)-countFalse(moved.isNew)
		removed := len(net.Latches) + added - len(result.Latches)
		if added+removed == 0 || opt.Goal != Power && opt.Better != nil && !opt.Better(start, result) {
			break
		}
		if proven.Keeps(ctx, start, result) {
			report.Added, report.Removed = added, removed
			return result, report, ctx.Err()
		}
	}
	return net, report, ctx.Err()
}

func countFalse(marks []bool) int { return lists.Count(marks, func(is bool) bool { return !is }) }

// scopes lists ever smaller sets of registers to move, for which a proof is ever more sure:
// those that have a reset value or soon forget how they powered up, those that have one,
// and those that have it from power-up.
func scopes(net *aig.Network, movable []bool) [][]bool {
	values := clocking.AfterReset(net, clocking.FindReset(net))
	_, staying := clocking.Flush(net, lists.Map(values, func(v ports.Init) bool { return !v.Known() }), values)
	all := [][]bool{slices.Clone(movable), slices.Clone(movable), slices.Clone(movable)}
	for i, latch := range net.Latches {
		if !latch.Init.Known() {
			all[0][i], all[1][i], all[2][i] = movable[i] && !staying[i], movable[i] && values[i].Known(), false
		}
	}
	return slices.CompactFunc(all, slices.Equal)
}

func (opt Options) run(ctx context.Context, c *circuit) *circuit {
	switch opt.Goal {
	case Farthest:
		return c.farthest(ctx, opt.directions()[0])
	case Area:
		if opt.Levels == 0 {
			return opt.smallest(ctx, c, math.MaxInt32)
		}
		return opt.smallest(ctx, c, max(opt.Levels, c.Depth()))
	case Power:
		return opt.quietest(ctx, c)
	case AreaThenDelay:
		c = opt.smallest(ctx, c, max(opt.Levels, c.Depth()))
	}
	if fast := opt.fastest(ctx, c); fast != c {
		return opt.smallest(ctx, fast, max(opt.Levels, fast.Depth()))
	}
	return c
}

// directions lists those that are allowed. If both are barred, that is forward.
func (opt Options) directions() []direction {
	switch {
	case opt.NoBackward:
		return []direction{forward}
	case opt.NoForward:
		return []direction{backward}
	}
	return []direction{forward, backward}
}
