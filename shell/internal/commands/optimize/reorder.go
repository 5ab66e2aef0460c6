package optimize

import (
	"context"
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/opt/cones"
	"aigsh/engine/opt/reorder"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

type applyOptions struct {
	rule reorder.Rule
	node string
}

var applyCmd = core.Command[applyOptions]{
	Name:    "apply",
	Summary: "apply one of Mehrotra's reordering rules by hand, and see the gain",
	Details: `Name the inner node, a b, or the AND on top of it. The rule is applied even if it
loses; undo takes it back. explain NODE lists the rules that fit.

  Rp1  (a b) c becomes (a c) b
  Rp2  the same, where a c exists already
  Rp3  (a b) (c d) becomes (a c) (b d)
  Rp4  (a + b) c becomes a c + b c
  Rd1  Rp1 that puts the latest of the three on top
  Rd2  one reader of the node gets a copy of its own
  Rd3  Rd2, then Rd1 on the copy and, if it now can, on the original`,
	Example:  "gen and 4; apply Rd1 y",
	Needs:    core.Circuit,
	ForPower: true,
	Flags: func(o *applyOptions) []flag.Flag {
		return []flag.Flag{
			flag.Choice(&o.rule, "RULE", "the rule", reorder.Rp1, reorder.Rp2, reorder.Rp3, reorder.Rp4, reorder.Rd1, reorder.Rd2, reorder.Rd3).Positional(),
			flag.Argument(&o.node, "NODE", "a node such as n12, or an output"),
		}
	},
	Run: func(_ context.Context, sh *core.Shell, o applyOptions) error {
		net := sh.AIG()
		edge, err := view.Of(sh.Design().WithCircuit(net)).Find(o.node)
		if err != nil {
			return err
		}
		setting := reorder.Options{Stimulus: sh.Design().Stimulus(), Conditions: sh.Design().Conditions()}
		if net, err = reorder.Apply(net, o.rule, aig.ID(edge.From), setting); err != nil {
			return fmt.Errorf("%w; explain %s lists the moves that fit there", err, o.node)
		}
		sh.Advance(net)
		return nil
	},
}

var reswitchCmd = core.Command[reorder.Options]{
	Name:    "reswitch",
	Summary: "reorder ANDs greedily for less switching, adding no node",
	Details: `Mehrotra's RESWITCH: at each node, whichever of the rules Rp1, Rp2 and Rp3 saves
most, until none saves any. It pays no heed to delay; opt-p does, and saves far more.

-measure thesis lowers SP(f) of the thesis in place of the power that aigsh reports:
2p(1-p) times fanouts over the ANDs, with the fanins of each taken as independent.`,
	Example:  "gen rom 6 4; resyn; reswitch; reswitch -rp4 -measure thesis",
	Needs:    core.Circuit,
	ForPower: true,
	Flags: func(o *reorder.Options) []flag.Flag {
		return []flag.Flag{
			flag.Boolean(&o.Distribute, "rp4", "also apply Rp4, which adds a node, as the thesis does"),
			measureFlag(&o.Measure),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o reorder.Options) error {
		o.Stimulus = sh.Design().Stimulus()
		before := sh.AIG()
		net, _, err := reorder.Reswitch(ctx, before, o)
		if o.Measure == reorder.Propagated {
			remarkSwitchingPower(sh, before, net)
		} else {
			sh.Aim(estimate.Power)
		}
		sh.Advance(net)
		return err
	},
}

func measureFlag(p *reorder.Measure) flag.Flag {
	return flag.Choice(p, "measure", "the power by which Mehrotra's rules are weighed; thesis is SP(f)", reorder.Sampled, reorder.Propagated)
}

func remarkSwitchingPower(sh *core.Shell, before, after *aig.Network) {
	was, is := reorder.SwitchingPower(before, sh.Design().Stimulus()), reorder.SwitchingPower(after, sh.Design().Stimulus())
	change := ""
	if was > 0 {
		change = " (" + phrase.Change(was, is) + ")"
	}
	sh.Remarkf("SP(f) %s -> %s%s", phrase.Figure(was), phrase.Figure(is), change)
}

var conesCmd = core.Command[cones.Options]{
	Name:    "cones",
	Summary: "rebuild each wide AND as the tree that switches least",
	Details: `Lanik's method. It counts toggles on the real activity, so inputs that move together
are seen to. A cone of up to -N inputs gets the best of all its balanced trees; a wider
one is paired level by level. Arrival times play no part, so the delay may grow.`,
	Example:  "gen and 12; set_activity -profile random; cones -unbalanced",
	Needs:    core.Circuit,
	ForPower: true,
	Defaults: cones.Options{Enumerated: cones.DefaultEnumerated},
	Flags: func(o *cones.Options) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.Enumerated, "N", "the most inputs for which all trees are tried").Within(2, cones.MaxEnumerated),
			flag.Boolean(&o.Unbalanced, "unbalanced", "try the deeper trees too"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o cones.Options) error {
		sh.Aim(estimate.Power)
		o.Stimulus = sh.Design().Stimulus()
		net, report, err := cones.Run(ctx, sh.AIG(), o)
		sh.Remarkf("rebuilt %d of %s", report.Rebuilt, phrase.Counted(report.Cones, "cone"))
		sh.Advance(net)
		return err
	},
}
