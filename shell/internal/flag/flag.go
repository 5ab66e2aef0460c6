// Package flag declares the options of a command. Parsing, help and completion all read the declaration.
package flag

import (
	"errors"
	"fmt"
	"strconv"

	"aigsh/engine"
)

// A Flag is an option of a command, or one of its positional arguments.
type Flag struct {
	Name        string
	Help        string
	placeholder string // stands for the value in help; empty for a switch
	Value       value

	IsPositional bool
	isOptional   bool // of a positional argument
	isList       bool // it takes any number of words
	isVerbatim   bool // it takes the rest of the statement, flags and all
	IsFile       bool

	tool   string // the other tool whose flag it is, if any
	status Status

	// Suggest returns what Tab offers for the value.
	Suggest func(Session) []string
}

// A Session is the shell, as far as completion needs it.
type Session interface {
	Design() *engine.Design
	CommandNames() []string
	AliasNames() []string
	SavedNames() []string
}

// A value is what a flag sets. It has the methods of the standard flag.Value.
type value interface {
	String() string
	Set(word string) error
}

// Accessors makes a value of two functions.
type Accessors struct {
	Get func() string
	Put func(word string) error
}

func (a Accessors) String() string        { return a.Get() }
func (a Accessors) Set(word string) error { return a.Put(word) }

// Custom declares -name with a value that parses itself. Help calls the value placeholder.
func Custom(v value, name, placeholder, help string) Flag {
	return Flag{Name: name, Help: help, placeholder: placeholder, Value: v}
}

// Positional makes an argument of f, to be given by its place and not by its name.
func (f Flag) Positional() Flag {
	f.IsPositional = true
	return f
}

// Optional lets a positional argument be left out.
func (f Flag) Optional() Flag {
	f.isOptional = true
	return f
}

// Verbatim makes a list of arguments take the rest of the statement, flags and all.
func (f Flag) Verbatim() Flag {
	f.isVerbatim = true
	return f
}

// File marks the value as a path: Tab completes it, and a leading ~ is the home folder.
func (f Flag) File() Flag {
	f.IsFile = true
	return f.Called("FILE")
}

// Called changes the word that stands for the value in help.
func (f Flag) Called(placeholder string) Flag {
	f.placeholder = placeholder
	return f
}

// Offering sets what Tab offers for the value.
func (f Flag) Offering(suggest func(Session) []string) Flag {
	f.Suggest = suggest
	return f
}

// Before calls see with each word that the flag is given. An error refuses the word.
func (f Flag) Before(see func(word string) error) Flag {
	inner := f.Value
	f.Value = Accessors{inner.String, func(word string) error {
		if err := see(word); err != nil {
			return err
		}
		return inner.Set(word)
	}}
	return f
}

// Noting sets *given if the flag is.
func (f Flag) Noting(given *bool) Flag {
	return f.Before(func(string) error {
		*given = true
		return nil
	})
}

// Sane refuses a number that has no meaning in a circuit: one above high, or below low and not 0.
// It is Within for bounds too far out to be worth a place in help.
func (f Flag) Sane(low, high float64) Flag {
	return f.Before(func(word string) error {
		x, err := strconv.ParseFloat(word, 64)
		if err == nil && (x > high || x > 0 && x < low) {
			return fmt.Errorf("give a number from %g to %g, and mind the unit", low, high)
		}
		return nil
	})
}

// Within refuses a number outside low to high.
func (f Flag) Within(low, high float64) Flag {
	bounds := strconv.FormatFloat(low, 'f', -1, 64) + " to " + strconv.FormatFloat(high, 'f', -1, 64)
	f.Help += ", " + bounds
	return f.Before(func(word string) error {
		if x, err := strconv.ParseFloat(word, 64); err != nil || x < low || x > high {
			return errors.New("give a number from " + bounds)
		}
		return nil
	})
}
