package netlists

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/engine/ports"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/dontuse"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type mapOptions struct {
	mapping.Options
	isCostGiven bool
	delayPS     float64
}

var mapCmd = core.Command[mapOptions]{
	Name:    "map",
	Summary: "make a buffered, sized netlist of library cells",
	Details: `Covers the logic with cells, and gives each latch a flip-flop and each gated clock a
gating cell. The netlist keeps max_delay, if that is set, and the library's limits of
slew and load. With -cost delay it trades a percent of area for a percent of delay,
and goes further if max_delay demands it.

Run dch first to let it pick among several structures. With no library read, it uses
a small built-in one that stands for no real process.`,
	Example:  "gen adder 8; map; map -cost delay",
	Needs:    core.Circuit,
	Defaults: mapOptions{Options: mapping.Options{Cost: estimate.Power}},
	Flags: func(o *mapOptions) []flag.Flag {
		return []flag.Flag{
			flag.Choice(&o.Cost, "cost", "what to minimize", estimate.Power, estimate.Delay, estimate.Area).Noting(&o.isCostGiven),
			flag.Boolean(&o.Draft, "draft", "stop at the first cover that is on time, for opt-p to go on from"),
			flag.Boolean(&o.Ties, "ties", "drive constants from tie cells"),
			relaxFlag(&o.Stretch), picosecondsFlag(&o.delayPS, "within"),
			flag.Boolean(&o.KeepLatches, "keep_latches", "leave the latches for another tool to map"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o mapOptions) error {
		if o.isCostGiven && !o.Ties && o.Stretch == 0 && o.delayPS == 0 {
			sh.Aim(o.Cost)
		}
		o.Conditions = conditionsWithin(sh, o.delayPS)
		return MapToCells(ctx, sh, o.Options)
	},
}

func relaxFlag(stretch *float64) flag.Flag {
	var percent float64
	number := flag.Number(&percent, "", "").Value
	return flag.Custom(flag.Accessors{
		Get: func() string { return "none" },
		Put: func(word string) error {
			*stretch = 0
			if word == "none" {
				return nil
			}
			err := number.Set(word)
			*stretch = 1 + percent/100
			return err
		},
	}, "relax", "PERCENT", "whatever the cost, aim to be only this much slower than with -cost delay")
}

// MapToCells maps the circuit, with its choices, to the design's library.
func MapToCells(ctx context.Context, sh *core.Shell, o mapping.Options) error {
	var net *aig.Network
	net, o.Alternatives = aigWithChoices(sh)
	o.Library, o.Stimulus = sh.Library(), sh.StimulusFor(o.Cost)
	mapped, report, err := mapping.Run(ctx, net, o)
	sh.Advance(mapped)
	warnAboutMapping(sh, report, o)
	if ctx.Err() != nil {
		return err
	}
	o.Ties = o.Ties && err != nil // else there was no constant to tie
	return nameWithheld(sh, err, mapping.Withheld(net, o))
}

// nameWithheld tells of the forbidden cells that a mapper has missed, in its error or else in a warning.
func nameWithheld(sh *core.Shell, err error, withheld []*cells.Cell) error {
	patterns := sh.Design().Conditions().DontUse
	if err != nil {
		return dontuse.Explain(err, withheld, patterns)
	}
	if len(withheld) > 0 {
		sh.Warnf("the netlist lacks a kind of cell that the circuit calls for: %s", dontuse.Advice(withheld, patterns))
	}
	return nil
}

func warnAboutMapping(sh *core.Shell, report mapping.Report, o mapping.Options) {
	if report.GenericRegisters > 0 && !o.KeepLatches {
		sh.Warnf("the library has no cell for %s, left as generic registers with no area or delay", phrase.Counted(report.GenericRegisters, "latch"))
	}
	isGenericDriver := func(box ports.Box) bool {
		return box.Cell != nil && box.Cell.Kind == cells.Tristate && box.Cell.IsGeneric()
	}
	if slices.ContainsFunc(sh.Design().Circuit().Ports().Boxes, isGenericDriver) && !o.KeepLatches {
		sh.Warnf("the library has no tristate buffer, so the drivers stay plain Verilog, with no area or delay")
	}
	if sh.InsideFlow() || sh.WarnIfLate("lowpower and opt-t also restructure the logic") {
		return
	}
	if limit := o.Conditions.MaxDelayNS; limit > 0 && report.DelayNS > limit {
		sh.Warnf("the delay is %s ns, over max_delay; lowpower and opt-t also restructure the logic to meet it", phrase.Figure(report.DelayNS))
	}
}

var (
	aig2netCmd = directMapper("aig2net", mapping.Ands, "make a netlist with an AND cell for each AND", `Nothing is merged, buffered or sized, and each inverted signal gets one inverter, so
the cells show just what was done to the AIG. The net n12 is node 12, and n12_n its
complement. write_activity then gives another tool every net's activity.`)
	nnigCmd = directMapper("nnig", mapping.NandsAndNors, "make a netlist with a NAND or a NOR cell for each AND", `This is the NAND-NOR-inverter graph. Each AND becomes whichever of the two needs fewer
inverters, and nets are named as by aig2net.`)
)

func directMapper(name string, basis mapping.Basis, summary, details string) core.Command[core.NoOptions] {
	return core.Command[core.NoOptions]{
		Name: name, Summary: summary, Details: details, Needs: core.Circuit,
		Example: "gen adder 2; " + name + "; print_gates; write_activity adder.saif",
		Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
			o := mapping.Options{Library: sh.Library(), Conditions: sh.Design().Conditions()}
			net := sh.AIG()
			mapped, report, err := mapping.Direct(net, basis, o)
			sh.Advance(mapped)
			warnAboutMapping(sh, report, o)
			return nameWithheld(sh, err, basis.Withheld(net, o))
		},
	}
}

var unmapCmd = core.Command[core.NoOptions]{
	Name:    "unmap",
	Summary: "turn a netlist of cells back into an AIG",
	Details: `Each cell becomes the ANDs of its function, and each register a latch with its
clock, gating, clear and preset. Buffers and the names of instances are lost.`,
	Example: "gen adder 4; map; unmap",
	Needs:   core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		sh.Advance(convert.ToAIG(sh.Design().Circuit()))
		return nil
	},
}
