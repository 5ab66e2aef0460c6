package shell

import (
	"context"
	"errors"
	"fmt"

	"aigsh/shell/internal/syntax"
)

const (
	maxNesting     = 64       // of scripts and aliases that call each other
	maxScriptBytes = 64 << 20 // far above any script, far below the memory
)

var errTooDeep = fmt.Errorf("scripts and aliases nest more than %d deep; see whether one calls itself", maxNesting)

// A script is text to run, with what its errors need to name their place.
type script struct {
	text   string
	file   string // empty for text that is in no file
	offset int    // lines of the file before text
	args   *syntax.Arguments
	echo   bool // print each statement before it runs
}

// A scriptError is an error with the line of a script that caused it.
type scriptError struct {
	file string
	line int
	err  error
}

func (e *scriptError) Error() string { return fmt.Sprintf("%s:%d: %v", e.file, e.line, e.err) }
func (e *scriptError) Unwrap() error { return e.err }

// place adds the line to err, unless a script further in has already named its own.
func (s script) place(line int, err error) error {
	if _, placed := errors.AsType[*scriptError](err); placed || s.file == "" {
		return err
	}
	return &scriptError{s.file, s.offset + line, err}
}

// runScript runs s up to its first error.
func (sh *Shell) runScript(ctx context.Context, s script) error {
	if sh.nesting >= maxNesting {
		return errTooDeep
	}
	sh.nesting++
	defer func() { sh.nesting-- }()

	statements, fault := syntax.Parse(s.text)
	if fault != nil {
		return s.place(fault.Line, errors.New(fault.Message))
	}
	for _, statement := range statements {
		words, err := statement.Expand(s.args)
		if err == nil && len(words) > 0 {
			if s.echo {
				sh.printf("%s%s\n", promptText, syntax.Join(words))
			}
			err = sh.dispatch(ctx, words)
		}
		if err != nil {
			return s.place(statement.Line, err)
		}
	}
	return nil
}
