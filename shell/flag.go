package shell

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"aigsh/shell/internal/phrase"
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

// boolean declares the switch -name. As in ABC, it turns *p from its default to the opposite.
func boolean(p *bool, name, help string) flag {
	flipped := !*p
	return custom(accessors{
		get: func() string { return strconv.FormatBool(*p == flipped) },
		set: func(string) error { *p = flipped; return nil },
	}, name, "", help)
}

// jsonFlag declares -json.
func jsonFlag(p *bool) flag { return boolean(p, "json", "print one JSON object on one line") }

// integer declares -name N, a whole number that is not negative.
// Help leaves out a default of 0, which usually means that the pass chooses.
func integer[T ~int | ~int64 | ~uint64](p *T, name, help string) flag {
	return custom(accessors{
		get: func() string { return fmt.Sprint(*p) },
		set: func(word string) error {
			n, err := strconv.ParseInt(word, 10, 64)
			if err != nil || n < 0 {
				return errors.New("give a whole number, 0 or more")
			}
			*p = T(n)
			return nil
		},
	}, name, "N", help)
}

// signed declares -name N, a whole number of either sign.
func signed(p *int, name, help string) flag {
	return custom(accessors{
		get: func() string { return strconv.Itoa(*p) },
		set: func(word string) error {
			n, err := strconv.ParseInt(word, 10, 32)
			if err != nil {
				return errors.New("give a whole number")
			}
			*p = int(n)
			return nil
		},
	}, name, "N", help)
}

// number declares -name X, a finite real number that is not negative.
func number(p *float64, name, help string) flag {
	return custom(accessors{
		get: func() string { return strconv.FormatFloat(*p, 'g', -1, 64) },
		set: func(word string) error {
			x, err := strconv.ParseFloat(word, 64)
			if err != nil || x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
				return errors.New("give a number, 0 or more, such as 2.5")
			}
			*p = x
			return nil
		},
	}, name, "X", help)
}

// text declares -name NAME, any word.
func text(p *string, name, help string) flag {
	return custom(accessors{
		get: func() string { return *p },
		set: func(word string) error { *p = word; return nil },
	}, name, "NAME", help)
}

// texts declares -name NAME, which may be given many times.
func texts(p *[]string, name, help string) flag {
	f := custom(accessors{
		get: func() string { return strings.Join(*p, " ") },
		set: func(word string) error { *p = append(slices.Clip(*p), word); return nil },
	}, name, "NAME", help)
	f.isList = true
	return f
}

// choice declares -name with one of the given values, spelled as fmt prints them.
func choice[T any](p *T, name, help string, among ...T) flag {
	names := make([]string, len(among))
	for i, option := range among {
		names[i] = fmt.Sprint(option)
	}
	return custom(accessors{
		get: func() string { return fmt.Sprint(*p) },
		set: func(word string) error {
			i := slices.Index(names, word)
			if i < 0 {
				return errors.New("choose " + phrase.Alternatives(names))
			}
			*p = among[i]
			return nil
		},
	}, name, strings.Join(names, "|"), help).offering(func(*Shell) []string { return names })
}

// argument declares a positional word. Its name is in capitals.
func argument(p *string, name, help string) flag { return text(p, name, help).positional() }

// arguments declares one or more positional words.
func arguments(p *[]string, name, help string) flag { return texts(p, name, help).positional() }

// fileArgument declares a positional path.
func fileArgument(p *string, name, help string) flag { return argument(p, name, help).file() }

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
