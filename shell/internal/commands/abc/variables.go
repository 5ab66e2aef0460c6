package abc

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

// idleVariable matches the variables of ABC's and SIS's that have no effect: their own checks and
// backups, the progress bar, their search paths, and the names of the programs that they call.
var idleVariable = regexp.MustCompile(`^(check(fio|read)?|backup|savesteps|progressbar|silentmode|history|prompt|(open|lib)_path|OCT-.*|` +
	`(dot|gsview|sis|mvsis|capo|gnuplot)(win|unix))$`)

const afterEachChange = "autoexec"

func settingVariables(flags []flag.Flag, ours core.Action) ([]flag.Flag, core.Action) {
	name, value := wordsOf(flags, "NAME"), wordsOf(flags, "VALUE")
	return flags, func(ctx context.Context, sh *core.Shell) error {
		switch name := strings.Join(*name, ""); {
		case name == afterEachChange:
			sh.ABC.AfterChange = strings.Join(*value, " ")
		case !idleVariable.MatchString(name):
			return ours(ctx, sh)
		}
		return nil
	}
}

var unsetCmd = core.Command[string]{
	Name: "unset", Summary: "clear a variable of ABC's, of which only autoexec has an effect", Hidden: true, Essential: true,
	Flags: func(name *string) []flag.Flag { return []flag.Flag{flag.Argument(name, "NAME", "the variable")} },
	Run: func(_ context.Context, sh *core.Shell, name string) error {
		if name == afterEachChange {
			sh.ABC.AfterChange = ""
		} else if !idleVariable.MatchString(name) {
			return fmt.Errorf(`unset: %q is no variable of ABC's; "set %[1]s VALUE" changes a condition`, name)
		}
		return nil
	},
}
