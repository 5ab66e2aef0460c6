package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf16"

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

// execute runs statements on behalf of a command. They are part of its step.
func (sh *Shell) execute(ctx context.Context, statements string) error {
	return sh.runScript(ctx, script{text: statements})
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

func (sh *Shell) runFile(ctx context.Context, path string, args []string, echo bool) error {
	content, err := readScript(path)
	if err != nil {
		return err
	}
	return sh.runScript(ctx, script{text: content, file: path, args: &syntax.Arguments{List: args}, echo: echo})
}

func readScript(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", fileError(path, err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxScriptBytes+1))
	if err != nil {
		return "", fileError(path, err)
	}
	content := decodeText(data)
	switch {
	case looksLikeCircuit(content):
		return "", fmt.Errorf("%s: this is a circuit, not a script; use \"read %[1]s\"", path)
	case strings.ContainsRune(content, 0):
		return "", fmt.Errorf("%s: this is not text, so it is no script; if it is a circuit, use \"read %[1]s\"", path)
	case len(data) > maxScriptBytes:
		return "", fmt.Errorf("%s: a script can have %d MB at most; split it", path, maxScriptBytes>>20)
	}
	return content, nil
}

// fileError words a failure of the operating system to open, read or write path.
func fileError(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: no such file or folder; check the path", path)
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %w; check the path", path, err)
}

// decodeText undoes the UTF-16 in which some Windows programs save text.
func decodeText(data []byte) string {
	var high, low int
	switch string(data[:min(2, len(data))]) {
	case "\xff\xfe":
		high, low = 1, 0
	case "\xfe\xff":
		high, low = 0, 1
	default:
		return string(data)
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = uint16(data[2*i+high])<<8 | uint16(data[2*i+low])
	}
	return string(utf16.Decode(units))
}

// looksLikeCircuit tells circuits from scripts by their first word.
// It matters most for binary AIGER, whose files end in .aig as scripts do.
func looksLikeCircuit(content string) bool {
	for line := range strings.Lines(strings.TrimPrefix(content, "\uFEFF")) {
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		switch first, _, _ := strings.Cut(fields[0], "("); first {
		case "aig", "aag", ".model", ".inputs", ".i", "module", "INPUT", "INORDER":
			return true
		}
		break
	}
	return false
}

func appendToFile(path, content string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return fileError(path, err)
	}
	_, err = file.WriteString(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return fileError(path, err)
	}
	return nil
}
