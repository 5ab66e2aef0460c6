package shell

import (
	"context"
	"strings"

	"aigsh/shell/internal/flows"
	"aigsh/shell/internal/syntax"
)

// flowEntry makes a command of a built-in script. Its steps run as one:
// with one before-and-after line, and one undo.
func flowEntry(s flows.Script) *entry {
	return &entry{
		name: s.Name, summary: s.Summary, details: s.Details, example: s.Example,
		steps: s.Steps, needs: aNetwork,
		prepare: func() ([]flag, action) {
			args := &syntax.Arguments{Named: map[string]string{}}
			flags := make([]flag, len(s.Flags))
			for i, declared := range s.Flags {
				flags[i] = flowFlag(declared, args)
			}
			return flags, func(ctx context.Context, sh *Shell) error {
				return sh.runScript(ctx, script{text: s.Steps, args: args})
			}
		},
	}
}

// flowFlag returns a flag that records its value in args.
func flowFlag(declared flows.Flag, args *syntax.Arguments) flag {
	name, current := declared.Name, declared.Default
	f := text(&current, name, declared.Help).called(declared.Value)
	switch {
	case strings.Contains(declared.Value, "|"):
		f = choice(&current, name, declared.Help, strings.Split(declared.Value, "|")...)
	case declared.Value == "N" || declared.Value == "X":
		// The step that takes the number may come minutes later.
		f.value = accessors{f.value.String, number(new(float64), name, "").value.Set}
	}
	args.Named[name] = current
	inner := f.value
	f.value = accessors{inner.String, func(word string) error {
		args.List = append(args.List, "-"+name)
		if declared.Value == "" {
			args.Named[name] = "-" + name
			return nil
		}
		args.List = append(args.List, word)
		args.Named[name] = word
		return inner.Set(word)
	}}
	return f
}
