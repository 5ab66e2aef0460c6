package clockgate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/engine/opt/gating"
	"aigsh/engine/opt/trigger"
	"aigsh/engine/verify"
	"aigsh/internal/ident"
	"aigsh/shell/internal/commands/proof"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/dontuse"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/signals"
)

type clockGateOptions struct {
	findTriggersOptions
	gating   gating.Options
	triggers bool
	excluded []string // patterns
}

var clockGateCmd = core.Command[clockGateOptions]{
	Name:    "clock_gate",
	Summary: "stop the clock of registers while they do not need it",
	Details: `It finds the cycles in which registers keep their value, or take one that nothing will
look at, proves each condition, and adds a gate where that saves more power under the
activity than it costs. Gates may clock further gates, and registers that have a gate already
are grouped anew. map then uses the library's clock-gating cell. Outputs stay the
same in every cycle, though unobserved registers may not: compare with dsec, not cec.
With -from_reset it also uses which states can be reached, and what was clocked in the cycle
before. The outputs then stay the same once the circuit is reset: give dsec that flag too.
No gate is enabled from another clock's signals, and synchronisers and kept registers stay as they are.
Under constraints or max_delay, each enable is in time. Given REGISTERs, it gates no others.
"set test_enable PORT" opens every gate while that input is 1.

With -start and -stop it applies that trigger instead, and with -triggers the best that
find_triggers can find for each group; in either case only what it has proved. A trigger's
monitor must start awake, so make the reset part of its start.`,
	Example:  "gen regfile 2 8; set_activity we 0.1; clock_gate; dsec",
	Needs:    core.Circuit,
	Defaults: clockGateOptions{findTriggersOptions: defaultFind},
	Flags: func(o *clockGateOptions) []flag.Flag {
		return slices.Concat([]flag.Flag{
			flag.Boolean(&o.gating.KeepStates, "keep_states", "leave observability out, so that every register holds what it did"),
			flag.Boolean(&o.gating.NoCompare, "no_compare", "make no gate that compares registers' inputs with their outputs"),
			flag.Integer(&o.gating.MinGroup, "min", "the fewest registers behind one gate"),
			flag.PatternsOrNone(&o.excluded, "exclude", "registers, buses or modules to leave ungated"),
			flag.Boolean(&o.triggers, "triggers", "find triggers in the trace, and apply those"),
		}, o.eventFlags(), o.searchFlags(), o.proofFlags(), []flag.Flag{o.registersArgument()})
	},
	Run: func(ctx context.Context, sh *core.Shell, o clockGateOptions) (err error) {
		if len(sh.Design().Circuit().Ports().Latches) == 0 {
			sh.Remarkf("clock_gate: the circuit has no registers")
			return nil
		}
		if err := o.resolve(ctx, sh, "clock_gate"); err != nil {
			return err
		}
		net := sh.AIG()
		var gated *aig.Network
		switch {
		case o.Start != nil || o.Stop != nil:
			gated, err = o.applyGiven(ctx, sh, net)
		case o.triggers:
			gated, err = o.applyFound(ctx, sh, net)
		default:
			gated, err = o.applyConditions(ctx, sh, net)
		}
		if err != nil && ctx.Err() == nil {
			return proof.Explain("clock_gate", err)
		}
		if gated != net && sh.Design().Ungated() == nil {
			sh.SetDesign(sh.Design().WithUngated(gating.Because(gated, noTrigger)))
		}
		if gated == net {
			sh.Remarkf("clock_gate: %s", o.whyUnchanged(net))
			return err
		}
		sh.AdvanceSequentially(gated, core.SequentialTerms{Assume: o.Assume, ZeroInit: o.ZeroInit, FromReset: o.FromReset})
		if sh.InsideFlow() {
			return err
		}
		return cmp.Or(err, reportGates(ctx, sh, net, gated))
	},
}

func (o *clockGateOptions) whyUnchanged(net *aig.Network) string {
	switch {
	case o.triggers:
		return "no trigger is applied; find_triggers lists those that the trace suggests"
	case len(net.GateControls()) > 0:
		return "no other gates would take less power under this activity"
	}
	return "no gate would pay for itself under this activity"
}

const noTrigger gating.Reason = "it has no trigger, and clock_gate has looked for nothing else"

func (o *clockGateOptions) applyConditions(ctx context.Context, sh *core.Shell, net *aig.Network) (*aig.Network, error) {
	opt, names := o.gating, net.LatchNames()
	opt.Library, opt.Conditions, opt.Stimulus, opt.XPromise = sh.Library(), sh.Design().Conditions(), sh.Design().Stimulus(), sh.Design().XPromise()
	opt.FromReset = o.FromReset
	excluded, err := signals.Registers(names, o.excluded)
	if err != nil {
		return net, err
	}
	included := ident.Set(o.Registers)
	opt.Excluded = append(excluded, slices.DeleteFunc(names, func(name string) bool { return o.Registers == nil || included[name] })...)
	gated, report, err := gating.Run(ctx, net, opt)
	sh.SetDesign(sh.Design().WithUngated(report.Ungated))
	switch {
	case !errors.Is(err, gating.ErrNoClockGate):
	case sh.InsideFlow():
		sh.Warnf("no clock is gated: %v", explainNoGate(sh, err))
		return net, nil
	default:
		err = explainNoGate(sh, err)
	}
	return gated, err
}

func (o *clockGateOptions) applyGiven(ctx context.Context, sh *core.Shell, net *aig.Network) (*aig.Network, error) {
	gated, result, err := o.apply(ctx, o.withWires(sh, net), o.Trigger)
	if err != nil {
		return net, err
	}
	if result.Verdict != verify.Proved {
		return net, fmt.Errorf("the trigger is not applied, since check_trigger says %s: %s", triggerVerdicts[result.Verdict], describeCheck(o.Trigger, result))
	}
	return trigger.WithoutWires(gated, len(net.Outputs)), nil
}

// A tally counts what has become of the triggers of a group.
type tally struct {
	verdicts [verify.Refuted + 1]int
	leaveX   int // of those that are proved
}

// applyFound says of each group what has become of it.
func (o *clockGateOptions) applyFound(ctx context.Context, sh *core.Shell, net *aig.Network) (*aig.Network, error) {
	const mostTimeouts, mostRefused, partOfBudget = 2, 32, 20
	wired := withNamedWires(sh, net)
	groups, err := o.search(ctx, sh, wired)
	if err != nil {
		return net, err
	}
	if o.Conflicts == defaultTrigger.Conflicts {
		o.Conflicts /= partOfBudget
	}
	power := func(wired *aig.Network) (float64, error) {
		return mappedPower(ctx, sh, trigger.WithoutWires(wired, len(net.Outputs)))
	}
	tallies := map[string]*tally{} // by the registers of a group
	apply := func(before *aig.Network, t trigger.Trigger) (*aig.Network, error) {
		group := fmt.Sprint(t.Registers)
		tallies[group] = cmp.Or(tallies[group], &tally{})
		count := tallies[group]
		if count.verdicts[verify.Undecided] == mostTimeouts || count.verdicts[verify.Refuted]+count.leaveX == mostRefused {
			return before, nil
		}
		gated, result, err := o.apply(ctx, before, t)
		count.verdicts[result.Verdict]++
		if gated != before && sh.Design().XPromise().Lost(trigger.WithoutWires(gated, len(net.Outputs))).Values > 0 {
			count.leaveX++
			return before, err
		}
		return gated, err
	}
	gated, chosen, err := trigger.Choose(wired, groups, apply, power)
	for _, g := range groups {
		if at := slices.IndexFunc(chosen, func(other trigger.Group) bool { return other.Name == g.Name }); at >= 0 {
			sh.Remarkf("clock_gate: %s: %s", g.Name, describeCheck(chosen[at].Triggers[0].Trigger, verify.SequentialResult{Verdict: verify.Proved}))
		} else if verdicts := tallies[fmt.Sprint(g.Registers)]; verdicts != nil {
			sh.Remarkf("clock_gate: %s: %s", g.Name, verdicts.describe())
		}
	}
	if len(chosen) == 0 {
		return net, err
	}
	return trigger.WithoutWires(gated, len(net.Outputs)), err
}

// describe says why a group got no gate.
func (t *tally) describe() string {
	invalid := t.verdicts[verify.Refuted]
	switch {
	case t.verdicts[verify.Proved] > t.leaveX:
		return "its best valid trigger would not pay for its gate and monitor"
	case t.leaveX > 0:
		return "its valid triggers would leave outputs at X; make the reset part of the start, with -reset"
	case t.verdicts[verify.Undecided] > 0:
		return fmt.Sprintf("no trigger is proved: %d timed out and %d are invalid; raise -C or -T", t.verdicts[verify.Undecided], invalid)
	}
	return fmt.Sprintf("the triggers that held in the trace are invalid (%d tried); check_trigger shows a run, and -assume or -from_reset may rule it out", invalid)
}

// mappedPower heeds no limit on delay, which would take several times as long as the gating does.
func mappedPower(ctx context.Context, sh *core.Shell, net *aig.Network) (float64, error) {
	design := sh.Design().WithLibrary(sh.Library()).WithCircuit(net)
	opt := mapping.Options{Cost: estimate.Power, Library: sh.Library(), Conditions: design.Conditions(), Stimulus: design.Stimulus()}
	opt.Conditions.Constraints, opt.Conditions.MaxDelayNS = nil, 0
	mapped, _, err := mapping.Run(ctx, net, opt)
	if err != nil {
		return 0, err
	}
	return estimate.NetlistPower(mapped, design.Stimulus(), design.Conditions()).TotalUW, nil
}

func reportGates(ctx context.Context, sh *core.Shell, before, after *aig.Network) error {
	var clocks [2]gating.Clocks
	var powers [2]float64
	for i, net := range []*aig.Network{before, after} {
		power, err := mappedPower(ctx, sh, net)
		if err != nil {
			return err
		}
		clocks[i], powers[i] = gating.Count(net, sh.Design().Activity().Bind(net)), power
	}
	sh.Remarkf("clock_gate: %d of %s behind %s; clock edges a cycle %s -> %s (%s); mapped power %s -> %s uW (%s)",
		clocks[1].Gated, phrase.Counted(len(after.Latches), "register"), phrase.Counted(clocks[1].Gates, "gate"),
		phrase.Figure(clocks[0].Edges), phrase.Figure(clocks[1].Edges), phrase.Change(clocks[0].Edges, clocks[1].Edges),
		phrase.Figure(powers[0]), phrase.Figure(powers[1]), phrase.Change(powers[0], powers[1]))
	return nil
}

func explainNoGate(sh *core.Shell, err error) error {
	isGate := func(c *cells.Cell) bool { return c.Gating != nil && !c.Gating.Falling }
	isFlipFlop := func(c *cells.Cell) bool { return c.Kind == cells.FlipFlop }
	conditions := sh.Design().Conditions()
	withheld := sh.Library().Withheld(conditions.OrDefault().DontUse, isGate, isFlipFlop)
	return dontuse.Explain(fmt.Errorf("%w; read one that has", err), withheld, conditions.DontUse)
}
