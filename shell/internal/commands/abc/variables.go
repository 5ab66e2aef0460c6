package abc

import (
	"context"
	"fmt"
	"regexp"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

// idleVariable matches the variables of ABC's that have no effect: its own checks and
// backups, its progress bar, and the names of the programs that it calls.
var idleVariable = regexp.MustCompile(`^(check(fio|read)?|backup|savesteps|progressbar|silentmode|history|(dot|gsview|sis|mvsis|capo|gnuplot)(win|unix))$`)

func settingVariables(flags []flag.Flag, ours core.Action) ([]flag.Flag, core.Action) {
	name := wordsOf(flags, "NAME")
	return flags, func(ctx context.Context, sh *core.Shell) error {
		if *name != nil && idleVariable.MatchString((*name)[0]) {
			return nil
		}
		return ours(ctx, sh)
	}
}

var unsetCmd = core.Command[string]{
	Name: "unset", Summary: "clear a variable of ABC's, none of which has any effect", Hidden: true, Essential: true,
	Flags: func(name *string) []flag.Flag { return []flag.Flag{flag.Argument(name, "NAME", "the variable")} },
	Run: func(_ context.Context, _ *core.Shell, name string) error {
		if !idleVariable.MatchString(name) {
			return fmt.Errorf(`unset: %q is no variable of ABC's; "set %[1]s VALUE" changes a condition`, name)
		}
		return nil
	},
}
