package shell

import (
	"context"
	goflag "flag"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/kit"
	"aigsh/engine/ports"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

// A Command is a pass or a report of your own, which works on the current circuit.
// Like the built-in ones it gets help, completion, undo, Ctrl-C and "set verify on".
type Command struct {
	Name    string
	Summary string // one line, for the list of commands
	Details string // paragraphs for its page of help
	// Prepare declares the flags, and returns the action that reads them. It is called afresh for each use.
	Prepare func(flags *goflag.FlagSet) Action
}

// An Action is the work of a Command. If it fails or panics, the design stays as it was.
// Ctrl-C ends ctx: the action should then hand over what it has, and return ctx's error.
type Action func(ctx context.Context, step *Step) error

// A Step is the shell, as one run of an Action sees it.
type Step struct{ sh *core.Shell }

// Design returns the current design: the circuit in its own form, with its activity, library and conditions.
func (s *Step) Design() *engine.Design { return s.sh.Design() }

// AIG returns the circuit as an AIG.
func (s *Step) AIG() *aig.Network { return s.sh.AIG() }

// Edit opens a copy of the circuit as an AIG, priced under the design's activity and conditions.
func (s *Step) Edit(ctx context.Context) *kit.Graph {
	return kit.Open(ctx, s.AIG(), s.Design().Stimulus(), s.Design().Conditions())
}

// Advance makes result the current circuit. With "set verify on" it is proved against the last:
// from reset if its latches are others, and else at every output and latch.
func (s *Step) Advance(result ports.Circuit) {
	old, now := s.Design().Circuit().Ports(), result.Ports()
	switch {
	case !slices.Equal(old.Inputs, now.Inputs) || !slices.Equal(old.Outputs, now.Outputs):
		s.sh.AdvanceUnmended(result)
	case !slices.Equal(old.LatchNames(), now.LatchNames()):
		s.sh.AdvanceSequentially(result, core.SequentialTerms{})
	default:
		s.sh.Advance(result)
	}
}

// Printf prints a result.
func (s *Step) Printf(format string, args ...any) { s.sh.Printf(format, args...) }

var commandName = regexp.MustCompile(`^[&\pL][\pL\pN_.+-]*$`)

// Register adds commands to the shell. One with the name of a built-in
// command takes its place, except in the built-in scripts.
func (sh *Shell) Register(commands ...Command) error {
	for _, c := range commands {
		if !commandName.MatchString(c.Name) || c.Prepare == nil {
			return fmt.Errorf("the command %q cannot be registered; give it a Name of one word, and a Prepare", c.Name)
		}
		entry := &core.Entry{Name: c.Name, Summary: c.Summary, Details: c.Details, Needs: core.Circuit, Prepare: c.prepare}
		if err := sh.core.Catalog.AddOwn(entry); err != nil {
			return err
		}
	}
	return nil
}

func (c Command) prepare() (flags []flag.Flag, _ core.Action) {
	declared := goflag.NewFlagSet(c.Name, goflag.ContinueOnError)
	act := c.Prepare(declared)
	declared.VisitAll(func(f *goflag.Flag) { flags = append(flags, adopt(declared, f)) })
	return flags, func(ctx context.Context, sh *core.Shell) error {
		if err := act(ctx, &Step{sh}); err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		return nil
	}
}

// adopt makes one of the shell's flags of a standard one. As in ABC, a switch turns its default round.
func adopt(set *goflag.FlagSet, f *goflag.Flag) flag.Flag {
	kind, help := goflag.UnquoteUsage(f)
	value := flag.Accessors{Get: f.Value.String, Put: func(word string) error {
		if kind == "" {
			word = fmt.Sprint(f.DefValue != "true")
		}
		if err := set.Set(f.Name, word); err != nil {
			return fmt.Errorf("%w; it takes a value of the kind %s", err, kind)
		}
		return nil
	}}
	return flag.Custom(value, f.Name, strings.ToUpper(kind), help)
}
