package shell

import "context"

// A command is declared once. Parsing, help, completion and the manual all
// read the declaration. O holds its options: flags fills a fresh O through
// pointers, and run receives it.
type command[O any] struct {
	name    string
	aliases []string // other names, such as ABC's short ones
	summary string   // one line, in lower case, with no full stop
	details string   // paragraphs for help and the manual
	example string   // a test runs it in an empty folder
	needs   need

	// forPower puts power in the before-and-after line however long that takes
	// to estimate. It suits commands that take far longer themselves.
	forPower bool
	// hidden keeps the command out of completion, and out of all lists but its topic's.
	hidden bool
	// transparent marks a command that is no step of its own: it runs others,
	// each with its own line and undo step, or it moves between steps.
	transparent bool

	defaults O
	flags    func(o *O) []flag
	run      func(ctx context.Context, sh *Shell, o O) error
}

// noOptions is the O of a command that takes nothing.
type noOptions struct{}

// A need is what must be there before a command can run.
type need int

const (
	nothing need = iota
	aNetwork
)

// A declaration is a command, whatever the type of its options.
type declaration interface {
	entry() *entry
}

// An entry is a command as the interpreter sees it.
type entry struct {
	name, summary, details, example string
	aliases                         []string
	needs                           need
	forPower, hidden, transparent   bool
	steps                           string // the text of a command that is a script

	// prepare returns flags bound to fresh options, and the action that reads them.
	prepare func() ([]flag, action)
}

type action func(ctx context.Context, sh *Shell) error

func (e *entry) entry() *entry { return e }

func (c command[O]) entry() *entry {
	return &entry{
		name: c.name, summary: c.summary, details: c.details, example: c.example,
		aliases: c.aliases, needs: c.needs,
		forPower: c.forPower, hidden: c.hidden, transparent: c.transparent,
		prepare: func() ([]flag, action) {
			options := c.defaults
			var flags []flag
			if c.flags != nil {
				flags = c.flags(&options)
			}
			return flags, func(ctx context.Context, sh *Shell) error { return c.run(ctx, sh, options) }
		},
	}
}
