package shell

import (
	"context"

	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/opt/balance"
	"aigsh/engine/opt/multilevel"
	"aigsh/engine/opt/refactor"
	"aigsh/engine/opt/resub"
	"aigsh/engine/opt/rewrite"
)

var balanceCmd = command[balance.Options]{
	name:    "balance",
	aliases: []string{"b"},
	summary: "regroup wide ANDs into the shallowest trees",
	details: `Each tree of ANDs with no inverter or fanout inside is rebuilt with its latest inputs
nearest the top, sharing gates where that costs no level. With -cost power it is
rebuilt so that its inner nodes switch least, and the circuit grows no deeper.`,
	example: "gen and 16; balance",
	needs:   aNetwork,
	flags: func(o *balance.Options) []flag {
		return []flag{areaOrPowerFlag(&o.Cost), deepenFlag(&o.Deepen)}
	},
	run: func(ctx context.Context, sh *Shell, o balance.Options) error {
		o.Stimulus = sh.stimulusFor(o.Cost)
		net, _, err := balance.Run(ctx, sh.aig(), o)
		sh.advance(net)
		return err
	},
}

var rewriteCmd = command[rewrite.Options]{
	name:    "rewrite",
	aliases: []string{"rw"},
	summary: "replace small cones with cheaper logic",
	details: `Every cone of up to four inputs is looked up in a table of optimal structures. One
replaces the cone if it costs less, not counting the gates that the circuit has already.`,
	example: "gen alu 4; rewrite; rewrite -cost power -z",
	needs:   aNetwork,
	flags: func(o *rewrite.Options) []flag {
		return []flag{areaOrPowerFlag(&o.Cost), zeroGainFlag(&o.ZeroGain), deepenFlag(&o.Deepen)}
	},
	run: func(ctx context.Context, sh *Shell, o rewrite.Options) error {
		o.Stimulus = sh.stimulusFor(o.Cost)
		net, _, err := rewrite.Run(ctx, sh.aig(), o)
		sh.advance(net)
		return err
	},
}

var refactorCmd = command[refactor.Options]{
	name:    "refactor",
	aliases: []string{"rf"},
	summary: "collapse large cones and factor them afresh",
	details: `One large cone of each node becomes a sum of products, which is factored. The result
replaces the cone if it costs less. This finds redundancy that is too wide for rewrite.`,
	example:  "gen rom 5 4; refactor -N 8",
	needs:    aNetwork,
	defaults: refactor.Options{Leaves: refactor.DefaultLeaves},
	flags: func(o *refactor.Options) []flag {
		return []flag{
			areaOrPowerFlag(&o.Cost), zeroGainFlag(&o.ZeroGain), deepenFlag(&o.Deepen),
			integer(&o.Leaves, "N", "the most inputs of a cone").within(refactor.MinLeaves, refactor.MaxLeaves),
		}
	},
	run: func(ctx context.Context, sh *Shell, o refactor.Options) error {
		o.Stimulus = sh.stimulusFor(o.Cost)
		net, _, err := refactor.Run(ctx, sh.aig(), o)
		sh.advance(net)
		return err
	},
}

var resubCmd = command[resub.Options]{
	name:    "resub",
	aliases: []string{"rs"},
	summary: "express nodes anew from nodes that exist already",
	details: `Resubstitution builds a node from others near it, with at most -N new gates, and
drops the logic that only the old node used.

On a logic network, and with none of ABC's flags, it is SIS's algebraic resubstitution
instead: each node is divided by the others, and reads those that make it cheaper.`,
	example:  "gen rom 5 4; resub -K 10 -N 2",
	needs:    aNetwork,
	defaults: resub.Options{Leaves: resub.DefaultLeaves, Gates: 1},
	flags: func(o *resub.Options) []flag {
		return []flag{
			areaOrPowerFlag(&o.Cost), zeroGainFlag(&o.ZeroGain), deepenFlag(&o.Deepen),
			integer(&o.Leaves, "K", "the most inputs of the region searched").within(resub.MinLeaves, resub.MaxLeaves),
			integer(&o.Gates, "N", "the most new gates for one node").within(0, resub.MaxGates),
		}
	},
	run: func(ctx context.Context, sh *Shell, o resub.Options) error {
		o.Stimulus = sh.stimulusFor(o.Cost)
		plain := resub.Options{Leaves: resub.DefaultLeaves, Gates: 1, Cost: o.Cost, Stimulus: o.Stimulus}
		if sums, isLogic := sh.design.Circuit().(*logic.Network); isLogic && o == plain {
			net, _, err := multilevel.Resub(ctx, sums, multilevel.Options{Cost: o.Cost, Stimulus: o.Stimulus})
			sh.advance(net)
			return err
		}
		net, _, err := resub.Run(ctx, sh.aig(), o)
		sh.advance(net)
		return err
	},
}

// ABC's short names for the passes with -z.
var (
	rwzCmd = zeroGainForm(rewriteCmd, "rwz", func(o *rewrite.Options) { o.ZeroGain = true })
	rfzCmd = zeroGainForm(refactorCmd, "rfz", func(o *refactor.Options) { o.ZeroGain = true })
	rszCmd = zeroGainForm(resubCmd, "rsz", func(o *resub.Options) { o.ZeroGain = true })
)

func zeroGainForm[O any](c command[O], name string, setZeroGain func(*O)) command[O] {
	c.name, c.aliases, c.summary, c.example = name, nil, "short for "+c.name+" -z", "gen alu 4; "+name
	setZeroGain(&c.defaults)
	return c
}

func areaOrPowerFlag(p *estimate.Cost) flag {
	return choice(p, "cost", "what to minimize", estimate.Area, estimate.Power)
}

func zeroGainFlag(p *bool) flag { return boolean(p, "z", "also take moves that gain nothing") }

func deepenFlag(p *bool) flag { return boolean(p, "l", "let the number of levels grow") }
