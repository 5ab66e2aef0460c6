package eqn

import (
	"fmt"
	"slices"
	"strings"
)

// A token is a name, a constant or an operator; the zero token is the end of the file.
type token struct {
	text   string
	isName bool
	quoted bool // and so no keyword
	line   int
}

func (t token) is(operators ...string) bool { return !t.isName && slices.Contains(operators, t.text) }

func (t token) String() string {
	if t.is("") {
		return "the end of the file"
	}
	return fmt.Sprintf("%.40q", t.text)
}

// punctuation ends a name that is not quoted.
const punctuation = `!'*&+|^=;()#"~`

type scanner struct {
	rest string
	line int
}

// scan returns the next token. A quote that is not closed comes back as an operator.
func (s *scanner) scan() token {
	line := s.line
	s.skipBlanks()
	if s.rest == "" {
		return token{line: line}
	}
	length := strings.IndexFunc(s.rest, func(r rune) bool { return r <= ' ' || strings.ContainsRune(punctuation, r) })
	switch {
	case length < 0:
		length = len(s.rest)
	case strings.HasPrefix(s.rest, "==") || strings.HasPrefix(s.rest, "!="):
		return s.take(2, false)
	case s.rest[0] == '"':
		if end := strings.IndexAny(s.rest[1:], "\"\n"); end > 0 && s.rest[1+end] == '"' {
			quoted := s.take(end+2, true)
			quoted.text, quoted.quoted = quoted.text[1:end+1], true
			return quoted
		}
		fallthrough
	case length == 0:
		return s.take(1, false)
	}
	return s.take(length, s.rest[:length] != "0" && s.rest[:length] != "1")
}

func (s *scanner) take(length int, isName bool) token {
	t := token{text: s.rest[:length], isName: isName, line: s.line}
	s.rest = s.rest[length:]
	return t
}

func (s *scanner) skipBlanks() {
	for inComment := false; s.rest != ""; s.rest = s.rest[1:] {
		switch c := s.rest[0]; {
		case c == '\n':
			s.line, inComment = s.line+1, false
		case c == '#':
			inComment = true
		case c > ' ' && !inComment:
			return
		}
	}
}
