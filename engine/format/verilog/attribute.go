package verilog

import "strings"

// attributes is the inside of the (* *) in front of a token.
type attributes string

// startsAttribute tells (* keep *) from the (*) of a sensitivity list.
func startsAttribute(s string) bool {
	inside, ok := strings.CutPrefix(s, "(*")
	return ok && !strings.HasPrefix(strings.TrimLeft(inside, " \t\n"), ")")
}

func (l *lexer) attribute() string {
	for i := len("(*"); i < len(l.rest); i++ {
		if l.rest[i] == '"' {
			i += quotedLength(l.rest[i:]) - 1
		} else if strings.HasPrefix(l.rest[i:], "*)") {
			inside := l.rest[len("(*"):i]
			l.skip(i + len("*)"))
			return inside
		}
	}
	l.failAt(l.line, "the file ends inside this attribute; close it with *)")
	return ""
}

// value returns what name is set to, as it is spelled: "1" if it stands alone,
// and "" if it is absent.
func (a attributes) value(name string) string {
	for rest := string(a); strings.Contains(rest, name); {
		end := 0
		for ; end < len(rest) && rest[end] != ','; end++ {
			if rest[end] == '"' {
				end += quotedLength(rest[end:]) - 1
			}
		}
		key, value, valued := strings.Cut(rest[:end], "=")
		if strings.TrimSpace(key) == name {
			if !valued {
				return "1"
			}
			return strings.TrimSpace(value)
		}
		rest = rest[min(end+1, len(rest)):]
	}
	return ""
}

// number returns the value of name if it is a number, or else nil.
func (a attributes) number(name string) *number {
	value := a.value(name)
	if value == "" {
		return nil
	}
	size, digits, isBased := strings.Cut(value, "'")
	if !isBased {
		size, digits = "", "d"+value
	}
	n, _ := parseBased(size, "'"+digits)
	return n
}

// has reports whether name is there, and not set to 0.
func (a attributes) has(name string) bool {
	if n := a.number(name); n != nil {
		return n.value.Sign() != 0
	}
	return a.value(name) != ""
}

func (a attributes) text(name string) string {
	return strings.ReplaceAll(strings.Trim(a.value(name), `"`), `\\`, `\`)
}
