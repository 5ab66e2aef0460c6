package shell

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/shell/internal/phrase"
)

var mapCmd = command[mapping.Options]{
	name:    "map",
	summary: "make a buffered, sized netlist of library cells",
	details: `Covers the logic with cells, and gives each latch a flip-flop and each gated clock a
gating cell. The netlist keeps max_delay, if that is set, and the library's limits of
slew and load. With -cost delay it trades a percent of area for a percent of delay,
and goes further if max_delay demands it.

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
		o.Conditions = sh.design.Conditions()
		return sh.mapToCells(ctx, o)
	},
}

func (sh *Shell) mapToCells(ctx context.Context, o mapping.Options) error {
	var net *aig.Network
	net, o.Alternatives = sh.aigWithChoices()
	o.Library, o.Stimulus = sh.library(), sh.stimulusFor(o.Cost)
	mapped, report, err := mapping.Run(ctx, net, o)
	sh.advance(mapped)
	sh.warnAboutMapping(report, o)
	return err
}

func (sh *Shell) warnAboutMapping(report mapping.Report, o mapping.Options) {
	if report.GenericRegisters > 0 && !o.KeepLatches {
		sh.warnf("the library has no cell for %s, left as generic registers with no area or delay", phrase.Counted(report.GenericRegisters, "latch"))
	}
	if limit := o.Conditions.MaxDelayNS; limit > 0 && report.DelayNS > limit && !sh.insideFlow() {
		sh.warnf("the delay is %s ns, over max_delay; lowpower and opt-t also restructure the logic to meet it", phrase.Figure(report.DelayNS))
	}
}

var (
	aig2netCmd = directMapper("aig2net", mapping.Ands, "make a netlist with an AND cell for each AND", `Nothing is merged, buffered or sized, and each inverted signal gets one inverter, so
the cells show just what was done to the AIG. The net n12 is node 12, and n12_n its
complement. write_activity then gives another tool every net's activity.`)
	nnigCmd = directMapper("nnig", mapping.NandsAndNors, "make a netlist with a NAND or a NOR cell for each AND", `This is the NAND-NOR-inverter graph. Each AND becomes whichever of the two needs fewer
inverters, and nets are named as by aig2net.`)
)

func directMapper(name string, basis mapping.Basis, summary, details string) command[noOptions] {
	return command[noOptions]{
		name: name, summary: summary, details: details, needs: aNetwork,
		example: "gen adder 2; " + name + "; print_gates; write_activity adder.saif",
		run: func(_ context.Context, sh *Shell, _ noOptions) error {
			o := mapping.Options{Library: sh.library(), Conditions: sh.design.Conditions()}
			mapped, report, err := mapping.Direct(sh.aig(), basis, o)
			sh.advance(mapped)
			sh.warnAboutMapping(report, o)
			return err
		},
	}
}

var unmapCmd = command[noOptions]{
	name:    "unmap",
	summary: "turn a netlist of cells back into an AIG",
	details: `Each cell becomes the ANDs of its function, and each register a latch with its
clock, gating, clear and preset. Buffers and the names of instances are lost.`,
	example: "gen adder 4; map; unmap",
	needs:   aNetwork,
	run: func(_ context.Context, sh *Shell, _ noOptions) error {
		sh.advance(convert.ToAIG(sh.design.Circuit()))
		return nil
	},
}
