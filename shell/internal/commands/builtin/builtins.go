package builtin

import (
	"context"
	"strings"
	"time"

	"aigsh/internal/files"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

type sourceOptions struct {
	echo bool
	path string
	args []string
}

var sourceCmd = core.Command[sourceOptions]{
	Name:    "source",
	Aliases: []string{"so"},
	Summary: "run the commands in a file",
	Details: `The script stops at its first error. In it, $1, $2 and so on are the arguments,
and $* is all of them. Each of its commands can be undone by itself.

A script or library that it names, and that is not in the working folder, is looked for beside it.
SIS's standard scripts, such as script.rugged, need no file.`,
	Example:     `echo -o flow.aig 'gen adder $1; print_stats'; source flow.aig 16`,
	Transparent: true,
	Flags: func(o *sourceOptions) []flag.Flag {
		return []flag.Flag{
			flag.Boolean(&o.echo, "x", "print each command before it runs"),
			flag.FileArgument(&o.path, "FILE", "the script"),
			flag.Arguments(&o.args, "ARG", "its arguments").Optional().Verbatim(),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o sourceOptions) error {
		return sh.RunFile(ctx, o.path, o.args, o.echo)
	},
}

type echoOptions struct {
	sameLine bool
	path     string
	words    []string
}

var echoCmd = core.Command[echoOptions]{
	Name:      "echo",
	Summary:   "print a line of text",
	Example:   `echo "8 bits:"; gen adder 8; print_stats`,
	Essential: true,
	Flags: func(o *echoOptions) []flag.Flag {
		return []flag.Flag{
			flag.Boolean(&o.sameLine, "n", "do not end the line"),
			flag.Text(&o.path, "o", "add the line to the end of this file instead").File(),
			flag.Arguments(&o.words, "WORD", "what to print").Optional().Verbatim(),
		}
	},
	Run: func(_ context.Context, sh *core.Shell, o echoOptions) error {
		line := strings.Join(o.words, " ")
		if !o.sameLine {
			line += "\n"
		}
		if o.path != "" {
			return files.Append(o.path, line)
		}
		sh.Print(line)
		return nil
	},
}

type timeOptions struct{ words []string }

var timeCmd = core.Command[timeOptions]{
	Name:        "time",
	Summary:     "time a command, or tell the time since the last call",
	Details:     "Put several commands in quotes.",
	Example:     "gen multiplier 16; time strash; time",
	Transparent: true,
	Flags: func(o *timeOptions) []flag.Flag {
		return []flag.Flag{flag.Arguments(&o.words, "COMMAND", "what to run").Optional().Verbatim().Offering(flag.Session.CommandNames)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o timeOptions) error {
		start := time.Now()
		if len(o.words) == 0 {
			sh.Printf("time: %.3f s since the last call, %.3f s in all\n", start.Sub(sh.LastTimed).Seconds(), start.Sub(sh.Started).Seconds())
			sh.LastTimed = start
			return nil
		}
		if err := sh.Run(ctx, statementsOf(o.words)); err != nil {
			return err
		}
		sh.Printf("time: %.3f s\n", time.Since(start).Seconds())
		return nil
	},
}

var historyCmd = core.Command[int]{
	Name:     "history",
	Summary:  "list the lines last typed at the prompt",
	Details:  "They are kept between runs in ~/.aigsh_history. The arrow keys and Ctrl-R bring them back.",
	Example:  "history 5",
	Defaults: 20,
	Flags:    countArgument,
	Run: func(_ context.Context, sh *core.Shell, count int) error {
		for i := max(len(sh.History)-count, 0); i < len(sh.History); i++ {
			sh.Printf("%4d  %s\n", i+1, sh.History[i])
		}
		return nil
	},
}

var quitCmd = core.Command[core.NoOptions]{
	Name:    "quit",
	Aliases: []string{"exit", "q"},
	Summary: "leave the shell, or end the script",
	Example: "quit",
	Run:     func(context.Context, *core.Shell, core.NoOptions) error { return core.ErrQuit },
}

type helpOptions struct{ subject string }

var helpCmd = core.Command[helpOptions]{
	Name:    "help",
	Aliases: []string{"?"},
	Summary: "list the commands, or describe one",
	Details: "Any other word lists the commands that mention it. COMMAND -h is the same as help COMMAND.",
	Example: "help; help strash; help files",
	Flags: func(o *helpOptions) []flag.Flag {
		return []flag.Flag{
			flag.Argument(&o.subject, "WORD", "a command, a topic, or a word to look for").Optional().Offering(flag.Session.CommandNames),
		}
	},
	Run: func(_ context.Context, sh *core.Shell, o helpOptions) error {
		if body, ok := sh.Aliases[o.subject]; ok {
			sh.Printf("%s is an alias for: %s\n", o.subject, body)
			return nil
		}
		if e := sh.Catalog.ByName[o.subject]; e != nil {
			sh.PrintHelp(e)
			return nil
		}
		topics := sh.Catalog.About(o.subject)
		if len(topics) == 0 {
			_, err := sh.Lookup(o.subject)
			return err
		}
		for _, t := range topics {
			sh.PrintTopic(t)
		}
		sh.Printf("\"help COMMAND\" says more, and \"help abc\" lists ABC's spellings. New here? Type \"tutorial\".\n")
		return nil
	},
}
