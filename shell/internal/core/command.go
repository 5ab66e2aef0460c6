package core

import (
	"context"
	"regexp"

	"aigsh/shell/internal/flag"
)

// A Command is declared once. Parsing, help, completion and the manual all
// read the declaration. O holds its options: Flags fills a fresh O through
// pointers, and Run receives it.
type Command[O any] struct {
	Name    string
	Aliases []string // other names, such as ABC's short ones
	Summary string   // one line, in lower case, with no full stop
	Details string   // paragraphs for help and the manual
	Example string   // a test runs it in an empty folder
	Needs   Need

	// ForPower puts power in the before-and-after line however long that takes
	// to estimate. It suits commands that take far longer themselves.
	ForPower bool
	// Hidden keeps the command out of completion, and out of all lists but its topic's.
	Hidden bool
	// Transparent marks a command that is no step of its own: it runs others,
	// each with its own line and undo step, or it moves between steps.
	Transparent bool
	// Essential marks a command that a script cannot go on without, after Ctrl-C, since it
	// sets up or delivers. Those whose names begin with read, write or set need no mark.
	Essential bool
	// Proves marks a command that proves the circuit right. If Ctrl-C stops it, write warns.
	Proves bool
	// Aside marks a command that works on the network set aside, while there is one.
	Aside bool

	Defaults O
	Flags    func(o *O) []flag.Flag
	Run      func(ctx context.Context, sh *Shell, o O) error
}

// NoOptions is the O of a command that takes nothing.
type NoOptions struct{}

// A Need is what must be there before a command can run.
type Need int

const (
	Nothing Need = iota
	Circuit
)

// A Declaration is a command, whatever the type of its options.
type Declaration interface {
	entry() *Entry
}

// An Entry is a command as the interpreter sees it.
type Entry struct {
	Name, Summary, Details, Example string
	Aliases                         []string
	Needs                           Need
	ForPower, Hidden, Transparent   bool
	Essential, Proves, Aside        bool
	Steps                           string // the text of a command that is a script

	// Prepare returns flags bound to fresh options, and the action that reads them.
	Prepare func() ([]flag.Flag, Action)
}

// An Action runs a command whose flags have been set.
type Action func(ctx context.Context, sh *Shell) error

var essentialName = regexp.MustCompile(`^(read|write|set)(_|$)`)

func (c Command[O]) entry() *Entry {
	return &Entry{
		Name: c.Name, Summary: c.Summary, Details: c.Details, Example: c.Example,
		Aliases: c.Aliases, Needs: c.Needs,
		ForPower: c.ForPower, Hidden: c.Hidden, Transparent: c.Transparent,
		Essential: c.Essential || essentialName.MatchString(c.Name), Proves: c.Proves, Aside: c.Aside,
		Prepare: func() ([]flag.Flag, Action) {
			options := c.Defaults
			var flags []flag.Flag
			if c.Flags != nil {
				flags = c.Flags(&options)
			}
			return flags, func(ctx context.Context, sh *Shell) error { return c.Run(ctx, sh, options) }
		},
	}
}
