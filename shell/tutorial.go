package shell

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"aigsh/engine"
	"aigsh/engine/format/eqn"
	"aigsh/shell/internal/lessons"
)

var tutorialWords = []string{"hint", "next", "skip", "stop"}

var tutorialCmd = command[string]{
	name:    "tutorial",
	summary: "learn synthesis in nine short lessons",
	details: `A lesson sets tasks. You type real commands, and it goes on once the outcome is right.
Any other command works meanwhile. A lesson starts from a design of its own; before you
change that, undo brings yours back.`,
	example:     "tutorial; tutorial 2; print_level; tutorial hint; tutorial skip; tutorial stop",
	transparent: true,
	flags: func(word *string) []flag {
		return []flag{argument(word, "WORD", "a lesson's number, next, hint, skip or stop").optional().
			offering(func(*Shell) []string { return tutorialWords })}
	},
	run: runTutorial,
}

func runTutorial(ctx context.Context, sh *Shell, word string) error {
	all, t := lessons.All(), sh.tutor
	number, err := strconv.Atoi(word)
	if word == "next" {
		number, err = sh.lastLesson+1, nil
	}
	switch {
	case word == "next" && number > len(all):
		sh.printf("That was the last lesson. \"tutorial\" lists them all.\n")
	case word == "" && t == nil:
		for i, lesson := range all {
			sh.printf("  %d  %s\n", i+1, lesson.Title)
		}
		sh.printf("Type \"tutorial %d\" to begin.\n", sh.lastLesson%len(all)+1)
	case word == "":
		t.setTask(sh)
	case err == nil && number >= 1 && number <= len(all):
		return sh.startLesson(ctx, all[number-1], number)
	case !slices.Contains(tutorialWords, word):
		return fmt.Errorf("tutorial: there is no lesson %q; give 1 to %d, next, hint, skip or stop", word, len(all))
	case t == nil:
		return errors.New(`tutorial: no lesson is running; "tutorial" lists them`)
	case word == "hint":
		sh.printf("Try: %s\nIf the circuit has gone astray, \"tutorial %d\" starts again.\n", sh.colours.paint(cyan, t.Tasks[t.task].Answer), t.number)
	case word == "skip":
		task := t.task
		if err := sh.RunEchoing(ctx, t.Tasks[task].Answer); err != nil || t.task != task {
			return err
		}
		t.advance(sh)
	default:
		sh.tutor = nil
	}
	return nil
}

func (sh *Shell) startLesson(ctx context.Context, lesson lessons.Lesson, number int) error {
	sh.tutor, sh.lastLesson = nil, number
	sh.printf("%s\n", sh.colours.paint(bold, fmt.Sprintf("Lesson %d: %s", number, lesson.Title)))
	sh.printf("%s\n", sh.colours.paint(faint, `Type "tutorial hint", "tutorial skip" or "tutorial stop" at any time.`))
	// The commands of the set-up are one change for undo.
	before, changes := sh.design, sh.timeline
	sh.timeline = timeline{}
	err := sh.setUp(ctx, lesson)
	if sh.timeline = changes; err != nil {
		sh.design = before
		return err
	}
	sh.timeline.record("tutorial "+strconv.Itoa(number), before, sh.design)
	sh.tutor = &tutor{Lesson: lesson, number: number, start: sh.design}
	sh.tutor.setTask(sh)
	return nil
}

func (sh *Shell) setUp(ctx context.Context, lesson lessons.Lesson) error {
	sh.design = engine.New()
	if lesson.Circuit != "" {
		net, _, err := eqn.Read(lesson.Title, []byte(lesson.Circuit))
		if err != nil {
			return err
		}
		sh.design = sh.design.WithOriginal(net)
	}
	return sh.RunEchoing(ctx, lesson.Setup)
}
