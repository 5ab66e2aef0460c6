package core

import (
	"maps"
	"slices"
	"time"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
	"aigsh/shell/internal/measure"
)

// A session is all that commands change. A step works on a copy, which
// becomes the shell's own only when the step hands it over.
type session struct {
	design   *engine.Design
	Timeline timeline
	Aliases  map[string]string
	Saved    []SavedCircuit
	Curve    measure.Curve // the last that pareto found
	ABC      ABCState
	Style    Style
	Verify   bool // prove the result of each pass

	order   []string // of the variables of decision diagrams
	orderOf ports.Circuit

	Tutor      *tutor // nil outside a lesson
	LastLesson int

	LastTimed time.Time

	written      ports.Circuit // the last that write put in a file
	stoppedProof string        // a proof that Ctrl-C stopped, and that a script went on without
}

// clone returns a session that shares only values that never change.
func (s session) clone() session {
	s.Timeline = timeline{slices.Clone(s.Timeline.Done), slices.Clone(s.Timeline.Undone)}
	s.Aliases, s.Saved = maps.Clone(s.Aliases), slices.Clone(s.Saved)
	if s.Tutor != nil {
		s.Tutor = new(*s.Tutor)
	}
	return s
}

// hasUnwrittenResult reports whether passes have made a circuit that is in no file yet.
func (s *session) hasUnwrittenResult() bool {
	isUnwritten := func(c SavedCircuit) bool { return c.Circuit != c.Original && c.Circuit != s.written }
	current := SavedCircuit{Circuit: s.design.Circuit(), Original: s.design.Original()}
	return isUnwritten(current) || slices.ContainsFunc(s.Saved, isUnwritten)
}

// NoteWritten records that the circuit is now in a file, and warns if its proof was stopped.
func (sh *Shell) NoteWritten(path string) {
	sh.written = sh.design.Circuit()
	if sh.stoppedProof != "" {
		sh.Warnf("%s is NOT proved: %s was interrupted", path, sh.stoppedProof)
	}
}

// VariableOrder returns the sources of net as its decision diagram tests them, from the top down:
// first those that have been given an order in this design, and then the others as they are listed.
func (sh *Shell) VariableOrder(net *aig.Network) []int {
	places, order := map[string]int{}, lists.UpTo(net.NumSources())
	for level := 0; level < len(sh.order) && sh.orderOf == sh.design.Original(); level++ {
		places[sh.order[level]] = level - len(sh.order)
	}
	slices.SortStableFunc(order, func(u, v int) int { return places[net.SourceName(u)] - places[net.SourceName(v)] })
	return order
}

// SetVariableOrder holds until another design is read.
func (sh *Shell) SetVariableOrder(names []string) { sh.order, sh.orderOf = names, sh.design.Original() }
