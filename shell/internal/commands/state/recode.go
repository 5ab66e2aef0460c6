package state

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/opt/encode"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/signals"
)

type recodeOptions struct {
	cost     estimate.Cost
	excluded []string // patterns
}

var recodeCmd = core.Command[recodeOptions]{
	Name:    "recode",
	Summary: "find the state machines in a block, and give them quieter codes",
	Details: `A machine is a bus of registers, or a loop of single ones, that can hold at most 64 values
after reset. Each is offered the fewest bits, with few toggles between the states that
often follow each other under the activity. The new codes are kept if the block is
clearly better once mapped, is in time or no later, leaves X as soon, and dsec proves it.

Registers stay if they drive a port, have no reset, or would stay for retime. Logic that
recovers from illegal states is lost, so mark such a machine keep. A netlist in which
a machine changes is mapped anew.`,
	Example:  "gen detector 6; one_hot; recode; dsec",
	Needs:    core.Circuit,
	Defaults: recodeOptions{cost: estimate.Power},
	Flags: func(o *recodeOptions) []flag.Flag {
		return []flag.Flag{flag.AreaOrPower(&o.cost), flag.PatternsOrNone(&o.excluded, "exclude", "registers, buses or modules to leave as they are")}
	},
	Run: func(ctx context.Context, sh *core.Shell, o recodeOptions) error {
		if len(sh.Design().Circuit().Ports().Latches) == 0 {
			sh.Remarkf("recode: the circuit has no registers")
			return nil
		}
		sh.Library()
		before, d := sh.AIG(), sh.Design()
		excluded, err := signals.Registers(before.LatchNames(), o.excluded)
		if err != nil {
			return fmt.Errorf("recode: %w", err)
		}
		referee, cost := d.Referee(ctx), o.cost
		after, report, err := encode.Run(ctx, before, encode.Options{
			Constraints: d.Conditions().Constraints, Activity: d.Activity(), Excluded: excluded,
			Better: func(before, after *aig.Network) bool { return referee.Prefers(cost, before, after) },
		})
		if len(report.Machines) == 0 {
			sh.Remarkf("recode: found no machine that other codes could help")
			return err
		}
		if !sh.InsideFlow() {
			sh.PrintTable([]string{"machine", "states", "bits", "toggles", "outcome"}, lists.Map(report.Machines, describeMachine))
		}
		if after == before {
			sh.Remarkf("recode: no new code pays")
			return err
		}
		sh.Remarkf("recode: registers %d -> %d%s", len(before.Latches), len(after.Latches), describePower(referee, cost, before, after))
		return errors.Join(err, advance(ctx, sh, after, cost, false))
	},
}

func describeMachine(m encode.Machine) []string {
	outcomes := [...]string{encode.NoBetter: "no better", encode.Unproved: "not proved", encode.Recoded: "recoded"}
	return []string{
		phrase.AtMost(2, phrase.Runs(m.Registers)), strconv.Itoa(m.States), fmt.Sprintf("%d -> %d", len(m.Registers), m.NewRegisters),
		phrase.Rate(m.Toggles) + " -> " + phrase.Rate(m.NewToggles), outcomes[m.Outcome],
	}
}
