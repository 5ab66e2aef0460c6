package state

import (
	"context"
	"fmt"
	"slices"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/shell/internal/commands/netlists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/phrase"
)

// advance makes a circuit with other registers the current one, and maps it if the last was a netlist.
func advance(ctx context.Context, sh *core.Shell, net *aig.Network, cost estimate.Cost, zeroInit bool) error {
	before, wasMapped := sh.Design().Circuit().(*netlist.Netlist)
	sh.AdvanceSequentially(net, core.SequentialTerms{ZeroInit: zeroInit})
	if !wasMapped || ctx.Err() != nil {
		return nil
	}
	allGeneric := !slices.ContainsFunc(before.Registers, func(r netlist.Instance) bool { return !r.Cell.IsGeneric() })
	return netlists.MapToCells(ctx, sh, mapping.Options{Cost: cost, Conditions: sh.Design().Conditions(), KeepLatches: allGeneric})
}

// describePower ends a remark with the figures that the referee went by, if they are of power.
func describePower(referee *engine.Referee, cost estimate.Cost, before, after *aig.Network) string {
	if cost != estimate.Power {
		return ""
	}
	was, is := referee.Cost(before).PowerUW, referee.Cost(after).PowerUW
	return fmt.Sprintf("; mapped power %s -> %s uW (%s)", phrase.Figure(was), phrase.Figure(is), phrase.Change(was, is))
}
