package state

import (
	"context"
	"errors"
	"math"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/opt/retime"
	"aigsh/shell/internal/commands/proof"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type retimeOptions struct {
	retime.Options
	cost                     estimate.Cost
	mode                     int
	levels                   float64 // scripts for ABC may give a clock period here
	isCostGiven, isModeGiven bool
}

func (o *retimeOptions) sharedFlags() []flag.Flag {
	return []flag.Flag{
		flag.Boolean(&o.NoBackward, "f", "move registers forward only"),
		flag.Boolean(&o.NoForward, "b", "move registers backward only"),
		proof.ZeroInitFlag(&o.ZeroInit),
	}
}

var retimeCmd = core.Command[retimeOptions]{
	Name:    "retime",
	Summary: "move registers across logic, for delay, area or power",
	Details: `For delay it finds the fewest levels of ANDs between registers, and for area the fewest
registers. For power it puts registers where they stop glitches, and keeps a result only
if it burns less once mapped. Each new register gets its reset value, and dsec can confirm
the result. Under constraints or max_delay, a result must be in time or no later than before.

Registers go together only if they share their clock, enable and asynchronous reset.
Synchronisers stay, and so do registers that are marked or that the constraints name.
One with no reset stays too, unless it soon forgets how it powered up, as in a pipeline.
A netlist in which registers move is mapped anew.

-M takes ABC's modes: 1 as far forward as they go, 2 as far backward, 3 area, 4 and 6
delay, 5 area and then delay.`,
	Example:  "gen pipeline 4; retime -cost delay; dsec; retime -cost area",
	Needs:    core.Circuit,
	Defaults: retimeOptions{mode: 5, cost: estimate.Delay},
	Flags: func(o *retimeOptions) []flag.Flag {
		return slices.Concat([]flag.Flag{
			flag.Choice(&o.cost, "cost", "what to minimize", estimate.Delay, estimate.Area, estimate.Power).Noting(&o.isCostGiven),
			flag.Integer(&o.mode, "M", "ABC's mode, in place of -cost").Within(1, 6).Noting(&o.isModeGiven),
			flag.Number(&o.levels, "D", "the levels that are good enough, and that area may grow to").Called(flag.OptionalNumber),
		}, o.sharedFlags())
	},
	Run: func(ctx context.Context, sh *core.Shell, o retimeOptions) error {
		switch {
		case o.isCostGiven && o.isModeGiven:
			return errors.New("retime: -cost and -M each say what to do; give one of them")
		case o.isCostGiven:
			o.Goal = [...]retime.Goal{estimate.Area: retime.Area, estimate.Delay: retime.Delay, estimate.Power: retime.Power}[o.cost]
		case o.mode <= 2:
			o.Goal, o.NoBackward, o.NoForward = retime.Farthest, o.mode == 1, o.mode == 2
		case o.mode == 3:
			o.Goal, o.cost = retime.Area, estimate.Area
		case o.mode != 5:
			o.Goal = retime.Delay
		}
		o.Levels = int(min(o.levels, math.MaxInt32))
		return o.run(ctx, sh, "retime")
	},
}

var dretimeCmd = core.Command[retimeOptions]{
	Name:    "dretime",
	Summary: "move registers so that there are the fewest: ABC's name for retime -cost area",
	Example: "gen pipeline 4; retime -cost delay; dretime; dsec",
	Needs:   core.Circuit,
	Flags: func(o *retimeOptions) []flag.Flag {
		farthest := flag.Boolean(new(bool), "m", "move them as far forward as they go instead").Noting(&o.isModeGiven)
		return append(o.sharedFlags(), farthest)
	},
	Run: func(ctx context.Context, sh *core.Shell, o retimeOptions) error {
		o.Goal = retime.Area
		if o.isModeGiven {
			o.Goal, o.NoBackward, o.NoForward = retime.Farthest, true, false
		}
		return o.run(ctx, sh, "dretime")
	},
}

func (o retimeOptions) run(ctx context.Context, sh *core.Shell, name string) error {
	if o.NoForward && o.NoBackward {
		return errors.New(name + ": -f and -b each rule the other's moves out; give one of them, or neither")
	}
	if len(sh.Design().Circuit().Ports().Latches) == 0 {
		sh.Remarkf("%s: the circuit has no registers", name)
		return nil
	}
	if o.Goal == retime.Power {
		sh.Library()
	}
	before, referee := sh.AIG(), sh.Design().Referee(ctx)
	o.Constraints, o.Activity, o.Better = sh.Design().Conditions().Constraints, sh.Design().Activity(), referee.Admits
	if o.Goal == retime.Power {
		o.Better = func(before, after *aig.Network) bool { return referee.Prefers(estimate.Power, before, after) }
	}
	after, report, err := retime.Run(ctx, before, o.Options)
	if report.Pinned > 0 {
		sh.Remarkf("%s: %s must stay, for clocks, marks or constraints", name, phrase.Counted(report.Pinned, "register"))
	}
	if report.Unreset > 0 {
		sh.Remarkf("%s: %s must stay, for want of a reset; -zero starts them at 0", name, phrase.Counted(report.Unreset, "register"))
	}
	if after == before {
		sh.Remarkf("%s: no move pays", name)
		return err
	}
	sh.Remarkf("%s: registers %d -> %d, %d of them new%s", name, len(before.Latches), len(after.Latches), report.Added, describePower(referee, o.cost, before, after))
	return errors.Join(err, advance(ctx, sh, after, o.cost, o.ZeroInit))
}
