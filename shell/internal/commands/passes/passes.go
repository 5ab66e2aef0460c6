// Package passes has the commands that restructure an AIG.
package passes

import (
	"context"

	"aigsh/engine/convert"
	"aigsh/engine/logic"
	"aigsh/engine/opt/balance"
	"aigsh/engine/opt/multilevel"
	"aigsh/engine/opt/refactor"
	"aigsh/engine/opt/resub"
	"aigsh/engine/opt/rewrite"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "aig", Title: "AIG passes", Commands: core.Entries(
	strashCmd, balanceCmd, rewriteCmd, refactorCmd, resubCmd, rwzCmd, rfzCmd, rszCmd,
)}

var balanceCmd = core.Command[balance.Options]{
	Name:    "balance",
	Aliases: []string{"b"},
	Summary: "regroup wide ANDs into the shallowest trees",
	Details: `Each tree of ANDs with no inverter or fanout inside is rebuilt with its latest inputs
nearest the top, sharing gates where that costs no level. With -cost power it is
rebuilt so that its inner nodes switch least, and the circuit grows no deeper.`,
	Example: "gen and 16; balance",
	Needs:   core.Circuit,
	Flags: func(o *balance.Options) []flag.Flag {
		return []flag.Flag{flag.AreaOrPower(&o.Cost), deepenFlag(&o.Deepen)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o balance.Options) error {
		sh.AimIfPower(o.Cost)
		o.Stimulus = sh.StimulusFor(o.Cost)
		net, _, err := balance.Run(ctx, sh.AIG(), o)
		sh.Advance(net)
		return err
	},
}

var rewriteCmd = core.Command[rewrite.Options]{
	Name:    "rewrite",
	Aliases: []string{"rw"},
	Summary: "replace small cones with cheaper logic",
	Details: `Every cone of up to four inputs is looked up in a table of optimal structures. One
replaces the cone if it costs less, not counting the gates that the circuit has already.`,
	Example: "gen alu 4; rewrite; rewrite -cost power -z",
	Needs:   core.Circuit,
	Flags: func(o *rewrite.Options) []flag.Flag {
		return []flag.Flag{flag.AreaOrPower(&o.Cost), flag.ZeroGain(&o.ZeroGain), deepenFlag(&o.Deepen)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o rewrite.Options) error {
		sh.AimIfPower(o.Cost)
		o.Stimulus = sh.StimulusFor(o.Cost)
		net, _, err := rewrite.Run(ctx, sh.AIG(), o)
		sh.Advance(net)
		return err
	},
}

var refactorCmd = core.Command[refactor.Options]{
	Name:    "refactor",
	Aliases: []string{"rf"},
	Summary: "collapse large cones and factor them afresh",
	Details: `One large cone of each node becomes a sum of products, which is factored. The result
replaces the cone if it costs less. This finds redundancy that is too wide for rewrite.`,
	Example:  "gen rom 5 4; refactor -N 8",
	Needs:    core.Circuit,
	Defaults: refactor.Options{Leaves: refactor.DefaultLeaves},
	Flags: func(o *refactor.Options) []flag.Flag {
		return []flag.Flag{
			flag.AreaOrPower(&o.Cost), flag.ZeroGain(&o.ZeroGain), deepenFlag(&o.Deepen),
			flag.Integer(&o.Leaves, "N", "the most inputs of a cone").Within(refactor.MinLeaves, refactor.MaxLeaves),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o refactor.Options) error {
		sh.AimIfPower(o.Cost)
		o.Stimulus = sh.StimulusFor(o.Cost)
		net, _, err := refactor.Run(ctx, sh.AIG(), o)
		sh.Advance(net)
		return err
	},
}

type resubOptions struct {
	resub.Options
	algebraic bool
}

var resubCmd = core.Command[resubOptions]{
	Name:    "resub",
	Aliases: []string{"rs"},
	Summary: "express nodes anew from nodes that exist already",
	Details: `Resubstitution builds a node from others near it, with at most -N new gates, and
drops the logic that only the old node used.

With -a, or on a logic network with none of ABC's flags, it is SIS's algebraic resubstitution
instead: each node is divided by the others, and reads those that make it cheaper.`,
	Example:  "gen rom 5 4; resub -K 10 -N 2",
	Needs:    core.Circuit,
	Defaults: resubOptions{Options: resub.Options{Leaves: resub.DefaultLeaves, Gates: 1}},
	Flags: func(o *resubOptions) []flag.Flag {
		return []flag.Flag{
			flag.AreaOrPower(&o.Cost), flag.ZeroGain(&o.ZeroGain), deepenFlag(&o.Deepen),
			flag.Integer(&o.Leaves, "K", "the most inputs of the region searched").Within(resub.MinLeaves, resub.MaxLeaves),
			flag.Integer(&o.Gates, "N", "the most new gates for one node").Within(0, resub.MaxGates),
			flag.Boolean(&o.algebraic, "a", "divide sums of products, as SIS does"),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o resubOptions) error {
		sh.AimIfPower(o.Cost)
		o.Stimulus = sh.StimulusFor(o.Cost)
		plain := resub.Options{Leaves: resub.DefaultLeaves, Gates: 1, Cost: o.Cost, Stimulus: o.Stimulus}
		if _, isLogic := sh.Design().Circuit().(*logic.Network); o.algebraic || isLogic && o.Options == plain {
			net, _, err := multilevel.Resub(ctx, sh.Logic(), multilevel.Options{Cost: o.Cost, Stimulus: o.Stimulus})
			sh.Advance(net)
			return err
		}
		net, _, err := resub.Run(ctx, sh.AIG(), o.Options)
		sh.Advance(net)
		return err
	},
}

// ABC's short names for the passes with -z.
var (
	rwzCmd = zeroGainForm(rewriteCmd, "rwz", func(o *rewrite.Options) { o.ZeroGain = true })
	rfzCmd = zeroGainForm(refactorCmd, "rfz", func(o *refactor.Options) { o.ZeroGain = true })
	rszCmd = zeroGainForm(resubCmd, "rsz", func(o *resubOptions) { o.ZeroGain = true })
)

func zeroGainForm[O any](c core.Command[O], name string, setZeroGain func(*O)) core.Command[O] {
	c.Name, c.Aliases, c.Summary, c.Example = name, nil, "short for "+c.Name+" -z", "gen alu 4; "+name
	setZeroGain(&c.Defaults)
	return c
}

func deepenFlag(p *bool) flag.Flag { return flag.Boolean(p, "l", "let the number of levels grow") }

var strashCmd = core.Command[core.NoOptions]{
	Name:    "strash",
	Aliases: []string{"st"},
	Summary: "turn the circuit into an AIG with no node twice",
	Details: `Structural hashing: every gate becomes two-input ANDs and inverted edges, and two
ANDs of the same inputs become one. Nodes that no output needs are dropped.`,
	Example: "gen adder 4; strash",
	Needs:   core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		sh.Advance(convert.ToAIG(sh.Design().Circuit()).Strash())
		return nil
	},
}
