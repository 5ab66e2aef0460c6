package blocks

import (
	"context"
	"fmt"

	"aigsh/engine/opt/bank"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/phrase"
)

var bankRegistersCmd = core.Command[core.NoOptions]{
	Name:    "bank_registers",
	Summary: "put flip-flops that share a clock into the library's multi-bit cells",
	Details: `It does so where that lowers the power and keeps the constraints or max_delay. Synchronisers,
and registers that are marked or that the constraints name, stay as they are. No pass touches
a multi-bit cell or the clock gate in front of it, so this comes after the search.`,
	Example: "gen counter 4; map; bank_registers",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		n, err := sh.Netlist()
		if err != nil {
			return fmt.Errorf("bank_registers: %w", err)
		}
		banked, report, err := bank.Run(ctx, n, bank.Options{Conditions: sh.Design().Conditions(), Stimulus: sh.Design().Stimulus()})
		switch {
		case report.Offered == 0:
			sh.Remarkf("bank_registers: the library has no multi-bit register that may be used")
		case report.Cells == 0:
			sh.Remarkf("bank_registers: no multi-bit cell fits the registers, lowers the power and keeps the limits")
		default:
			sh.AdvanceSequentially(banked, core.SequentialTerms{})
			sh.Remarkf("bank_registers: %d of %s in %s", report.Registers, phrase.Counted(len(n.Registers), "register"), phrase.Counted(report.Cells, "multi-bit cell"))
		}
		return err
	},
}
