package core

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine"
	"aigsh/engine/format/eqn"
	"aigsh/engine/function"
	"aigsh/shell/internal/lessons"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
)

// A tutor follows the student through one lesson.
type tutor struct {
	lessons.Lesson
	Number, Task int
	start        *engine.Design // when the task was set
}

// SetTask prints the present task.
func (t *tutor) SetTask(sh *Shell) {
	sh.tell(bold, fmt.Sprintf("[%d of %d]", t.Task+1, len(t.Tasks)), t.Tasks[t.Task].Text)
	sh.Printf("\n")
}

// tell prints prose after a coloured lead, in lines that fit a terminal.
func (sh *Shell) tell(c colour, lead, prose string) {
	wrapped := strings.Join(phrase.Wrap(lead+" "+prose, TextWidth), "\n")
	sh.Printf("\n%s%s\n", sh.Colours.Paint(c, lead), strings.TrimPrefix(wrapped, lead))
}

// observe sees whether the command that has just succeeded, as typed, completes the task. If
// it does not, and yet was the one asked for or changed the design, observe says what is missing.
func (t *tutor) observe(ctx context.Context, sh *Shell, command, typed string, changed bool) {
	if t == nil {
		return
	}
	task := t.Tasks[t.Task]
	asked := slices.IndexFunc(task.Goals, func(g lessons.Goal) bool { return g.Command != "" })
	if asked >= 0 && task.Goals[asked].Command != command {
		if changed && sh.design.Circuit() != t.start.Circuit() && !task.LeadsUpWith(command) {
			sh.tell(yellow, "Note:", `the task speaks of the circuit as it was. "tutorial again" brings that back.`)
		}
		return
	}
	for _, goal := range task.Goals {
		if missing := t.shortfall(ctx, sh, goal, typed); missing != "" {
			if asked >= 0 || changed && !task.LeadsUpWith(command) {
				sh.tell(yellow, "Not yet:", missing+`. Try "tutorial hint", or "tutorial again" to start the task afresh.`)
			}
			return
		}
	}
	t.Advance(sh)
}

func (t *tutor) makesCircuit() bool {
	return slices.ContainsFunc(t.Tasks[t.Task].Goals, func(g lessons.Goal) bool { return g.Circuit != "" })
}

// shortfall says how the design or the command misses a goal, or nothing if it meets it.
func (t *tutor) shortfall(ctx context.Context, sh *Shell, g lessons.Goal, typed string) string {
	d, words := sh.design, strings.Fields(strings.ReplaceAll(typed, "'", ""))
	switch {
	case slices.ContainsFunc(g.Words, func(word string) bool { return !slices.Contains(words, word) }):
		return `the task asks for "` + t.Tasks[t.Task].Answer + `"`
	case g.Command != "":
		return ""
	case d.Circuit() == nil || g.Circuit != "" && d.Circuit().Ports().Name != g.Circuit:
		return "this is not the circuit that the task asks for"
	case g.Circuit != "":
		return ""
	case d.Original() != t.start.Original() && !t.makesCircuit():
		return "this is not the lesson's circuit"
	case g.Input == "" && d.Activity() != t.start.Activity() && !t.makesCircuit():
		return "this is not the lesson's activity"
	case g.Relative && measure.FormOf(d.Circuit()) != measure.FormOf(t.start.Circuit()):
		return "the figures of " + measure.FormOf(d.Circuit()).Noun() + " are in other units"
	case g.Relative:
		g.Most *= figureOf(ctx, sh, g, t.start) / 100
	}
	reached := figureOf(ctx, sh, g, d)
	switch {
	case math.IsNaN(reached) && g.Figure == "max_delay":
		return "max_delay is not set"
	case math.IsNaN(reached):
		return measure.FormOf(d.Circuit()).Noun() + " has no " + g.Figure
	case reached > g.Most:
		return fmt.Sprintf("%s %s, where the goal is %s or less", g.Figure, phrase.Figure(reached), phrase.Figure(g.Most))
	}
	return ""
}

// figureOf returns what a goal bounds, or NaN if the design's form has no such figure.
func figureOf(ctx context.Context, sh *Shell, g lessons.Goal, d *engine.Design) float64 {
	if g.Figure == "diagram nodes" {
		net := d.AIG()
		if diagram, err := function.NewDiagram(ctx, net, sh.VariableOrder(net)); err == nil {
			return float64(diagram.Graph(false).Size())
		}
	}
	if limit := d.Conditions().MaxDelayNS; g.Figure == "max_delay" && limit > 0 {
		return limit
	}
	if input := slices.Index(d.Circuit().Ports().Inputs, g.Input); input >= 0 {
		return d.Stimulus().Signals()[input].Probability
	}
	for _, f := range measure.Of(d, g.Figure == "power") {
		if f.Name == g.Figure {
			return f.Value
		}
	}
	return math.NaN()
}

// Advance sets the next task, or ends the lesson.
func (t *tutor) Advance(sh *Shell) {
	t.Task, t.start = t.Task+1, sh.design
	if t.Task < len(t.Tasks) {
		t.SetTask(sh)
		return
	}
	sh.Tutor = nil
	sh.tell(green, "Done.", t.Ending)
	if t.Number < len(lessons.All()) {
		sh.Printf("Type \"tutorial next\" to go on.\n")
	}
}

// TutorialWords are what tutorial takes besides a lesson's number.
var TutorialWords = []string{"again", "hint", "next", "skip", "stop"}

// StartLesson replaces the design by the lesson's, and sets its first task.
func (sh *Shell) StartLesson(ctx context.Context, lesson lessons.Lesson, number int) error {
	sh.Tutor, sh.LastLesson = nil, number
	sh.Printf("%s\n", sh.Colours.Paint(bold, fmt.Sprintf("Lesson %d: %s", number, lesson.Title)))
	sh.Printf("%s\n", sh.Colours.Paint(faint, `At any time, type "tutorial" with hint, again, skip or stop.`))
	err := sh.setUpAsOneChange(ctx, lesson, "tutorial "+strconv.Itoa(number))
	if err == nil {
		sh.Tutor = &tutor{Lesson: lesson, Number: number, start: sh.design}
		sh.Tutor.SetTask(sh)
	}
	return err
}

// Rewind makes the design what the answers to the earlier tasks leave, whatever the student has done.
func (t *tutor) Rewind(ctx context.Context, sh *Shell) error {
	sh.Tutor = nil
	defer func() { sh.Tutor, t.start = t, sh.design }()
	defer sh.divert(io.Discard)()
	err := sh.setUpAsOneChange(ctx, t.Lesson, "tutorial again")
	for _, task := range t.Tasks[:t.Task] {
		if err == nil && !strings.HasPrefix(task.Answer, "show") { // which would open a window
			err = sh.Run(ctx, task.Answer)
		}
	}
	return err
}

// setUpAsOneChange lets undo take back all commands of the set-up together.
func (sh *Shell) setUpAsOneChange(ctx context.Context, lesson lessons.Lesson, name string) error {
	before, changes := sh.design, sh.Timeline
	sh.Timeline = timeline{}
	err := sh.setUp(ctx, lesson)
	sh.Timeline = changes
	if err != nil {
		sh.design = before
		return err
	}
	sh.Timeline.record(Change{Command: name, Before: before, After: sh.design})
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
