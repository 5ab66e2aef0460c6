package shell

import (
	"slices"

	"aigsh/engine"
	"aigsh/shell/internal/measure"
)

// Old designs share most of their parts, but each has a circuit of its own.
const (
	maxUndoSteps = 100
	maxUndoNodes = 8_000_000 // in all but the latest step
)

// A change is a step that changed the design.
type change struct {
	command       string
	before, after *engine.Design
}

// A timeline holds the changes that can be undone, oldest first, and those that can be redone.
type timeline struct {
	done, undone []change
}

func (t *timeline) record(command string, before, after *engine.Design) {
	t.done = append(t.done, change{command, before, after})
	t.undone = nil
	oldest, nodes := len(t.done)-1, 0
	for ; oldest > 0 && len(t.done)-oldest < maxUndoSteps; oldest-- {
		if c := t.done[oldest-1]; c.before.Circuit() != c.after.Circuit() {
			nodes += measure.Size(c.before.Circuit())
		}
		if nodes > maxUndoNodes {
			break
		}
	}
	t.done = slices.Delete(t.done, 0, oldest)
}

// passes returns the changes that have led to the current circuit since it was read or made.
func (t *timeline) passes() (passes []change) {
	for _, c := range t.done {
		switch {
		case c.before.Original() != c.after.Original():
			passes = nil
		case c.before.Circuit() != c.after.Circuit():
			passes = append(passes, c)
		}
	}
	return passes
}
