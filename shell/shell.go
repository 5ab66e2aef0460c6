// Package shell is the interpreter of aigsh. It owns all wording and layout;
// the engine only returns values.
//
// Each command is declared once, in the package of its topic under internal/commands.
// docs/architecture.md shows how to add one there, and docs/go.md how to add a Command from another module.
package shell

import (
	"context"
	"io"
	"os"

	"aigsh/engine"
	"aigsh/shell/internal/commands/abc"
	"aigsh/shell/internal/commands/blocks"
	"aigsh/shell/internal/commands/builtin"
	"aigsh/shell/internal/commands/circuits"
	"aigsh/shell/internal/commands/clockgate"
	"aigsh/shell/internal/commands/datapaths"
	"aigsh/shell/internal/commands/functions"
	"aigsh/shell/internal/commands/looking"
	"aigsh/shell/internal/commands/netlists"
	"aigsh/shell/internal/commands/optimize"
	"aigsh/shell/internal/commands/passes"
	"aigsh/shell/internal/commands/power"
	"aigsh/shell/internal/commands/proof"
	"aigsh/shell/internal/commands/sis"
	"aigsh/shell/internal/commands/state"
	"aigsh/shell/internal/commands/studies"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/program"
)

// topics lists the parts of help and of the manual, in order.
var topics = []core.Topic{
	blocks.Topic, circuits.Topic, power.Topic, passes.Topic, optimize.Topic, sis.Topic, functions.Topic, netlists.Topic,
	proof.Topic, clockgate.Topic, datapaths.Topic, state.Topic, looking.Topic, studies.Topic, builtin.Topic, abc.Topic,
}

// ErrInterrupted is the outcome of commands that Interrupt cut short.
var ErrInterrupted = core.ErrInterrupted

// ErrQuit is the outcome of the quit command.
var ErrQuit = core.ErrQuit

// A Shell runs commands on one design. Only Interrupt may be called while a command runs.
type Shell struct{ core *core.Shell }

// New returns a shell that prints results to stdout, and errors, warnings and progress to stderr.
func New(stdout, stderr io.Writer) *Shell { return &Shell{core.New(stdout, stderr, topics)} }

// Main is the whole of the program aigsh, with these commands added. It does not return.
func Main(commands ...Command) {
	sh := New(os.Stdout, os.Stderr)
	if err := sh.Register(commands...); err != nil {
		sh.PrintError(err)
		os.Exit(1)
	}
	os.Exit(program.Run(sh.core, os.Args[1:]))
}

// Design returns the current design.
func (sh *Shell) Design() *engine.Design { return sh.core.Design() }

// Run runs commands, separated by semicolons or lines, up to the first error.
func (sh *Shell) Run(ctx context.Context, commands string) error { return sh.core.Run(ctx, commands) }

// RunEchoing is like Run, but prints each command before it runs.
func (sh *Shell) RunEchoing(ctx context.Context, commands string) error {
	return sh.core.RunEchoing(ctx, commands)
}

// RunCommand runs one command whose words need no quoting.
func (sh *Shell) RunCommand(ctx context.Context, name string, args ...string) error {
	return sh.core.Dispatch(ctx, append([]string{name}, args...))
}

// RunFile runs a script, with args as its $1, $2 and so on.
func (sh *Shell) RunFile(ctx context.Context, path string, args ...string) error {
	return sh.core.RunFile(ctx, path, args, false)
}

// RunStream runs each line of r as soon as it arrives, so that another program can hold
// a dialogue with the shell. Errors call the stream name.
func (sh *Shell) RunStream(ctx context.Context, name string, r io.Reader) error {
	return sh.core.RunStream(ctx, name, r)
}

// Prompt reads commands from the terminal until the user quits. Errors are
// printed, and the prompt comes back.
func (sh *Shell) Prompt(ctx context.Context) error { return sh.core.Prompt(ctx) }

// LogStages has a flow that runs long print a line for each stage, where stderr is no terminal to show them.
func (sh *Shell) LogStages() { sh.core.LogStages() }

// Interrupt asks the running command to stop and keep the best result it has.
// A second call does not wait for that. It reports whether a command was running.
func (sh *Shell) Interrupt() bool { return sh.core.Interrupt() }

// PrintError prints err as the shell prints its own errors.
func (sh *Shell) PrintError(err error) { sh.core.PrintError(err) }
