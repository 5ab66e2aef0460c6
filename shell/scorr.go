package shell

import (
	"context"

	"aigsh/engine/opt/scorr"
	"aigsh/shell/internal/phrase"
)

var scorrCmd = command[scorr.Options]{
	name:    "scorr",
	summary: "merge latches and nodes that are equal in every reachable state",
	details: `Induction proves which signals stay equal from reset on. They are merged, and latches
that no output depends on are dropped. The outputs keep their behaviour, which dsec can
confirm; cec cannot, since the latches change. A latch is left as it is if it has no reset
value, an asynchronous clear or preset, or another clock than most.`,
	example:  "gen counter 4; miter; scorr",
	needs:    aNetwork,
	defaults: scorr.Options{Depth: 1, Conflicts: scorr.DefaultConflicts},
	flags: func(o *scorr.Options) []flag {
		return []flag{
			integer(&o.Depth, "F", "the cycles that induction assumes").within(1, 32),
			boolean(&o.LatchesOnly, "l", "compare only latches, which is much faster"),
			zeroInitFlag(&o.ZeroInit), conflictsFlag(&o.Conflicts),
		}
	},
	run: func(ctx context.Context, sh *Shell, o scorr.Options) error {
		before := sh.aig()
		if len(before.Latches) == 0 {
			sh.remarkf(`scorr: there are no latches; "fraig" merges the nodes of such a circuit`)
			return nil
		}
		net, report, err := scorr.Run(ctx, before, o)
		sh.advanceSequentially(net, sequentialTerms{zeroInit: o.ZeroInit})
		if !report.Finished && err == nil {
			sh.warnf("scorr: the budget ran out, so nothing was merged; raise it with -C, or use -l")
		}
		if report.Skipped > 0 {
			sh.remarkf(`scorr: %s left alone; "help scorr" says why`, phrase.Counted(report.Skipped, "latch"))
		}
		sh.remarkf("scorr: latches %d -> %d", len(before.Latches), len(net.Latches))
		return err
	},
}
