// Package core is the interpreter: it dispatches statements to the commands of a
// catalog, keeps the design with its history, and lays out what commands print.
package core

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"aigsh/engine"
	"aigsh/shell/internal/syntax"
)

// ErrQuit is the outcome of the quit command.
var ErrQuit = errors.New("quit")

const promptText = "aigsh> "

// A Shell runs commands on one design. Only Interrupt may be called while a command runs.
type Shell struct {
	stdout, stderr      io.Writer
	objects             io.Writer // takes JSON in place of stdout, while a program asks; else nil
	Colours, errColours colours
	terminal            *os.File // stdout, if that is one
	status              *statusLine
	Catalog             *Catalog
	interrupts          *interrupts
	measurements        *measurements

	session
	History []string
	Started time.Time

	Interactive  bool
	nesting      int    // scripts and aliases that are running
	scriptFolder string // of the innermost file that is running
	scriptTool   string // that this file was written for, if its name says so
	step         *step  // nil between steps
}

// New returns a shell that prints results to stdout, and errors, warnings and progress to stderr.
func New(stdout, stderr io.Writer, topics []Topic) *Shell {
	return &Shell{
		stdout: stdout, Colours: coloursFor(stdout), terminal: terminalOf(stdout),
		stderr: stderr, errColours: coloursFor(stderr),
		status:       newStatusLine(stderr),
		Catalog:      newCatalog(topics),
		interrupts:   newInterrupts(),
		measurements: new(measurements),
		session:      session{design: engine.New(), Aliases: map[string]string{}, LastTimed: time.Now()},
		Started:      time.Now(),
	}
}

// Design returns the current design.
func (sh *Shell) Design() *engine.Design { return sh.design }

// Run runs commands, separated by semicolons or lines, up to the first error.
func (sh *Shell) Run(ctx context.Context, commands string) error {
	return sh.RunScript(ctx, Script{Text: commands})
}

// RunEchoing is like Run, but prints each command before it runs.
func (sh *Shell) RunEchoing(ctx context.Context, commands string) error {
	return sh.RunScript(ctx, Script{Text: commands, echo: true})
}

// RunStream runs each line of r as soon as it arrives, so that another program can hold
// a dialogue with the shell. Errors call the stream name.
func (sh *Shell) RunStream(ctx context.Context, name string, r io.Reader) error {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxScriptBytes)
	pending := Script{file: name}
	for count := 1; lines.Scan(); count++ {
		if count == 1 && looksLikeCircuit(lines.Text()) {
			return fmt.Errorf("%s: this is a circuit, not a script; use \"read FILE\"", name)
		}
		pending.Text += lines.Text() + "\n"
		if syntax.Continues(lines.Text()) {
			continue
		}
		if err := sh.RunScript(ctx, pending); err != nil {
			return err
		}
		pending = Script{file: name, offset: count}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return sh.RunScript(ctx, pending)
}

// PrintError prints err as the shell prints its own errors.
func (sh *Shell) PrintError(err error) {
	sh.status.clear()
	if _, placed := errors.AsType[*ScriptError](err); placed {
		fmt.Fprintln(sh.stderr, err)
		return
	}
	fmt.Fprintln(sh.stderr, sh.errColours.Paint(red, "error:"), err)
}
