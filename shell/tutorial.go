package shell

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"aigsh/engine"
	"aigsh/engine/format/eqn"
	"aigsh/shell/internal/lessons"
	"aigsh/shell/internal/measure"
)

// A tutor follows the student through one lesson.
type tutor struct {
	lessons.Lesson
	number, task int
	start        *engine.Design // when the task was set
}

var tutorialCmd = command[string]{
	name:    "tutorial",
	summary: "learn synthesis in nine short lessons",
	details: `A lesson sets tasks. You type real commands, and it goes on once the outcome is right.
Any other command works meanwhile. A lesson starts from a design of its own; undo brings
yours back.`,
	example:     "tutorial; tutorial 2; print_level; tutorial hint; tutorial skip; tutorial stop",
	transparent: true,
	flags: func(word *string) []flag {
		return []flag{argument(word, "WORD", "a lesson's number, next, hint, skip or stop").optional().
			offering(func(*Shell) []string { return []string{"hint", "next", "skip", "stop"} })}
	},
	run: runTutorial,
}

func runTutorial(ctx context.Context, sh *Shell, word string) error {
	all, t := lessons.All(), sh.tutor
	number, err := strconv.Atoi(word)
	if word == "next" {
		number, err = sh.lastLesson%len(all)+1, nil
	}
	switch {
	case word == "" && t == nil:
		for i, lesson := range all {
			sh.printf("  %d  %s\n", i+1, lesson.Title)
		}
		sh.printf("Type \"tutorial %d\" to begin.\n", sh.lastLesson%len(all)+1)
	case word == "":
		t.setTask(sh)
	case err == nil && number >= 1 && number <= len(all):
		return sh.startLesson(ctx, all[number-1], number)
	case !slices.Contains([]string{"hint", "skip", "stop"}, word):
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
	before := sh.design
	sh.design = engine.New()
	if lesson.Circuit != "" {
		net, _, err := eqn.Read(lesson.Title, []byte(lesson.Circuit))
		if err != nil {
			return err
		}
		sh.design = sh.design.WithOriginal(net)
	}
	sh.timeline.record("tutorial "+strconv.Itoa(number), before, sh.design)
	if err := sh.RunEchoing(ctx, lesson.Setup); err != nil {
		return err
	}
	sh.tutor = &tutor{Lesson: lesson, number: number, start: sh.design}
	sh.tutor.setTask(sh)
	return nil
}

func (t *tutor) setTask(sh *Shell) {
	sh.printf("\n%s %s\n\n", sh.colours.paint(bold, fmt.Sprintf("[%d of %d]", t.task+1, len(t.Tasks))), t.Tasks[t.task].Text)
}

// observe sees whether the command that has just succeeded completes the task.
func (t *tutor) observe(sh *Shell, command string) {
	if t != nil && !slices.ContainsFunc(t.Tasks[t.task].Goals, func(g lessons.Goal) bool { return !t.holds(g, sh.design, command) }) {
		t.advance(sh)
	}
}

func (t *tutor) holds(g lessons.Goal, d *engine.Design, command string) bool {
	if g.Command != "" {
		return g.Command == command
	}
	figure := func(d *engine.Design) float64 {
		for _, f := range measure.Of(d, g.Figure == "power") {
			if f.Name == g.Figure {
				return f.Value
			}
		}
		return math.NaN()
	}
	if g.Relative {
		g.Most *= figure(t.start) / 100
		if measure.FormOf(d.Circuit()) != measure.FormOf(t.start.Circuit()) {
			return false // the units differ
		}
	}
	return d.Original() == t.start.Original() && d.Activity() == t.start.Activity() && figure(d) <= g.Most
}

func (t *tutor) advance(sh *Shell) {
	if t.task, t.start = t.task+1, sh.design; t.task < len(t.Tasks) {
		t.setTask(sh)
		return
	}
	sh.tutor = nil
	sh.printf("\n%s %s\n", sh.colours.paint(green, "Done."), t.Ending)
	if t.number < len(lessons.All()) {
		sh.printf("Type \"tutorial next\" to go on.\n")
	}
}
