package shell

import (
	"context"

	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
)

type sizeOptions struct {
	mapping.SizeOptions
	delayPS float64
}

func picosecondsFlag(p *float64) flag {
	return number(p, "D", "the delay to meet, in ps as in ABC, in place of max_delay").called("PS")
}

// conditionsWithin returns the design's conditions with a delay in ps, unless that is 0, as max_delay.
func (sh *Shell) conditionsWithin(delayPS float64) estimate.Conditions {
	conditions := sh.design.Conditions()
	if delayPS > 0 {
		conditions.MaxDelayNS = delayPS / 1000
	}
	return conditions
}

var bufferCmd = command[sizeOptions]{
	name:    "buffer",
	summary: "give a netlist the buffers that make it faster",
	details: `Builds a tree of buffers where a net's late readers would gain, or where the net
passes the library's limits, and removes the buffers that do not pay.`,
	example:  "gen rom 5 4; aig2net; buffer -N 4",
	needs:    aNetwork,
	defaults: sizeOptions{SizeOptions: mapping.SizeOptions{Cost: estimate.Delay, Buffer: true}},
	flags: func(o *sizeOptions) []flag {
		return []flag{
			integer(&o.MaxFanout, "N", "the most readers of a net").within(2, 1e6), picosecondsFlag(&o.delayPS),
			boolean(new(bool), "p", "has no effect; ABC needs it to buffer the inputs"),
		}
	},
	run: runSizer,
}

var upsizeCmd = command[sizeOptions]{
	name:     "upsize",
	summary:  "speed a netlist up with stronger cells",
	details:  "It stops at max_delay, if that is set. Late signals also get the fastest pins.",
	example:  "gen adder 8; aig2net; upsize",
	needs:    aNetwork,
	defaults: sizeOptions{SizeOptions: mapping.SizeOptions{Cost: estimate.Delay, Resize: true}},
	flags:    func(o *sizeOptions) []flag { return []flag{picosecondsFlag(&o.delayPS)} },
	run:      runSizer,
}

var dnsizeCmd = command[sizeOptions]{
	name:     "dnsize",
	summary:  "use weaker cells wherever there is time to spare",
	details:  "The netlist gets no slower than it is, or than max_delay if that is longer.",
	example:  "gen adder 8; map -cost delay; set max_delay 5; dnsize -cost power",
	needs:    aNetwork,
	defaults: sizeOptions{SizeOptions: mapping.SizeOptions{Resize: true}},
	flags:    func(o *sizeOptions) []flag { return []flag{areaOrPowerFlag(&o.Cost), picosecondsFlag(&o.delayPS)} },
	run:      runSizer,
}

func runSizer(ctx context.Context, sh *Shell, o sizeOptions) error {
	net, err := sh.netlist()
	if err != nil {
		return err
	}
	o.Conditions, o.Stimulus = sh.conditionsWithin(o.delayPS), sh.stimulusFor(o.Cost)
	sized, _, err := mapping.Size(ctx, net, o.SizeOptions)
	sh.advance(sized)
	return err
}
