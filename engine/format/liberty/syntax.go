package liberty

import (
	"fmt"
	"iter"
	"strings"
)

const maxNesting = 64

// statement is an attribute, "name : text ;" or "name ( text ) ;", or a group,
// "name ( text ) { body }". Its strings are slices of the file, so the many
// attributes that nobody asks for cost nothing to decode.
type statement struct {
	name, text string
	body       []statement
	offset     int
	group      bool
}

// fault is an error at an offset of the file.
type fault struct {
	offset  int
	message string
}

func (f *fault) Error() string { return f.message }

func faultAt(offset int, format string, args ...any) error {
	return &fault{offset, fmt.Sprintf(format, args...)}
}

// groups yields the groups of one kind in s.
func (s *statement) groups(kind string) iter.Seq[*statement] {
	return func(yield func(*statement) bool) {
		for i := range s.body {
			if child := &s.body[i]; child.group && child.name == kind && !yield(child) {
				return
			}
		}
	}
}

// find returns the last statement of that name in s, or nil.
func (s *statement) find(name string) *statement {
	for i := len(s.body) - 1; i >= 0; i-- {
		if s.body[i].name == name {
			return &s.body[i]
		}
	}
	return nil
}

// attribute returns the value of the attribute of that name, or "".
func (s *statement) attribute(name string) string {
	if found := s.find(name); found != nil {
		return found.value()
	}
	return ""
}

func (s *statement) flag(name string) bool { return strings.EqualFold(s.attribute(name), "true") }

// value returns the statement's text without quotes.
func (s *statement) value() string { return strings.Trim(s.text, " \t\r\n\"\\") }

// words returns the items of a list, which commas or blanks may separate.
func (s *statement) words() []string {
	return strings.FieldsFunc(s.text, func(r rune) bool { return strings.ContainsRune(" \t\r\n\"\\,", r) })
}

type parser struct {
	text    string
	at      int
	pending []statement // the bodies of all open groups, end to end
	ahead   map[int]stretch
}

// parse returns the file as the body of one group.
func parse(text string) (*statement, error) {
	const stretches = 16
	return parseWith(text, parseAhead(text, stretches))
}

func parseWith(text string, ahead map[int]stretch) (*statement, error) {
	p := parser{text: text, ahead: ahead}
	root := &statement{group: true}
	return root, p.body(root, 0)
}

func (p *parser) body(group *statement, depth int) error {
	if depth > maxNesting {
		return faultAt(p.at, "groups nest more than %d deep", maxNesting)
	}
	first := len(p.pending)
	for {
		next, more := p.peek()
		switch {
		case !more && depth > 0:
			return faultAt(group.offset, "the file ends inside %s (%.40s); is it cut short, or is a \"}\" missing?", group.name, group.value())
		case next == '}' && depth == 0:
			return faultAt(p.at, "this \"}\" closes nothing; remove it")
		case next == ';':
			p.at++
		case next == '}' || !more:
			p.at++
			group.body = append([]statement(nil), p.pending[first:]...)
			p.pending = p.pending[:first]
			return nil
		case depth == 1 && p.ahead[p.at].body != nil:
			p.pending, p.at = append(p.pending, p.ahead[p.at].body...), p.ahead[p.at].end
		default:
			s, err := p.statement(depth)
			if err != nil {
				return err
			}
			p.pending = append(p.pending, s)
		}
	}
}

var endsName = byteSet(" \t\r\n\\(){}:;\"/=")

func byteSet(members string) (set [256]bool) {
	for i := range len(members) {
		set[members[i]] = true
	}
	return set
}

func (p *parser) statement(depth int) (s statement, err error) {
	s.offset = p.at
	for p.at < len(p.text) && !endsName[p.text[p.at]] {
		p.at++
	}
	s.name = p.text[s.offset:p.at]
	next, _ := p.peek()
	if s.name == "" || next != ':' && next != '=' && next != '(' {
		found, _, _ := strings.Cut(p.text[s.offset:], "\n")
		return s, faultAt(s.offset, "expected an attribute or a group, found %.40q", found)
	}
	p.at++
	if next != '(' {
		p.peek()
		s.text, err = p.upTo(&endsValue)
		return s, err
	}
	if s.text, err = p.arguments(); err != nil {
		return s, err
	}
	next, _ = p.peek()
	if next == '{' {
		p.at++
		s.group = true
		err = p.body(&s, depth+1)
	}
	return s, err
}

// The bytes at which upTo has to look closer.
var (
	endsValue     = byteSet("\"/\\;}\n")
	endsArguments = byteSet("\"/\\;}{)")
)

func (p *parser) arguments() (string, error) {
	start := p.at
	text, err := p.upTo(&endsArguments)
	if err != nil {
		return "", err
	}
	if !strings.HasPrefix(p.text[p.at:], ")") {
		return "", faultAt(start, "this \"(\" is never closed; add the \")\"")
	}
	p.at++
	return text, nil
}

// upTo returns the text before the next of stops that is outside quotes, less its comments.
func (p *parser) upTo(stops *[256]bool) (string, error) {
	var kept []byte // the text before the last comment
	start := p.at
scan:
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case !stops[c]:
			p.at++
		case c == '"':
			length := strings.IndexByte(p.text[p.at+1:], '"')
			if length < 0 {
				return "", faultAt(p.at, "this string is never closed; add the quote")
			}
			p.at += length + 2
		case c == '\\':
			p.at = len(p.text) - len(strings.TrimPrefix(strings.TrimLeft(p.text[p.at+1:], " \t\r"), "\n"))
		case c == '/':
			if before := p.at; p.skipComment() {
				kept, start = append(append(kept, p.text[start:before]...), ' '), p.at
			} else {
				p.at++
			}
		default:
			break scan
		}
	}
	if kept != nil {
		return string(kept) + p.text[start:p.at], nil
	}
	return p.text[start:p.at], nil
}

// peek skips blanks and comments, and returns the next byte if there is one.
func (p *parser) peek() (byte, bool) {
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\\' || c == '\f':
			p.at++
		case c != '/' || !p.skipComment():
			return c, true
		}
	}
	return 0, false
}

func (p *parser) skipComment() bool {
	rest := p.text[p.at:]
	switch {
	case strings.HasPrefix(rest, "/*"):
		_, rest, _ = strings.Cut(rest[2:], "*/")
	case strings.HasPrefix(rest, "//"):
		if end := strings.IndexByte(rest, '\n'); end >= 0 {
			rest = rest[end:]
		} else {
			rest = ""
		}
	default:
		return false
	}
	p.at = len(p.text) - len(rest)
	return true
}
