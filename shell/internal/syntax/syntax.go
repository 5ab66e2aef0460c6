// Package syntax splits the text of a script into statements and words.
//
// A statement ends at a semicolon or at the end of a line, unless the line
// ends in a backslash. A # at the start of a word begins a comment. Quotes keep
// blanks, semicolons and # inside a word. No other character is special, so
// Windows paths and Verilog's escaped names can be typed as they are.
package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"aigsh/internal/lists"
)

// A Word is a command's name or one of its arguments, without its quotes.
type Word struct {
	Text    string
	Literal bool // it stood in single quotes, so $1 in it is plain text
	quoted  bool // it began with a quote
}

// A Statement is one command with its arguments. It has at least one word.
type Statement struct {
	Line  int
	Words []Word
}

// A Fault is an error on one line of a script.
type Fault struct {
	Line    int
	Message string
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Parse returns the statements of source, whose first line is numbered 1.
func Parse(source string) ([]Statement, *Fault) {
	s := scanner{rest: lineEnds.Replace(source), line: 1}
	for s.rest != "" {
		if err := s.next(); err != nil {
			return nil, err
		}
	}
	s.endStatement()
	return s.done, nil
}

type scanner struct {
	rest    string
	line    int
	current Statement
	done    []Statement
}

// next consumes one word, separator or comment.
func (s *scanner) next() *Fault {
	r, size := utf8.DecodeRuneInString(s.rest)
	switch {
	case r == '\n':
		s.endStatement()
		s.line++
		s.rest = s.rest[size:]
	case r == ';':
		s.endStatement()
		s.rest = s.rest[size:]
	case isBlank(r):
		s.rest = s.rest[size:]
	case r == '#':
		comment, _, _ := strings.Cut(s.rest, "\n")
		s.rest = s.rest[len(comment):]
	case startsContinuation(s.rest):
		_, s.rest, _ = strings.Cut(s.rest, "\n")
		s.line++
	default:
		return s.word()
	}
	return nil
}

func (s *scanner) endStatement() {
	if len(s.current.Words) > 0 {
		s.done = append(s.done, s.current)
	}
	s.current = Statement{}
}

func (s *scanner) word() *Fault {
	var text strings.Builder
	// Apostrophes quote only in a word that starts with one: elsewhere they belong to names like a' and 1'b0.
	literal := s.rest[0] == '\''
	opensQuote := literal || s.rest[0] == '"'
	for s.rest != "" && !startsContinuation(s.rest) {
		r, size := utf8.DecodeRuneInString(s.rest)
		if r == ';' || isBlank(r) {
			break
		}
		if r != '"' && !(literal && r == '\'') {
			text.WriteString(s.rest[:size])
			s.rest = s.rest[size:]
			continue
		}
		quoted, rest, closed := strings.Cut(s.rest[size:], string(r))
		if !closed || strings.Contains(quoted, "\n") {
			return &Fault{s.line, fmt.Sprintf("the quote %c is not closed; close it on the same line", r)}
		}
		text.WriteString(quoted)
		s.rest = rest
	}
	if len(s.current.Words) == 0 {
		s.current.Line = s.line
	}
	s.current.Words = append(s.current.Words, Word{text.String(), literal, opensQuote})
	return nil
}

const byteOrderMark = '\uFEFF'

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == byteOrderMark }

// startsContinuation reports whether text opens with a backslash that ends its line.
func startsContinuation(text string) bool {
	if text[0] != '\\' {
		return false
	}
	after := strings.TrimLeft(text[1:], " \t")
	return after == "" || after[0] == '\n'
}

// Continues reports whether line ends in a backslash, so that the next line belongs to it.
func Continues(line string) bool {
	return strings.HasSuffix(strings.TrimRight(line, " \t\r\n"), `\`)
}

// Join returns text that Parse would split into the given words.
func Join(words []string) string {
	return strings.Join(lists.Map(words, quote), " ")
}

func quote(word string) string {
	plain := word != "" && word[0] != '#' && word[0] != '\'' && !Continues(word) &&
		!strings.ContainsAny(word, `;"`) && !strings.ContainsFunc(word, isBlank)
	switch {
	case plain:
		return word
	case strings.Contains(word, `"`):
		return "'" + strings.ReplaceAll(word, "'", `'"'"'`) + "'"
	}
	return `"` + word + `"`
}
