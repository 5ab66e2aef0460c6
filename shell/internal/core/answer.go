package core

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// An answer is what a program gets for one line of commands.
type answer struct {
	OK       bool              `json:"ok"`
	Error    string            `json:"error,omitempty"`
	Results  []json.RawMessage `json:"results"`  // of the commands that take -json, in order
	Output   string            `json:"output"`   // what the others printed
	Messages []string          `json:"messages"` // notes and warnings
}

var errLongLine = fmt.Errorf("a line can have %d MB at most; split it", maxScriptBytes>>20)

// Answer runs each line of r, and prints one JSON object for it, until r ends or a line quits.
// What prepare prints before that goes to standard error, so that the two streams keep in step.
func (sh *Shell) Answer(ctx context.Context, r io.Reader, prepare func() error) error {
	restore := sh.divert(sh.stderr)
	err := prepare()
	restore()
	if err != nil {
		return err
	}
	lines := bufio.NewReader(r)
	for ctx.Err() == nil {
		line, err := readLine(lines)
		reply := answer{Results: []json.RawMessage{}, Messages: []string{}}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err == nil:
			err = sh.runInto(ctx, line, &reply)
		case !errors.Is(err, errLongLine):
			return fmt.Errorf("stdin: %w", err)
		}
		quits := errors.Is(err, ErrQuit)
		reply.OK = err == nil || quits
		if !reply.OK {
			reply.Error = err.Error()
		}
		if err := writeJSON(sh.stdout, reply); err != nil || quits {
			return err
		}
	}
	return ctx.Err()
}

// readLine takes a whole line from r, but keeps none that is too long.
func readLine(r *bufio.Reader) (string, error) {
	var line []byte
	for more := true; more; {
		var piece []byte
		var err error
		piece, more, err = r.ReadLine()
		if err != nil && len(line) == 0 {
			return "", err
		}
		if len(line) <= maxScriptBytes {
			line = append(line, piece...)
		}
	}
	if len(line) > maxScriptBytes {
		return "", errLongLine
	}
	return string(line), nil
}

// runInto runs commands, and collects all that they print.
func (sh *Shell) runInto(ctx context.Context, commands string, reply *answer) error {
	var output, messages, objects bytes.Buffer
	restore := sh.divert(&output)
	stderr, errColours := sh.stderr, sh.errColours
	sh.stderr, sh.errColours, sh.objects = &messages, false, &objects
	err := sh.Run(ctx, commands)
	sh.stderr, sh.errColours, sh.objects = stderr, errColours, nil
	restore()

	reply.Output = output.String()
	for object := range bytes.Lines(objects.Bytes()) {
		reply.Results = append(reply.Results, object)
	}
	for message := range strings.Lines(messages.String()) {
		reply.Messages = append(reply.Messages, strings.TrimSuffix(message, "\n"))
	}
	return err
}
