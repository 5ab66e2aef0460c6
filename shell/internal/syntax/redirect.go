package syntax

import (
	"errors"
	"slices"
	"strings"
)

// A Redirection names the file that takes a statement's results. The zero value names none.
type Redirection struct {
	Path   string
	Append bool
}

// Redirected takes "> FILE" or ">> FILE" off the end of a statement. Only the prompt
// asks for that: in a script, > is a word like any other.
func (s Statement) Redirected() (Statement, Redirection, error) {
	at := slices.IndexFunc(s.Words, func(w Word) bool { return !w.quoted && strings.HasPrefix(w.Text, ">") })
	if at < 0 {
		return s, Redirection{}, nil
	}
	var to Redirection
	to.Path, to.Append = strings.CutPrefix(s.Words[at].Text[1:], ">")
	rest := s.Words[at+1:]
	if to.Path == "" && len(rest) > 0 {
		to.Path, rest = rest[0].Text, rest[1:]
	}
	if at == 0 || to.Path == "" || len(rest) > 0 {
		return s, to, errors.New(`> goes between a command and one file, as in "print_stats > stats.txt"; put any other > in quotes`)
	}
	s.Words = s.Words[:at]
	return s, to, nil
}
