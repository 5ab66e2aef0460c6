package shell

import (
	"context"

	"aigsh/engine/logic"
	"aigsh/engine/opt/multilevel"
)

type logicPass[O any] func(context.Context, *logic.Network, O) (*logic.Network, multilevel.Report, error)

// onLogic completes the command of a pass, whose options hold the shared ones.
func onLogic[O any](c command[O], pass logicPass[O], shared func(*O) *multilevel.Options) command[O] {
	own := c.flags
	c.needs = aNetwork
	c.flags = func(o *O) []flag {
		flags := []flag{areaOrPowerFlag(&shared(o).Cost)}
		if own != nil {
			flags = append(flags, own(o)...)
		}
		return flags
	}
	c.run = func(ctx context.Context, sh *Shell, o O) error {
		shared(&o).Stimulus = sh.stimulusFor(shared(&o).Cost)
		net, _, err := pass(ctx, sh.logic(), o)
		sh.advance(net)
		return err
	}
	return c
}

func plainPass(c command[multilevel.Options], pass logicPass[multilevel.Options]) declaration {
	return onLogic(c, pass, func(o *multilevel.Options) *multilevel.Options { return o })
}

func extraction(c command[multilevel.ExtractOptions], pass logicPass[multilevel.ExtractOptions]) declaration {
	c.flags = func(o *multilevel.ExtractOptions) []flag { return []flag{zeroGainFlag(&o.ZeroGain)} }
	c.example = "gen rom 4 3; espresso; " + c.name + "; print"
	return onLogic(c, pass, func(o *multilevel.ExtractOptions) *multilevel.Options { return &o.Options })
}

var sweepCmd = plainPass(command[multilevel.Options]{
	name:    "sweep",
	summary: "remove constants, buffers, inverters, copies and unused nodes",
	details: "These go whatever the cost is.",
	example: "gen adder 2; sweep",
}, func(ctx context.Context, net *logic.Network, _ multilevel.Options) (*logic.Network, multilevel.Report, error) {
	return multilevel.Sweep(ctx, net)
})

var eliminateCmd = onLogic(command[multilevel.EliminateOptions]{
	name:    "eliminate",
	aliases: []string{"el"},
	summary: "collapse the nodes that save little into their readers",
	details: `The value of a node is the literals that the network saves by having it. At a threshold
of -1 only harmful nodes go. A higher one makes larger nodes, in which simplify and
extraction can find what the old structure hid.`,
	example:  "gen adder 2; eliminate 2; print_factor",
	defaults: multilevel.EliminateOptions{MaxCubes: multilevel.DefaultMaxCubes},
	flags: func(o *multilevel.EliminateOptions) []flag {
		return []flag{
			integer(&o.MaxCubes, "limit", "the most cubes that a node may grow to").within(1, 1<<20),
			signed(&o.Threshold, "THRESHOLD", "the highest value that goes").positional().optional(),
		}
	},
}, multilevel.Eliminate, func(o *multilevel.EliminateOptions) *multilevel.Options { return &o.Options })

var simplifyCmd = plainPass(command[multilevel.Options]{
	name:    "simplify",
	summary: "minimize each node by itself, in the cheaper phase",
	example: "gen adder 2; eliminate 5; simplify",
}, multilevel.Simplify)

var fullSimplifyCmd = plainPass(command[multilevel.Options]{
	name:    "full_simplify",
	aliases: []string{"fs"},
	summary: "minimize each node with the don't-cares of its surroundings",
	details: `Some values never reach a node's fanins, and under others nothing sees its output. It may
take any value there, and may read other nodes. Don't-cares come from a window of up to
14 signals, so that large circuits take time in proportion.`,
	example: "gen alu 2; eliminate 5; full_simplify",
}, multilevel.FullSimplify)

var mfsCmd = command[multilevel.ResynthesisOptions]{
	name:    "mfs",
	summary: "resynthesize nodes within their don't-cares, making none wider or deeper",
	details: `It suits look-up tables: area is the nodes and their fanins. A change that quietens a
node can make the logic after it busier, so with -cost power Lennard's estimators price
each change in the whole fanout cone, and put the nodes with most to gain first.`,
	example: "gen alu 4; if -K 4; mfs; mfs -cost power -glitch",
	needs:   aNetwork,
	flags: func(o *multilevel.ResynthesisOptions) []flag {
		return []flag{areaOrPowerFlag(&o.Cost), boolean(&o.Glitches, "glitch", "with -cost power, count spurious activity too")}
	},
	run: func(ctx context.Context, sh *Shell, o multilevel.ResynthesisOptions) error {
		o.Stimulus, o.Conditions = sh.stimulusFor(o.Cost), sh.design.Conditions()
		net, _, err := multilevel.Resynthesize(ctx, sh.logic(), o)
		sh.advance(net)
		return err
	},
}

var (
	fxCmd = extraction(command[multilevel.ExtractOptions]{
		name:    "fx",
		summary: "extract the small divisors that nodes share",
		details: "Fast extraction looks at pairs of literals and pairs of cubes, and takes the best first.",
	}, multilevel.FastExtract)
	gkxCmd = extraction(command[multilevel.ExtractOptions]{
		name:    "gkx",
		summary: "extract the kernels that nodes share",
		details: "Kernels and their intersections are taken in order of the value that print_kernel shows.",
	}, multilevel.ExtractKernels)
	gcxCmd = extraction(command[multilevel.ExtractOptions]{
		name:    "gcx",
		summary: "extract the cubes that nodes share",
	}, multilevel.ExtractCubes)
)

var factorCmd = plainPass(command[multilevel.Options]{
	name:    "factor",
	summary: "turn each node into its factored form, with a node for each bracket",
	details: "With -cost power the busiest literals are pulled out first, so that they are read least.",
	example: "gen rom 4 1; espresso; factor; print",
}, multilevel.Factor)

var decompCmd = plainPass(command[multilevel.Options]{
	name:    "decomp",
	summary: "split nodes at their kernels, until none has a literal twice",
	example: "gen rom 4 1; espresso; decomp; print",
}, multilevel.Decompose)

var techDecompCmd = onLogic(command[multilevel.GateOptions]{
	name:    "tech_decomp",
	summary: "turn each node into AND and OR gates of few inputs",
	details: `With -cost power the trees grow as Huffman's codes do: the quietest gate is made first,
and busy signals enter last.`,
	example:  "gen and 6; collapse; tech_decomp -cost power; print",
	defaults: multilevel.GateOptions{AndInputs: 2, OrInputs: 2},
	flags: func(o *multilevel.GateOptions) []flag {
		return []flag{
			integer(&o.AndInputs, "a", "the most inputs of an AND").within(2, 1<<20),
			integer(&o.OrInputs, "o", "the most inputs of an OR").within(2, 1<<20),
		}
	},
}, multilevel.DecomposeToGates, func(o *multilevel.GateOptions) *multilevel.Options { return &o.Options })
