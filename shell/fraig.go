package shell

import (
	"context"

	"aigsh/engine/opt/fraig"
	"aigsh/shell/internal/phrase"
)

var fraigCmd = command[fraig.Options]{
	name:    "fraig",
	aliases: []string{"ifraig"},
	summary: "merge nodes that compute the same function",
	details: `Simulation finds nodes that look equal or constant, and SAT proves or refutes each pair.
Of two equal nodes the shallower stays, so the depth never grows.`,
	example:  "gen alu 4; fraig",
	needs:    aNetwork,
	defaults: fraig.Options{Conflicts: fraig.DefaultConflicts},
	flags: func(o *fraig.Options) []flag {
		return []flag{integer(&o.Conflicts, "C", "the budget for one pair, in conflicts of the SAT solver")}
	},
	run: func(ctx context.Context, sh *Shell, o fraig.Options) error {
		net, report, err := fraig.Run(ctx, sh.aig(), o)
		sh.advance(net)
		if report.Undecided > 0 {
			sh.remarkf("fraig: %s left undecided; raise the budget with -C", phrase.Counted(report.Undecided, "pair"))
		}
		return err
	},
}
