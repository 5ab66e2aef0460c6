package shell

import (
	"context"

	"aigsh/engine/opt/cones"
	"aigsh/shell/internal/phrase"
)

var conesCmd = command[cones.Options]{
	name:    "cones",
	summary: "rebuild each wide AND as the tree that switches least",
	details: `Lanik's method. It counts toggles on the real activity, so inputs that move together
are seen to. A cone of up to -N inputs gets the best of all its balanced trees; a wider
one is paired level by level. Arrival times play no part, so the delay may grow.`,
	example:  "gen and 12; set_activity -profile random; cones -unbalanced",
	needs:    aNetwork,
	forPower: true,
	defaults: cones.Options{Enumerated: cones.DefaultEnumerated},
	flags: func(o *cones.Options) []flag {
		return []flag{
			integer(&o.Enumerated, "N", "the most inputs for which all trees are tried").within(2, cones.MaxEnumerated),
			boolean(&o.Unbalanced, "unbalanced", "try the deeper trees too"),
		}
	},
	run: func(ctx context.Context, sh *Shell, o cones.Options) error {
		o.Stimulus = sh.design.Stimulus()
		net, report, err := cones.Run(ctx, sh.aig(), o)
		sh.remarkf("rebuilt %d of %s", report.Rebuilt, phrase.Counted(report.Cones, "cone"))
		sh.advance(net)
		return err
	},
}
