package shell

import (
	"cmp"
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping/lut"
)

var ifCmd = command[lut.Options]{
	name:    "if",
	summary: "map to look-up tables of K inputs, as in an FPGA",
	details: `The result is a logic network with a node for each table; write it as BLIF or Verilog.
By default it has the least depth, and then the fewest tables. With -cost power a table
costs the toggles at its inputs, so that busy signals vanish inside tables.`,
	example:  "gen adder 8; if -K 4; if -K 6 -cost power",
	needs:    aNetwork,
	defaults: lut.Options{Cuts: 8, Cost: estimate.Delay},
	flags: func(o *lut.Options) []flag {
		return []flag{
			integer(&o.Inputs, "K", "the inputs of a table (default 6)").within(lut.MinInputs, lut.MaxInputs),
			integer(&o.Cuts, "C", "the cuts kept for each node").within(1, 256),
			choice(&o.Cost, "cost", "what to minimize", estimate.Delay, estimate.Area, estimate.Power),
			boolean(&o.KeepDepth, "keep_depth", "with -cost area or power, hold the least depth as well"),
		}
	},
	run: func(ctx context.Context, sh *Shell, o lut.Options) error {
		var net *aig.Network
		net, o.Alternatives = sh.aigWithChoices()
		o.Inputs, o.Stimulus = cmp.Or(o.Inputs, sh.lutInputs, lut.MaxInputs), sh.stimulusFor(o.Cost)
		tables, _, err := lut.Run(ctx, net, o)
		sh.advance(tables)
		return err
	},
}
