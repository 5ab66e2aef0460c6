package core

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/chzyer/readline"

	"aigsh/shell/internal/syntax"
)

const (
	historyFile  = ".aigsh_history"
	historyLimit = 1000
)

// Prompt reads commands from the terminal until the user quits. Errors are
// printed, and the prompt comes back.
func (sh *Shell) Prompt(ctx context.Context) error {
	config := &readline.Config{
		HistoryLimit:      historyLimit,
		HistorySearchFold: true,
		AutoComplete:      Completer{sh},
		InterruptPrompt:   "^C",
		EOFPrompt:         "quit",
	}
	if home, err := os.UserHomeDir(); err == nil {
		config.HistoryFile = filepath.Join(home, historyFile)
		sh.History = readHistory(config.HistoryFile)
	}
	terminal, err := readline.NewEx(config)
	if err != nil {
		return err
	}
	defer terminal.Close()
	sh.Interactive = true
	defer func() { sh.Interactive = false }()

	for ctx.Err() == nil {
		line, err := sh.readStatements(terminal)
		if errors.Is(err, readline.ErrInterrupt) {
			continue
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		err = sh.runTyped(ctx, line)
		switch {
		case errors.Is(err, ErrQuit):
			return nil
		case errors.Is(err, ErrInterrupted):
			sh.Notef("%v", err)
		case err != nil:
			sh.PrintError(err)
		}
	}
	return ctx.Err()
}

// readStatements reads a line, and the lines that continue it.
func (sh *Shell) readStatements(terminal *readline.Instance) (string, error) {
	terminal.SetPrompt(sh.Colours.Paint(bold, promptText))
	var lines []string
	for {
		line, err := terminal.Readline()
		if err != nil {
			return "", err
		}
		if strings.TrimSpace(line) != "" {
			sh.History = append(sh.History, line)
		}
		lines = append(lines, line)
		if !syntax.Continues(line) {
			return strings.Join(lines, "\n"), nil
		}
		terminal.SetPrompt("     > ")
	}
}

func readHistory(path string) []string {
	data, _ := os.ReadFile(path) // there is none at first
	return strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
}
