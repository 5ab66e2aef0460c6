package netlists

import (
	"cmp"
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping/lut"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

type tableOptions struct {
	lut.Options
	relaxPercent, wireDelay float64
	isBalancing, likeABC    bool
}

var ifCmd = core.Command[tableOptions]{
	Name:    "if",
	Summary: "map to look-up tables of K inputs, as in an FPGA",
	Details: `The result is a logic network with a node for each table; write it as BLIF or Verilog.
By default it has the least depth, and then the fewest tables. With -cost power a table
costs the toggles at its inputs, so that busy signals vanish inside tables.

Without -K, tables have the sizes, areas and delays that read_lut has read, if it has.
With -g each table is a sum of products whose latest inputs enter last, and the result is
an AIG of few levels.`,
	Example:  "gen adder 8; if -g; if -K 4; if -K 6 -cost power",
	Needs:    core.Circuit,
	Defaults: tableOptions{Options: lut.Options{Cuts: 8, Cost: estimate.Delay}},
	Flags: func(o *tableOptions) []flag.Flag {
		const widestInABC = 32
		return []flag.Flag{
			flag.Integer(&o.Inputs, "K", "the most inputs of a table (default 6, and none gets more)").Within(lut.MinInputs, widestInABC),
			flag.Integer(&o.Cuts, "C", "the cuts kept for each node").Within(1, 256),
			flag.Choice(&o.Cost, "cost", "what to minimize", estimate.Delay, estimate.Area, estimate.Power),
			flag.Boolean(&o.KeepDepth, "keep_depth", "with -cost area or power, hold the least depth as well"),
			flag.Number(&o.MaxDelay, "D", "the depth that is enough, in levels or the delays of read_lut"),
			flag.Number(&o.relaxPercent, "R", "how much deeper than the least is enough").Called("PERCENT"),
			flag.Number(&o.wireDelay, "W", "what a wire adds to the delays of read_lut"),
			flag.Boolean(&o.isBalancing, "g", "balance sums of products, and keep an AIG"),
			flag.Boolean(&o.likeABC, "four", "without -K or read_lut, make tables of 4 inputs, as ABC does"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o tableOptions) error {
		var net *aig.Network
		net, o.Alternatives = aigWithChoices(sh)
		o.Stimulus, o.Relax = sh.StimulusFor(o.Cost), o.relaxPercent/100
		o.chooseSizes(sh)
		if o.isBalancing {
			balanced, err := lut.Balance(ctx, net, o.Options)
			sh.Advance(balanced)
			return err
		}
		if !o.KeepDepth && lut.Fits(sh.Design().Circuit(), o.Inputs) {
			sh.AimIfPower(o.Cost)
		}
		tables, _, err := lut.Run(ctx, net, o.Options)
		if tables != nil {
			sh.AdvanceUnmended(tables) // a table, like a cell, knows all that its ANDs did
		}
		return err
	},
}

func (o *tableOptions) chooseSizes(sh *core.Shell) {
	if o.Inputs == 0 {
		for _, size := range sh.ABC.Tables {
			o.Sizes = append(o.Sizes, lut.Size{Area: size.Area, Delay: size.Delay + o.wireDelay})
		}
		o.Inputs = len(o.Sizes)
	}
	if o.likeABC {
		o.Inputs = cmp.Or(o.Inputs, DefaultInputsOfABC)
	}
	if o.Inputs > lut.MaxInputs && !o.isBalancing {
		sh.Notef("if: the tables will have at most %d inputs, where %d would fit", lut.MaxInputs, o.Inputs)
	}
	o.Inputs = min(cmp.Or(o.Inputs, lut.MaxInputs), lut.MaxInputs)
}

// DefaultInputsOfABC is the widest table of ABC's own library.
const DefaultInputsOfABC = 4
