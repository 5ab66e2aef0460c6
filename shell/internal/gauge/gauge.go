// Package gauge follows the progress of one command, and words it: the stage, the share done, and the time left.
// It reads no clock. Each time is given to it, and counts from the command's start.
package gauge

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"aigsh/engine/progress"
	"aigsh/shell/internal/phrase"
)

const (
	barWidth = 12
	// A task's share is shown once it has run this long, so that a brief one does not fill the bar of its stage.
	settling = 500 * time.Millisecond
	// Its pace is believed after this long.
	warmUp = 2 * time.Second
	// The time left goes up only once it is this many times too low.
	patience = 1.3
	// jitter is how far the reports of one task's threads may lag each other.
	jitter = 0.25
)

// A Gauge is the state of one command.
type Gauge struct {
	Command string

	stage  string // such as "3/9 map"; empty if it has none
	isLast bool   // no stage follows
	latest progress.Update
	heard  bool
	shown  float64 // the most that the bar has shown in this stage
	run    run
}

// A run is a task's way from 0 to 1. A stage may have several, with no telling how many.
type run struct {
	start       time.Duration
	first, done float64       // below 0 if unknown
	reached     time.Duration // when it got to done
	left        time.Duration // as last shown; 0 before that
}

// Begin starts stage i of count, which is 0 if unknown.
func (g *Gauge) Begin(now time.Duration, name string, i, count int) {
	stage := fmt.Sprintf("%d/%d %s", i+1, count, name)
	if count == 0 {
		stage = fmt.Sprintf("round %d %s", i+1, name)
	}
	*g = Gauge{Command: g.Command, stage: strings.TrimSpace(stage), isLast: i+1 == count, latest: progress.Update{Best: g.latest.Best}, run: run{start: now, done: -1}}
	if name != "" { // rounds go on with one cost, but another command has its own
		g.latest.Best = 0
	}
}

// Update takes a report of the engine's.
func (g *Gauge) Update(now time.Duration, update progress.Update) {
	done := min(update.Done, 1)
	fallsBack := done < g.run.done && (update.Task != g.latest.Task || done < g.run.done-jitter)
	switch {
	case !g.heard || g.run.done < 0 || done < 0 || fallsBack || g.run.done == 1:
		g.run = run{start: now, first: done, done: done, reached: now}
	case done > g.run.done:
		g.run.done, g.run.reached = done, now
	}
	g.latest, g.heard = update, true
}

// Title returns the command with its stage, as in "synth 3/9 clock_gate".
func (g *Gauge) Title() string { return strings.TrimSpace(g.Command + " " + g.stage) }

// Line words the state in at most so many characters.
func (g *Gauge) Line(now time.Duration, width int) string {
	parts := []string{g.Title(), g.bar(now), "", Span(now), g.timeLeft(now)}
	if g.latest.Best != 0 {
		parts[2] = "best " + phrase.Figure(g.latest.Best)
	}
	line := strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "  ")
	task := ": " + g.latest.Task
	isNew := g.latest.Task != "" && !strings.HasSuffix(g.Title(), g.latest.Task)
	if isNew && utf8.RuneCountInString(line+task) <= width {
		line = g.Title() + task + line[len(g.Title()):]
	}
	return phrase.Shorten(line, max(width, 1))
}

// bar never shows less than it has in this stage. While a later run is behind that, the share is not known.
// Nor is it after a run has ended, since another may follow.
func (g *Gauge) bar(now time.Duration) string {
	if !g.heard || g.run.done < g.shown || g.run.done == 1 || now-g.run.start < settling {
		return ""
	}
	g.shown = g.run.done
	return fmt.Sprintf("[%-*s] %2d%%", barWidth, strings.Repeat("#", int(g.shown*barWidth)), int(100*g.shown))
}

// timeLeft takes the run to go on at its mean pace so far.
func (g *Gauge) timeLeft(now time.Duration) string {
	const leastShare = 0.01
	r := &g.run
	if r.done-r.first < leastShare || r.done == 1 || now-r.start < warmUp {
		return ""
	}
	needed := time.Duration(float64(r.reached-r.start) * (1 - r.done) / (r.done - r.first))
	left := needed - (now - r.reached)
	if left <= 0 {
		return "" // it has slowed, and there is no telling by how much
	}
	if r.left == 0 || left < r.left || float64(left) > patience*float64(r.left) {
		r.left = left
	}
	if g.stage != "" && !g.isLast {
		return "~" + Span(roughly(r.left)) + " left in stage"
	}
	return "~" + Span(roughly(r.left)) + " left"
}

// roughly rounds an estimate up to the digits that it deserves.
func roughly(d time.Duration) time.Duration {
	unit := time.Second
	switch {
	case d > 10*time.Minute:
		unit = time.Minute
	case d > time.Minute:
		unit = 10 * time.Second
	}
	return (d + unit - 1).Truncate(unit)
}

// Span prints a time in whole seconds.
func Span(d time.Duration) string { return d.Truncate(time.Second).String() }
