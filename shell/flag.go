package shell

import (
	"errors"
	"strconv"
)

// A flag is an option of a command, or one of its positional arguments.
type flag struct {
	name        string
	help        string
	placeholder string // stands for the value in help; empty for a switch
	value       value

	isPositional bool
	isOptional   bool // of a positional argument
	isList       bool // it takes any number of words
	isVerbatim   bool // it takes the rest of the statement, flags and all
	isFile       bool

	// suggest returns what Tab offers for the value.
	suggest func(sh *Shell) []string
}

// A value is what a flag sets. It has the methods of the standard flag.Value.
type value interface {
	String() string
	Set(word string) error
}

// accessors makes a value of two functions.
type accessors struct {
	get func() string
	set func(word string) error
}

func (a accessors) String() string        { return a.get() }
func (a accessors) Set(word string) error { return a.set(word) }

// custom declares -name with a value that parses itself. Help calls the value placeholder.
func custom(v value, name, placeholder, help string) flag {
	return flag{name: name, help: help, placeholder: placeholder, value: v}
}

// positional makes an argument of f, to be given by its place and not by its name.
func (f flag) positional() flag {
	f.isPositional = true
	return f
}

// optional lets a positional argument be left out.
func (f flag) optional() flag {
	f.isOptional = true
	return f
}

// verbatim makes a list of arguments take the rest of the statement, flags and all.
func (f flag) verbatim() flag {
	f.isVerbatim = true
	return f
}

// file marks the value as a path: Tab completes it, and a leading ~ is the home folder.
func (f flag) file() flag {
	f.isFile = true
	return f.called("FILE")
}

// called changes the word that stands for the value in help.
func (f flag) called(placeholder string) flag {
	f.placeholder = placeholder
	return f
}

// offering sets what Tab offers for the value.
func (f flag) offering(suggest func(sh *Shell) []string) flag {
	f.suggest = suggest
	return f
}

// within refuses a number outside low to high.
func (f flag) within(low, high float64) flag {
	inner := f.value
	bounds := strconv.FormatFloat(low, 'f', -1, 64) + " to " + strconv.FormatFloat(high, 'f', -1, 64)
	f.value = accessors{inner.String, func(word string) error {
		if x, err := strconv.ParseFloat(word, 64); err != nil || x < low || x > high {
			return errors.New("give a number from " + bounds)
		}
		return inner.Set(word)
	}}
	f.help += ", " + bounds
	return f
}
