package netlists

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/mapping"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/phrase"
)

var dchCmd = core.Command[core.NoOptions]{
	Name:    "dch",
	Summary: "give the next map or if several structures to choose from",
	Details: `A mapper can only cover the graph that it is given. This restructures the circuit in
two ways, and proves which nodes of the three versions are equal, so that the mapper
can take the best of each. The choices last until another command changes the circuit.`,
	Example: "gen alu 4; dch; map",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		choices := sh.Design().FindChoices(ctx, sh.AIG())
		AdvanceToChoices(sh, choices)
		sh.Remarkf("dch: %s", phrase.Counted(choices.Len(), "choice"))
		return ctx.Err()
	},
}

// AdvanceToChoices makes the circuit an AIG that has those choices.
func AdvanceToChoices(sh *core.Shell, choices *mapping.Choices) {
	sh.Advance(choices.Network.Strash())
	sh.SetDesign(sh.Design().WithChoices(choices))
}

// aigWithChoices is like AIG, but includes the alternatives that dch has found.
func aigWithChoices(sh *core.Shell) (*aig.Network, []aig.Lit) {
	if choices := sh.Design().Choices(); choices != nil {
		return choices.Network, choices.Alternatives
	}
	return sh.AIG(), nil
}
