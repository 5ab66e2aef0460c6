// Package text holds what the readers of text formats share: errors that
// cite a line, and tolerance for the ways in which editors save files.
package text

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"iter"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Error is a fault at a place in a user's file.
type Error struct {
	File    string
	Line    int    // from 1; 0 if the fault has no line
	Message string // what is wrong; what to do
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// Errorf returns an *Error with a formatted message.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{File: file, Line: line, Message: fmt.Sprintf(format, args...)}
}

// Clean returns a file's content as UTF-8 with no byte-order mark, and with
// every line ended by a plain line feed.
func Clean(data []byte) string {
	var decoded strings.Builder
	decoded.Grow(len(data))
	Stream(bytes.NewReader(data), 1<<12).WriteTo(&decoded) // nothing here can fail
	content := decoded.String()
	if strings.Contains(content, "\r") {
		content = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(content)
	}
	return strings.TrimSuffix(content, "\x1A") // the end-of-file mark of DOS
}

// Stream is Clean for a file too large to hold, and reads ahead by up to size
// bytes. Line ends stay as they are.
func Stream(r io.Reader, size int) *bufio.Reader {
	return bufio.NewReaderSize(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), size)
}

// Lines yields each line of clean content, without its end, and its number.
func Lines(content string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number := 1; content != ""; number++ {
			var line string
			line, content, _ = strings.Cut(content, "\n")
			if !yield(number, line) {
				return
			}
		}
	}
}

// Fields splits a line at blanks and control characters. Unlike strings.Fields
// it leaves the spaces of Unicode, which names may hold.
func Fields(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
}
