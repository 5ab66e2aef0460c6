package shell

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/mapping"
	"aigsh/shell/internal/phrase"
)

var dchCmd = command[noOptions]{
	name:    "dch",
	summary: "give the next map or if several structures to choose from",
	details: `A mapper can only cover the graph that it is given. This restructures the circuit in
two ways, and proves which nodes of the three versions are equal, so that the mapper
can take the best of each. The choices last until another command changes the circuit.`,
	example: "gen alu 4; dch; map",
	needs:   aNetwork,
	flags:   func(*noOptions) []flag { return []flag{boolean(new(bool), "f", "has no effect; Yosys gives it")} },
	run: func(ctx context.Context, sh *Shell, _ noOptions) error {
		choices := mapping.FindChoices(ctx, sh.aig())
		sh.advance(choices.Network.Strash())
		sh.design = sh.design.WithChoices(choices)
		sh.remarkf("dch: %s", phrase.Counted(choices.Len(), "choice"))
		return ctx.Err()
	},
}

// aigWithChoices is like aig, but includes the alternatives that dch has found.
func (sh *Shell) aigWithChoices() (*aig.Network, []aig.Lit) {
	if choices := sh.design.Choices(); choices != nil {
		return choices.Network, choices.Alternatives
	}
	return sh.aig(), nil
}
