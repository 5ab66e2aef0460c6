package netlists

import (
	"context"

	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

type sizeOptions struct {
	mapping.SizeOptions
	delayPS float64
}

func picosecondsFlag(p *float64, name string) flag.Flag {
	return flag.Number(p, name, "the delay to meet, in ps as in ABC, in place of max_delay").Called("PS").Sane(1e-3, 1e12)
}

// conditionsWithin returns the design's conditions with a delay in ps, unless that is 0, as max_delay.
func conditionsWithin(sh *core.Shell, delayPS float64) estimate.Conditions {
	conditions := sh.Design().Conditions()
	if delayPS > 0 {
		conditions.MaxDelayNS = delayPS / 1000
	}
	return conditions
}

var bufferCmd = core.Command[sizeOptions]{
	Name:    "buffer",
	Summary: "give a netlist the buffers that make it faster",
	Details: `Builds a tree of buffers where a net's late readers would gain, or where the net
passes the library's limits, and removes the buffers that do not pay.`,
	Example:  "gen rom 5 4; aig2net; buffer -N 4",
	Needs:    core.Circuit,
	Defaults: sizeOptions{SizeOptions: mapping.SizeOptions{Cost: estimate.Delay, Buffer: true}},
	Flags: func(o *sizeOptions) []flag.Flag {
		return []flag.Flag{flag.Integer(&o.MaxFanout, "N", "the most readers of a net").Within(2, 1e6), picosecondsFlag(&o.delayPS, "D")}
	},
	Run: runSizer,
}

var upsizeCmd = core.Command[sizeOptions]{
	Name:     "upsize",
	Summary:  "speed a netlist up with stronger cells",
	Details:  "It stops at max_delay, if that is set. Late signals also get the fastest pins.",
	Example:  "gen adder 8; aig2net; upsize",
	Needs:    core.Circuit,
	Defaults: sizeOptions{SizeOptions: mapping.SizeOptions{Cost: estimate.Delay, Resize: true}},
	Flags:    func(o *sizeOptions) []flag.Flag { return []flag.Flag{picosecondsFlag(&o.delayPS, "D")} },
	Run:      runSizer,
}

var dnsizeCmd = core.Command[sizeOptions]{
	Name:     "dnsize",
	Summary:  "use weaker cells wherever there is time to spare",
	Details:  "The netlist gets no slower than it is, or than max_delay if that is longer.",
	Example:  "gen adder 8; map -cost delay; set max_delay 5; dnsize -cost power",
	Needs:    core.Circuit,
	Defaults: sizeOptions{SizeOptions: mapping.SizeOptions{Resize: true}},
	Flags: func(o *sizeOptions) []flag.Flag {
		return []flag.Flag{flag.AreaOrPower(&o.Cost), picosecondsFlag(&o.delayPS, "D")}
	},
	Run: runSizer,
}

func runSizer(ctx context.Context, sh *core.Shell, o sizeOptions) error {
	net, err := sh.Netlist()
	if err != nil {
		return err
	}
	if o.Resize && o.delayPS == 0 {
		sh.Aim(o.Cost)
	}
	o.Conditions, o.Stimulus = conditionsWithin(sh, o.delayPS), sh.StimulusFor(o.Cost)
	sized, _, err := mapping.Size(ctx, net, o.SizeOptions)
	sh.Advance(sized)
	if !sh.InsideFlow() {
		sh.WarnIfLate("opt-t also restructures the logic")
	}
	return err
}
