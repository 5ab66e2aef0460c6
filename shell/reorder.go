package shell

import (
	"context"
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/opt/reorder"
	"aigsh/shell/internal/view"
)

type applyOptions struct {
	rule reorder.Rule
	node string
}

var applyCmd = command[applyOptions]{
	name:    "apply",
	summary: "apply one of Mehrotra's reordering rules by hand, and see the gain",
	details: `Name the inner node, a & b, or the AND on top of it. The rule is applied even if it
loses; undo takes it back. explain NODE lists the rules that fit.

  Rp1  (a & b) & c becomes (a & c) & b
  Rp2  the same, where a & c exists already
  Rp3  (a & b) & (c & d) becomes (a & c) & (b & d)
  Rp4  (a | b) & c becomes (a & c) | (b & c)
  Rd1  Rp1 that puts the latest of the three on top
  Rd2  one reader of the node gets a copy of its own
  Rd3  Rd2, then Rd1 on the copy and, if it now can, on the original`,
	example:  "gen and 4; apply Rd1 y",
	needs:    aNetwork,
	forPower: true,
	flags: func(o *applyOptions) []flag {
		return []flag{
			choice(&o.rule, "RULE", "the rule", reorder.Rp1, reorder.Rp2, reorder.Rp3, reorder.Rp4, reorder.Rd1, reorder.Rd2, reorder.Rd3).positional(),
			argument(&o.node, "NODE", "a node such as n12, or an output"),
		}
	},
	run: func(_ context.Context, sh *Shell, o applyOptions) error {
		net := sh.aig()
		edge, err := view.Of(sh.design.WithCircuit(net)).Find(o.node)
		if err != nil {
			return err
		}
		if net, err = reorder.Apply(net, o.rule, aig.ID(edge.From), sh.reorderOptions()); err != nil {
			return fmt.Errorf("%w; explain %s lists the moves that fit there", err, o.node)
		}
		sh.advance(net)
		return nil
	},
}

var reswitchCmd = command[noOptions]{
	name:    "reswitch",
	summary: "reorder ANDs greedily for less switching, adding no node",
	details: `Mehrotra's RESWITCH: at each node, whichever of the rules Rp1, Rp2 and Rp3 saves
most, until none saves any. It pays no heed to delay; opt-p does, and saves far more.`,
	example:  "gen rom 6 4; resyn; reswitch",
	needs:    aNetwork,
	forPower: true,
	run: func(ctx context.Context, sh *Shell, _ noOptions) error {
		net, _, err := reorder.Reswitch(ctx, sh.aig(), sh.reorderOptions())
		sh.advance(net)
		return err
	},
}

func (sh *Shell) reorderOptions() reorder.Options {
	return reorder.Options{Stimulus: sh.design.Stimulus(), Conditions: sh.design.Conditions()}
}
