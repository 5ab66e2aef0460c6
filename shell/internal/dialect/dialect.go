// Package dialect lets scripts that were written for another tool run here.
//
// A table says how each of that tool's commands and flags is said in ours. A flag that only tunes
// the tool's own algorithm has no effect; one that changes what the result means is honoured or
// refused; any other is unknown. The commands themselves know nothing of this.
package dialect

import (
	"errors"
	"strings"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

// A Row is one command of the other tool. Its flags are given as to getopt:
// a letter for each, with a colon after one that takes a value, and two if it may go without.
type Row struct {
	Name     string
	Aliases  []string
	NoEffect string
	Honoured []Meaning
	Refused  []Refusal
	AllNodes bool // the tool takes a list of nodes, and here that can only be *

	// Mapped, if not empty, is what runs on a netlist of cells, which the tool would leave one.
	Mapped string

	// Assumed is for Amend: the flags of ours that make up the tool's defaults.
	// They hold if any flag of the row is given, or the style is the tool's.
	Assumed string

	// The rest is for Declare.
	Steps    string // our commands; $x stands for what the flag -x means, and $* for the operands
	Summary  string // if the steps do not say it
	Operands string // how help calls the words that are no flags, if it takes any
}

// A Meaning says what one flag comes to here. In As and Runs, $ stands for its value.
type Meaning struct {
	Letter    string
	As        string // for Amend, flags of the same command; for Declare, any part of the steps
	AsForZero string // in place of As, if the value is 0
	Else      string // for Declare: what stands in the steps if the flag is not given
	Runs      string // commands to run in place of the usual ones
	Help      string // if As or Runs does not say it
}

// A Refusal gives the reason for which some flags are errors, and the remedy.
type Refusal struct{ Letters, Why string }

// A call is what one statement has said in the tool's words.
type call struct {
	row     *Row
	foreign bool              // it has a flag of the row
	meant   map[string]string // by letter: As, with the value filled in
	runs    string
}

// flags declares the row's flags. Each one that is honoured also tells its meaning to honour.
func (c *call) flags(tool string, honour func(as string) error) (flags []flag.Flag) {
	declare := func(letters string, status flag.Status, help string, set func(letter, value string) error) {
		for i := range len(letters) {
			letter, placeholder := letters[i:i+1], ""
			switch rest := letters[i+1:]; {
			case letter == ":":
				continue
			case strings.HasPrefix(rest, "::"):
				placeholder = flag.OptionalNumber
			case strings.HasPrefix(rest, ":"):
				placeholder = "X"
			}
			put := func(value string) error {
				c.foreign = true
				return set(letter, value)
			}
			flags = append(flags, flag.Foreign(tool, status, letter, placeholder, help, put))
		}
	}
	for _, m := range c.row.Honoured {
		declare(m.Letter, flag.Honoured, m.describe(), func(letter, value string) error {
			c.meant[letter] = withValue(m.As, value)
			if m.AsForZero != "" {
				var x float64
				if err := flag.Number(&x, "", "").Value.Set(value); err != nil {
					return err
				}
				if x == 0 {
					c.meant[letter] = m.AsForZero
				}
			}
			if m.Runs != "" {
				c.runs = withValue(m.Runs, value)
			}
			return honour(c.meant[letter])
		})
	}
	declare(c.row.NoEffect, flag.NoEffect, "has no effect", func(_, _ string) error { return nil })
	for _, refusal := range c.row.Refused {
		declare(refusal.Letters, flag.Refused, refusal.Why, func(_, _ string) error { return errors.New(refusal.Why) })
	}
	if c.row.AllNodes {
		flags = append(flags, flag.Foreign(tool, flag.Honoured, "NODES", "", "only *, for all of them", onlyStar).Positional().Optional())
	}
	return flags
}

func onlyStar(word string) error {
	if word != "*" {
		return errors.New("the command takes the whole circuit, so give * or nothing")
	}
	return nil
}

// replacement returns the commands that run in place of the usual ones, if any do.
func (c *call) replacement(sh *core.Shell) string {
	if _, err := sh.Netlist(); err == nil && c.runs == "" {
		return c.row.Mapped
	}
	return c.runs
}
