package core

import (
	"context"
	"slices"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/internal/lists"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/flows"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/syntax"
)

// FlowEntry makes a command of a built-in script. Its steps run as one:
// with one before-and-after line, and one undo.
func FlowEntry(s flows.Script) *Entry {
	return &Entry{
		Name: s.Name, Summary: s.Summary, Details: s.Details, Example: s.Example,
		Steps: s.Steps, Needs: Circuit,
		Prepare: func() ([]flag.Flag, Action) {
			args := &syntax.Arguments{Named: map[string]string{}}
			flags := lists.Map(s.Flags, func(declared flows.Flag) flag.Flag { return flowFlag(declared, args) })
			return flags, func(ctx context.Context, sh *Shell) error {
				return sh.runFlow(ctx, s, args)
			}
		},
	}
}

// RunBuiltIn runs commands that stand for the running one. The user's aliases and style do not reach them.
func (sh *Shell) RunBuiltIn(ctx context.Context, commands string) error {
	sh.step.flows++
	defer func() { sh.step.flows-- }()
	return sh.Run(ctx, commands)
}

func (sh *Shell) isInBuiltIn() bool { return sh.step != nil && sh.step.flows > 0 }

func (sh *Shell) runFlow(ctx context.Context, s flows.Script, args *syntax.Arguments) error {
	sh.step.flows++
	err := sh.runUntilProvable(ctx, Script{Text: s.Steps, Args: args, staged: true})
	sh.step.flows--
	// A logic network's flows count factored literals, which are not the ones printed.
	isArea := slices.Contains(args.List, "area") && measure.FormOf(sh.design.Circuit()) != measure.Logic
	switch {
	case s.Goal == "power" || args.Named["cost"] == "power":
		sh.Aim(estimate.Power)
	case isArea:
		sh.Aim(estimate.Area)
	}
	return err
}

// flowFlag returns a flag that records its value in args.
func flowFlag(declared flows.Flag, args *syntax.Arguments) flag.Flag {
	name, current := declared.Name, declared.Default
	f := flag.Text(&current, name, declared.Help).Called(declared.Value)
	switch {
	case strings.Contains(declared.Value, "|"):
		f = flag.Choice(&current, name, declared.Help, strings.Split(declared.Value, "|")...)
	case declared.Value == "N" || declared.Value == "X":
		// The step that takes the number may come minutes later.
		f = f.Before(flag.Number(new(float64), name, "").Value.Set)
	}
	args.Named[name] = current
	return f.Before(func(word string) error {
		args.List, args.Named[name] = append(args.List, "-"+name), "-"+name
		if declared.Value != "" {
			args.List, args.Named[name] = append(args.List, word), word
		}
		return nil
	})
}
