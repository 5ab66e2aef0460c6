package shell

import (
	"cmp"
	"context"

	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/shell/internal/syntax"
)

// abcSpellings turns the steps of the scripts that Yosys writes for ABC into ours.
var abcSpellings = []declaration{
	spelling("&get", "", ""), // there is one kind of AIG here, so nothing to move
	spelling("&put", "", ""),
	spelling("topo", "", ""),
	spelling("&st", "strash", ""),
	spelling("&b", "balance", ""),
	spelling("&ps", "print_stats", ""),
	spelling("&fraig", "fraig", ""),
	spelling("&scorr", "scorr", ""),
	spelling("&dc2", "dc2", ""),
	spelling("&dch", "dch", ""),
	spelling("&cec", "cec $*", ""),
	spelling("amap", "map -cost area", ""),
	spelling("mfs2", "mfs", ""),
	spelling("retime", "", "aigsh does not move latches"),
	spelling("dretime", "", "aigsh does not move latches"),
	spelling("lutpack", "", "aigsh does not repack tables"),
	nfCmd, readConstrCmd, readLUTCmd,
}

// spelling declares a command of ABC's. It runs the steps, or says why it is skipped.
// Its flags are dropped, unless the steps take them as $*.
func spelling(name, steps, skipped string) declaration {
	summary := "ABC's name for: " + steps
	if steps == "" {
		summary = "a step of ABC's that is skipped: " + cmp.Or(skipped, "aigsh has no need of it")
	}
	return command[[]string]{
		name: name, summary: summary, hidden: true,
		flags: func(words *[]string) []flag {
			return []flag{arguments(words, "WORD", "ABC's flags").optional().verbatim()}
		},
		run: func(ctx context.Context, sh *Shell, words []string) error {
			if skipped != "" {
				sh.notef("%s is skipped: %s", name, skipped)
			}
			return sh.runScript(ctx, script{text: steps, args: &syntax.Arguments{List: words}})
		},
	}
}

var nfCmd = command[float64]{
	name: "&nf", summary: "ABC's name for: map -cost delay, with latches left for Yosys to map", hidden: true, needs: aNetwork,
	flags: func(delayPS *float64) []flag { return []flag{picosecondsFlag(delayPS)} },
	run: func(ctx context.Context, sh *Shell, delayPS float64) error {
		o := mapping.Options{Cost: estimate.Delay, KeepLatches: true, Conditions: sh.conditionsWithin(delayPS)}
		if o.Conditions.MaxDelayNS > 0 {
			o.Cost = estimate.Area
		}
		return sh.mapToCells(ctx, o)
	},
}
