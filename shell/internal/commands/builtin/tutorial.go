package builtin

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/lessons"
)

var tutorialCmd = core.Command[string]{
	Name:    "tutorial",
	Summary: "learn synthesis in short lessons",
	Details: `A lesson sets tasks. You type real commands, and it goes on once the outcome is right.
Any other command works meanwhile. A lesson starts from a design of its own; before you
change that, undo brings yours back. again starts the present task afresh, from the circuit that
it speaks of, and skip does so and then gives its answer.`,
	Example:     "tutorial; tutorial 2; print_level; tutorial hint; tutorial skip; tutorial stop",
	Transparent: true,
	Flags: func(word *string) []flag.Flag {
		return []flag.Flag{flag.Argument(word, "WORD", "a lesson's number, next, hint, again, skip or stop").Optional().
			Offering(func(flag.Session) []string { return core.TutorialWords })}
	},
	Run: runTutorial,
}

func runTutorial(ctx context.Context, sh *core.Shell, word string) error {
	all, t := lessons.All(), sh.Tutor
	number, err := strconv.Atoi(word)
	if word == "next" {
		number, err = sh.LastLesson+1, nil
	}
	switch {
	case word == "next" && number > len(all):
		sh.Printf("That was the last lesson. \"tutorial\" lists them all.\n")
	case word == "" && t == nil:
		for i, lesson := range all {
			sh.Printf(" %2d  %s\n", i+1, lesson.Title)
		}
		sh.Printf("Type \"tutorial %d\" to begin.\n", sh.LastLesson%len(all)+1)
	case word == "":
		t.SetTask(sh)
	case err == nil && number >= 1 && number <= len(all):
		return sh.StartLesson(ctx, all[number-1], number)
	case !slices.Contains(core.TutorialWords, word):
		return fmt.Errorf("tutorial: there is no lesson %q; give 1 to %d, next, hint, again, skip or stop", word, len(all))
	case t == nil:
		return errors.New(`tutorial: no lesson is running; "tutorial" lists them`)
	case word == "hint":
		sh.Printf("Try: %s\nIf the circuit has gone astray, \"tutorial again\" starts the task afresh.\n", sh.Colours.Paint(core.Cyan, t.Tasks[t.Task].Answer))
	case word == "again":
		if err := t.Rewind(ctx, sh); err != nil {
			return err
		}
		t.SetTask(sh)
	case word == "skip":
		if err := t.Rewind(ctx, sh); err != nil {
			return err
		}
		task := t.Task
		if err := sh.RunEchoing(ctx, t.Tasks[task].Answer); err != nil || sh.Tutor == nil || sh.Tutor.Task != task {
			return err
		}
		sh.Tutor.Advance(sh)
	default:
		sh.Tutor = nil
	}
	return nil
}
