package shell

import (
	"context"

	"aigsh/engine/convert"
)

var strashCmd = command[noOptions]{
	name:    "strash",
	aliases: []string{"st"},
	summary: "turn the circuit into an AIG with no node twice",
	details: `Structural hashing: every gate becomes two-input ANDs and inverted edges, and two
ANDs of the same inputs become one. Nodes that no output needs are dropped.`,
	example: "gen adder 4; strash",
	needs:   aNetwork,
	run: func(_ context.Context, sh *Shell, _ noOptions) error {
		sh.advance(convert.ToAIG(sh.design.Circuit()).Strash())
		return nil
	},
}
