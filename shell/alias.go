package shell

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"aigsh/shell/internal/syntax"
)

type aliasOptions struct {
	name string
	body []string
}

var aliasCmd = command[aliasOptions]{
	name:    "alias",
	summary: "give commands a name of your own, or list those names",
	details: `Put several commands in quotes. Arguments go where the commands say $1, $2 or $*,
or else after the last one; in a script, use single quotes to keep those for the alias.
Inside its own commands, an alias's name means the built-in command.`,
	example: `alias look "strash; print_stats"; gen adder 4; look -json`,
	flags: func(o *aliasOptions) []flag {
		return []flag{
			argument(&o.name, "NAME", "the new name").optional().offering((*Shell).aliasNames),
			arguments(&o.body, "COMMANDS", "what it stands for").optional().verbatim(),
		}
	},
	run: func(_ context.Context, sh *Shell, o aliasOptions) error {
		switch {
		case o.name == "":
			for _, name := range sh.aliasNames() {
				sh.printf("alias %s\n", syntax.Join([]string{name, sh.aliases[name]}))
			}
		case len(o.body) > 0:
			sh.aliases[o.name] = statementsOf(o.body)
		case sh.aliases[o.name] == "":
			return fmt.Errorf("there is no alias %q; define it with \"alias %[1]s COMMANDS\"", o.name)
		default:
			sh.printf("alias %s\n", syntax.Join([]string{o.name, sh.aliases[o.name]}))
		}
		return nil
	},
}

var unaliasCmd = command[aliasOptions]{
	name:    "unalias",
	summary: "forget an alias",
	example: "alias s strash; unalias s",
	flags: func(o *aliasOptions) []flag {
		return []flag{argument(&o.name, "NAME", "the alias").offering((*Shell).aliasNames)}
	},
	run: func(_ context.Context, sh *Shell, o aliasOptions) error {
		if _, ok := sh.aliases[o.name]; !ok {
			return fmt.Errorf("there is no alias %q; \"alias\" lists them", o.name)
		}
		delete(sh.aliases, o.name)
		return nil
	},
}

// statementsOf reads the arguments of a command that runs others: one word is
// a quoted list of statements, and several are one statement.
func statementsOf(words []string) string {
	if len(words) == 1 {
		return words[0]
	}
	return syntax.Join(words)
}

func (sh *Shell) aliasNames() []string { return slices.Sorted(maps.Keys(sh.aliases)) }

var argumentReference = regexp.MustCompile(`\$\{?[1-9*]`)

// runAlias hides the alias while it runs, so that it can wrap the command of the same name.
func (sh *Shell) runAlias(ctx context.Context, name string, args []string) error {
	body := sh.aliases[name]
	delete(sh.aliases, name)
	defer func() {
		if _, redefined := sh.aliases[name]; !redefined {
			sh.aliases[name] = body
		}
	}()
	statements := body
	if !argumentReference.MatchString(body) {
		statements = strings.TrimRight(body, "; \t") + " $*"
	}
	if err := sh.runScript(ctx, script{text: statements, args: &syntax.Arguments{List: args}}); err != nil {
		return fmt.Errorf("alias %s: %w", name, err)
	}
	return nil
}
