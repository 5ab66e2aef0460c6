package shell

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/engine/mapping/lut"
)

var mapCmd = command[mapping.Options]{
	name:    "map",
	summary: "make a buffered, sized netlist of library cells",
	details: `Covers the logic with cells, and gives each latch a flip-flop and each gated clock a
gating cell. The netlist keeps max_delay, if that is set, and the library's limits of
slew and load. With -cost delay and no max_delay it is as fast as it can be made.

Run dch first to let it pick among several structures. With no library read, it uses
a small built-in one that stands for no real process.`,
	example:  "gen adder 8; map; map -cost delay",
	needs:    aNetwork,
	defaults: mapping.Options{Cost: estimate.Power},
	flags: func(o *mapping.Options) []flag {
		return []flag{
			choice(&o.Cost, "cost", "what to minimize", estimate.Power, estimate.Delay, estimate.Area),
			boolean(&o.Ties, "ties", "drive constants from tie cells"),
		}
	},
	run: func(ctx context.Context, sh *Shell, o mapping.Options) error {
		var net *aig.Network
		net, o.Alternatives = sh.aigWithChoices()
		o.Library, o.Conditions, o.Stimulus = sh.library(), sh.design.Conditions(), sh.stimulusFor(o.Cost)
		mapped, report, err := mapping.Run(ctx, net, o)
		if mapped != nil {
			sh.advance(mapped)
			if report.GenericRegisters > 0 && !o.KeepLatches {
				sh.warnf("the library has no cell for %s, left as generic registers with no area or delay", counted(report.GenericRegisters, "latch"))
			}
		}
		return err
	},
}

var dchCmd = command[noOptions]{
	name:    "dch",
	summary: "give the next map or if several structures to choose from",
	details: `A mapper can only cover the graph that it is given. This restructures the circuit in
two ways, and proves which nodes of the three versions are equal, so that the mapper
can take the best of each. The choices last until another command changes the circuit.`,
	example: "gen alu 4; dch; map",
	needs:   aNetwork,
	run: func(ctx context.Context, sh *Shell, _ noOptions) error {
		choices := mapping.FindChoices(ctx, sh.aig())
		sh.advance(choices.Network.Strash())
		sh.design = sh.design.WithChoices(choices)
		sh.remarkf("dch: %s", counted(choices.Len(), "choice"))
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

var ifCmd = command[lut.Options]{
	name:    "if",
	summary: "map to look-up tables of K inputs, as in an FPGA",
	details: `The result is a logic network with a node for each table; write it as BLIF or Verilog.
By default it has the least depth, and then the fewest tables. With -cost power a table
costs the toggles at its inputs, so that busy signals vanish inside tables.`,
	example:  "gen adder 8; if -K 4; if -K 6 -cost power",
	needs:    aNetwork,
	defaults: lut.Options{Inputs: lut.MaxInputs, Cuts: 8, Cost: estimate.Delay},
	flags: func(o *lut.Options) []flag {
		return []flag{
			integer(&o.Inputs, "K", "the inputs of a table").within(lut.MinInputs, lut.MaxInputs),
			integer(&o.Cuts, "C", "the cuts kept for each node").within(1, 256),
			choice(&o.Cost, "cost", "what to minimize", estimate.Delay, estimate.Area, estimate.Power),
			boolean(&o.KeepDepth, "keep_depth", "with -cost area or power, hold the least depth as well"),
		}
	},
	run: func(ctx context.Context, sh *Shell, o lut.Options) error {
		var net *aig.Network
		net, o.Alternatives = sh.aigWithChoices()
		o.Stimulus = sh.stimulusFor(o.Cost)
		tables, _, err := lut.Run(ctx, net, o)
		sh.advance(tables)
		return err
	},
}
