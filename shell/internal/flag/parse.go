package flag

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"aigsh/shell/internal/phrase"
)

// ErrHelp is the outcome of parsing -h.
var ErrHelp = errors.New("help was asked for")

// A parser sets a command's flags from the words that follow its name.
// Flags and positional arguments may come in any order; -- ends the flags.
type parser struct {
	named      []Flag
	positional []Flag // those that can still take a word
	listBegun  bool   // positional[0] is a list that has taken a word
	flagsEnded bool
	pending    *Flag // a flag that waits for its value
}

func newParser(flags []Flag) *parser {
	p := &parser{}
	for _, f := range flags {
		if f.IsPositional {
			p.positional = append(p.positional, f)
		} else {
			p.named = append(p.named, f)
		}
	}
	p.flagsEnded = len(p.named) == 0 && len(p.positional) > 0 && p.positional[0].isVerbatim
	return p
}

// Parse sets the flags from the words that follow a command's name.
func Parse(flags []Flag, words []string) error {
	p := newParser(flags)
	for _, word := range words {
		if err := p.take(word); err != nil {
			return err
		}
	}
	if p.pending != nil && !p.pending.mayStandAlone() {
		return fmt.Errorf("-%s needs a value; write -%[1]s %s", p.pending.Name, p.pending.placeholder)
	}
	if len(p.positional) > 0 && !p.positional[0].isOptional && !p.listBegun {
		return fmt.Errorf("%s is missing; give %s", p.positional[0].Name, p.positional[0].Help)
	}
	return nil
}

// TurnOn gives the switch of that name, if there is one.
func TurnOn(flags []Flag, name string) {
	if f := newParser(flags).find(name); f != nil && f.isSwitch() {
		_ = f.Assign("") // a switch refuses nothing
	}
}

// Expected returns the flag whose value could follow the words, if any.
// If they reach an argument called COMMAND, it returns that command's words instead.
func Expected(flags []Flag, words []string) (next *Flag, nested []string) {
	p := newParser(flags)
	for i, word := range words {
		if len(p.positional) > 0 && p.positional[0].Name == "COMMAND" && p.pending == nil && !looksLikeFlag(word) {
			return nil, words[i:]
		}
		_ = p.take(word) // a wrong word does not change what can follow
	}
	if p.pending == nil && len(p.positional) > 0 {
		return &p.positional[0], nil
	}
	return p.pending, nil
}

func (p *parser) take(word string) error {
	if f := p.pending; f != nil {
		p.pending = nil
		if !f.mayStandAlone() || isNumeral(word) {
			return f.Assign(word)
		}
	}
	switch {
	case p.flagsEnded || !looksLikeFlag(word) && !p.isDigitFlag(word):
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

// isDigitFlag recognizes a flag that looks like a number, such as the -1 of SIS's gkx.
func (p *parser) isDigitFlag(word string) bool {
	return len(word) > 1 && word[0] == '-' && p.find(word[1:2]) != nil
}

func (p *parser) takePositional(word string) error {
	if len(p.positional) == 0 && strings.HasPrefix(word, ">") {
		return fmt.Errorf("%q is one argument too many; > sends results to a file only at the prompt", word)
	}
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
	return f.Assign(word)
}

func (p *parser) takeFlag(word string) error {
	name, value, hasValue := strings.Cut(strings.TrimLeft(word, "-"), "=")
	f := p.find(name)
	switch {
	case f != nil && f.status == Refused:
		return fmt.Errorf("%s's -%s is refused: %s", f.tool, name, f.Help)
	case f != nil && f.isSwitch() && hasValue:
		return fmt.Errorf("-%s takes no value; give it alone", name)
	case f != nil && (f.isSwitch() || hasValue):
		return f.Assign(value)
	case f != nil:
		p.pending = f
		return nil
	case name == "h" || name == "help":
		return ErrHelp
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
		if rest := letters[i+1:]; !f.isSwitch() && (isNumeral(rest) || !f.mayStandAlone()) {
			return isNumeral(rest)
		}
	}
	return true
}

func isNumeral(word string) bool { return strings.Trim(word, "0123456789.") == "" }

func (p *parser) takeBundle(letters string) error {
	for i := range len(letters) {
		if err := p.takeFlag("-" + letters[i:i+1]); err != nil {
			return err
		}
		if p.pending != nil && i+1 < len(letters) && isNumeral(letters[i+1:]) {
			return p.take(letters[i+1:])
		}
	}
	return nil
}

func (p *parser) find(name string) *Flag {
	for i := range p.named {
		if p.named[i].Name == name {
			return &p.named[i]
		}
	}
	return nil
}

// Names returns the flags that are given by name, each with its dash. Other tools' are left out.
func Names(flags []Flag) (names []string) {
	for _, f := range Own(flags) {
		if !f.IsPositional {
			names = append(names, "-"+f.Name)
		}
	}
	return names
}

func (p *parser) unknownFlag(name string) error {
	names := Names(p.named)
	if len(names) == 0 && len(p.named) > 0 {
		return fmt.Errorf("there is no flag -%s; -h lists them", name)
	}
	if len(names) == 0 {
		return fmt.Errorf("there is no flag -%s; this command takes none", name)
	}
	return fmt.Errorf("there is no flag -%s; %s", name, phrase.DidYouMean("-"+name, names, "use "+phrase.Alternatives(names)))
}

func (f Flag) isSwitch() bool { return f.placeholder == "" }

// Assign sets the flag's value, and names the flag in an error.
func (f Flag) Assign(word string) error {
	if f.IsFile {
		word = ExpandHome(word)
	}
	err := f.Value.Set(word)
	switch {
	case err == nil:
		return nil
	case f.IsPositional:
		return fmt.Errorf("%s cannot be %q; %w", f.Name, word, err)
	}
	return fmt.Errorf("-%s cannot be %q; %w", f.Name, word, err)
}

// ExpandHome replaces a leading ~ by the home folder.
func ExpandHome(path string) string {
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
