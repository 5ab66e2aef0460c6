package core

import (
	"slices"

	"aigsh/engine"
	"aigsh/engine/estimate"
	"aigsh/engine/opt/gating"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
	"aigsh/shell/internal/measure"
)

// Old designs share most of their parts, but each has a circuit of its own.
const (
	maxUndoSteps = 100
	maxUndoNodes = 8_000_000 // in all but the latest step
)

// A Change is a step that changed the design.
type Change struct {
	Command       string
	Before, After *engine.Design
	Stages        []measure.Outline // if it ran a flow: the circuit before it, and after each stage
}

// A timeline holds the changes that can be undone, oldest first, and those that can be redone.
type timeline struct {
	Done, Undone []Change
}

func (t *timeline) record(change Change) {
	t.Done = append(t.Done, change)
	t.Undone = nil
	oldest, nodes := len(t.Done)-1, 0
	for ; oldest > 0 && len(t.Done)-oldest < maxUndoSteps; oldest-- {
		if c := t.Done[oldest-1]; c.Before.Circuit() != c.After.Circuit() {
			nodes += measure.Size(c.Before.Circuit())
		}
		if nodes > maxUndoNodes {
			break
		}
	}
	t.Done = slices.Delete(t.Done, 0, oldest)
}

// Passes returns the changes that have led to the current circuit since it was read or made.
func (t *timeline) Passes() (passes []Change) {
	for _, c := range t.Done {
		switch {
		case c.Before.Original() != c.After.Original():
			passes = nil
		case c.Before.Circuit() != c.After.Circuit():
			passes = append(passes, c)
		}
	}
	return passes
}

// A SavedCircuit has no setting of its own, so that all are compared in the same one.
// Constraints and wires name the parts of one design, and so go with it.
type SavedCircuit struct {
	Name              string
	Circuit, Original ports.Circuit
	Constraints       *estimate.Constraints
	Wires             *estimate.Wires
	Ungated           map[string]gating.Reason
}

// Saving returns the circuit of d, with what goes with it.
func Saving(name string, d *engine.Design) SavedCircuit {
	return SavedCircuit{
		Name: name, Circuit: d.Circuit(), Original: d.Original(),
		Constraints: d.Conditions().Constraints, Wires: d.Conditions().Wires, Ungated: d.Ungated(),
	}
}

// In returns the circuit in the setting of d.
func (s SavedCircuit) In(d *engine.Design) *engine.Design {
	if d.Original() != s.Original {
		conditions := d.Conditions()
		conditions.Constraints, conditions.Wires = s.Constraints, s.Wires
		d = d.WithOriginal(s.Original).WithConditions(conditions)
	}
	return d.WithCircuit(s.Circuit).WithUngated(s.Ungated)
}

// SavedNames returns the names that save has given.
func (sh *Shell) SavedNames() []string {
	return lists.Map(sh.Saved, func(s SavedCircuit) string { return s.Name })
}
