package shell

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"aigsh/shell/internal/phrase"
)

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

func spelled[T fmt.Stringer](values []T) []string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = value.String()
	}
	return words
}

func onOrOff(p *bool, name, help string) flag {
	return custom(accessors{
		get: func() string {
			if *p {
				return "on"
			}
			return "off"
		},
		set: func(word string) error {
			if word != "on" && word != "off" {
				return errors.New("choose on or off")
			}
			*p = word == "on"
			return nil
		},
	}, name, "on|off", help)
}

func positiveNumber(p *float64, name, help string) flag {
	plain := number(p, name, help).value
	return custom(accessors{plain.String, func(word string) error {
		if plain.Set(word) != nil || *p == 0 {
			return errors.New("give a number above 0")
		}
		return nil
	}}, name, "X", help)
}

// numberOrNone is a positive number, or 0 under the name "none".
func numberOrNone(p *float64, name, help string) flag {
	positive := positiveNumber(p, name, help).value
	return custom(accessors{
		get: func() string {
			if *p == 0 {
				return "none"
			}
			return positive.String()
		},
		set: func(word string) error {
			if word == "none" {
				*p = 0
			} else if err := positive.Set(word); err != nil {
				return fmt.Errorf("%w, or none", err)
			}
			return nil
		},
	}, name, "X", help)
}

func patternsOrNone(p *[]string, name, help string) flag {
	return custom(accessors{
		get: func() string { return cmp.Or(strings.Join(*p, " "), "none") },
		set: func(words string) error {
			*p = slices.DeleteFunc(strings.Fields(words), func(word string) bool { return word == "none" })
			for _, pattern := range *p {
				if _, err := path.Match(pattern, ""); err != nil {
					return errors.New("give patterns such as *dly* or *_[48], or none")
				}
			}
			return nil
		},
	}, name, "PATTERNS", help)
}

// jsonOnly is the O of a command whose only flag is -json.
type jsonOnly struct{ json bool }

func (o *jsonOnly) flags() []flag { return []flag{jsonFlag(&o.json)} }
