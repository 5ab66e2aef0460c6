package sis

import (
	"context"

	"aigsh/engine/opt/multilevel"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

type reduceDepthOptions struct {
	multilevel.DepthOptions
	byRatio bool
}

var reduceDepthCmd = core.Command[reduceDepthOptions]{
	Name:    "reduce_depth",
	Summary: "collapse clusters of nodes, so that the longest paths have fewer",
	Details: `It finds the clusters that leave the fewest levels, and copies a node that several of them
need. It counts nodes and not their sizes, so run it on simple gates. Short paths stay as they are.`,
	Example:  "gen adder 4; tech_decomp; reduce_depth -d 3; print",
	Needs:    core.Circuit,
	Defaults: reduceDepthOptions{DepthOptions: multilevel.DepthOptions{ClusterSize: 8, Duplication: 2}},
	Flags: func(o *reduceDepthOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.ClusterSize, "s", "the most nodes of a cluster").Within(1, 1<<20),
			flag.Integer(&o.Depth, "d", "instead, take the smallest clusters that leave so many levels").Within(1, 1<<20),
			flag.Boolean(&o.byRatio, "b", "instead, take the largest clusters that -R allows"),
			flag.Number(&o.Duplication, "R", "with -b, how many times the nodes all clusters may hold").Within(1, 1000),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o reduceDepthOptions) error {
		if !o.byRatio {
			o.Duplication = 0
		}
		net, _, err := multilevel.ReduceDepth(ctx, sh.Logic(), o.DepthOptions)
		sh.Advance(net)
		if err == nil && o.Depth > 0 && net.Depth() > o.Depth {
			sh.Warnf(`%d levels are left, since fewer would take too large a node; "collapse -limit N" goes all the way`, net.Depth())
		}
		return err
	},
}
