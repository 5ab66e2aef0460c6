package shell

import (
	"context"
	"errors"
	"slices"

	"aigsh/shell/internal/phrase"
)

type stepCount struct{ steps int }

func (o *stepCount) flags() []flag {
	return []flag{integer(&o.steps, "N", "the number of commands").positional().optional()}
}

var undoCmd = command[stepCount]{
	name:    "undo",
	summary: "take back the last change to the design",
	details: `A built-in script counts as one change. So do read, set and anything else that
alters the circuit, its activity, its library or its conditions. The last 100
changes are kept, or fewer if their circuits have over 8 million nodes in all.`,
	example:     "gen adder 4; strash; undo",
	transparent: true,
	defaults:    stepCount{1},
	flags:       (*stepCount).flags,
	run: func(_ context.Context, sh *Shell, o stepCount) error {
		moved, err := moveChanges(&sh.timeline.done, &sh.timeline.undone, o.steps, "undo")
		for _, c := range moved {
			sh.design = c.before
			sh.printf("undid: %s\n", c.command)
		}
		return err
	},
}

var redoCmd = command[stepCount]{
	name:        "redo",
	summary:     "bring back what undo took back",
	example:     "gen adder 4; strash; undo; redo",
	transparent: true,
	defaults:    stepCount{1},
	flags:       (*stepCount).flags,
	run: func(_ context.Context, sh *Shell, o stepCount) error {
		moved, err := moveChanges(&sh.timeline.undone, &sh.timeline.done, o.steps, "redo")
		for _, c := range moved {
			sh.design = c.after
			sh.printf("redid: %s\n", c.command)
		}
		return err
	},
}

// moveChanges pops n changes from one stack, pushes them on the other, and returns them in that order.
func moveChanges(from, to *[]change, n int, verb string) ([]change, error) {
	switch {
	case len(*from) == 0:
		return nil, errors.New("there is nothing to " + verb)
	case len(*from) < n:
		return nil, errors.New("there is no more than " + phrase.Counted(len(*from), "change") + " to " + verb + "; ask for fewer")
	}
	kept := len(*from) - n
	moved := slices.Clone((*from)[kept:])
	slices.Reverse(moved)
	*from, *to = (*from)[:kept], append(*to, moved...)
	return moved, nil
}
