package genlib

import (
	"math"
	"strconv"
	"strings"

	"aigsh/internal/text"
)

const blanks = " \t\n\f\\"

// scanner splits a file into words, and keeps the first fault.
type scanner struct {
	file string
	rest string
	line int
	err  error
}

func (s *scanner) fail(line int, format string, args ...any) {
	if s.err == nil {
		s.err, s.rest = text.Errorf(s.file, line, format, args...), ""
	}
}

func (s *scanner) take(length int) string {
	taken := s.rest[:length]
	s.rest, s.line = s.rest[length:], s.line+strings.Count(taken, "\n")
	return taken
}

// lengthBefore returns how much is left before the next of stops.
func (s *scanner) lengthBefore(stops string) int {
	if length := strings.IndexAny(s.rest, stops); length >= 0 {
		return length
	}
	return len(s.rest)
}

// peek skips blanks and comments, and returns the next word, which is "" at the end.
func (s *scanner) peek() string {
	for {
		after := strings.TrimLeft(s.rest, blanks+";")
		if after == "" {
			s.rest = "" // a fault at the end belongs to the last line with text
			return ""
		}
		s.take(len(s.rest) - len(after))
		if s.rest[0] != '#' {
			return s.rest[:s.lengthBefore(blanks+"#;")]
		}
		s.take(s.lengthBefore("\n"))
	}
}

func (s *scanner) word() string { return strings.Trim(s.take(len(s.peek())), `"`) }

func (s *scanner) gateName() string {
	name := s.word()
	if name == "" || strings.Contains(name, `"`) {
		s.fail(s.line, "%.40q is no name for a gate; give one with no quote in it", name)
	}
	return name
}

func (s *scanner) pinName() string {
	name := s.word()
	s.checkPinName(s.line, name)
	return name
}

// checkPinName refuses what Liberty would take for a list of pins.
func (s *scanner) checkPinName(line int, name string) {
	if name == "" || strings.ContainsAny(name, `",`) {
		s.fail(line, "%.40q is no name for a pin; give one with no comma or quote in it", name)
	}
}

// accept takes the next word if it is the keyword.
func (s *scanner) accept(keyword string) bool {
	found := strings.EqualFold(s.peek(), keyword)
	if found {
		s.word()
	}
	return found
}

func (s *scanner) number(what string) float64 {
	const largest = 1e40
	word := s.word()
	value, err := strconv.ParseFloat(word, 64)
	if word == "" {
		s.fail(s.line, "the file ends before the %s; is it cut short?", what)
	} else if err != nil || !(math.Abs(value) <= largest) {
		s.fail(s.line, "expected a number for the %s, found %.40q", what, word)
	}
	return value
}

// equation returns the text up to the next semicolon, less its comments.
func (s *scanner) equation() (equation string, line int) {
	s.peek()
	line = s.line
	var kept strings.Builder
	for {
		kept.WriteString(s.take(s.lengthBefore("#;")))
		if s.rest == "" {
			s.fail(line, `this function does not end; add a ";"`)
		}
		if s.rest == "" || s.rest[0] == ';' {
			return kept.String(), line
		}
		s.take(s.lengthBefore("\n"))
	}
}
