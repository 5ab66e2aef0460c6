package proof

import (
	"context"

	"aigsh/engine/opt/fraig"
	"aigsh/engine/opt/scorr"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

var scorrCmd = core.Command[scorr.Options]{
	Name:    "scorr",
	Summary: "merge latches and nodes that are equal in every reachable state",
	Details: `Induction proves which signals stay equal from reset on. They are merged, and latches
that no output depends on are dropped. The outputs keep their behaviour, which dsec can
confirm. A latch is left as it is if it has no reset
value, both a clear and a preset, or another clock than most. With -from_reset the values
are those that the circuit's reset gives; confirm that with dsec -from_reset.`,
	Example:  "gen counter 4; miter; scorr",
	Needs:    core.Circuit,
	Defaults: scorr.Options{Depth: 1, Conflicts: scorr.DefaultConflicts},
	Flags: func(o *scorr.Options) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.Depth, "F", "the cycles that induction assumes").Within(1, 32),
			flag.Boolean(&o.LatchesOnly, "l", "compare only latches, which is much faster"),
			ZeroInitFlag(&o.ZeroInit), FromResetFlag(&o.FromReset), ConflictsFlag(&o.Conflicts),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o scorr.Options) error {
		before := sh.AIG()
		if len(before.Latches) == 0 {
			sh.Remarkf(`scorr: there are no latches; "fraig" merges the nodes of such a circuit`)
			return nil
		}
		o.Constraints = sh.Design().Conditions().Constraints
		net, report, err := scorr.Run(ctx, before, o)
		sh.AdvanceSequentially(net, core.SequentialTerms{ZeroInit: o.ZeroInit, FromReset: o.FromReset})
		if !report.Finished && err == nil {
			sh.Warnf("scorr: the budget ran out, so nothing was merged; raise it with -C, or use -l")
		}
		if report.Skipped > 0 {
			sh.Remarkf(`scorr: %s left alone; "help scorr" says why`, phrase.Counted(report.Skipped, "latch"))
		}
		sh.Remarkf("scorr: latches %d -> %d", len(before.Latches), len(net.Latches))
		return err
	},
}

var fraigCmd = core.Command[fraig.Options]{
	Name:    "fraig",
	Aliases: []string{"ifraig"},
	Summary: "merge nodes that compute the same function",
	Details: `Simulation finds nodes that look equal or constant, and SAT proves or refutes each pair.
Of two equal nodes the shallower stays, so the depth never grows.`,
	Example:  "gen alu 4; fraig",
	Needs:    core.Circuit,
	Defaults: fraig.Options{Conflicts: fraig.DefaultConflicts},
	Flags: func(o *fraig.Options) []flag.Flag {
		return []flag.Flag{flag.Integer(&o.Conflicts, "C", "the budget for one pair, in conflicts of the SAT solver")}
	},
	Run: func(ctx context.Context, sh *core.Shell, o fraig.Options) error {
		net, report, err := fraig.Run(ctx, sh.AIG(), o)
		sh.Advance(net)
		if report.Undecided > 0 {
			sh.Remarkf("fraig: %s left undecided; raise the budget with -C", phrase.Counted(report.Undecided, "pair"))
		}
		return err
	},
}
