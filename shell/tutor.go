package shell

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"aigsh/engine"
	"aigsh/shell/internal/lessons"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
)

// A tutor follows the student through one lesson.
type tutor struct {
	lessons.Lesson
	number, task int
	start        *engine.Design // when the task was set
}

func (t *tutor) setTask(sh *Shell) {
	sh.tell(bold, fmt.Sprintf("[%d of %d]", t.task+1, len(t.Tasks)), t.Tasks[t.task].Text)
	sh.printf("\n")
}

// tell prints prose after a coloured lead, in lines that fit a terminal.
func (sh *Shell) tell(c colour, lead, prose string) {
	wrapped := strings.Join(phrase.Wrap(lead+" "+prose, textWidth), "\n")
	sh.printf("\n%s%s\n", sh.colours.paint(c, lead), strings.TrimPrefix(wrapped, lead))
}

// observe sees whether the command that has just succeeded completes the task.
// If it changed the design and does not, observe says what is missing.
func (t *tutor) observe(sh *Shell, command string, changed bool) {
	if t == nil {
		return
	}
	for _, goal := range t.Tasks[t.task].Goals {
		if goal.Command != "" && goal.Command != command {
			return
		}
		if missing := t.shortfall(goal, sh.design); missing != "" {
			if changed {
				sh.tell(yellow, "Not yet:", missing+`. Try "undo", or "tutorial hint".`)
			}
			return
		}
	}
	t.advance(sh)
}

// shortfall says how a design misses a goal, or nothing if it meets it.
func (t *tutor) shortfall(g lessons.Goal, d *engine.Design) string {
	switch {
	case g.Command != "":
		return ""
	case d.Original() != t.start.Original():
		return "this is not the lesson's circuit"
	case g.Input == "" && d.Activity() != t.start.Activity():
		return "this is not the lesson's activity"
	case g.Relative && measure.FormOf(d.Circuit()) != measure.FormOf(t.start.Circuit()):
		return "the figures of " + measure.FormOf(d.Circuit()).Noun() + " are in other units"
	case g.Relative:
		g.Most *= figureOf(g, t.start) / 100
	}
	switch reached := figureOf(g, d); {
	case math.IsNaN(reached):
		return measure.FormOf(d.Circuit()).Noun() + " has no " + g.Figure
	case reached > g.Most:
		return fmt.Sprintf("%s %s, where the goal is %s or less", g.Figure, phrase.Figure(reached), phrase.Figure(g.Most))
	}
	return ""
}

// figureOf returns what a goal bounds, or NaN if the design's form has no such figure.
func figureOf(g lessons.Goal, d *engine.Design) float64 {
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

func (t *tutor) advance(sh *Shell) {
	if t.task, t.start = t.task+1, sh.design; t.task < len(t.Tasks) {
		t.setTask(sh)
		return
	}
	sh.tutor = nil
	sh.tell(green, "Done.", t.Ending)
	if t.number < len(lessons.All()) {
		sh.printf("Type \"tutorial next\" to go on.\n")
	}
}
