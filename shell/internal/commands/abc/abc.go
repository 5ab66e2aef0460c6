// Package abc turns the steps of the scripts that Yosys writes for ABC into ours.
package abc

import (
	"cmp"
	"context"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/shell/internal/commands/netlists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

// Topic lists the commands, in the order of help.
var Topic = core.Topic{Key: "abc", Title: "ABC's spellings, as Yosys writes them", Commands: core.Entries(
	spelling("&get", "cmnrvs", "", ""), // there is one kind of AIG here, so nothing to move
	spelling("&put", "seiov", "", ""),
	spelling("topo", "v", "", ""),
	spelling("&st", "L:M:bacmrusi", "strash", ""),
	spelling("&b", "N:dasvw", "balance", ""),
	spelling("&ps", "D:tpcnlmasozxb", "print_stats", ""),
	spelling("&fraig", "J:W:R:I:L:D:C:N:P:M:F:rmdckngxysopwqv", "fraig", ""),
	spelling("&scorr", "F:C:G:X:P:S:Z:pkrecqowv", "scorr", ""),
	spelling("&dc2", "lv", "dc2", ""),
	spelling("&dch", "W:C:S:sptfremngcxyv", "dch", ""),
	spelling("amap", "F:A:C:E:Q:mxisv", "map -cost area", ""),
	spelling("mfs2", "W:F:D:M:L:C:Z:N:I:daeijlvw", "mfs", ""),
	spelling("lutpack", "N:Q:S:L:szfovw", "", "aigsh does not repack tables"),
	cecCmd, nfCmd, readConstrCmd, readLUTCmd,
)}

// spelling declares a command of ABC's. It runs the steps, or says why it is skipped.
// It takes the flags that ABC does, and drops them.
func spelling(name, flags, steps, skipped string) core.Declaration {
	summary := "ABC's name for: " + steps
	if steps == "" {
		summary = "a step of ABC's that is skipped: " + cmp.Or(skipped, "aigsh has no need of it")
	}
	return core.Command[core.NoOptions]{
		Name: name, Summary: summary, Hidden: true,
		Flags: func(*core.NoOptions) []flag.Flag { return dropped(flags) },
		Run: func(ctx context.Context, sh *core.Shell, _ core.NoOptions) error {
			if skipped != "" {
				sh.Notef("%s is skipped: %s", name, skipped)
			}
			return sh.Run(ctx, steps)
		},
	}
}

// dropped declares flags that have no effect, from letters as getopt takes them: a colon follows one that has a value.
func dropped(letters string) (flags []flag.Flag) {
	const help = "has no effect"
	for i, letter := range letters {
		switch {
		case letter == ':':
		case strings.HasPrefix(letters[i+1:], ":"):
			flags = append(flags, flag.Text(new(string), string(letter), help).Called("VALUE"))
		default:
			flags = append(flags, flag.Boolean(new(bool), string(letter), help))
		}
	}
	return flags
}

var cecCmd = core.Command[[]string]{
	Name: "&cec", Summary: "ABC's name for: cec $*", Hidden: true, Proves: true,
	Flags: func(words *[]string) []flag.Flag {
		return []flag.Flag{flag.Arguments(words, "WORD", "the flags and files of cec").Optional().Verbatim()}
	},
	Run: func(ctx context.Context, sh *core.Shell, words []string) error {
		return sh.Dispatch(ctx, append([]string{"cec"}, words...))
	},
}

var nfCmd = core.Command[float64]{
	Name: "&nf", Summary: "ABC's name for: map -cost delay, with latches left for Yosys to map", Hidden: true, Needs: core.Circuit,
	Flags: func(delayPS *float64) []flag.Flag { return []flag.Flag{netlists.PicosecondsFlag(delayPS)} },
	Run: func(ctx context.Context, sh *core.Shell, delayPS float64) error {
		o := mapping.Options{Cost: estimate.Delay, KeepLatches: true, Conditions: netlists.ConditionsWithin(sh, delayPS)}
		if o.Conditions.MaxDelayNS > 0 {
			o.Cost = estimate.Area
		}
		return netlists.MapToCells(ctx, sh, o)
	},
}
