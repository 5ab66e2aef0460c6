package core

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"aigsh/internal/files"
	"aigsh/shell/internal/desktop"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/syntax"
)

// systemCommand returns what follows the ! that starts a line.
func systemCommand(line string) (command string, found bool) {
	return strings.CutPrefix(strings.TrimSpace(line), "!")
}

// runTyped runs a line from the prompt, the only place where ! and > mean anything. The
// system's shell gets the line as it was typed, so no script, alias or file can put a word in it.
func (sh *Shell) runTyped(ctx context.Context, line string) error {
	if command, found := systemCommand(line); found {
		if err := desktop.RunShell(command); err != nil {
			return fmt.Errorf("!%s: %w", command, err)
		}
		return nil
	}
	statements, fault := syntax.Parse(line)
	if fault != nil {
		return errors.New(fault.Message)
	}
	defer sh.listen()()
	for _, statement := range statements {
		if err := sh.runRedirected(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

// runRedirected runs a statement that may end in "> FILE". After any error the
// file is as it was, and the results are on the terminal.
func (sh *Shell) runRedirected(ctx context.Context, statement syntax.Statement) error {
	statement, to, err := statement.Redirected()
	if err != nil {
		return err
	}
	words, _ := statement.Expand(nil) // with no arguments, none is missing
	if to.Path == "" {
		return sh.Dispatch(ctx, words)
	}
	var results strings.Builder
	restore := sh.divert(&results)
	err = sh.Dispatch(ctx, words)
	restore()
	if err == nil {
		err = deliver(results.String(), to)
	}
	if err != nil {
		sh.Printf("%s", &results)
	}
	return err
}

func deliver(text string, to syntax.Redirection) error {
	path := flag.ExpandHome(to.Path)
	if to.Append {
		return files.Append(path, text)
	}
	return files.Save(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
