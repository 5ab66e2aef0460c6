package shell

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"aigsh/shell/internal/phrase"
)

// errHelp is the outcome of parsing -h.
var errHelp = errors.New("help was asked for")

// A parser sets a command's flags from the words that follow its name.
// Flags and positional arguments may come in any order; -- ends the flags.
type parser struct {
	named      []flag
	positional []flag // those that can still take a word
	listBegun  bool   // positional[0] is a list that has taken a word
	flagsEnded bool
	pending    *flag // a flag that waits for its value
}

func newParser(flags []flag) *parser {
	p := &parser{}
	for _, f := range flags {
		if f.isPositional {
			p.positional = append(p.positional, f)
		} else {
			p.named = append(p.named, f)
		}
	}
	p.flagsEnded = len(p.named) == 0 && len(p.positional) > 0 && p.positional[0].isVerbatim
	return p
}

func parseFlags(flags []flag, words []string) error {
	p := newParser(flags)
	for _, word := range words {
		if err := p.take(word); err != nil {
			return err
		}
	}
	if p.pending != nil {
		return fmt.Errorf("-%s needs a value; write -%[1]s %s", p.pending.name, p.pending.placeholder)
	}
	if len(p.positional) > 0 && !p.positional[0].isOptional && !p.listBegun {
		return fmt.Errorf("%s is missing; give %s", p.positional[0].name, p.positional[0].help)
	}
	return nil
}

func (p *parser) take(word string) error {
	if f := p.pending; f != nil {
		p.pending = nil
		return f.assign(word)
	}
	switch {
	case p.flagsEnded || !looksLikeFlag(word):
		return p.takePositional(word)
	case word == "--":
		p.flagsEnded = true
		return nil
	}
	return p.takeFlag(word)
}

// looksLikeFlag tells -z from a file called - and from a negative number.
func looksLikeFlag(word string) bool {
	return len(word) > 1 && word[0] == '-' && (word[1] == '-' || unicode.IsLetter(rune(word[1])))
}

func (p *parser) takePositional(word string) error {
	if len(p.positional) == 0 {
		return fmt.Errorf("%q is one argument too many; leave it out, or put a name with blanks in quotes", word)
	}
	f := p.positional[0]
	if f.isList {
		p.listBegun = true
	} else {
		p.positional = p.positional[1:]
	}
	if len(p.positional) > 0 && p.positional[0].isVerbatim {
		p.flagsEnded = true
	}
	return f.assign(word)
}

func (p *parser) takeFlag(word string) error {
	name, value, hasValue := strings.Cut(strings.TrimLeft(word, "-"), "=")
	f := p.find(name)
	switch {
	case f != nil && f.isSwitch() && hasValue:
		return fmt.Errorf("-%s takes no value; give it alone", name)
	case f != nil && (f.isSwitch() || hasValue):
		return f.assign(value)
	case f != nil:
		p.pending = f
		return nil
	case name == "h" || name == "help":
		return errHelp
	case p.isBundle(word[1:]):
		return p.takeBundle(word[1:])
	case len(p.positional) > 0 && p.positional[0].isVerbatim:
		return p.takePositional(word)
	}
	return p.unknownFlag(name)
}

// isBundle recognizes ABC's short spellings: -zl for -z -l, and -K6 for -K 6.
func (p *parser) isBundle(letters string) bool {
	for i := range len(letters) {
		f := p.find(letters[i : i+1])
		if f == nil {
			return false
		}
		if !f.isSwitch() {
			return strings.Trim(letters[i+1:], "0123456789.") == ""
		}
	}
	return true
}

func (p *parser) takeBundle(letters string) error {
	for i := range len(letters) {
		if err := p.takeFlag("-" + letters[i:i+1]); err != nil {
			return err
		}
		if p.pending != nil && i+1 < len(letters) {
			return p.take(letters[i+1:])
		}
	}
	return nil
}

func (p *parser) find(name string) *flag {
	for i := range p.named {
		if p.named[i].name == name {
			return &p.named[i]
		}
	}
	return nil
}

func (p *parser) flagNames() []string {
	names := make([]string, len(p.named))
	for i, f := range p.named {
		names[i] = "-" + f.name
	}
	return names
}

func (p *parser) unknownFlag(name string) error {
	names := p.flagNames()
	if len(names) == 0 {
		return fmt.Errorf("there is no flag -%s; this command takes none", name)
	}
	return fmt.Errorf("there is no flag -%s; %s", name, phrase.DidYouMean("-"+name, names, "use "+phrase.Alternatives(names)))
}

func (f flag) isSwitch() bool { return f.placeholder == "" }

func (f flag) assign(word string) error {
	if f.isFile {
		word = expandHome(word)
	}
	err := f.value.Set(word)
	switch {
	case err == nil:
		return nil
	case f.isPositional:
		return fmt.Errorf("%s cannot be %q; %w", f.name, word, err)
	}
	return fmt.Errorf("-%s cannot be %q; %w", f.name, word, err)
}

func expandHome(path string) string {
	rest, ok := strings.CutPrefix(path, "~/")
	if !ok {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return path
	}
	return home + string(filepath.Separator) + rest
}
