// Package shell is the interpreter of aigsh. It owns all wording and layout;
// the engine only returns values.
//
// Each command is declared once, in a small file, and listed in
// topics.go. docs/architecture.md shows how to add one.
package shell

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"aigsh/engine"
	"aigsh/shell/internal/syntax"
)

// ErrInterrupted is the outcome of commands that Interrupt cut short.
var ErrInterrupted = errors.New("interrupted")

// ErrQuit is the outcome of the quit command.
var ErrQuit = errors.New("quit")

const promptText = "aigsh> "

// A Shell runs commands on one design. Only Interrupt may be called while a command runs.
type Shell struct {
	stdout, stderr      io.Writer
	colours, errColours colours
	status              *statusLine
	catalog             *catalog

	design    *engine.Design
	timeline  timeline
	aliases   map[string]string
	history   []string
	saved     []savedCircuit
	curve     curve // the last that pareto found
	lutInputs int   // from read_lut; 0 before it
	verify    bool  // prove the result of each pass

	tutor      *tutor // nil outside a lesson
	lastLesson int

	started, lastTimed time.Time

	interactive bool
	nesting     int   // scripts and aliases that are running
	step        *step // nil between steps
	cancelStep  atomic.Pointer[context.CancelFunc]
}

// New returns a shell that prints results to stdout, and errors, warnings and progress to stderr.
func New(stdout, stderr io.Writer) *Shell {
	return &Shell{
		stdout: stdout, colours: coloursFor(stdout),
		stderr: stderr, errColours: coloursFor(stderr),
		status:  newStatusLine(stderr),
		catalog: newCatalog(),
		design:  engine.New(),
		aliases: map[string]string{},
		started: time.Now(), lastTimed: time.Now(),
	}
}

// Design returns the current design.
func (sh *Shell) Design() *engine.Design { return sh.design }

// Run runs commands, separated by semicolons or lines, up to the first error.
func (sh *Shell) Run(ctx context.Context, commands string) error {
	return sh.runScript(ctx, script{text: commands})
}

// RunEchoing is like Run, but prints each command before it runs.
func (sh *Shell) RunEchoing(ctx context.Context, commands string) error {
	return sh.runScript(ctx, script{text: commands, echo: true})
}

// RunCommand runs one command whose words need no quoting.
func (sh *Shell) RunCommand(ctx context.Context, name string, args ...string) error {
	return sh.dispatch(ctx, append([]string{name}, args...))
}

// RunFile runs a script, with args as its $1, $2 and so on.
func (sh *Shell) RunFile(ctx context.Context, path string, args ...string) error {
	return sh.runFile(ctx, path, args, false)
}

// RunStream runs each line of r as soon as it arrives, so that another program can hold
// a dialogue with the shell. Errors call the stream name.
func (sh *Shell) RunStream(ctx context.Context, name string, r io.Reader) error {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxScriptBytes)
	pending := script{file: name}
	for count := 1; lines.Scan(); count++ {
		if count == 1 && looksLikeCircuit(lines.Text()) {
			return fmt.Errorf("%s: this is a circuit, not a script; use \"read FILE\"", name)
		}
		pending.text += lines.Text() + "\n"
		if syntax.Continues(lines.Text()) {
			continue
		}
		if err := sh.runScript(ctx, pending); err != nil {
			return err
		}
		pending = script{file: name, offset: count}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return sh.runScript(ctx, pending)
}

// Interrupt asks the running command to stop and keep the best result it has.
// It reports whether one was running.
func (sh *Shell) Interrupt() bool {
	cancel := sh.cancelStep.Load()
	if cancel != nil {
		(*cancel)()
	}
	return cancel != nil
}

// PrintError prints err as the shell prints its own errors.
func (sh *Shell) PrintError(err error) {
	sh.status.clear()
	if _, placed := errors.AsType[*scriptError](err); placed {
		fmt.Fprintln(sh.stderr, err)
		return
	}
	fmt.Fprintln(sh.stderr, sh.errColours.paint(red, "error:"), err)
}
