package dialect

import (
	"context"
	"slices"
	"strings"

	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/syntax"
)

// Amend gives the tool's flags to the commands that we have under the same name.
// A letter that a command has already keeps its meaning.
func Amend(tool string, rows ...Row) []core.Amendment {
	return lists.Map(rows, func(row Row) core.Amendment {
		return core.Amendment{Command: row.Name, Apply: func(e core.Entry) *core.Entry { return row.amend(tool, e) }}
	})
}

func (r *Row) amend(tool string, ours core.Entry) *core.Entry {
	e := ours
	e.Aliases = slices.Concat(ours.Aliases, r.Aliases)
	if r.Assumed != "" {
		e.Details = strings.TrimSpace(e.Details + "\n\nWith any of " + tool + "'s flags, or in one of its scripts, the default is " + r.Assumed + ".")
	}
	e.Prepare = func() ([]flag.Flag, core.Action) {
		own, act := ours.Prepare()
		given := map[string]bool{}
		isAnothers := false // a flag of another tool's is given, whose defaults then hold
		isOurs := false     // a flag of several letters is given, which the other tools do not have
		for i, f := range own {
			own[i] = f.Before(func(string) error {
				given[f.Name], isAnothers = true, isAnothers || f.IsForeign()
				isOurs = isOurs || !f.IsPositional && len(f.Name) > 1
				return nil
			})
		}
		c := &call{row: r, meant: map[string]string{}}
		foreign := slices.DeleteFunc(c.flags(tool, func(as string) error { return say(own, as) }), func(f flag.Flag) bool {
			return slices.ContainsFunc(own, func(o flag.Flag) bool { return o.Name == f.Name })
		})
		return slices.Concat(own, foreign), func(ctx context.Context, sh *core.Shell) error {
			if isAnothers || !c.foreign && (isOurs || !sh.Speaks(tool)) {
				return act(ctx, sh)
			}
			if steps := c.replacement(sh); steps != "" {
				return sh.RunBuiltIn(ctx, r.fill(steps, c.meant, ""))
			}
			if err := say(unlessGiven(own, given), r.Assumed); err != nil {
				return err
			}
			return act(ctx, sh)
		}
	}
	return &e
}

// say sets the flags that text names.
func say(flags []flag.Flag, text string) error {
	statements, _ := syntax.Parse(text) // a value in it is quoted already
	if len(statements) == 0 {
		return nil
	}
	words, _ := statements[0].Expand(nil)
	return flag.Parse(lists.Map(flags, flag.Flag.Optional), words)
}

// unlessGiven returns flags of which those that are given take no other value.
func unlessGiven(flags []flag.Flag, given map[string]bool) []flag.Flag {
	return lists.Map(flags, func(f flag.Flag) flag.Flag {
		if given[f.Name] {
			f.Value = flag.Accessors{Get: f.Value.String, Put: func(string) error { return nil }}
		}
		return f
	})
}
