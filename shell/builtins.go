package shell

import (
	"context"
	"strings"
	"time"

	"aigsh/internal/files"
)

type sourceOptions struct {
	echo bool
	path string
	args []string
}

var sourceCmd = command[sourceOptions]{
	name:    "source",
	aliases: []string{"so"},
	summary: "run the commands in a file",
	details: `The script stops at its first error. In it, $1, $2 and so on are the arguments,
and $* is all of them. Each of its commands can be undone by itself.`,
	example:     `echo -o flow.aig 'gen adder $1; print_stats'; source flow.aig 16`,
	transparent: true,
	flags: func(o *sourceOptions) []flag {
		return []flag{
			boolean(&o.echo, "x", "print each command before it runs"),
			fileArgument(&o.path, "FILE", "the script"),
			arguments(&o.args, "ARG", "its arguments").optional().verbatim(),
		}
	},
	run: func(ctx context.Context, sh *Shell, o sourceOptions) error {
		return sh.runFile(ctx, o.path, o.args, o.echo)
	},
}

type echoOptions struct {
	sameLine bool
	path     string
	words    []string
}

var echoCmd = command[echoOptions]{
	name:    "echo",
	summary: "print a line of text",
	example: `echo "8 bits:"; gen adder 8; print_stats`,
	flags: func(o *echoOptions) []flag {
		return []flag{
			boolean(&o.sameLine, "n", "do not end the line"),
			text(&o.path, "o", "add the line to the end of this file instead").file(),
			arguments(&o.words, "WORD", "what to print").optional().verbatim(),
		}
	},
	run: func(_ context.Context, sh *Shell, o echoOptions) error {
		line := strings.Join(o.words, " ")
		if !o.sameLine {
			line += "\n"
		}
		if o.path != "" {
			return files.Append(o.path, line)
		}
		sh.printf("%s", line)
		return nil
	},
}

type timeOptions struct{ words []string }

var timeCmd = command[timeOptions]{
	name:        "time",
	summary:     "time a command, or tell the time since the last call",
	details:     "Put several commands in quotes.",
	example:     "gen multiplier 16; time strash; time",
	transparent: true,
	flags: func(o *timeOptions) []flag {
		return []flag{arguments(&o.words, "COMMAND", "what to run").optional().verbatim().offering((*Shell).commandNames)}
	},
	run: func(ctx context.Context, sh *Shell, o timeOptions) error {
		start := time.Now()
		if len(o.words) == 0 {
			sh.printf("time: %.3f s since the last call, %.3f s in all\n", start.Sub(sh.lastTimed).Seconds(), start.Sub(sh.started).Seconds())
			sh.lastTimed = start
			return nil
		}
		if err := sh.Run(ctx, statementsOf(o.words)); err != nil {
			return err
		}
		sh.printf("time: %.3f s\n", time.Since(start).Seconds())
		return nil
	},
}

var historyCmd = command[stepCount]{
	name:     "history",
	summary:  "list the lines last typed at the prompt",
	details:  "They are kept between runs in ~/.aigsh_history. The arrow keys and Ctrl-R bring them back.",
	example:  "history 5",
	defaults: stepCount{20},
	flags:    (*stepCount).flags,
	run: func(_ context.Context, sh *Shell, o stepCount) error {
		for i := max(len(sh.history)-o.steps, 0); i < len(sh.history); i++ {
			sh.printf("%4d  %s\n", i+1, sh.history[i])
		}
		return nil
	},
}

var quitCmd = command[noOptions]{
	name:    "quit",
	aliases: []string{"exit", "q"},
	summary: "leave the shell, or end the script",
	example: "quit",
	run:     func(context.Context, *Shell, noOptions) error { return ErrQuit },
}
