package sis

import (
	"cmp"
	"context"
	"math"
	"strconv"

	"aigsh/engine/logic"
	"aigsh/engine/opt/multilevel"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/signals"
)

type logicPass[O any] func(context.Context, *logic.Network, O) (*logic.Network, multilevel.Report, error)

// onLogic completes the command of a pass, whose options hold the shared ones.
// If mayRise, they ask for a shape, and the cost only picks among the ways to get that.
func onLogic[O any](c core.Command[O], pass logicPass[O], shared func(*O) *multilevel.Options, mayRise func(O) bool) core.Command[O] {
	own := c.Flags
	c.Needs = core.Circuit
	c.Flags = func(o *O) []flag.Flag {
		flags := []flag.Flag{flag.AreaOrPower(&shared(o).Cost)}
		if own != nil {
			flags = append(flags, own(o)...)
		}
		return flags
	}
	c.Run = func(ctx context.Context, sh *core.Shell, o O) error {
		if mayRise == nil || !mayRise(o) {
			sh.AimIfPower(shared(&o).Cost)
		}
		shared(&o).Stimulus = sh.StimulusFor(shared(&o).Cost)
		net, _, err := pass(ctx, sh.Logic(), o)
		sh.Advance(net)
		return err
	}
	return c
}

func plainPass(c core.Command[multilevel.Options], pass logicPass[multilevel.Options]) core.Declaration {
	return onLogic(c, pass, func(o *multilevel.Options) *multilevel.Options { return o }, nil)
}

func extraction(c core.Command[multilevel.ExtractOptions], pass logicPass[multilevel.ExtractOptions]) core.Declaration {
	c.Flags = func(o *multilevel.ExtractOptions) []flag.Flag {
		flags := []flag.Flag{flag.ZeroGain(&o.ZeroGain), keepDepthFlag(&o.Options)}
		if c.Name != "fx" {
			flags = append(flags, flag.Integer(&o.Threshold, "t", "take only divisors that save more literals than this"))
		}
		return flags
	}
	c.Example = "gen rom 4 3; espresso; " + c.Name + "; print"
	return onLogic(c, pass, func(o *multilevel.ExtractOptions) *multilevel.Options { return &o.Options }, nil)
}

func keepDepthFlag(o *multilevel.Options) flag.Flag {
	return flag.Boolean(&o.KeepDepth, "keep_depth", "add no level")
}

var sweepCmd = plainPass(core.Command[multilevel.Options]{
	Name:    "sweep",
	Summary: "remove constants, buffers, inverters, copies and unused nodes",
	Details: "These go whatever the cost is.",
	Example: "gen adder 2; sweep",
}, func(ctx context.Context, net *logic.Network, _ multilevel.Options) (*logic.Network, multilevel.Report, error) {
	return multilevel.Sweep(ctx, net)
})

type eliminateOptions struct {
	multilevel.EliminateOptions
	first string // the threshold, or a node
}

// settleThreshold tells a threshold from the first name. Nodes that are named without one go whatever their value.
func settleThreshold(o *aimed[eliminateOptions]) {
	threshold, err := strconv.ParseInt(cmp.Or(o.options.first, "0"), 10, 32)
	if err != nil {
		o.names, threshold = append([]string{o.options.first}, o.names...), 0
	}
	if err != nil && !areAll(o.names) {
		threshold = math.MaxInt32
	}
	o.options.Threshold = int(threshold)
}

var eliminateCmd = onNodes(core.Command[eliminateOptions]{
	Name:    "eliminate",
	Aliases: []string{"el"},
	Summary: "collapse the nodes that save little into their readers",
	Details: `The value of a node is the literals that the network saves by having it. At a threshold
of -1 only harmful nodes go. A higher one makes larger nodes, in which simplify and
extraction can find what the old structure hid. Nodes that are named with no threshold go
whatever their value.`,
	Example:  "gen adder 2; eliminate 2; print_factor",
	Defaults: eliminateOptions{EliminateOptions: multilevel.EliminateOptions{MaxCubes: multilevel.DefaultMaxCubes}},
	Flags: func(o *eliminateOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.MaxCubes, "limit", "the most cubes that a node may grow to").Within(1, 1<<20),
			flag.Argument(&o.first, "THRESHOLD", "the highest value that goes, a whole number; 0 by default").Optional().Offering(signals.NodeNames),
		}
	},
}, func(ctx context.Context, net *logic.Network, o eliminateOptions) (*logic.Network, multilevel.Report, error) {
	return multilevel.Eliminate(ctx, net, o.EliminateOptions)
}, func(o *eliminateOptions) *multilevel.Options { return &o.Options },
	func(o eliminateOptions) bool { return o.Threshold > 0 }, settleThreshold)

var simplifyCmd = nodePass(core.Command[multilevel.Options]{
	Name:    "simplify",
	Summary: "minimize each node by itself, in the cheaper phase",
	Example: "gen adder 2; eliminate 5; simplify",
}, multilevel.Simplify)

var fullSimplifyCmd = nodePass(core.Command[multilevel.Options]{
	Name:    "full_simplify",
	Aliases: []string{"fs"},
	Summary: "minimize each node with the don't-cares of its surroundings",
	Details: `Some values never reach a node's fanins, and under others nothing sees its output. It may
take any value there, and may read other nodes. Don't-cares come from a window of up to
14 signals, so that large circuits take time in proportion.`,
	Example: "gen alu 2; eliminate 5; full_simplify",
	Flags:   func(o *multilevel.Options) []flag.Flag { return []flag.Flag{keepDepthFlag(o)} },
}, multilevel.FullSimplify)

var mfsCmd = core.Command[multilevel.ResynthesisOptions]{
	Name:    "mfs",
	Summary: "resynthesize nodes within their don't-cares, making none wider or deeper",
	Details: `It suits look-up tables: area is the nodes and their fanins. A change that quietens a
node can make the logic after it busier, so with -cost power Lennard's estimators price
each change in the whole fanout cone, and put the nodes with most to gain first.`,
	Example: "gen alu 4; if -K 4; mfs; mfs -cost power -glitch",
	Needs:   core.Circuit,
	Flags: func(o *multilevel.ResynthesisOptions) []flag.Flag {
		return []flag.Flag{flag.AreaOrPower(&o.Cost), flag.Boolean(&o.Glitches, "glitch", "with -cost power, count spurious activity too")}
	},
	Run: func(ctx context.Context, sh *core.Shell, o multilevel.ResynthesisOptions) error {
		if !o.Glitches { // which the power of a logic network leaves out
			sh.AimIfPower(o.Cost)
		}
		o.Stimulus, o.Conditions = sh.StimulusFor(o.Cost), sh.Design().Conditions()
		net, _, err := multilevel.Resynthesize(ctx, sh.Logic(), o)
		sh.Advance(net)
		return err
	},
}

var (
	fxCmd = extraction(core.Command[multilevel.ExtractOptions]{
		Name:    "fx",
		Summary: "extract the small divisors that nodes share",
		Details: "Fast extraction looks at pairs of literals and pairs of cubes, and takes the best first.",
	}, multilevel.FastExtract)
	gkxCmd = extraction(core.Command[multilevel.ExtractOptions]{
		Name:    "gkx",
		Summary: "extract the kernels that nodes share",
		Details: "Kernels and their intersections are taken in order of the value that print_kernel shows.",
	}, multilevel.ExtractKernels)
	gcxCmd = extraction(core.Command[multilevel.ExtractOptions]{
		Name:    "gcx",
		Summary: "extract the cubes that nodes share",
	}, multilevel.ExtractCubes)
)

var factorCmd = nodePass(core.Command[multilevel.Options]{
	Name:    "factor",
	Summary: "turn each node into its factored form, with a node for each bracket",
	Details: "With -cost power the busiest literals are pulled out first, so that they are read least.",
	Example: "gen rom 4 1; espresso; factor; print",
}, multilevel.Factor)

var decompCmd = nodePass(core.Command[multilevel.Options]{
	Name:    "decomp",
	Summary: "split nodes at their kernels, until none has a literal twice",
	Example: "gen rom 4 1; espresso; decomp; print",
}, multilevel.Decompose)

var techDecompCmd = onLogic(core.Command[multilevel.GateOptions]{
	Name:    "tech_decomp",
	Summary: "turn each node into AND and OR gates of few inputs",
	Details: `With -cost power the trees grow as Huffman's codes do: the quietest gate is made first,
and busy signals enter last.`,
	Example:  "gen and 6; collapse; tech_decomp -cost power; print",
	Defaults: multilevel.GateOptions{AndInputs: 2, OrInputs: 2},
	Flags: func(o *multilevel.GateOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.AndInputs, "a", "the most inputs of an AND").Within(2, 1<<20),
			flag.Integer(&o.OrInputs, "o", "the most inputs of an OR").Within(2, 1<<20),
		}
	},
}, multilevel.DecomposeToGates, func(o *multilevel.GateOptions) *multilevel.Options { return &o.Options },
	func(multilevel.GateOptions) bool { return true })

var redRemovalCmd = core.Command[core.NoOptions]{
	Name:    "red_removal",
	Summary: "remove the literals and cubes whose faults no test can show",
	Details: `If no input vector shows that a literal is stuck at 1, or a cube at 0, it may as well be.
Random vectors find most tests, and a SAT solver finds the rest or proves that there is none.
Latches count as inputs and outputs; scorr removes what only their states make redundant.`,
	Example: "gen alu 2; red_removal",
	Needs:   core.Circuit,
	Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
		net, _, err := multilevel.RemoveRedundancy(ctx, sh.Logic())
		sh.Advance(net)
		return err
	},
}
