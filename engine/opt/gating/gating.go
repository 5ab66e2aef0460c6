// Package gating stops the clock of registers in the cycles in which they do not need it.
//
// A register needs its clock only if its value is about to change (stability)
// and the new value will be looked at (observability). Simulation proposes
// conditions, from the signals that the circuit has, and prices them; SAT proves
// each one before it is used. A condition reads only signals of the registers' own
// clock, and synchronisers are left alone. See docs/gating.md.
package gating

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/aigedit/xclean"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/opt/internal/reach"
	"aigsh/engine/progress"
	"aigsh/internal/lists"
)

// Options tunes Run. The zero value uses every kind of condition.
type Options struct {
	Library    *cells.Library // prices the clock; nil for the teaching library
	Conditions estimate.Conditions
	Stimulus   *activity.Stimulus // nil for fair inputs

	XPromise *xclean.Promise // from engine.Design: gates must let registers out of X; may be nil

	// KeepStates leaves observability out, so that every register holds in every cycle what it did.
	KeepStates bool
	// NoCompare leaves out the gates that compare each register's input with its output.
	NoCompare bool
	// FromReset counts only on the runs that follow the circuit's own reset, or if it has none, the values that its
	// latches start with. Conditions may then rest on states that cannot be reached, and on the cycle before.
	FromReset bool
	MinGroup  int // the fewest registers behind one gate
	// Excluded names registers to leave ungated.
	Excluded []string
}

// Group is the registers that one gate clocks. A gate that clocks only other gates has none.
type Group struct {
	Registers []string
	Open      float64 // the share of cycles in which the clock passes
	// Unobserved says that the gate also closes when the new values would not be looked at.
	Unobserved bool
	Compares   bool
	Remembers  bool // a new register opens it, a cycle after those that feed the group were clocked
	// Behind counts the gates in front of this one. Its parent is the last Group before it with one less.
	Behind int
}

// Report lists the gates that were added, and why other registers got none.
type Report struct {
	Groups  []Group
	Ungated map[string]Reason // by register; those that had a gate are left out
}

// Reason says why a register is not gated.
type Reason string

// The reasons.
const (
	Excluded     Reason = "it is excluded by name"
	Marked       Reason = "it is marked keep or dont_touch"
	Synchroniser Reason = "it is a synchroniser"
	Transparent  Reason = "it is a level-sensitive latch"
	Busy         Reason = "it takes a new value in too many cycles"
	Crossing     Reason = "what makes it change comes from another clock"
	Late         Reason = "its condition would come too late for a gate"
	StaysX       Reason = "behind its gate it would stay X after reset"
	Unshared     Reason = "too few registers share a condition with it to pay for a gate"
	NoCell       Reason = "the library has no clock gate that may be used"
)

// Because gives each register of net that has no gate the same reason.
func Because(net *aig.Network, reason Reason) map[string]Reason {
	reasons := map[string]Reason{}
	for _, latch := range net.Latches {
		if latch.Enable == "" {
			reasons[latch.Name] = reason
		}
	}
	return reasons
}

// ErrNoClockGate says that the library has nothing to gate a clock with.
var ErrNoClockGate = errors.New("the library has no flip-flop or no integrated clock-gating cell")

// Run returns net with gated clocks. It has the same outputs in every cycle, from any
// state unless opt says otherwise. Under constraints or MaxDelayNS, each enable is in time for its gate.
// If ctx ends first, it has the gates found so far.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	if opt.Library == nil {
		opt.Library = teaching.Library()
	}
	prices, ok := pricesOf(opt.Library, opt.Conditions.OrDefault())
	if !ok {
		return net, Report{Ungated: Because(net, NoCell)}, ErrNoClockGate
	}
	if port := opt.Conditions.TestEnable; port != "" && !slices.Contains(net.Inputs, port) {
		return net, Report{}, fmt.Errorf("the test enable %s is no input; add the port to the design, or set test_enable none", port)
	}
	timer := newTimer(ctx, net, prices, opt)
	gated, report := bestOfTries(ctx, net, prices, timer, opt)
	unobserved := slices.ContainsFunc(report.Groups, func(g Group) bool { return g.Unobserved })
	if (unobserved || opt.FromReset) && opt.XPromise.Lost(gated).Values > 0 {
		// An unobserved register stays X for longer, and what hides its value does not hide that.
		opt.KeepStates, opt.FromReset = true, false
		gated, report = bestOfTries(ctx, net, prices, timer, opt)
	}
	return gated, report, ctx.Err()
}

// A try is one search for the gates. How deep an enable may be is only a guess
// until it is mapped, so each try guesses with its own daring.
type try struct {
	seed   uint64
	daring float64

	gated  *aig.Network
	report Report
	cost   float64
}

func bestOfTries(ctx context.Context, net *aig.Network, prices prices, timer *timer, opt Options) (*aig.Network, Report) {
	tries := []try{{seed: 1, daring: 1}, {seed: 2, daring: 1.2}}
	parallel.For(len(tries), func(i int) {
		own := ctx
		if i > 0 {
			own = progress.With(ctx, nil)
		}
		tries[i].run(own, net, prices, timer, opt)
	})
	best := slices.MinFunc(tries, func(a, b try) int { return cmp.Compare(a.cost, b.cost) })
	return best.gated, best.report
}

// run plans the gates of each batch, and builds them if any plan is better than what there was.
func (t *try) run(ctx context.Context, net *aig.Network, prices prices, timer *timer, opt Options) {
	c := newCircuit(ctx, net, opt)
	c.limits = timer.limits(c, t.daring)
	if opt.FromReset {
		c.start = reach.AfterReset(net)
		c.assumeReachable(c.start)
	}
	if !opt.KeepStates {
		c.findCares()
	}
	for i := range c.all {
		r := &c.all[i]
		r.need = c.And(r.care, c.Xor(r.data, r.state))
	}
	var plans []*planner
	batches := c.batches()
	for i, registers := range batches {
		progress.Report(ctx, progress.Update{Task: "planning gates", Done: float64(i) / float64(len(batches))})
		c.forget()
		p := newPlanner(c, registers, prices, t.seed, opt)
		p.plan()
		plans = append(plans, p)
	}
	gated := c.inTime(plans, timer)
	var stages []*stage
	if opt.FromReset && gated != net {
		stages = c.findStages(plans)
	}
	if len(stages) > 0 {
		gated = c.withStages(c.withGates(plans), stages)
	}
	t.gated, t.report = gated, c.report(plans, stages, gated != net)
	t.cost = lists.Sum(plans, func(p *planner) float64 {
		if gated == net {
			return p.before
		}
		return p.cost()
	})
}

// inTime builds the plans, and revises those whose gates come too late on cells. In the end it drops such gates.
func (c *circuit) inTime(plans []*planner, timer *timer) *aig.Network {
	for round := 0; slices.ContainsFunc(plans, (*planner).gains); round++ {
		gated := c.withGates(plans)
		late := timer.lateGates(gated, c)
		if len(late) == 0 {
			return gated
		}
		for _, p := range plans {
			p.revise(late, round)
		}
	}
	return c.net
}

// batchRegisters is the size from which a batch ends with the word that it is in.
const batchRegisters = 1024

// batches lists the registers that may be gated, in sets on one clock that are
// small enough to compare every register with every condition.
func (c *circuit) batches() (all [][]*register) {
	open := map[clocking.Edge]int{}
	for i := range c.all {
		latch := c.net.Latches[i]
		if !c.all[i].gateable {
			continue
		}
		own := clocking.EdgeOf(latch)
		at, known := open[own]
		if !known || len(all[at]) >= 2*batchRegisters || len(all[at]) >= batchRegisters && !c.sameWord(i, i-1) {
			at, all = len(all), append(all, nil)
			open[own] = at
		}
		all[at] = append(all[at], &c.all[i])
	}
	return all
}

func (c *circuit) sameWord(a, b int) bool {
	word := func(latch int) string { return strings.TrimRight(c.net.Latches[latch].Name, "0123456789]") }
	return word(a) == word(b)
}
